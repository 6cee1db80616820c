// Posting by hand, beside the schedule.

import { requireOn } from "../../access/access.ts";
import { checkPost, withOwnText } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findRun } from "../../db/runs/history.ts";
import { insertExtraRun } from "../../db/runs/request.ts";
import { requireFilesKept } from "../servers/files.ts";
import { scheduling } from "../servers/wake.ts";
import { messageToSendAgain, requireMessageLeft } from "../templates/pool.ts";
import { EDITABLE } from "./edit.ts";
import { changedMeanwhile, getAnnouncement, requireReadable, requireStatus } from "./find.ts";
import { nextPost } from "./single-post.ts";

/** An extra post. It does not move the schedule or a rotation that loops. */
export async function sendNow(context: Context, announcement: Announcement): Promise<void> {
  requireReadable(announcement);
  const { templateMessageId, ownText } = await nextPost(context, announcement);
  if (ownText === null) requireMessageLeft(announcement);
  await addRun(context, announcement, {
    requestKey: context.requestKey,
    // It uses up a pool's message, so `{count}` must move on with it.
    counted: announcement.messagesLeft !== null && ownText === null,
    templateMessageId,
    ownText,
  });
}

/** Another go at a run that did not get through. Each run gets one, however often it is asked for. */
export async function sendAgain(context: Context, runId: number): Promise<Announcement> {
  const run = await findRun(context.db, context.caller.guildId, runId);
  if (!run)
    throw new Refusal("That post was not found: its announcement has been deleted.", { kind: "not-found" });

  const announcement = await getAnnouncement(context, run.announcementId);
  const added = await addRun(context, announcement, {
    requestKey: `again:${run.id}`,
    // An unconfirmed run has been counted already.
    counted: run.counted && run.status !== "unconfirmed",
    templateMessageId: await messageToSendAgain(context, announcement, run),
    ownText: run.ownText,
  });
  if (added) return announcement;
  throw new Refusal(
    `That post has been sent again already. See \`/announce history id: ${announcement.id}\`.`,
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
  // Only the text that goes out now is checked, and not those of other single posts.
  const own = run.ownText === null ? undefined : [withOwnText(announcement, run.ownText)];
  await checkPost(context, { ...announcement, schedule: undefined }, own);
  await requireFilesKept(context, announcement.message.files);
  const logText = `was sent by hand by <@${context.caller.userId}>.`;
  const outcome = await scheduling(context, () =>
    insertExtraRun(context.db, announcement, { ...run, logText, now: context.now }),
  );
  if (outcome === "stale") throw changedMeanwhile(announcement);
  return outcome === "added";
}
