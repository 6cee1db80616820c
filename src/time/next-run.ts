import type { Instant } from "../base/instant.ts";
import { calendarPattern } from "./calendar-pattern.ts";
import { cronPattern } from "./cron-pattern.ts";
import { countInPattern, nextInPattern, type Pattern } from "./pattern.ts";
import type { Rule, Schedule } from "./schedule.ts";
import { nextStart } from "./series.ts";

/** Beyond this many, missed runs are counted without visiting each. */
const MAX_WALKED = 500;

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
  let run = nextRegularRun(schedule, floor);
  while (run !== undefined && exceptions.some(({ from }) => from === run))
    run = nextRegularRun(schedule, run);
  for (const { to } of exceptions) if (to !== null && to > floor && to < (run ?? Infinity)) run = to;
  return run;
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
    if (missedCount === MAX_WALKED) {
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
  if (rule.kind === "cron") return cronPattern(rule.expression);
  return "timesMs" in rule ? calendarPattern(rule) : undefined;
}

function nextByRule(rule: Rule, zone: string, after: Instant): Instant | undefined {
  switch (rule.kind) {
    case "once":
      return rule.at > after ? rule.at : undefined;
    case "interval":
      return rule.anchor + Math.max(0, Math.floor((after - rule.anchor) / rule.everyMs) + 1) * rule.everyMs;
    case "cron":
      return nextInPattern(cronPattern(rule.expression), zone, after);
    case "event": {
      const start = rule.series ? nextStart(rule.series, after + rule.leadMs) : undefined;
      return start === undefined ? undefined : start - rule.leadMs;
    }
    default:
      return nextInPattern(calendarPattern(rule), zone, after);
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
function countRuns({ rule, zone }: Schedule, from: Instant, to: Instant): number {
  if (rule.kind === "interval") return Math.ceil((to - from) / rule.everyMs);
  const pattern = patternOf(rule);
  return pattern ? countInPattern(pattern, zone, from, to) : 0;
}
