// A schedule whose rule changes on a date.

import { DAY_MS, type Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { nextRegularRun } from "./next-run.ts";
import { MAX_EARLIER_RULES, rulesOf, type Schedule } from "./schedule.ts";

/** How long past exceptions, and the rules that name them, are kept. Today's skip or move still matters to a new rule. */
export const KEPT_AFTER_MS = 2 * DAY_MS;

/** `fresh`, with the rules of `old` for all that comes before `cut`. */
export function afterEarlier(old: Schedule, fresh: Schedule, cut: Instant, now: Instant): Schedule {
  const earlier = rulesOf(old)
    .map(({ version: _, endsAt = Infinity, ...each }) => ({ ...each, endsAt: Math.min(endsAt, cut - 1) }))
    .filter(({ startsAt = 0, endsAt }) => endsAt >= startsAt && endsAt > now - KEPT_AFTER_MS);
  if (earlier.length > MAX_EARLIER_RULES) {
    throw new Refusal(`A repeat can change its time on ${MAX_EARLIER_RULES} coming dates at most.`, {
      kind: "conflict",
    });
  }
  return earlier.length > 0 ? { ...fresh, earlier } : fresh;
}

/** With the rule that holds at `at`, for all of its time. */
export function withOneRule(given: Schedule, at: Instant): Schedule {
  const { earlier, startsAt: _, ...schedule } = given;
  if (!earlier) return given;
  const { zone, rule } = earlier.find(({ endsAt }) => endsAt >= at) ?? schedule;
  const { startsAt } = earlier[0] ?? {};
  return { ...schedule, zone, rule, ...(startsAt && { startsAt }) };
}

/** Those of its rules that have a run ahead, each with the first. It has the last in any case. */
export function comingRules(schedule: Schedule, now: Instant): { schedule: Schedule; first: Instant }[] {
  const all = rulesOf(schedule).flatMap((each) => {
    const first = nextRegularRun(each, now);
    return first === undefined ? [] : { schedule: each, first };
  });
  return all.length > 0 ? all : [{ schedule, first: now }];
}
