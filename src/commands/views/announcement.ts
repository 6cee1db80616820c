import { withOwnText } from "../../access/check-post.ts";
import type { Instant } from "../../base/instant.ts";
import { DAY_MS } from "../../base/instant.ts";
import { code, listed, listedUpTo, plural, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Button } from "../../discord/components.ts";
import { button, rows } from "../../discord/components.ts";
import { settled } from "../../features/announcements/change.ts";
import { isReadable, upcomingRuns } from "../../features/announcements/find.ts";
import { pausedUntil } from "../../features/announcements/resume.ts";
import { describeLeft } from "../../features/templates/pool.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { describeOptions } from "../../message/describe-options.ts";
import type { Message } from "../../message/message.ts";
import { textMessage } from "../../message/message.ts";
import type { Directory } from "../../message/names.ts";
import { showNames } from "../../message/names.ts";
import { pingsOf } from "../../message/pings.ts";
import type { PostOptions } from "../../message/post-options.ts";
import { summarize, summarizeInMarkdown } from "../../message/summary.ts";
import { textsOf } from "../../message/texts.ts";
import type { RunFacts } from "../../message/variables.ts";
import { fillText, lastCountdownDate } from "../../message/variables.ts";
import { longDate } from "../../time/calendar.ts";
import { describeSchedule } from "../../time/describe.ts";
import { describeDuration } from "../../time/duration.ts";
import { comingExceptions } from "../../time/exceptions.ts";
import { timeAhead } from "../../time/languages/names.ts";
import { ownText } from "../../time/next-run.ts";
import type { Exception } from "../../time/schedule.ts";
import { formatLocal, localParts } from "../../time/wall-clock.ts";
import { endOnId, undoId } from "../announce/ids.ts";

export const IN_FLIGHT = "⚠️ A post was already on its way to Discord, so it may still appear as it was.";
export const CHANGED = "has been updated. Its channel is";

const MAX_EXCEPTIONS_SHOWN = 10;
const RELATIVE = /(?<!\{)\{event_relative\}/gi;

export function plainPreview(announcement: Announcement, limit: number, directory: Directory): string {
  if (!isReadable(announcement)) return "(unreadable)";
  return summarize(
    asPosted(announcement, (text, facts) =>
      showNames(fillText(text, facts), directory, { forReading: true }),
    ),
    limit,
  );
}

export function preview(announcement: Announcement, limit: number): string {
  if (!isReadable(announcement)) return "(unreadable)";
  // The long form of a time is kept for when it posts.
  const fill = (text: string, facts: RunFacts): string =>
    fillText(text, facts, "markdown").replaceAll(":F>", ":f>");
  return summarizeInMarkdown(asPosted(announcement, fill), limit);
}

/** Its next post, as far as that can be known without asking Discord. */
function asPosted(announcement: Announcement, fill: (text: string, facts: RunFacts) => string): Message {
  const { schedule, nextRunAt, updatedAt, sendCount, language } = announcement;
  const { rule, zone } = schedule;
  const dueAt = nextRunAt ?? (rule.kind === "once" ? rule.at : updatedAt);
  const event =
    rule.kind === "event"
      ? {
          name: rule.name,
          startsAt: dueAt + rule.leadMs,
          place: "",
          link: "",
          interestedCount: 0,
          pingUserIds: [],
        }
      : undefined;
  const facts = {
    dueAt,
    zone,
    event,
    language,
    count: nextRunAt === null ? Math.max(1, sendCount) : sendCount + 1,
  };
  // Discord would count this from now, and not from when the reminder posts.
  const told = rule.kind === "event" ? timeAhead(rule.leadMs, language) : "$&";
  const text = ownText(schedule, dueAt);
  const message = structuredClone(
    text === undefined ? announcement.message : withOwnText(announcement, text),
  );
  for (const { value, replace } of textsOf(message))
    replace(fill(value.replace(/ · \{event_place\}/gi, "").replace(RELATIVE, told), facts));
  return message;
}

/** What is said after an announcement has been created or changed. */
export function confirmation(
  headline: string,
  announcement: Announcement,
  notes: readonly (string | false)[],
  buttons: readonly Button[] = [],
): Reply {
  const { id, channelId, updatedAt } = announcement;
  return {
    ...say(
      `✅ **#${id}** ${headline} <#${channelId}>.`,
      ...messageLines(announcement),
      ...scheduleLines(announcement, updatedAt),
      ...notes,
    ),
    components: rows(undoButton(announcement), ...(buttons.length > 0 ? buttons : endButton(announcement))),
  };
}

export function undoButton({ id, revision }: Announcement, presses = 0): Button {
  return button(presses % 2 === 0 ? "Undo" : "Redo", undoId.with(id, revision, presses));
}

/** A countdown that repeats with no end would go on past its day. */
function endButton(announcement: Announcement): Button[] {
  const { id, kind, schedule, message, nextRunAt } = announcement;
  const date =
    kind === "recurring" &&
    isReadable(announcement) &&
    schedule.endsAt === undefined &&
    lastCountdownDate(message);
  if (!date || nextRunAt === null || date < localParts(nextRunAt, schedule.zone).date) return [];
  return [
    button(`End on ${longDate(Date.parse(date) / DAY_MS)}`, endOnId.with(id, date), { style: "primary" }),
  ];
}

function messageLines(announcement: Announcement): (string | false)[] {
  if (!isReadable(announcement)) return [];
  const { message, templateId, schedule, nextRunAt } = announcement;
  const text = ownText(schedule, nextRunAt ?? 0);

  const usual = preview({ ...announcement, schedule: { ...schedule, exceptions: [] } }, 100);
  const pings = pingLine(message, announcement.options);
  const ownPings = comingExceptions(schedule, announcement.updatedAt).flatMap(({ to, text: own }) => {
    const line = to && own !== undefined && pingLine(withOwnText(announcement, own), announcement.options);
    return line && line !== pings ? line.replace("Pings", `Pings on ${timestamp(to, "f")}`) : [];
  });
  return [
    `> ${templateId === null ? "" : "Its template begins: "}${usual}`,
    message.files.length > 0 &&
      `**File${message.files.length > 1 ? "s" : ""}:** ${listedUpTo(3, message.files, ({ name }) => code(name))}`,
    pings,
    ...ownPings.slice(0, 3),
    text !== undefined && `The next post has its own text:\n> ${preview(announcement, 100)}`,
  ];
}

export function pingLine(message: Message, { pingInterested }: PostOptions = {}): string {
  const { everyone, roleIds, userIds } = pingsOf(message);
  const pinged = [
    ...(everyone ? [/@everyone/.test(JSON.stringify(message)) ? "@everyone" : "@here"] : []),
    ...roleIds.map((id) => `<@&${id}>`),
    ...userIds.map((id) => `<@${id}>`),
    ...(pingInterested ? ["the interested members"] : []),
  ];
  return `**Pings:** ${listedUpTo(8, pinged, (who) => who) || "nobody"}`;
}

export function hiddenNote(count: number): string | false {
  return count > 0 && `-# Left out: ${plural(count, "announcement")} in channels that you cannot view.`;
}

export function warningLines(warnings: readonly string[]): string[] {
  return [...new Set(warnings)].map((warning) => `⚠️ ${warning}`);
}

export function scheduleLines(announcement: Announcement, now: Instant): string[] {
  if (!isReadable(announcement)) return ["**When:** its stored schedule cannot be read"];
  const { schedule, maxSends, lateLimitMs, options, status } = announcement;
  const { rule, zone, startsAt = 0, endsAt } = schedule;
  const terms = [
    describeSchedule(schedule) + (rule.kind === "cron" ? ` (${code(rule.expression, 100)})` : ""),
    startsAt > now && `starting ${formatLocal(startsAt, zone)}`,
    endsAt !== undefined && `until ${formatLocal(endsAt, zone)}`,
    maxSends !== null && rule.kind !== "once" && `${plural(maxSends, "time")} at most`,
    lateLimitMs !== null && `unless over ${describeDuration(lateLimitMs)} late`,
  ];
  const runs = upcomingRuns(announcement, 3).map((at) => timestamp(at));
  const extras = describeOptions(options);
  const until = pausedUntil(announcement, now);
  const left = describeLeft(announcement);
  return [
    `**When:** ${terms.filter(Boolean).join(", ")}`,
    `**Time zone:** ${zone}`,
    extras.length > 0 && `**Each post:** ${extras.join(", ")}`,
    left && `**Left:** ${left}`,
    until !== undefined && `**Paused:** until ${timestamp(until, "f")}`,
    runs.length === 1 && `**Next post:** ${runs[0]}`,
    runs.length > 1 && `**Next posts:**\n${runs.map((run) => `- ${run}`).join("\n")}`,
    status === "paused" && "**Paused:** nothing is posted until it is resumed",
  ].filter((line) => line !== false);
}

export function exceptionLines(announcement: Announcement, now: Instant): string[] {
  const all = isReadable(announcement) ? comingExceptions(settled(announcement, now).schedule, now) : [];
  if (all.length === 0) return [];
  const more = all.length - MAX_EXCEPTIONS_SHOWN;
  const lines = all
    .slice(0, MAX_EXCEPTIONS_SHOWN)
    .map((each) => `- ${timestamp(each.from)} ${describeException(each)}`);
  return ["**Exceptions:**", ...lines, ...(more > 0 ? [`- and ${more} more`] : [])];
}

/** Completes "The post of Thursday …". */
export function describeException({ from, to, text }: Exception): string {
  if (to === null) return "is skipped";
  const changes = [
    to !== from && `is moved to ${timestamp(to)}`,
    text !== undefined && `has its own text: ${summarizeInMarkdown(textMessage(text), 60)}`,
  ];
  return listed(changes.filter((each) => each !== false)) || "is as usual";
}
