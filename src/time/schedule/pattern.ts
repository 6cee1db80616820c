import { DAY_MS, type Instant } from "../../base/instant.ts";
import type { Day } from "../clock/calendar.ts";
import { offsetMs } from "../clock/offset.ts";
import {
  isSteady,
  nextUnsteadyDay,
  passes,
  startOfDay,
  toInstant,
  toWallClock,
} from "../clock/wall-clock.ts";

/** A cron or a calendar repeat in wall-clock terms: some days, and some times on each. */
export interface Pattern {
  dayOnOrAfter: (day: Day) => Day | undefined;
  /** For one of those days, earliest first. */
  timesOn: (day: Day) => readonly number[];
  /** Whether a time that happens twice runs twice. */
  bothPasses: boolean;
  /** After this many days it does the same again. One that follows the months has none. */
  periodDays?: number | undefined;
}

export function nextInPattern(pattern: Pattern, zone: string, after: Instant): Instant | undefined {
  // Yesterday's 24:00 falls today, and so may a late time that a clock change pushed forward.
  let day = pattern.dayOnOrAfter(toWallClock(after, zone).day - 1);
  for (; day !== undefined; day = pattern.dayOnOrAfter(day + 1)) {
    const run = nextOnDay(pattern, zone, day, after);
    if (run === Infinity) continue;
    // A time pushed past midnight can overtake the next day's first.
    const mayOvertake = !isSteady(day, zone) && pattern.dayOnOrAfter(day + 1) === day + 1;
    return mayOvertake ? Math.min(run, nextOnDay(pattern, zone, day + 1, after)) : run;
  }
  return undefined;
}

/** A day can have 1,440 times, so only those near `after` are turned into instants. Infinity if there is none. */
function nextOnDay(pattern: Pattern, zone: string, day: Day, after: Instant): Instant {
  const beforeMs = offsetMs((day - 1) * DAY_MS, zone);
  const afterMs = offsetMs((day + 2) * DAY_MS, zone);
  const earliest = day * DAY_MS - Math.max(beforeMs, afterMs);
  const latest = day * DAY_MS - Math.min(beforeMs, afterMs);
  let next = Infinity;
  for (const timeMs of pattern.timesOn(day)) {
    if (latest + timeMs <= after) continue;
    if (earliest === latest) return earliest + timeMs;
    if (earliest + timeMs >= next) break;
    for (const run of runsAt(pattern, zone, day, timeMs)) if (run > after && run < next) next = run;
  }
  return next;
}

/** Counts the runs from `from` up to but not including `to`, many days at a time where it can. */
export function countInPattern(pattern: Pattern, zone: string, from: Instant, to: Instant): number {
  const [firstDay, lastDay] = [toWallClock(from, zone).day, toWallClock(to, zone).day];
  const { periodDays = Infinity } = pattern;
  const isBetween = (at: Instant): boolean => at >= from && at < to;
  // Around a clock change, two times can fall on one instant.
  const nearChanges = new Set<Instant>();
  let [count, inPeriod] = [0, 0];
  let day = pattern.dayOnOrAfter(firstDay - 1);
  while (day !== undefined && day <= lastDay) {
    const periods =
      day > firstDay ? Math.floor((nextUnsteadyDay(day, lastDay - 1, zone) - day) / periodDays) : 0;
    if (periods > 0) {
      inPeriod ||= countInDays(pattern, day, day + periodDays);
      count += periods * inPeriod;
    } else if (isSteady(day, zone)) {
      const midnight = startOfDay(day, zone);
      count += ownTimes(pattern, day).filter((timeMs) => isBetween(midnight + timeMs)).length;
    } else {
      for (const timeMs of ownTimes(pattern, day))
        for (const run of runsAt(pattern, zone, day, timeMs)) if (isBetween(run)) nearChanges.add(run);
    }
    day = pattern.dayOnOrAfter(day + (periods > 0 ? periods * periodDays : 1));
  }
  return count + nearChanges.size;
}

function countInDays(pattern: Pattern, first: Day, end: Day): number {
  let count = 0;
  for (let day = first; day < end; day = pattern.dayOnOrAfter(day + 1) ?? end)
    count += ownTimes(pattern, day).length;
  return count;
}

/** Less a 24:00 that is the next day's 00:00. */
function ownTimes({ timesOn, dayOnOrAfter }: Pattern, day: Day): readonly number[] {
  const timesMs = timesOn(day);
  const isShared =
    timesMs.at(-1) === DAY_MS && dayOnOrAfter(day + 1) === day + 1 && timesOn(day + 1)[0] === 0;
  return isShared ? timesMs.slice(0, -1) : timesMs;
}

function runsAt({ bothPasses }: Pattern, zone: string, day: Day, timeMs: number): Instant[] {
  const wall = { day, timeMs };
  return [toInstant(wall, zone), ...(bothPasses ? passes(wall, zone).slice(1) : [])];
}
