import { isModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { type Changed, changeAnnouncement, deleteAnnouncement } from "../../db/announcements/change.ts";
import { type Announcement, findAnnouncement, OPEN } from "../../db/announcements/read.ts";
import type { Status } from "../../db/schema/announcements.ts";
import { releaseFiles } from "../servers/files.ts";
import { waking } from "../servers/wake.ts";
import { changedMeanwhile, isReadable, requireStatus } from "./find.ts";

/** An author can always cancel their own, even when no longer a moderator. */
export async function cancelAnnouncement(context: Context, announcement: Announcement): Promise<Changed> {
  if (announcement.authorId !== context.caller.userId && !(await isModerator(context))) {
    throw new Refusal(`Only its author or a moderator can cancel #${announcement.id}.`, {
      kind: "forbidden",
    });
  }
  const changed = await stop(context, announcement, OPEN, "cancelled");
  if (isReadable(announcement)) await releaseFiles(context, announcement.message.files);
  return changed;
}

export function pauseAnnouncement(context: Context, announcement: Announcement): Promise<Changed> {
  return stop(context, announcement, ["active"], "paused");
}

/** For good: its history and its files go too. */
export async function removeAnnouncement(
  context: Context,
  announcement: Announcement,
): Promise<{ inFlight: boolean }> {
  const logText = `was deleted by <@${context.caller.userId}>.`;
  const result = await waking(context, () =>
    deleteAnnouncement(context.db, announcement, { logText, now: context.now }),
  );
  if (isReadable(announcement)) await releaseFiles(context, announcement.message.files);
  return result;
}

async function stop(
  context: Context,
  announcement: Announcement,
  from: readonly Status[],
  to: "cancelled" | "paused",
): Promise<Changed> {
  const { db, caller, now } = context;
  requireStatus(announcement, from, to);
  const changed = await waking(context, () =>
    changeAnnouncement(db, announcement, {
      expected: { statuses: from },
      set: to === "cancelled" ? { status: to, nextRunAt: null } : { status: to },
      withdraw: { as: "cancelled", reason: `The announcement was ${to} by <@${caller.userId}>.` },
      logText: `was ${to} by <@${caller.userId}>.`,
      now,
    }),
  );
  if (changed) return changed;
  // Most likely its last run went out in between, which is worth saying.
  requireStatus((await findAnnouncement(db, caller.guildId, announcement.id)) ?? announcement, from, to);
  throw changedMeanwhile(announcement);
}
