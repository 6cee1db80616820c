// What becomes of a reminder when its event is seen again. All of this is pure.

import * as v from "valibot";
import type { Instant } from "../../base/instant.ts";
import { code, timestamp } from "../../base/text.ts";
import type { Move, Reminder } from "../../db/reminders.ts";
import { EventStatus, type GuildEvent } from "../../discord/events.ts";
import { comingExceptions, postAt, skipsIn, withExceptions } from "../../time/edit/exceptions.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import {
  breakAt,
  type EventRule,
  type Schedule,
  type Series,
  scheduleSchema,
} from "../../time/schedule/schedule.ts";
import { hasStart, nextStart, startsAfter } from "../../time/schedule/series.ts";
import { OPEN_EVENT, stateOf } from "./find.ts";

export const MOVED = "was moved";
export const SKIP_ENDED = "That post is no longer skipped, since the event has a new time.";

/** Undefined for any other schedule, and for one that cannot be read. */
export function eventRuleOf(schedule: unknown): EventRule | undefined {
  const { success, output } = v.safeParse(scheduleSchema, schedule);
  return success && output.rule.kind === "event" ? output.rule : undefined;
}

/** The occurrence that a run due at `dueAt` is about: the latest whose time for a reminder has come. */
export function startOfRun({ series, leadMs }: EventRule, dueAt: Instant, now: Instant): Instant | undefined {
  let latest: Instant | undefined;
  for (const start of series ? startsAfter(series, dueAt - 1) : []) {
    if (start - leadMs > Math.max(dueAt, now)) break;
    latest = start;
  }
  return latest;
}

/**
 * The first occurrence after `after` that still needs its reminder, where `awaited` is the one that was next
 * in line. A reminder that has been posted or skipped is owed again only for a new time that is still ahead.
 */
export function firstOwed(
  { series: old, leadMs }: EventRule,
  awaited: Instant | undefined,
  event: GuildEvent,
  { after, now }: { after: Instant; now: Instant },
): Instant | undefined {
  const { series, status } = event;
  if (!old || !OPEN_EVENT.includes(status)) return undefined;
  const begun = status === EventStatus.active && leadMs > 0 ? nextStart(series, 0) : undefined;
  for (const start of startsAfter(series, Math.max(after, begun ?? 0))) {
    if (!wasDealtWith(old, awaited, start)) return start;
    if (!hasStart(old, start) && start - leadMs > now) return start;
    // With no reminder awaited, every later occurrence counts as dealt with too, so the search would never end.
    if (awaited === undefined && start - leadMs > now) return undefined;
  }
  return undefined;
}

/** Discord does not say which occurrence became which, so each is taken for the nearest old one. */
function wasDealtWith(old: Series, awaited: Instant | undefined, start: Instant): boolean {
  if (awaited === undefined) return true;
  return (nextStart(old, start - Math.abs(awaited - start)) ?? awaited) < awaited;
}

/** Why the occurrence at `start` gets no reminder. Completes "The event …". */
export function fateOf(event: GuildEvent | undefined, start: Instant | undefined, now: Instant): string {
  if (!event) return "was deleted";
  const { series, status } = event;
  if (!OPEN_EVENT.includes(status)) return stateOf(event);
  const exception = series.exceptions.find(({ from, to }) => from === start && to !== start);
  if (exception) return exception.to === null ? `was cancelled for ${timestamp(exception.from)}` : MOVED;
  if (
    start !== undefined &&
    start < series.start &&
    hasStart({ ...series, start: event.firstStart }, start)
  ) {
    return "has ended for this date";
  }
  const next = nextStart(series, now);
  const isOn = start !== undefined && hasStart(series, start);
  const hasBegun = next === undefined || isOn || (status === EventStatus.active && !series.repeat);
  return hasBegun ? "has already started" : MOVED;
}

/** A skip or own text goes with its occurrence to the nearest new start. But the very next one's skip ends. */
function withExceptionsOn(series: Series, reminder: Reminder, rule: EventRule, now: Instant): Schedule {
  const { schedule } = reminder;
  const { series: old, leadMs } = rule;
  const changed = comingExceptions(schedule, now).filter(({ from }) => !hasStart(series, from + leadMs));
  const carried = changed.flatMap((exception) => {
    const was = exception.from + leadMs;
    if (exception.to === null && was === (old && nextStart(old, now))) return [];
    const start = nearestStart(series, was);
    if (!old || start === undefined || nearestStart(old, start) !== was) return [];
    return { ...exception, from: start - leadMs, to: exception.to === null ? null : start - leadMs };
  });
  const putBack = changed.map(({ from }) => ({ from, to: from }));
  return changed.length > 0 ? withExceptions(schedule, [...putBack, ...carried], now) : schedule;
}

function nearestStart(series: Series, at: Instant): Instant | undefined {
  const later = nextStart(series, at - 1);
  let nearest = later;
  for (const start of startsAfter(series, later === undefined ? 0 : 2 * at - later)) {
    if (start >= at) break;
    nearest = start;
  }
  return nearest;
}

/** `event` is undefined once it has been deleted. Undefined comes back when nothing needs storing. */
export function planMove(reminder: Reminder, event: GuildEvent | undefined, now: Instant): Move | undefined {
  const { schedule, nextRunAt: dueAt } = reminder;
  const rule = eventRuleOf(schedule);
  if (!rule?.series) return undefined;
  const awaited = dueAt === null ? undefined : startOfRun(rule, dueAt, now);
  const after = rule.leadMs === 0 ? Math.min(now, (dueAt ?? now + 1) - 1) : now;
  const afterPause = schedule.pausedUntil === undefined ? 0 : schedule.pausedUntil + rule.leadMs - 1;
  const owed = event && firstOwed(rule, awaited, event, { after: Math.max(after, afterPause), now });

  // A reminder whose time has passed while its event has not begun is posted at once.
  const owedAt = owed === undefined ? null : owed === awaited ? dueAt : Math.max(owed - rule.leadMs, now);
  const followed = event ? withExceptionsOn(event.series, reminder, rule, now) : schedule;
  const runAt =
    event &&
    owedAt !== null &&
    owed !== awaited &&
    (postAt(followed, owedAt)?.to === null || breakAt(followed, owedAt))
      ? (nextRun({ ...followed, rule: { ...rule, series: event.series } }, owedAt) ?? null)
      : owedAt;
  const nextRunAt = runAt !== null && runAt <= (schedule.endsAt ?? runAt) ? runAt : null;
  const isOpen = event !== undefined && OPEN_EVENT.includes(event.status);
  const goesOn = isOpen && (nextRunAt !== null || (dueAt === null && now <= (schedule.endsAt ?? now)));

  const fresh = { ...rule, name: event?.name ?? rule.name, series: goesOn ? event.series : null };
  const move = { before: reminder, schedule: { ...followed, rule: fresh }, nextRunAt };
  if (nextRunAt === dueAt) {
    return JSON.stringify(eventRuleOf(move.schedule)) === JSON.stringify(rule) ? undefined : move;
  }
  const isPutOff = awaited !== undefined && (owed ?? awaited) >= awaited;
  const fate = isPutOff ? fateOf(event, awaited, now) : MOVED;
  const reason = `The event ${code(fresh.name)} ${fate}.`;
  if (nextRunAt === null)
    return { ...move, news: `is cancelled. ${reason}`, isLoss: true, lostReason: reason };
  // A paused reminder's time passes unremarked.
  if (reminder.status === "paused" && (dueAt ?? now) < now) return move;
  const endsSkip = skipsIn(followed, now).length < skipsIn(schedule, now).length && nextRunAt < (dueAt ?? 0);
  const news = `now posts on ${timestamp(nextRunAt)}. ${reason}${endsSkip ? ` ${SKIP_ENDED}` : ""}`;
  return fate === MOVED ? { ...move, news, endsSkip } : { ...move, news, isLoss: true, lostReason: reason };
}
