import { escapeMarkdown, oneLine, timestamp } from "../../base/text.ts";
import { EventStatus, eventLink, type GuildEvent } from "../../discord/events.ts";
import type { Followed } from "../../features/events/follow.ts";
import { SKIP_ENDED } from "../../features/events/move.ts";
import { inZone } from "../../features/events/repeat.ts";
import { describeSchedule } from "../../time/describe/describe.ts";
import { describeDuration } from "../../time/describe/duration.ts";
import { currentStart, nextStart } from "../../time/schedule/series.ts";
import { warningLines } from "../views/announcement.ts";

const MAX_MOVES_SHOWN = 5;

const STATUS_NAMES: Record<number, string> = {
  [EventStatus.scheduled]: "scheduled",
  [EventStatus.active]: "happening now",
  [EventStatus.completed]: "ended",
  [EventStatus.cancelled]: "cancelled",
};

export function titleOf({ name }: GuildEvent): string {
  return `**${escapeMarkdown(oneLine(name))}**`;
}

export function statusOf({ status }: GuildEvent): string {
  return STATUS_NAMES[status] ?? "unknown";
}

export function placeOf({ venue }: GuildEvent): string {
  return venue.channelId ? `<#${venue.channelId}>` : escapeMarkdown(oneLine(venue.location ?? ""));
}

export function eventLines(event: GuildEvent, zone: string): string[] {
  const { series, durationMs } = event;
  const start = currentStart(series);
  const lines = [
    `**Starts:** ${timestamp(start)}${durationMs ? `, for ${describeDuration(durationMs)}` : ""}`,
    `**Where:** ${placeOf(event)}`,
  ];
  if (series.repeat) {
    const local = inZone(series.repeat, series.start, zone);
    const second = nextStart(series, start);
    const later = [second, second && nextStart(series, second)].flatMap((at) => (at ? timestamp(at) : []));
    lines.push(`**Repeats:** ${describeSchedule(local)} (${local.zone})`, `**Then:** ${later.join(" and ")}`);
  }
  return [...lines, `[Open the event](${eventLink(event)})`];
}

/** What a change did to the event's reminders, and any warnings. */
export function followedLines({ moves, warnings }: Followed): string[] {
  const lines = moves
    .slice(0, MAX_MOVES_SHOWN)
    .map(({ before, nextRunAt, endsSkip }) =>
      nextRunAt === null
        ? `Reminder **#${before.id}** is cancelled.`
        : `Reminder **#${before.id}** moves to ${timestamp(nextRunAt)}.${endsSkip ? ` ${SKIP_ENDED}` : ""}`,
    );
  if (moves.length > lines.length) lines.push(`The other ${moves.length - lines.length} follow too.`);
  return [...lines, ...warningLines(warnings)];
}
