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
import { afterShift, shiftSchedule } from "../../time/edit/shift.ts";
import { nextRegularRun, nextRun } from "../../time/schedule/next-run.ts";
import type { Exception, Schedule } from "../../time/schedule/schedule.ts";
import { timeOf } from "../../time/schedule/schedule.ts";
import { lookFrom, settled } from "../posts/standing.ts";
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
}

interface Retimed {
  columns: Pick<Columns, "nextRunAt" | "status" | "trouble" | "failuresInARow"> & { schedule?: Schedule };
  /** The rule is new, so what is waiting to be posted under the old one is dropped. */
  isNewRule: boolean;

  warnings: string[];
}

const NOT_AGAIN =
  "Today's post is not made a second time. For one more today, add `starting today` to the repeat.";

export function retime(before: Announcement, timing: Timing, now: Instant): Retimed {
  const { endsAt, maxSends = before.maxSends, post, everyPost } = timing;
  const isNewRule = Boolean(timing.schedule || everyPost);
  if (!isNewRule && !post && endsAt === undefined && timing.maxSends === undefined) {
    return { columns: {}, isNewRule, warnings: [] };
  }
  if (maxSends !== null && maxSends <= before.sendCount) {
    throw new Refusal(
      `#${before.id} has been sent ${before.sendCount} times already, so \`max_sends\` must be more.`,
      {
        field: "max_sends",
      },
    );
  }

  const old = post ? withPostChange(before, post, now) : settled(before, now).schedule;
  const { schedule: changed, lost } = everyPost
    ? shifted(before, old, everyPost, endsAt, now)
    : timing.schedule
      ? carryExceptions(old, ending(timing.schedule, endsAt), now)
      : cutAt(old, endsAt, now);
  const again = timing.schedule && postedToday(before, old, changed, now);
  const schedule = again ? startingAfter(changed, again) : changed;

  const nextRunAt = nextRun(schedule, isNewRule ? now : lookFrom(before, now));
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

    warnings: [
      ...lostWarnings(lost),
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
  endsAt: Timing["endsAt"],
  now: Instant,
): { schedule: Schedule; lost: Exception[] } {
  const { from, to } = move;
  const { text } = comingPost(before, from, now);
  const fresh = to > now ? shiftSchedule(schedule, move) : undefined;
  if (!fresh) {
    throw new Refusal(
      "Every post cannot be moved like that. Move just this one, or give the repeat in words.",
      { field: "time" },
    );
  }
  // The new rule has this post where it was moved to, so it needs no move of its own any more.
  const old = withExceptions(schedule, [{ from, to: from, ...(text !== undefined && { text }) }], now);
  return afterShift(old, ending(fresh, endsAt), move, now);
}

function lostWarnings(lost: readonly Exception[]): string[] {
  return lost.length > 0 ? [`The new time cannot keep ${listedUpTo(5, lost, describeLost)}.`] : [];
}

function stayingWarnings(schedule: Schedule, now: Instant): string[] {
  const moved = comingExceptions(schedule, now).flatMap(({ from, to }) => (to && to !== from ? to : []));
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
