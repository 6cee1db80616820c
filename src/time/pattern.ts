import type { Instant } from "../base/instant.ts";
import type { Day } from "./calendar.ts";
import { isSteady, passes, toInstant, toWallClock } from "./wall-clock.ts";

/** A cron or a calendar repeat in wall-clock terms: some days, and the same times on each. */
export interface Pattern {
  dayOnOrAfter: (day: Day) => Day | undefined;
  /** Earliest first. */
  timesMs: readonly number[];
  /** Whether a time that happens twice runs twice. */
  bothPasses: boolean;
}

export function nextInPattern(pattern: Pattern, zone: string, after: Instant): Instant | undefined {
  // Yesterday's 24:00 falls today, and so may a late time that a clock change pushed forward.
  let day = pattern.dayOnOrAfter(toWallClock(after, zone).day - 1);
  for (; day !== undefined; day = pattern.dayOnOrAfter(day + 1)) {
    if (isSteady(day, zone)) {
      const midnight = toInstant({ day, timeMs: 0 }, zone);
      const timeMs = pattern.timesMs.find((each) => midnight + each > after);
      if (timeMs !== undefined) return midnight + timeMs;
      continue;
    }
    // A time pushed past midnight can overtake the next day's first.
    const days = pattern.dayOnOrAfter(day + 1) === day + 1 ? [day, day + 1] : [day];
    const runs = days.flatMap((each) => runsOn(pattern, zone, each)).filter((run) => run > after);
    if (runs.length > 0) return Math.min(...runs);
  }
  return undefined;
}

/** Counts the runs from `from` up to but not including `to`, a whole day at a time where it can. */
export function countInPattern(pattern: Pattern, zone: string, from: Instant, to: Instant): number {
  const [firstDay, lastDay] = [toWallClock(from, zone).day, toWallClock(to, zone).day];
  const singleRuns = new Set<Instant>();
  let wholeDays = 0;
  let day = pattern.dayOnOrAfter(firstDay - 1);
  for (; day !== undefined && day <= lastDay; day = pattern.dayOnOrAfter(day + 1)) {
    if (day > firstDay && day < lastDay - 1 && isSteady(day, zone)) wholeDays++;
    else for (const run of runsOn(pattern, zone, day)) if (run >= from && run < to) singleRuns.add(run);
  }
  return wholeDays * pattern.timesMs.length + singleRuns.size;
}

function runsOn(pattern: Pattern, zone: string, day: Day): Instant[] {
  const runs = pattern.timesMs.map((timeMs) => toInstant({ day, timeMs }, zone));
  if (!pattern.bothPasses) return runs;
  return runs.concat(pattern.timesMs.flatMap((timeMs) => passes({ day, timeMs }, zone).slice(1)));
}
