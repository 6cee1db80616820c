// Which post of a new schedule stands in the place of each post of the old one.

import type { Instant } from "../../base/instant.ts";
import { canonicalJson } from "../../base/json.ts";
import type { Day } from "../clock/calendar.ts";
import { startOfDay, toWallClock } from "../clock/wall-clock.ts";
import { isRegularRun, nextRegularRun } from "../schedule/next-run.ts";
import type { Schedule } from "../schedule/schedule.ts";
import type { PostMove } from "./shift.ts";
import { follower } from "./shift.ts";

/** The same for two schedules whose posts have the same usual times, bounds aside. */
export function ruleOf({ rule, zone, earlier = [] }: Schedule): string {
  return canonicalJson([rule, zone, ...earlier]);
}

/**
 * By usual times. An heir may have passed, or lie outside the new bounds: it is where the rule alone has it.
 * `move` is the one that made the new schedule, if every post was moved.
 */
export function heirsBetween(
  old: Schedule,
  fresh: Schedule,
  now: Instant,
  move?: PostMove,
): (from: Instant) => Instant | undefined {
  if (ruleOf(old) === ruleOf(fresh)) return (from) => from;
  if (old.rule.kind === "once" || fresh.rule.kind === "once") return () => nextRegularRun(fresh, now);
  const [was, is] = [unbounded(old), unbounded(fresh)];
  const leadOf = ({ rule }: Schedule): number => (rule.kind === "event" ? rule.leadMs : 0);
  return (from) => {
    if (old.rule.kind === "event") return from + leadOf(old) - leadOf(fresh);
    if (from <= (fresh.earlier?.at(-1)?.endsAt ?? 0) && isRegularRun(fresh, from)) return from;
    const moved = move && follower(old, move)(from);
    if (moved && isRegularRun(is, moved)) return moved;
    const { day } = toWallClock(from, old.zone);
    const sameDay = onlyRunOn(was, day) && onlyRunOn(is, day);
    if (sameDay) return sameDay;
    // Otherwise it is the post that is nearer to this one than to its neighbours.
    const reachMs = ((nextRegularRun(was, from) ?? from) - from) / 2;
    return [Math.max(now, from - reachMs - 1), from - reachMs - 1]
      .map((after) => nextRegularRun(is, Math.floor(after)))
      .find((at) => at !== undefined && at < from + reachMs);
  };
}

function unbounded({ version, zone, rule, earlier, startsAt = 0 }: Schedule): Schedule {
  return { version, zone, rule, ...(earlier && { earlier, startsAt }) };
}

function onlyRunOn(schedule: Schedule, day: Day): Instant | undefined {
  const end = startOfDay(day + 1, schedule.zone);
  const run = nextRegularRun(schedule, startOfDay(day, schedule.zone) - 1) ?? end;
  return run < end && (nextRegularRun(schedule, run) ?? end) >= end ? run : undefined;
}
