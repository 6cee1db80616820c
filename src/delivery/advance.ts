import * as v from "valibot";
import type { Instant } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import type { Advance, DueAnnouncement } from "../db/runs/advance.ts";
import { rotate } from "../features/templates/rotation.ts";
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
    const choice = rotation && text === undefined ? rotate(rotation, dueAt) : undefined;
    return {
      id,
      revision,
      dueAt,
      runAt: latest,
      missedCount,
      nextRunAt: nextRun(schedule, latest),
      ownText: text,
      templateMessageId: choice?.id,
      rotationSeen: choice?.seen,
    };
  } catch (error) {
    logError("schedule_unreadable", error, { announcement: id });
    return { id, revision, dueAt, trouble: "Its stored schedule cannot be read. Resume it with a new one." };
  }
}
