import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { DAY_MS } from "../../base/instant.ts";
import { code, listed, listedUpTo, plural, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Button } from "../../discord/components.ts";
import { button, rows } from "../../discord/components.ts";
import { describePeriods } from "../../features/announcements/breaks.ts";
import { describeLeft } from "../../features/posts/pool.ts";
import { postsOf, withOwnText } from "../../features/posts/posts-of.ts";
import type { Shown } from "../../features/posts/shown.ts";
import { nextPost, nextTurn } from "../../features/posts/shown.ts";
import { isReadable, pausedUntil, settled } from "../../features/posts/standing.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { pingsOf } from "../../message/mentions.ts";
import type { Message } from "../../message/message.ts";
import { textMessage } from "../../message/message.ts";
import type { Directory } from "../../message/names.ts";
import { showNames } from "../../message/names.ts";
import { describeOptions, showOptions } from "../../message/option-values.ts";
import type { PostOptions } from "../../message/post-options.ts";
import { summarize, summarizeInMarkdown } from "../../message/summary.ts";
import { textsOf } from "../../message/texts.ts";
import { fillText, lastCountdownDate } from "../../message/variables.ts";
import { longDate } from "../../time/clock/calendar.ts";
import { formatLocal, localParts } from "../../time/clock/wall-clock.ts";
import { describeComing } from "../../time/describe/describe.ts";
import { describeDuration } from "../../time/describe/duration.ts";
import { comingBreaks } from "../../time/edit/breaks.ts";
import { comingExceptions } from "../../time/edit/exceptions.ts";
import { timeAhead } from "../../time/read/languages/names.ts";
import { comingRules } from "../../time/schedule/earlier.ts";
import type { Exception } from "../../time/schedule/schedule.ts";
import { endOnId, undoId } from "../announce/ids.ts";

export const IN_FLIGHT = "⚠️ A post was already on its way to Discord, so it may still appear as it was.";
export const CHANGED = "has been updated. Its channel is";

const MAX_EXCEPTIONS_SHOWN = 10;

export function plainPreview(post: Shown, limit: number, directory: Directory): string {
  return summarize(
    filled(post, (text) => showNames(fillText(text, post.facts), directory, { forReading: true })),
    limit,
  );
}

export function preview(post: Shown, limit: number): string {
  // The long form of a time is kept for when it posts.
  return summarizeInMarkdown(
    filled(post, (text) => fillText(text, post.facts, "markdown").replaceAll(":F>", ":f>")),
    limit,
  );
}

/** One line of an announcement's next post, as a quotation. */
export async function quoteNext(context: Context, announcement: Announcement, limit = 100): Promise<string> {
  return `> ${preview(await nextPost(context, announcement), limit)}`;
}

function filled(
  { message, facts: { event, dueAt, language } }: Shown,
  fill: (text: string) => string,
): Message {
  // Discord would count `{event_relative}` from now, and not from when the reminder posts.
  const ahead = event ? timeAhead(event.startsAt - dueAt, language) : "$&";
  const copy = structuredClone(message);
  for (const { value, replace } of textsOf(copy))
    replace(fill(value.replace(/ · \{event_place\}/gi, "").replace(/(?<!\{)\{event_relative\}/gi, ahead)));
  return copy;
}

/** What is said after an announcement has been created or changed. */
export async function confirmation(
  context: Context,
  headline: string,
  announcement: Announcement,
  notes: readonly (string | false)[],
  buttons: readonly Button[] = [],
): Promise<Reply> {
  const { id, channelId } = announcement;
  return {
    ...say(
      `✅ **#${id}** ${headline} <#${channelId}>.`,
      ...(await messageLines(context, announcement)),
      ...scheduleLines(announcement, context.now),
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

async function messageLines(context: Context, of: Announcement): Promise<(string | false)[]> {
  if (!isReadable(of)) return [];
  const next = await nextPost(context, of);
  const isOwn = next.ownText !== undefined;
  const { message, entry } = isOwn ? await nextTurn(context, of) : next;
  const pings = pingLine(message, of.options);
  const ownPings = comingExceptions(of.schedule, context.now).flatMap(({ to, text }) => {
    const line = to && text !== undefined && pingLine(withOwnText(of, text), of.options);
    return line && line !== pings ? line.replace("Pings", `Pings on ${timestamp(to, "f")}`) : [];
  });
  const source = (entry ?? 1) === 1 ? "Its template begins: " : "Next from its template: ";
  return [
    `> ${of.rotation ? source : ""}${preview({ ...next, message }, 100)}`,
    message.files.length > 0 &&
      `**File${message.files.length > 1 ? "s" : ""}:** ${listedUpTo(3, message.files, ({ name }) => code(name))}`,
    pings,
    ...ownPings.slice(0, 3),
    isOwn && `The next post has its own text:\n> ${preview(next, 100)}`,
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
    describeComing(schedule, now) + (rule.kind === "cron" ? ` (${code(rule.expression, 100)})` : ""),
    startsAt > now && comingRules(schedule, now).length === 1 && `starting ${formatLocal(startsAt, zone)}`,
    endsAt !== undefined && `until ${formatLocal(endsAt, zone)}`,
    maxSends !== null && rule.kind !== "once" && `${plural(maxSends, "time")} at most`,
    lateLimitMs !== null && `unless over ${describeDuration(lateLimitMs)} late`,
  ];
  const runs =
    status === "active" ? postsOf(announcement, { now, limit: 3 }).map(({ at }) => timestamp(at)) : [];
  const extras = describeOptions(showOptions(options));
  const until = pausedUntil(announcement, now);
  const left = describeLeft(announcement, now);
  const breaks = comingBreaks(schedule, now);
  return [
    `**When:** ${terms.filter(Boolean).join(", ")}`,
    `**Time zone:** ${zone}`,
    extras.length > 0 && `**Each post:** ${extras.join(", ")}`,
    left && `**Left:** ${left}`,
    until !== undefined && `**Paused:** until ${timestamp(until, "f")}`,
    breaks.length > 0 && `**${breaks.length > 1 ? "Breaks" : "Break"}:** ${describePeriods(breaks, zone)}`,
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
export function describeException({ from, to, text, movedTo }: Exception): string {
  if (to === null) return movedTo ? `was moved to ${timestamp(movedTo)}, and is skipped` : "is skipped";
  const changes = [
    to !== from && `is moved to ${timestamp(to)}`,
    text !== undefined && `has its own text: ${summarizeInMarkdown(textMessage(text), 60)}`,
  ];
  return listed(changes.filter((each) => each !== false)) || "is as usual";
}
