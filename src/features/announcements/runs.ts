// What a person can do to a single run.

import { requireOn } from "../../access/access.ts";
import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findRun } from "../../db/runs/history.ts";
import { insertExtraRun, skipRun } from "../../db/runs/request.ts";
import { nextRun } from "../../time/next-run.ts";
import { requireFilesKept } from "../servers/files.ts";
import { scheduling, waking } from "../servers/wake.ts";
import { nextMessage } from "../templates/rotation.ts";
import { EDITABLE } from "./edit.ts";
import { changedMeanwhile, getAnnouncement, requireReadable, requireStatus } from "./find.ts";

export async function skipNextRun(
  context: Context,
  announcement: Announcement,
): Promise<{ skippedAt: Instant; nextRunAt: Instant | undefined }> {
  const { db, caller, now, requestKey } = context;
  const { id, nextRunAt: dueAt, schedule } = announcement;
  requireStatus(announcement, ["active"], "skipped");
  requireReadable(announcement);
  if (dueAt === null) {
    throw new Refusal(`The last run of #${id} is being posted. Cancel it to stop that.`, {
      kind: "conflict",
    });
  }
  const nextRunAt = nextRun(schedule, Math.max(dueAt, now));
  const reason = `Skipped by <@${caller.userId}>.`;
  const logText = `skips its run of ${timestamp(dueAt)}, as <@${caller.userId}> asked.`;
  const skip = { dueAt, nextRunAt, reason, logText, requestKey, now };
  if (!(await waking(context, () => skipRun(db, announcement, skip)))) throw changedMeanwhile(announcement);
  return { skippedAt: dueAt, nextRunAt };
}

/** An extra post. It does not move the schedule or the rotation, or count toward `max_sends`. */
export async function sendNow(context: Context, announcement: Announcement): Promise<void> {
  const { templateMessageId } = await nextMessage(context, announcement);
  await addRun(context, announcement, {
    requestKey: context.requestKey,
    counted: false,
    templateMessageId,
    ownText: null,
  });
}

/** Another go at a run that did not get through. Each run gets one, however often it is asked for. */
export async function sendAgain(context: Context, runId: number): Promise<Announcement> {
  const run = await findRun(context.db, context.caller.guildId, runId);
  if (!run)
    throw new Refusal("That run was not found: its announcement has been deleted.", { kind: "not-found" });

  const announcement = await getAnnouncement(context, run.announcementId);
  const added = await addRun(context, announcement, {
    requestKey: `again:${run.id}`,
    // An unconfirmed run has been counted already.
    counted: run.counted && run.status !== "unconfirmed",
    templateMessageId: run.templateMessageId,
    ownText: run.ownText,
  });
  if (added) return announcement;
  throw new Refusal(
    `That run has been sent again already. See \`/announce history id: ${announcement.id}\`.`,
    {
      kind: "conflict",
    },
  );
}

async function addRun(
  context: Context,
  announcement: Announcement,
  run: { requestKey: string; counted: boolean; templateMessageId: number | null; ownText: string | null },
): Promise<boolean> {
  requireStatus(announcement, EDITABLE, "sent");
  requireReadable(announcement);
  await requireOn(context);
  await checkPost(context, announcement);
  await requireFilesKept(context, announcement.message.files);
  const logText = `was sent by hand by <@${context.caller.userId}>.`;
  const outcome = await scheduling(context, () =>
    insertExtraRun(context.db, announcement, { ...run, logText, now: context.now }),
  );
  if (outcome === "stale") throw changedMeanwhile(announcement);
  return outcome === "added";
}
