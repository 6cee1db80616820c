import * as v from "valibot";
import type { Instant } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import type { Advance, DueAnnouncement } from "../db/runs/advance.ts";
import { poolNotice } from "../features/posts/pool.ts";
import { postsOf } from "../features/posts/posts-of.ts";
import type { Planned } from "../features/posts/standing.ts";
import { catchUp, nextRun } from "../time/schedule/next-run.ts";
import { scheduleSchema } from "../time/schedule/schedule.ts";

/** Which run a due announcement gets, and when it is next due. One bad row must not hold up the rest. */
export function planAdvance(due: DueAnnouncement, now: Instant): Advance {
  const { id, revision, dueAt, rotation, isPool } = due;
  try {
    const schedule = v.parse(scheduleSchema, due.schedule);
    const { pausedFrom = Infinity } = schedule;
    if (dueAt >= pausedFrom) return { id, revision, dueAt, nextRunAt: dueAt, pauses: true };
    // After a restore each run is looked for in turn, which brings its count and its rotation up to date.
    const { latest, missedCount } = catchUp(
      schedule,
      dueAt,
      due.isDoubted ? dueAt : Math.min(now, pausedFrom - 1),
    );
    // The claim counts the sends, since the run before this one may still be on its way.
    const plan: Planned = {
      ...due,
      schedule,
      status: "active",
      nextRunAt: latest,
      options: { loop: !isPool },
      maxSends: null,
      underWay: [],
    };
    const [next] = postsOf(plan, { now: latest, limit: 1 });
    const post = next?.at === latest ? next : undefined;
    // A pool with none left lets its time pass, unless nobody can add to its template any more.
    const isOver = !next && rotation?.isDeleted;
    const nextRunAt = isOver ? undefined : nextRun(schedule, latest);
    return {
      id,
      revision,
      dueAt,
      nextRunAt,
      pauses: (nextRunAt ?? 0) >= pausedFrom,
      ...(due.isDoubted && {
        look: (nextRunAt ?? Infinity) <= Math.min(now, pausedFrom - 1) ? "only" : "first",
      }),
      ...(post && { runAt: latest, missedCount, ownText: post.ownText }),
      ...(post?.ownText === undefined && takeTurn(due, post?.entry)),
    };
  } catch (error) {
    logError("schedule_unreadable", error, { announcement: id });
    return { id, revision, dueAt, trouble: "Its stored schedule cannot be read. Resume it with a new one." };
  }
}

function takeTurn(
  { rotation, isPool, messageIds, seenAtLastTurn }: DueAnnouncement,
  entry: number | undefined,
): Partial<Advance> {
  if (!rotation) return {};
  const isNewRound = entry !== undefined && rotation.seen.includes(entry);
  const seen = [...(isNewRound ? [] : rotation.seen), ...(entry ? [entry] : [])];
  const leftBefore = messageIds.filter((id) => !seenAtLastTurn.includes(id)).length;
  return {
    templateMessageId: entry && messageIds[entry - 1],
    rotationSeen: seen.flatMap((each) => messageIds[each - 1] ?? []),
    ...(isPool && poolNotice(rotation, leftBefore, rotation.size - seen.length)),
  };
}
