import { code, plural, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { isReadable, upcomingRuns } from "../../features/announcements/find.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { describeOptions } from "../../message/describe-options.ts";
import type { Message } from "../../message/message.ts";
import { summarize, summarizeInMarkdown } from "../../message/summary.ts";
import { describeSchedule } from "../../time/describe.ts";
import { describeDuration } from "../../time/duration.ts";
import { formatLocal } from "../../time/wall-clock.ts";

export const IN_FLIGHT = "⚠️ A run was already on its way to Discord, so it may still appear as it was.";

/** Not "posts in", since it may be paused or have ended. */
export const CHANGED = "is changed. Its channel is";

export function plainPreview(announcement: Announcement, limit: number): string {
  return isReadable(announcement) ? summarize(withEventName(announcement), limit) : "(unreadable)";
}

export function preview(announcement: Announcement, limit: number): string {
  return isReadable(announcement) ? summarizeInMarkdown(withEventName(announcement), limit) : "(unreadable)";
}

/** Most reminders have the same text, so only the event's name tells them apart. */
function withEventName({ message, schedule: { rule } }: Announcement): Message {
  if (rule.kind !== "event") return message;
  return { ...message, content: message.content.replace(/(?<!\{)\{event\}/gi, () => rule.name) };
}

/** What is said after an announcement has been created or changed. */
export function confirmation(
  headline: string,
  announcement: Announcement,
  notes: readonly (string | false)[],
): Reply {
  const { id, channelId } = announcement;
  return say(`✅ **#${id}** ${headline} <#${channelId}>.`, ...scheduleLines(announcement), ...notes);
}

export function hiddenNote(count: number): string | false {
  return count > 0 && `-# Left out: ${plural(count, "announcement")} in channels that you cannot view.`;
}

export function warningLines(warnings: readonly string[]): string[] {
  return warnings.map((warning) => `⚠️ ${warning}`);
}

export function scheduleLines(announcement: Announcement): string[] {
  if (!isReadable(announcement)) return ["**When:** its stored schedule cannot be read"];
  const { schedule, maxSends, lateLimitMs, options, status } = announcement;
  const { rule, zone, endsAt } = schedule;
  const terms = [
    describeSchedule(schedule) + (rule.kind === "cron" ? ` (${code(rule.expression, 100)})` : ""),
    endsAt !== undefined && `until ${formatLocal(endsAt, zone)}`,
    maxSends !== null && rule.kind !== "once" && `${plural(maxSends, "time")} at most`,
    lateLimitMs !== null && `unless over ${describeDuration(lateLimitMs)} late`,
  ];
  const runs = upcomingRuns(announcement, 3).map((at) => timestamp(at));
  const extras = describeOptions(options);
  return [
    `**When:** ${terms.filter(Boolean).join(", ")}`,
    `**Time zone:** ${zone}`,
    extras.length > 0 && `**Each post:** ${extras.join(", ")}`,
    runs.length === 1 && `**Next run:** ${runs[0]}`,
    runs.length > 1 && `**Next runs:**\n${runs.map((run) => `- ${run}`).join("\n")}`,
    status === "paused" && "**Paused:** nothing is posted until it is resumed",
  ].filter((line) => line !== false);
}
