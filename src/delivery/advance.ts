import * as v from "valibot";
import type { Instant } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import type { Advance, DueAnnouncement } from "../db/runs/advance.ts";
import { takeTurn } from "../features/templates/pool.ts";
import { catchUp, nextRun, ownText } from "../time/next-run.ts";
import { scheduleSchema } from "../time/schedule.ts";

/** Which run a due announcement gets, and when it is next due. One bad row must not hold up the rest. */
export function planAdvance(
  { id, revision, dueAt, schedule: stored, rotation }: DueAnnouncement,
  now: Instant,
): Advance {
  try {
    const schedule = v.parse(scheduleSchema, stored);
    const { latest, missedCount } = catchUp(schedule, dueAt, now);
    const text = ownText(schedule, latest);
    // A post with its own text uses up none of the rotation's.
    const { waits, isOver, ...turn } = rotation && text === undefined ? takeTurn(rotation, dueAt) : {};
    const run = waits ? {} : { runAt: latest, missedCount, ownText: text };
    return {
      id,
      revision,
      dueAt,
      nextRunAt: isOver ? undefined : nextRun(schedule, latest),
      ...run,
      ...turn,
    };
  } catch (error) {
    logError("schedule_unreadable", error, { announcement: id });
    return { id, revision, dueAt, trouble: "Its stored schedule cannot be read. Resume it with a new one." };
  }
}
