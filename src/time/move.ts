// Which post of a repeat one typed time is meant for, and where it goes.

import { DAY_MS, type Instant } from "../base/instant.ts";
import { POSTS_COMPARED } from "./change.ts";
import { comingExceptions, postsAround, runsOnDay, usualTime } from "./exceptions.ts";
import { nextRuns } from "./next-run.ts";
import type { Schedule } from "./schedule.ts";
import { shiftSchedule } from "./shift.ts";
import { toInstant, toWallClock } from "./wall-clock.ts";
import type { Nudge } from "./words/nudge.ts";

/** `from` is the time that the rule gives the post. */
export interface PostMove {
  from: Instant;
  to: Instant;
}

export function moveMeant(
  schedule: Schedule,
  { at, nudge }: { at: Instant; nudge: Nudge | undefined },
  now: Instant,
): PostMove | undefined {
  const target = (was: Instant): Instant => nudge?.from(was) ?? at;
  const distance = (was: Instant): number => Math.abs(target(was) - was);
  const posts =
    nudge && nudge.names !== "day" ? nextPosts(schedule, nudge, now) : postsNear(schedule, at, now);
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
  nudge: Nudge | undefined,
  now: Instant,
): { move: PostMove; shifted: Schedule } | undefined {
  const moves = nudge && nudge.names !== "day" ? likeMoves(schedule, post.from, nudge, now) : [];
  const named = nudge?.names === "day" ? { from: post.from, to: nudge.from(post.from) } : post;
  for (const move of moves.length > 0 ? moves : [named]) {
    const shifted = shiftSchedule(schedule, move.from, move.to);
    if (shifted && move.to > now) return { move, shifted };
  }
  return undefined;
}

/** Where a day has several posts, a time of day is for the one that it is nearest to. */
function nextPosts(schedule: Schedule, { names }: Nudge, now: Instant): Instant[] {
  const isByClock = names === "clock" && schedule.rule.kind !== "interval";
  const posts = nextRuns(schedule, now, isByClock ? POSTS_COMPARED : 1);
  return posts.filter((each) => each <= (posts[0] ?? 0) + DAY_MS);
}

/** Those of that day, else those that were skipped or moved away from it, else its neighbours. */
function postsNear(schedule: Schedule, at: Instant, now: Instant): Instant[] {
  const dayOf = (each: Instant): number => toWallClock(each, schedule.zone).day;
  const thatDay = runsOnDay(schedule, dayOf(at)).filter((each) => each > now);
  const gone = comingExceptions(schedule, now).filter(({ from }) => dayOf(from) === dayOf(at));
  if (thatDay.length > 0) return thatDay;
  return gone.length > 0 ? gone.map(({ from, to }) => to ?? from) : postsAround(schedule, at, now);
}

/**
 * The nudge of a post like `from` that is in its place, so that an earlier move of one does not spread to all.
 * A repeat whose days cannot all move, such as a daily one, then takes the time of day alone.
 */
function likeMoves(schedule: Schedule, from: Instant, nudge: Nudge, now: Instant): PostMove[] {
  const { zone } = schedule;
  const clockOf = (at: Instant): number => toWallClock(at, zone).timeMs;
  const isLike = (each: Instant): boolean =>
    usualTime(schedule, each) === each &&
    (schedule.rule.kind === "interval" || clockOf(each) === clockOf(from));
  const posts = nextRuns(schedule, now, POSTS_COMPARED).filter(isLike);
  const onItsDay = (was: Instant): Instant =>
    toInstant({ day: toWallClock(was, zone).day, timeMs: clockOf(nudge.from(was)) }, zone);
  const staysNear = Math.abs(nudge.from(from) - from) < DAY_MS;
  return [nudge.from, ...(staysNear ? [onItsDay] : [])].flatMap((target) => {
    const was = posts.find((each) => target(each) > now);
    return was === undefined ? [] : { from: was, to: target(was) };
  });
}
