import type { Instant } from "../../base/instant.ts";
import { calendarPattern, combinedPattern, windowPattern } from "./calendar-pattern.ts";
import { cronPattern } from "./cron-pattern.ts";
import { countInPattern, nextInPattern, type Pattern } from "./pattern.ts";
import type { Rule, Schedule } from "./schedule.ts";
import { rulesOf } from "./schedule.ts";
import { nextStart } from "./series.ts";

/** Catching up and listing ask about one rule many times. */
const patterns = new WeakMap<Rule, Pattern>();

interface CatchUp {
  /** The last run that is due. */
  latest: Instant;
  /** How many came before it. */
  missedCount: number;
}

/** The first run strictly after `after`. Everything that finds runs comes through here. */
export function nextRun(schedule: Schedule, after: Instant): Instant | undefined {
  const { breaks = [], pausedUntil = 0 } = schedule;
  let run = nextWithExceptions(schedule, Math.max(after, pausedUntil - 1));
  for (const { from, until } of breaks)
    if (run !== undefined && run >= from && run < until) run = nextWithExceptions(schedule, until - 1);
  return run;
}

function nextWithExceptions(schedule: Schedule, floor: Instant): Instant | undefined {
  const { exceptions } = schedule;
  if (!exceptions) return nextRegularRun(schedule, floor);
  const moved = Math.min(...exceptions.map(({ to }) => (to !== null && to > floor ? to : Infinity)));
  const replaced = new Set(exceptions.map(({ from }) => from));
  let run = nextRegularRun(schedule, floor) ?? Infinity;
  while (run < moved && replaced.has(run)) run = nextRegularRun(schedule, run) ?? Infinity;
  run = Math.min(run, moved);
  return run === Infinity ? undefined : run;
}

/** As the rule and its bounds have it, with no exception or pause. */
export function nextRegularRun(schedule: Schedule, after: Instant): Instant | undefined {
  const { rule, zone, startsAt = 0, endsAt = Infinity, earlier = [] } = schedule;
  let run: Instant | undefined;
  for (const each of earlier) if (each.endsAt > after) run ??= nextRegularRun({ version: 1, ...each }, after);
  run ??= nextByRule(rule, zone, Math.max(after, startsAt - 1));
  return run !== undefined && run <= endsAt ? run : undefined;
}

export function isRegularRun(schedule: Schedule, at: Instant): boolean {
  return nextRegularRun(schedule, at - 1) === at;
}

export function nextRuns(schedule: Schedule, after: Instant, count: number): Instant[] {
  const runs: Instant[] = [];
  while (runs.length < count) {
    const run = nextRun(schedule, runs.at(-1) ?? after);
    if (run === undefined) break;
    runs.push(run);
  }
  return runs;
}

/** What fell due from the run at `dueAt` until `now`. */
export function catchUp(schedule: Schedule, dueAt: Instant, now: Instant): CatchUp {
  const next = nextRun(schedule, dueAt);
  if (next === undefined || next > now) return { latest: dueAt, missedCount: 0 };
  const latest = lastRun(schedule, next, now);
  return { latest, missedCount: 1 + countRuns(schedule, next, latest) };
}

/** The days and times of a rule that follows the wall clock. */
export function patternOf(rule: Rule): Pattern | undefined {
  const pattern = patterns.get(rule) ?? makePattern(rule);
  if (pattern) patterns.set(rule, pattern);
  return pattern;
}

function makePattern(rule: Rule): Pattern | undefined {
  switch (rule.kind) {
    case "once":
    case "interval":
    case "event":
      return undefined;
    case "cron":
      return cronPattern(rule.expression);
    case "window":
      return windowPattern(rule);
    case "combined":
      return combinedPattern(rule.rules);
    default:
      return calendarPattern(rule);
  }
}

function nextByRule(rule: Rule, zone: string, after: Instant): Instant | undefined {
  switch (rule.kind) {
    case "once":
      return rule.at > after ? rule.at : undefined;
    case "interval":
      return rule.anchor + Math.max(0, Math.floor((after - rule.anchor) / rule.everyMs) + 1) * rule.everyMs;
    case "event": {
      const start = rule.series ? nextStart(rule.series, after + rule.leadMs) : undefined;
      return start === undefined ? undefined : start - rule.leadMs;
    }
    default: {
      const pattern = patternOf(rule);
      return pattern && nextInPattern(pattern, zone, after);
    }
  }
}

/** Halves the time between a known run and `now`, since months of minutes are too many to walk. */
function lastRun(schedule: Schedule, known: Instant, now: Instant): Instant {
  let [run, limit] = [known, now];
  while (run < limit) {
    const middle = Math.floor((run + limit) / 2);
    const later = nextRun(schedule, middle);
    if (later !== undefined && later <= limit) run = later;
    else limit = middle;
  }
  return run;
}

/** From `from` up to but not including `to`, without visiting each. `from` must not be within a pause. */
export function countRuns(schedule: Schedule, from: Instant, to: Instant): number {
  let count = countWithExceptions(schedule, from, to);
  for (const each of schedule.breaks ?? []) {
    const [start, end] = [Math.max(from, each.from), Math.min(to, each.until)];
    if (start < end) count -= countWithExceptions(schedule, start, end);
  }
  return count;
}

function countWithExceptions(schedule: Schedule, from: Instant, to: Instant): number {
  const { exceptions = [] } = schedule;
  const isBetween = (at: Instant | null): boolean => at !== null && at >= from && at < to;
  return (
    exceptions.filter((each) => isBetween(each.to)).length -
    exceptions.filter((each) => isBetween(each.from) && isRegularRun(schedule, each.from)).length +
    rulesOf(schedule).reduce((sum, each) => sum + countByRule(each, from, to), 0)
  );
}

function countByRule(schedule: Schedule, from: Instant, to: Instant): number {
  const { rule, zone, endsAt = Infinity } = schedule;
  const [first, end] = [nextRegularRun(schedule, from - 1) ?? Infinity, Math.min(to, endsAt + 1)];
  if (first >= end) return 0;
  if (rule.kind === "interval") return Math.ceil((end - first) / rule.everyMs);
  const pattern = patternOf(rule);
  if (pattern) return countInPattern(pattern, zone, first, end);
  // An event comes daily at most.
  let count = 0;
  for (let at = first; at < end; at = nextRegularRun(schedule, at) ?? Infinity) count++;
  return count;
}
