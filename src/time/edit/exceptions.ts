// Single posts of a repeat. Each is known by `from`, the time that its rule gives it.

import type { Instant } from "../../base/instant.ts";
import type { Day } from "../clock/calendar.ts";
import { startOfDay, toInstant, toWallClock } from "../clock/wall-clock.ts";
import { KEPT_AFTER_MS, withOneRule } from "../schedule/earlier.ts";
import { catchUp, isRegularRun, nextRegularRun, nextRun } from "../schedule/next-run.ts";
import type { Exception, Schedule } from "../schedule/schedule.ts";
import { regular, timeOf } from "../schedule/schedule.ts";
import { withBreaks } from "./breaks.ts";

export const MAX_COMING_EXCEPTIONS = 100;

/** The time that the rule gives the run at `at`. */
export function usualTime({ exceptions }: Schedule, at: Instant): Instant {
  return exceptions?.find(({ to }) => to === at)?.from ?? at;
}

/** The post as it stands, whether or not it differs from the rest. Undefined if the rule has none then. */
export function postAt(schedule: Schedule, from: Instant): Exception | undefined {
  const known = schedule.exceptions?.find((each) => each.from === from);
  return known ?? (isRegularRun(schedule, from) ? { from, to: from } : undefined);
}

/** Those of posts that are still to come, or were to be, in the order of their usual times. */
export function comingExceptions({ exceptions = [] }: Schedule, now: Instant): Exception[] {
  return exceptions.filter((each) => timeOf(each) > now);
}

/** When the coming posts that are skipped would have been. */
export function skipsIn(schedule: Schedule, now: Instant): Instant[] {
  return comingExceptions(schedule, now).flatMap((each) => (each.to === null ? timeOf(each) : []));
}

/** Each takes the place of what its post had. One that differs in nothing puts its post back. */
export function withExceptions(schedule: Schedule, changed: readonly Exception[], now: Instant): Schedule {
  const { exceptions: old = [], ...plain } = schedule;
  const exceptions = [...old.filter(({ from }) => !changed.some((each) => each.from === from)), ...changed]
    .filter(
      (each) =>
        (each.to !== each.from || each.text !== undefined) &&
        Math.max(each.from, timeOf(each)) > now - KEPT_AFTER_MS,
    )
    .sort((a, b) => a.from - b.from);
  return exceptions.length > 0 ? { ...plain, exceptions } : plain;
}

/** The text of a post that is out is for those who can view where it went, so only its run keeps it. */
export function withoutPastTexts(schedule: Schedule, after: Instant): Schedule {
  const past = schedule.exceptions?.filter((each) => each.text !== undefined && timeOf(each) <= after) ?? [];
  return past.length > 0
    ? withExceptions(
        schedule,
        past.map(({ text: _, ...rest }) => rest),
        after,
      )
    : schedule;
}

/** The runs between now and `nextRunAt` as skips. That gap is how the first release stored one. */
export function withGapSkipped(schedule: Schedule, nextRunAt: Instant, now: Instant): Schedule {
  const skips: Exception[] = [];
  for (let at = nextRun(schedule, now); at !== undefined && at < nextRunAt; at = nextRun(schedule, at)) {
    if (skips.push({ from: usualTime(schedule, at), to: null }) > MAX_COMING_EXCEPTIONS) {
      return { ...schedule, pausedUntil: nextRunAt };
    }
  }
  return skips.length > 0 ? withExceptions(schedule, skips, now) : schedule;
}

export function runsOnDay(schedule: Schedule, day: Day, next = nextRun): Instant[] {
  const [start, end] = [startOfDay(day, schedule.zone), startOfDay(day + 1, schedule.zone)];
  const runs: Instant[] = [];
  for (let at = next(schedule, start - 1); at !== undefined && at < end; at = next(schedule, at))
    runs.push(at);
  return runs;
}

/** The coming posts just before and just after an instant. */
export function postsAround(schedule: Schedule, at: Instant, now: Instant): Instant[] {
  const first = nextRun(schedule, now);
  const before = first !== undefined && first <= at ? catchUp(schedule, first, at).latest : undefined;
  return [before, nextRun(schedule, Math.max(at, now))].filter((each) => each !== undefined);
}

/**
 * Gives a new schedule the old one's pauses, breaks and exceptions. Each goes to the post that stands in its place: on its
 * day, or where `heirOf` says. Those with no such post are `lost`.
 */
export function carryExceptions(
  old: Schedule,
  given: Schedule,
  now: Instant,
  heirOf?: (at: Instant) => Instant | undefined,
): { schedule: Schedule; lost: Exception[] } {
  const fresh = regular(given);
  if (fresh.rule.kind === "once") {
    return { schedule: fresh, lost: old.rule.kind === "once" ? [] : comingExceptions(old, now) };
  }
  const inNewZone = (at: Instant): Instant => {
    const [was = "", is = ""] = [old, fresh].map((each) => withOneRule(each, at).zone);
    return was === is ? at : toInstant(toWallClock(at, was), is);
  };
  const carried = new Map<Instant, Exception>();
  const lost: Exception[] = [];
  for (const exception of old.exceptions ?? []) {
    const { from, to, movedTo } = exception;
    const heirs = heirOf ? [heirOf(from) ?? []].flat() : heirsOf(exception, old, fresh);
    for (const heir of heirs)
      carried.set(heir, {
        ...exception,
        from: heir,
        to: to === from ? heir : to && inNewZone(to),
        ...(movedTo && { movedTo: inNewZone(movedTo) }),
      });
    if (heirs.length === 0 && timeOf(exception) > now) lost.push(exception);
  }
  const { pausedUntil = 0, pausedFrom, breaks = [] } = old;
  const paused = {
    ...fresh,
    ...(pausedUntil > now && { pausedUntil }),
    ...(pausedFrom && { pausedFrom: inNewZone(pausedFrom) }),
  };
  const rests = breaks.map(({ from, until }) => ({ from: inNewZone(from), until: inNewZone(until) }));
  return {
    schedule: withExceptions(withBreaks(paused, rests, now), [...carried.values()], now),
    lost,
  };
}

function heirsOf({ from, to }: Exception, old: Schedule, fresh: Schedule): Instant[] {
  const day = dayOf(old, from);
  const [were, are] = [runsOnDay(old, day, nextRegularRun), runsOnDay(fresh, day, nextRegularRun)];
  if (to === null && isDaySkipped(old, from) && are.length <= MAX_COMING_EXCEPTIONS / 4) return are;
  if (are.includes(from) && were.length !== are.length) return [from];
  const index = were.length === are.length ? were.indexOf(from) : -1;
  return index < 0 ? [] : are.slice(index, index + 1);
}

function isDaySkipped(schedule: Schedule, at: Instant): boolean {
  return runsOnDay(schedule, dayOf(schedule, at), nextRegularRun).every(
    (each) => postAt(schedule, each)?.to === null,
  );
}

function dayOf({ zone }: Schedule, at: Instant): Day {
  return toWallClock(at, zone).day;
}
