// Which post of a repeat one typed time is meant for, and where it goes.

import { DAY_MS, type Instant } from "../../base/instant.ts";
import { isSteady, toWallClock } from "../clock/wall-clock.ts";
import type { Adjustment } from "../read/words/adjustment.ts";
import { withOneRule } from "../schedule/earlier.ts";
import { nextRuns } from "../schedule/next-run.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { POSTS_COMPARED } from "./change.ts";
import { comingExceptions, postsAround, runsOnDay, usualTime } from "./exceptions.ts";
import type { PostMove } from "./shift.ts";
import { shiftSchedule } from "./shift.ts";

export function moveMeant(
  schedule: Schedule,
  { at, adjustment }: { at: Instant; adjustment: Adjustment | undefined },
  now: Instant,
): PostMove | undefined {
  const target = (was: Instant): Instant => adjustment?.from(was) ?? at;
  const distance = (was: Instant): number => Math.abs(target(was) - was);
  const posts =
    adjustment && adjustment.names !== "day"
      ? nextPosts(schedule, adjustment, (adjustment.since ?? now + 1) - 1)
      : postsNear(schedule, at, now);
  const [was = posts[0]] = posts
    .filter((each) => target(each) > now)
    .sort((a, b) => distance(a) - distance(b));
  if (was === undefined) return undefined;
  return { from: usualTime(schedule, was), to: target(was) > now ? target(was) : at };
}

/** The same move for all posts, if that has one meaning. */
export function everyMoveMeant(
  schedule: Schedule,
  post: PostMove,
  adjustment: Adjustment | undefined,
  now: Instant,
): { move: PostMove; shifted: Schedule } | undefined {
  const { from } = post;
  const named = adjustment?.names === "day" ? { from, to: adjustment.from(from) } : post;
  const move =
    (adjustment &&
      adjustment.names !== "day" &&
      likeMove(schedule, from, adjustment, (adjustment.since ?? now + 1) - 1)) ||
    named;
  const shifted = move.to > now ? shiftSchedule(schedule, move) : undefined;
  return shifted && { move, shifted };
}

/** Where a day has several posts, a time of day is for the one that it is nearest to. */
function nextPosts(schedule: Schedule, { names }: Adjustment, now: Instant): Instant[] {
  const isByClock = names === "clock" && schedule.rule.kind !== "interval";
  const posts = nextRuns(schedule, now, isByClock ? POSTS_COMPARED : 1);
  return posts.filter((each) => each <= (posts[0] ?? 0) + DAY_MS);
}

/** Those of that day, even in a break, else those that were skipped or moved away from it, else its neighbours. */
function postsNear(schedule: Schedule, at: Instant, now: Instant): Instant[] {
  const dayOf = (each: Instant): number => toWallClock(each, schedule.zone).day;
  const { breaks: _, pausedUntil: __, ...unbroken } = schedule;
  const thatDay = runsOnDay(unbroken, dayOf(at)).filter((each) => each > now);
  const gone = comingExceptions(schedule, now).filter(({ from }) => dayOf(from) === dayOf(at));
  if (thatDay.length > 0) return thatDay;
  return gone.length > 0 ? gone.map(({ from, to }) => to ?? from) : postsAround(schedule, at, now);
}

/** The move, measured on a post that has not been moved and is clear of clock changes. Either would skew every post. */
function likeMove(
  schedule: Schedule,
  from: Instant,
  adjustment: Adjustment,
  now: Instant,
): PostMove | undefined {
  const { rule, zone } = withOneRule(schedule, from);
  const along = adjustment.names === "shift" ? "all" : "days";
  const clockOf = (at: Instant): number => toWallClock(at, zone).timeMs;
  const isClear = (at: Instant): boolean =>
    rule.kind === "interval" || isSteady(toWallClock(at, zone).day, zone);
  const like = nextRuns(schedule, now, POSTS_COMPARED).filter(
    (each) =>
      usualTime(schedule, each) === each &&
      adjustment.from(each) > now &&
      (rule.kind === "interval" || clockOf(each) === clockOf(from)),
  );
  const was = like.find((each) => isClear(each) && isClear(adjustment.from(each))) ?? like[0];
  return was === undefined ? undefined : { from: was, to: adjustment.from(was), along };
}
