import { isModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import type { Changed } from "../../db/announcements/change.ts";
import { deleteAnnouncement } from "../../db/announcements/change.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { OPEN } from "../../db/announcements/read.ts";
import { releaseFiles } from "../servers/files.ts";
import { waking } from "../servers/wake.ts";
import type { Intent } from "./change.ts";
import { commit, planChange, settled } from "./change.ts";
import { isReadable, requireReadable, requireStatus } from "./find.ts";
import { goingOnFrom, resumeAnnouncement } from "./resume.ts";

/** An author can always cancel their own, even when no longer a moderator. It can be resumed for a week. */
export async function cancelAnnouncement(context: Context, announcement: Announcement): Promise<Changed> {
  if (announcement.authorId !== context.caller.userId && !(await isModerator(context))) {
    throw new Refusal(`Only its author or a moderator can cancel #${announcement.id}.`, {
      kind: "forbidden",
    });
  }
  requireStatus(announcement, OPEN, "cancelled");
  const { schedule, revision } = settled(announcement, context.now);
  const hasGap = schedule !== announcement.schedule;
  return stop(context, announcement, "cancelled", {
    // Stopping must not fail over an edit meanwhile, unless it would write over that edit.
    expected: { statuses: OPEN, ...(hasGap && { revision }) },
    set: { status: "cancelled", nextRunAt: null, ...(hasGap && { schedule }) },
  });
}

/** With `until`, it goes on by itself with its first post from then on. */
export async function pauseAnnouncement(
  context: Context,
  announcement: Announcement,
  until?: Instant,
): Promise<Changed> {
  if (until === undefined) {
    requireStatus(announcement, ["active"], "paused");
    return stop(context, announcement, "paused", {
      expected: { statuses: ["active"] },
      set: { status: "paused" },
    });
  }
  requireStatus(announcement, OPEN, "paused");
  requireReadable(announcement);
  if (until <= context.now)
    throw new Refusal(`${timestamp(until)} has passed. Pick a later time.`, { field: "until" });
  // Bringing the end of a pause forward lets posts out, which takes the rights of resuming.
  if (announcement.status === "paused" || until < (announcement.schedule.pausedUntil ?? 0)) {
    return resumeAnnouncement(context, announcement, { from: until });
  }
  const { schedule, nextRunAt } = goingOnFrom(announcement, until, context.now);
  return stop(context, announcement, "paused", {
    expected: { statuses: ["active"], revision: announcement.revision },
    set: { schedule, nextRunAt },
    details: `until ${timestamp(until)}`,
  });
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
  const files = [
    ...(isReadable(announcement) ? announcement.message.files : []),
    ...(announcement.undo?.columns.message?.files ?? []),
  ];
  await releaseFiles(context, files);
  return result;
}

function stop(
  context: Context,
  announcement: Announcement,
  how: "cancelled" | "paused",
  intent: Pick<Intent, "expected" | "set" | "details">,
): Promise<Changed> {
  const reason = `The announcement was ${how} by <@${context.caller.userId}>.`;
  const change = planChange(context, announcement, {
    ...intent,
    withdraw: { as: "cancelled", reason },
    deed: `was ${how}`,
    isStop: true,
  });
  return commit(context, announcement, change, waking);
}
