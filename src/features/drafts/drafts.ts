// Keeping drafts. What one would schedule is in confirm-draft.ts.

import type { Context, UpkeepJob } from "../../access/context.ts";
import { findPlace, neededToSendIn, requirePermissions } from "../../access/place.ts";
import { DAY_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import {
  type Draft,
  deleteDraft,
  deleteIdleDrafts,
  findDraft,
  insertDraft,
  type NewDraft,
  scheduledAs,
  updateDraft,
} from "../../db/drafts.ts";
import { checkMessage, isEmptyMessage, isPostable } from "../../message/check.ts";
import { checkFiles } from "../../message/files.ts";
import type { Message } from "../../message/message.ts";
import { scheduleText } from "../../time/describe/describe.ts";
import { nextRegularRun } from "../../time/schedule/next-run.ts";
import { EDITABLE } from "../announcements/edit.ts";
import { requireNotHidden, requireReadable, requireStatus } from "../announcements/find.ts";
import { type IncomingFile, releaseFiles, storeUploads, withFiles } from "../files/files.ts";
import { hasLostTemplate } from "../posts/standing.ts";

const ABANDONED_AFTER_MS = DAY_MS;

type Bookkeeping = "id" | "guildId" | "authorId" | "updatedAt";

export type DraftChange = Partial<Omit<Draft, Bookkeeping | "original">> & {
  newFiles?: readonly IncomingFile[];
};

export async function startDraft(context: Context, start: Omit<NewDraft, Bookkeeping>): Promise<Draft> {
  const { db, caller, requestKey, now } = context;
  const owned = { id: requestKey, guildId: caller.guildId, authorId: caller.userId, updatedAt: now };
  return (await insertDraft(db, { ...start, ...owned })) ?? refuseAsGone();
}

/** The announcement itself stays as it is until the draft is confirmed. */
export function startDraftOf(context: Context, announcement: Announcement): Promise<Draft> {
  requireStatus(announcement, EDITABLE, "edited");
  requireReadable(announcement);
  const { id, revision, kind, channelId, message, options, schedule, maxSends, lateLimitMs } = announcement;
  const timing = { when: scheduleText(schedule), zone: schedule.zone, typedAt: context.now };
  const original = { id, revision, kind };
  return startDraft(context, { original, channelId, message, options, timing, maxSends, lateLimitMs });
}

/** A new announcement like this one. A reminder's time, or one that has passed, is left for the editor to ask. */
export function startCopyOf(context: Context, announcement: Announcement): Promise<Draft> {
  requireReadable(announcement);
  const { id, kind, channelId, webhookId, schedule, maxSends, lateLimitMs, rotation, message } = announcement;
  const { pingInterested: _, ...options } = announcement.options;
  if (hasLostTemplate(announcement)) {
    throw new Refusal(
      `#${id} took turns through a template that is gone, so a copy would post one message every time. \`/announce-template schedule\` posts from another.`,
      { kind: "conflict" },
    );
  }
  const copied = {
    message,
    channelId,
    webhookId,
    templateId: rotation?.isDeleted ? null : announcement.templateId,
  };
  const isAhead = kind !== "reminder" && nextRegularRun(schedule, context.now) !== undefined;
  const timing = { when: isAhead ? scheduleText(schedule) : "", zone: schedule.zone, typedAt: context.now };
  return startDraft(context, { copied, channelId, message, options, timing, maxSends, lateLimitMs });
}

/** Anyone else's draft is simply not found. */
export async function getDraft(context: Context, id: string): Promise<Draft> {
  const { db, caller } = context;
  const key = { id, guildId: caller.guildId, authorId: caller.userId };
  const draft = await findDraft(db, key);
  // It holds a copy of its original's text, which may have been hidden from its author since.
  if (draft?.original) await requireNotHidden(context, draft.original.id);
  if (draft) return draft;
  const announcementId = await scheduledAs(db, key);
  if (announcementId === undefined) refuseAsGone();
  throw new Refusal(
    `This draft is already scheduled, as #${announcementId}. To change it, use \`/announce show\`.`,
    { kind: "conflict" },
  );
}

/** Refuses a change that would spoil a sound message. One that is at fault already may be mended in steps. */
export async function changeDraft(context: Context, draft: Draft, change: DraftChange): Promise<Draft> {
  const { newFiles = [], message: edited = draft.message, ...rest } = change;
  checkFiles([...edited.files, ...newFiles]);
  if (newFiles.length > 0) {
    const place = await findPlace(context, rest.channelId ?? draft.channelId);
    requirePermissions(
      place,
      "caller",
      [...neededToSendIn(place.channel), "Attach Files"],
      "to attach a file",
    );
  }
  const rules = { event: draft.original?.kind === "reminder" };
  const isSound = (message: Message): boolean => isEmptyMessage(message) || isPostable(message, rules);

  const changed = await withFiles(context, newFiles, async (stored) => {
    const message = { ...edited, files: [...edited.files, ...stored] };
    if (!isSound(message) && isSound(draft.message)) checkMessage(message, rules);
    await storeUploads(context);
    return updateDraft(context.db, draft, { ...rest, message, updatedAt: context.now });
  });
  const removed = draft.message.files.filter((file) => !edited.files.includes(file));
  await releaseFiles(context, removed);
  return changed ?? refuseAsGone();
}

/** Its files go too, unless an announcement has them. */
export async function dropDraft(context: Context, draft: Draft): Promise<void> {
  await deleteDraft(context.db, draft);
  await releaseFiles(context, draft.message.files);
}

/** The sweep that follows takes their files. */
export const dropAbandonedDrafts: UpkeepJob = async ({ db, now }) => {
  await deleteIdleDrafts(db, now - ABANDONED_AFTER_MS);

  return undefined;
};

function refuseAsGone(): never {
  throw new Refusal(
    "This draft is gone: it was saved, discarded or left for a day. `/announce compose` starts a new one.",
    { kind: "not-found" },
  );
}
