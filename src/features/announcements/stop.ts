import { isModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Columns } from "../../db/announcements/writes.ts";
import { catchUp, nextRun } from "../../time/schedule/next-run.ts";
import { type Post, postsOf } from "../posts/posts-of.ts";
import { isReadable, pausedUntil, settled } from "../posts/standing.ts";
import type { Intent } from "./change.ts";
import { requireReadable, requireStatus } from "./find.ts";
import { goingOnFrom, resuming } from "./resume.ts";

/** An author can always cancel their own, even when no longer a moderator. It can be resumed for a week. */
export async function cancelling(context: Context, before: Announcement): Promise<Intent> {
  if (before.authorId !== context.caller.userId && !(await isModerator(context))) {
    throw new Refusal(`Only its author or a moderator can cancel #${before.id}.`, { kind: "forbidden" });
  }
  requireStatus(before, OPEN, "cancelled");
  // Its next run goes, so the skips that were stored as a gap before that must be in the schedule.
  const { schedule } = settled(before, context.now);
  return stop(context, "cancelled", {
    status: "cancelled",
    nextRunAt: null,
    ...(schedule !== before.schedule && { schedule }),
  });
}

export async function pausing(
  context: Context,
  before: Announcement,
  until: Instant | undefined,
): Promise<Intent> {
  requireStatus(before, until === undefined ? ["active"] : OPEN, "paused");
  if (until === undefined) return stop(context, "paused", { status: "paused" });
  requireReadable(before);
  if (until <= context.now)
    throw new Refusal(`${timestamp(until)} has passed. Pick a later time.`, { field: "until" });
  // Bringing the end of a pause forward lets posts out, which takes the rights of resuming.
  if (before.status === "paused" || until < (pausedUntil(before, context.now) ?? 0))
    return resuming(context, before, { kind: "resume", from: until });
  return {
    ...stop(context, "paused", goingOnFrom(before, until, context.now)),
    details: `until ${timestamp(until)}`,
  };
}

/** The latest of its posts that have fallen due with no run yet, and how many came before that. */
export function overdue(of: Announcement, now: Instant): { post: Post; earlier: number } | undefined {
  const { status, nextRunAt, schedule } = of;
  if (status !== "active" || nextRunAt === null || nextRunAt > now || !isReadable(of)) return undefined;
  const { latest, missedCount } = catchUp(
    schedule,
    nextRunAt,
    Math.min(now, (schedule.pausedFrom ?? Infinity) - 1),
  );
  const [post] = postsOf({ ...of, nextRunAt: latest }, { now: latest, to: latest + 1 });
  return post && { post, earlier: missedCount };
}

export function leavingOut({ now, caller }: Context, before: Announcement): Intent {
  const { status, nextRunAt: dueAt } = before;
  const { post, earlier = 0 } = overdue(before, now) ?? {};
  const { schedule } = settled(before, now);
  const nextRunAt = post ? (nextRun(schedule, post.at) ?? null) : dueAt;
  const reason = `It fell due while announcements were off, and <@${caller.userId}> left it out.`;
  const missed =
    post && dueAt
      ? [
          { dueAt, standsFor: earlier, reason },
          { dueAt: post.at, standsFor: 1, ownText: post.ownText, reason },
        ]
      : [];
  return {
    set: {
      nextRunAt,
      ...(post && { schedule }),
      ...(status === "active" && nextRunAt === null && { status: "completed" }),
    },
    expected: { nextRunAt: dueAt },
    withdraw: { as: "missed", reason },
    missed: missed.filter(({ standsFor }) => standsFor > 0),
    deed: "had its overdue post left out",
    lets: "stop",
  };
}

function stop({ caller }: Context, how: "cancelled" | "paused", set: Columns): Intent {
  const reason = `The announcement was ${how} by <@${caller.userId}>.`;
  return { set, withdraw: { as: "cancelled", reason }, deed: `was ${how}`, lets: "stop" };
}
