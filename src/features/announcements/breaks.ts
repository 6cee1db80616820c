// Times in which an announcement posts nothing.

import type { Context } from "../../access/context.ts";
import { DAY_MS, HOUR_MS, type Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listedUpTo, timestamp } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { describePeriod } from "../../time/describe/describe.ts";
import { comingBreaks, joined, withBreaks } from "../../time/edit/breaks.ts";
import { comingExceptions, MAX_COMING_EXCEPTIONS, usualTime } from "../../time/edit/exceptions.ts";
import { countRuns, nextRun, nextRuns } from "../../time/schedule/next-run.ts";
import { MAX_BREAKS, type Period, type Schedule } from "../../time/schedule/schedule.ts";
import { lookFrom, scheduleOf } from "../posts/standing.ts";
import type { Intent } from "./change.ts";
import { requireReadable, requireStatus } from "./find.ts";
import { skipping } from "./single-post.ts";

/** Up to so many posts of one day are each skipped, and can each be put back. More, or a longer time, is a break. */
export const MAX_SKIPPED_SINGLY = 24;
const LONGEST_DAY_MS = DAY_MS + HOUR_MS;

/** The first of its coming posts that lies in one of them. */
export function firstPostIn(of: Announcement, periods: readonly Period[], now: Instant): Instant | undefined {
  const schedule = scheduleOf(of, now);
  return joined(periods)
    .map(({ from, until }) => {
      const at = nextRun(schedule, Math.max(lookFrom(of, now), from - 1)) ?? Infinity;
      return at < Math.min(until, schedule.pausedFrom ?? Infinity) ? at : undefined;
    })
    .find(Boolean);
}

export function describePeriods(periods: readonly Period[], zone: string): string {
  return listedUpTo(5, periods, (each) => describePeriod(each, zone));
}

function requirePost(of: Announcement, periods: readonly Period[], now: Instant, verb: string): Instant {
  requireStatus(of, OPEN, verb);
  requireReadable(of);
  const first = firstPostIn(of, periods, now);
  if (first !== undefined) return first;
  throw new Refusal(`#${of.id} has no post to come ${describePeriods(periods, of.schedule.zone)}.`, {
    kind: "conflict",
  });
}

export function skippingIn(context: Context, before: Announcement, given: readonly Period[]): Intent {
  const { now } = context;
  const first = requirePost(before, given, now, "skipped");
  const old = scheduleOf(before, now);
  if (before.kind === "once") return skipping(context, before, [usualTime(old, first)]);

  const postsIn = ({ from, until }: Period): Instant[] => {
    const start = Math.max(lookFrom(before, now) + 1, from, old.pausedUntil ?? 0);
    return start < until
      ? nextRuns(old, start - 1, Math.min(countRuns(old, start, until), MAX_SKIPPED_SINGLY + 1))
      : [];
  };
  const isShort = (each: Period): boolean =>
    each.until - each.from <= LONGEST_DAY_MS && postsIn(each).length <= MAX_SKIPPED_SINGLY;
  const froms = [...new Set(given.flatMap(postsIn))].map((at) => usualTime(old, at));
  const isEmpty = (from: Instant, until: Instant): boolean => (nextRun(old, from - 1) ?? Infinity) >= until;
  const intent =
    given.every(isShort) && froms.length + comingExceptions(old, now).length <= MAX_COMING_EXCEPTIONS
      ? skipping(context, before, froms)
      : resting(before, joined(given, given.length > MAX_BREAKS / 2 ? isEmpty : undefined), now);
  const empty = given.filter((each) => postsIn(each).length === 0);
  return {
    ...intent,
    warnings: empty.length > 0 ? [`#${before.id} has no post ${describePeriods(empty, old.zone)}.`] : [],
  };
}

export function pausingLater(
  { now }: Context,
  before: Announcement,
  from: Instant,
  until = Infinity,
): Intent {
  if (until <= from)
    throw new Refusal(`That pause would end on ${timestamp(until)}, before it begins. Pick a later end.`, {
      field: "until",
    });
  const first = requirePost(before, [{ from, until }], now, "paused");
  if (before.kind === "once") return waiting(before, first);
  if (until !== Infinity) {
    const intent = resting(before, [{ from, until }], now);
    return intent.set.nextRunAt ? intent : waiting(before, first);
  }
  requireStatus(before, ["active"], "paused");
  return {
    set: { schedule: { ...scheduleOf(before, now), pausedFrom: from }, nextRunAt: before.nextRunAt },
    expected: { nextRunAt: before.nextRunAt },
    deed: `was set to pause ${describePeriod({ from, until }, before.schedule.zone)}`,
    lets: "stop",
  };
}

/** A pause drops no announcement, so one that has no post outside it waits for a new time. */
function waiting({ id }: Announcement, first: Instant): Intent {
  return {
    set: { status: "paused" },
    deed: "was paused",
    lets: "stop",
    warnings: [
      `#${id} has no post outside that pause, so it is paused from now. Its post of ${timestamp(first)} does not go out unless it is resumed.`,
    ],
  };
}

function resting(before: Announcement, periods: readonly Period[], now: Instant): Intent {
  const old = scheduleOf(before, now);
  const schedule = withBreaks(old, [...(old.breaks ?? []), ...periods], lookFrom(before, now));
  if ((schedule.breaks?.length ?? 0) > MAX_BREAKS)
    throw new Refusal(`An announcement can have ${MAX_BREAKS} breaks ahead. Take one back first.`, {
      kind: "conflict",
    });
  const nextRunAt = nextRun(schedule, lookFrom(before, now)) ?? null;
  return {
    set: { schedule, nextRunAt, ...(nextRunAt === null && { status: "completed" }) },
    expected: { nextRunAt: before.nextRunAt },
    deed: `was given a break ${describePeriods(periods, old.zone)}`,
    lets: "stop",
  };
}

/** Its schedule without the break that begins at `from`. */
export function withoutBreak(of: Announcement, from: Instant, now: Instant): Schedule {
  const { pausedFrom, ...schedule } = scheduleOf(of, now);
  if (!comingBreaks(of.schedule, now).some((each) => each.from === from))
    throw new Refusal(`#${of.id} no longer has that break.`, { kind: "conflict" });
  if (pausedFrom === from) return schedule;
  return withBreaks(
    { ...schedule, ...(pausedFrom && { pausedFrom }) },
    schedule.breaks?.filter((each) => each.from !== from) ?? [],
    now,
  );
}
