import { requireOn } from "../../access/access.ts";
import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { liveWebhook, requireWorking } from "../../access/webhook.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { changeAnnouncement } from "../../db/announcements/change.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { nextRun } from "../../time/next-run.ts";
import type { Schedule } from "../../time/schedule.ts";
import { scheduling } from "../servers/wake.ts";
import { firstRun } from "./create.ts";
import { changedMeanwhile, isReadable, requireStatus } from "./find.ts";

/** Where a paused announcement would go on from, with no catching up. Undefined if its time has passed. */
export function resumesAt(announcement: Announcement, now: Instant): Instant | undefined {
  const { schedule, nextRunAt } = announcement;
  if (!isReadable(announcement)) return undefined;
  return nextRunAt !== null && nextRunAt > now ? nextRunAt : nextRun(schedule, now);
}

/** A `schedule` replaces the old one, which a one-time announcement needs once its time has passed. */
export async function resumeAnnouncement(
  context: Context,
  announcement: Announcement,
  schedule?: Schedule,
): Promise<Announcement> {
  const { id, revision } = announcement;
  if (announcement.status === "active") throw new Refusal(`#${id} is not paused.`, { kind: "conflict" });
  requireStatus(announcement, ["paused"], "resumed");
  await requireOn(context);

  const nextRunAt = schedule ? firstRun(context, schedule) : resumesAt(announcement, context.now);
  if (nextRunAt === undefined) {
    throw new Refusal(`The time of #${id} has passed, so it needs a new one before it can be resumed.`, {
      field: "time",
    });
  }
  // A dead webhook would only pause it again, one post later.
  if (announcement.webhookId) requireWorking(await liveWebhook(context, announcement.webhookId));
  await checkPost(context, announcement);

  const changed = await scheduling(context, () =>
    changeAnnouncement(context.db, announcement, {
      expected: { statuses: ["paused"], revision },
      set: { status: "active", schedule, nextRunAt, trouble: null, failuresInARow: 0 },
      logText: `was resumed by <@${context.caller.userId}>.`,
      now: context.now,
    }),
  );
  if (!changed) throw changedMeanwhile(announcement);
  return changed.announcement;
}
