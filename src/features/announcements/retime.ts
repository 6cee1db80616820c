// What an edit does to when an announcement posts.

import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listedUpTo, timestamp } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Columns } from "../../db/announcements/writes.ts";
import { toWallClock } from "../../time/clock/wall-clock.ts";
import {
  carryExceptions,
  comingExceptions,
  postAt,
  runsOnDay,
  withExceptions,
} from "../../time/edit/exceptions.ts";
import type { PostMove } from "../../time/edit/shift.ts";
import { afterShift, shiftFollowing, shiftSchedule } from "../../time/edit/shift.ts";
import { afterEarlier, comingRules } from "../../time/schedule/earlier.ts";
import { nextRegularRun, nextRun } from "../../time/schedule/next-run.ts";
import type { Exception, Schedule } from "../../time/schedule/schedule.ts";
import { breakAt, timeOf } from "../../time/schedule/schedule.ts";
import { lookFrom, settled } from "../posts/standing.ts";
import { withoutBreak } from "./breaks.ts";
import { firstRun } from "./create.ts";
import type { PostChange } from "./single-post.ts";
import { comingPost, withPostChange } from "./single-post.ts";

/** What is left out stays as it is. */
export interface Timing {
  /** It takes over the old one's pause, and those of its exceptions that it has a post for. */
  schedule?: Schedule | undefined;
  /** Moves or clears the end of a repeat without touching its next run. */
  endsAt?: Instant | null | undefined;
  maxSends?: number | null | undefined;
  /** Changes one post. */
  post?: PostChange | undefined;
  /** Moves every post as this one is moved. */
  everyPost?: PostMove | undefined;
  /** The posts before `everyPost`, or before the start of `schedule`, stay as they are. */
  following?: boolean | undefined;
  /** Moves several posts, one after another. */
  moves?: readonly PostChange[] | undefined;
  /** Takes back the break that begins then. */
  endsBreak?: Instant | undefined;
}

interface Retimed {
  columns: Pick<Columns, "nextRunAt" | "status" | "trouble" | "failuresInARow"> & { schedule?: Schedule };
  isNewRule: boolean;
  /** The new rule holds from now, so what is waiting to be posted under the old one is dropped. */
  replacesAll: boolean;
  warnings: string[];
}

const NOT_AGAIN =
  "Today's post is not made a second time. For one more today, add `starting today` to the repeat.";

export function retime(before: Announcement, timing: Timing, now: Instant): Retimed {
  const { endsAt, maxSends = before.maxSends, post, everyPost, following, moves = [], endsBreak } = timing;
  const posts = post ? [post] : moves;
  const isNewRule = Boolean(timing.schedule || everyPost);
  if (
    !isNewRule &&
    posts.length === 0 &&
    !endsBreak &&
    endsAt === undefined &&
    timing.maxSends === undefined
  ) {
    return { columns: {}, isNewRule, replacesAll: false, warnings: [] };
  }
  if (maxSends !== null && maxSends <= before.sendCount) {
    throw new Refusal(
      `#${before.id} has been sent ${before.sendCount} times already, so \`max_sends\` must be more.`,
      {
        field: "max_sends",
      },
    );
  }

  let old = endsBreak ? withoutBreak(before, endsBreak, now) : settled(before, now).schedule;
  const after = lookFrom(before, now);
  for (const [index, each] of posts.entries()) {
    const changed = { ...before, schedule: old, nextRunAt: nextRun(old, after) ?? null };
    old = withPostChange(index > 0 ? changed : before, each, now);
  }
  const given = timing.schedule && ending(timing.schedule, endsAt);
  const cut =
    (following && before.kind === "recurring" && given?.rule.kind !== "once" && given?.startsAt) || 0;
  const { schedule: changed, lost } = everyPost
    ? shifted(before, old, everyPost, timing, now)
    : given
      ? carryExceptions(old, cut > now ? afterEarlier(old, given, cut, now) : given, now)
      : cutAt(old, endsAt, now);
  // What is due under a rule that stays is still owed.
  const replacesAll = isNewRule && !(following && changed.earlier);
  const again = timing.schedule && !changed.earlier && postedToday(before, old, changed, now);
  const schedule = again ? startingAfter(changed, again) : changed;

  const nextRunAt = nextRun(schedule, replacesAll ? now : after);
  if (nextRunAt === undefined && !isNewRule && endsAt && before.nextRunAt !== null) {
    throw new Refusal("That end comes before the next post. Cancel the announcement instead.", {
      field: "ends",
    });
  }
  const columns = { schedule, nextRunAt: nextRunAt ?? firstRun({ now }, schedule) };
  const reopened = { status: "active", trouble: null, failuresInARow: 0 } as const;
  return {
    columns: OPEN.includes(before.status) ? columns : { ...columns, ...reopened },
    isNewRule,
    replacesAll,
    warnings: [
      ...lostWarnings(lost),
      ...(isNewRule ? droppedRuleWarnings(old, schedule, now) : []),
      ...(isNewRule ? stayingWarnings(schedule, now) : []),
      ...(again ? [NOT_AGAIN] : []),
    ],
  };
}

function ending(schedule: Schedule, endsAt: Timing["endsAt"]): Schedule {
  if (endsAt === undefined) return schedule;
  const { endsAt: _, ...endless } = schedule;
  return endsAt === null ? endless : { ...endless, endsAt };
}

/** The rule stays, so its exceptions do, but for those that fall after the end. */
function cutAt(
  old: Schedule,
  endsAt: Timing["endsAt"],
  now: Instant,
): { schedule: Schedule; lost: Exception[] } {
  const end = endsAt ?? Infinity;
  const lost = comingExceptions(old, now).filter((each) => timeOf(each) > end);
  const dropped = lost.map(({ from }) => ({ from, to: from > end ? from : null }));
  const schedule = ending(old, endsAt);
  return { schedule: lost.length > 0 ? withExceptions(schedule, dropped, now) : schedule, lost };
}

/** When the new rule would make today's post a second time. Undefined if it would not, or if its start asks for that. */
function postedToday(
  before: Announcement,
  old: Schedule,
  fresh: Schedule,
  now: Instant,
): Instant | undefined {
  const { day } = toWallClock(now, old.zone);
  const namesStart = fresh.startsAt !== undefined && toWallClock(fresh.startsAt, fresh.zone).day >= day;
  const areByClock = [old, fresh].every(({ rule }) => "timesMs" in rule || rule.kind === "cron");
  if (before.sendCount === 0 || namesStart || !areByClock) return undefined;
  // One that is stopped has posted nothing since it was last changed.
  const wasStopped = (at: Instant): boolean =>
    at > before.updatedAt && (before.status !== "active" || at < (old.pausedUntil ?? 0));
  const [were, are] = [runsOnDay(old, day, nextRegularRun), runsOnDay(fresh, day, nextRegularRun)];
  const last = were.findLastIndex(
    (at) => at <= now && at > before.createdAt && !wasStopped(at) && postAt(old, at)?.to === at,
  );
  const again = were.length === are.length ? are[last] : undefined;
  return again !== undefined && again > now ? again : undefined;
}

function startingAfter(schedule: Schedule, at: Instant): Schedule {
  return { ...schedule, startsAt: nextRegularRun(schedule, at) ?? at + 1 };
}

function shifted(
  before: Announcement,
  schedule: Schedule,
  move: PostMove,
  { endsAt, following }: Timing,
  now: Instant,
): { schedule: Schedule; lost: Exception[] } {
  const { from, to } = move;
  const { text } = comingPost(before, from, now);
  // The new rule has this post where it was moved to, so it needs no move of its own any more.
  const old = withExceptions(schedule, [{ from, to: from, ...(text !== undefined && { text }) }], now);
  const fresh = to > now && !following ? shiftSchedule(schedule, move) : undefined;
  if (fresh) return afterShift(old, ending(fresh, endsAt), move, now);
  const split = to > now && following ? shiftFollowing(old, move, now) : undefined;
  if (split) return { ...split, schedule: ending(split.schedule, endsAt) };
  throw new Refusal(
    `${following ? "This and the following posts" : "Every post"} cannot be moved like that. Move just this one, or give the repeat in words.`,
    { field: "time" },
  );
}

function droppedRuleWarnings(old: Schedule, fresh: Schedule, now: Instant): string[] {
  const cut = fresh.earlier?.at(-1)?.endsAt ?? 0;
  const later = comingRules(old, now)
    .slice(1)
    .filter(({ first }) => first > cut && first !== fresh.startsAt);
  if (later.length === 0 || (old.earlier?.length === fresh.earlier?.length && old.zone !== fresh.zone))
    return [];
  return [
    `That also replaces the change of time that it had from ${listedUpTo(5, later, ({ first }) => timestamp(first, "D"))}.`,
  ];
}

function lostWarnings(lost: readonly Exception[]): string[] {
  return lost.length > 0 ? [`The new time cannot keep ${listedUpTo(5, lost, describeLost)}.`] : [];
}

function stayingWarnings(schedule: Schedule, now: Instant): string[] {
  const moved = comingExceptions(schedule, now).flatMap(({ from, to }) =>
    to && to !== from && !breakAt(schedule, to) ? to : [],
  );
  if (moved.length === 0) return [];
  return [
    `${moved.length > 1 ? "The posts that were moved stay" : "The post that was moved stays"} on ${listedUpTo(5, moved, (at) => timestamp(at))}.`,
  ];
}

function describeLost({ from, to, text }: Exception): string {
  if (to === null) return `the skip of ${timestamp(from)}`;
  return to === from
    ? `the text for ${timestamp(from)}`
    : `the post that was moved to ${timestamp(to)}${text === undefined ? "" : ", with its text"}`;
}
