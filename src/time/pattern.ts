import { DAY_MS, type Instant } from "../base/instant.ts";
import type { Day } from "./calendar.ts";
import { offsetMs } from "./offset.ts";
import { isSteady, passes, toInstant, toWallClock } from "./wall-clock.ts";

/** A cron or a calendar repeat in wall-clock terms: some days, and some times on each. */
export interface Pattern {
  dayOnOrAfter: (day: Day) => Day | undefined;
  /** For one of those days, earliest first. */
  timesOn: (day: Day) => readonly number[];
  /** Whether a time that happens twice runs twice. */
  bothPasses: boolean;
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
  const midnights = [day - 1, day + 2].map((near) => day * DAY_MS - offsetMs(near * DAY_MS, zone));
  const [earliest, latest] = [Math.min(...midnights), Math.max(...midnights)];
  let next = Infinity;
  for (const timeMs of pattern.timesOn(day)) {
    if (latest + timeMs <= after) continue;
    if (earliest + timeMs >= next) break;
    for (const run of runsAt(pattern, zone, day, timeMs)) if (run > after && run < next) next = run;
  }
  return next;
}

/** Counts the runs from `from` up to but not including `to`, a whole day at a time where it can. */
export function countInPattern(pattern: Pattern, zone: string, from: Instant, to: Instant): number {
  const [firstDay, lastDay] = [toWallClock(from, zone).day, toWallClock(to, zone).day];
  const singleRuns = new Set<Instant>();
  let inWholeDays = 0;
  let day = pattern.dayOnOrAfter(firstDay - 1);
  for (; day !== undefined && day <= lastDay; day = pattern.dayOnOrAfter(day + 1)) {
    const timesMs = pattern.timesOn(day);
    // One day's 24:00 is the next one's 00:00, so the first and last are always told apart by their instants.
    const edgesMs = [...new Set([timesMs[0] ?? 0, timesMs.at(-1) ?? 0])];
    const isWhole = day > firstDay && day < lastDay - 1 && isSteady(day, zone);
    if (isWhole) inWholeDays += timesMs.length - edgesMs.length;
    for (const timeMs of isWhole ? edgesMs : timesMs) {
      for (const run of runsAt(pattern, zone, day, timeMs)) if (run >= from && run < to) singleRuns.add(run);
    }
  }
  return inWholeDays + singleRuns.size;
}

function runsAt({ bothPasses }: Pattern, zone: string, day: Day, timeMs: number): Instant[] {
  const wall = { day, timeMs };
  return [toInstant(wall, zone), ...(bothPasses ? passes(wall, zone).slice(1) : [])];
}
