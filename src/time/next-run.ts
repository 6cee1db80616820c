import type { Instant } from "../base/instant.ts";
import { calendarPattern, combinedPattern, windowPattern } from "./calendar-pattern.ts";
import { cronPattern } from "./cron-pattern.ts";
import { countInPattern, nextInPattern, type Pattern } from "./pattern.ts";
import type { Rule, Schedule } from "./schedule.ts";
import { nextStart } from "./series.ts";

/** Beyond this many, missed runs are counted without visiting each. */
const MAX_WALKED = 50;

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
  const { exceptions = [], pausedUntil = 0 } = schedule;
  const floor = Math.max(after, pausedUntil - 1);
  const moved = Math.min(...exceptions.map(({ to }) => (to !== null && to > floor ? to : Infinity)));
  const replaced = new Set(exceptions.map(({ from }) => from));
  let run = nextRegularRun(schedule, floor) ?? Infinity;
  while (run < moved && replaced.has(run)) run = nextRegularRun(schedule, run) ?? Infinity;
  run = Math.min(run, moved);
  return run === Infinity ? undefined : run;
}

/** The text of the run at this instant, if it has one of its own. */
export function ownText({ exceptions }: Schedule, at: Instant): string | undefined {
  return exceptions?.find(({ to }) => to === at)?.text;
}

/** As the rule and its bounds have it, with no exception or pause. */
export function nextRegularRun(schedule: Schedule, after: Instant): Instant | undefined {
  const { rule, zone, startsAt = 0, endsAt = Infinity } = schedule;
  const run = nextByRule(rule, zone, Math.max(after, startsAt - 1));
  return run !== undefined && run <= endsAt ? run : undefined;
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
  let missedCount = 0;
  let latest = dueAt;
  for (let run = nextRun(schedule, dueAt); run !== undefined && run <= now; run = nextRun(schedule, run)) {
    // An event comes daily at most, and has no pattern to count by.
    if (missedCount === MAX_WALKED && schedule.rule.kind !== "event") {
      latest = lastRun(schedule, run, now);
      return { latest, missedCount: missedCount + 1 + countRuns(schedule, run, latest) };
    }
    missedCount++;
    latest = run;
  }
  return { latest, missedCount };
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

/** From one run up to but not including another. */
function countRuns(schedule: Schedule, from: Instant, to: Instant): number {
  const { exceptions = [], endsAt = Infinity } = schedule;
  const isBetween = (at: Instant | null): boolean => at !== null && at >= from && at < to;
  const gained = exceptions.filter((each) => isBetween(each.to)).length;
  const lost = exceptions.filter((each) => isBetween(each.from)).length;
  const first = nextRegularRun(schedule, from - 1) ?? to;
  return gained - lost + countRegularRuns(schedule, Math.min(first, to), Math.min(to, endsAt + 1));
}

function countRegularRuns({ rule, zone }: Schedule, from: Instant, to: Instant): number {
  if (from >= to) return 0;
  if (rule.kind === "interval") return Math.ceil((to - from) / rule.everyMs);
  const pattern = patternOf(rule);
  return pattern ? countInPattern(pattern, zone, from, to) : 0;
}
