import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import type { Announcement, Link } from "../../db/announcements/read.ts";
import type { Run } from "../../db/runs/history.ts";
import { messageLink } from "../../discord/messages.ts";
import { MAX_SENDS } from "../../features/announcements/create.ts";
import { isReadable, linksOf } from "../../features/announcements/find.ts";
import { textMessage } from "../../message/message.ts";
import { reworded } from "../wording.ts";
import {
  countJson,
  described,
  idField,
  matching,
  oneOf,
  pageField,
  pageJson,
  readOnly,
  showStamps,
  showTime,
  stampsJson,
  text,
  timeJson,
  warningsJson,
  wholeNumber,
} from "./common.ts";
import { filesJson, messageField, messageJson, removeFilesField, showMessage } from "./message.ts";
import { showTiming, timingFields, timingJson } from "./timing.ts";

const STATUSES = ["pending", "paused", "completed", "cancelled", "failed"] as const;

export const createBody = v.strictObject({
  webhook_id: v.nullish(idField),
  channel_id: v.nullish(matching(/^\d{1,20}$/, "a Discord id, in quotes")),
  template_id: v.nullish(idField),
  message_content: v.nullish(messageField),
  timezone: described(text, "An IANA name, such as Europe/Berlin"),
  ...timingFields.entries,
  max_sends: v.nullish(described(wholeNumber(1, MAX_SENDS), "Null is unlimited")),
});

export const updateBody = v.strictObject({
  ...createBody.entries,
  timezone: v.optional(createBody.entries.timezone),
  remove_files: removeFilesField,
  ...readOnly("id", "user_id", "next_send_at", "send_count", "last_error", "files", "webhook", "template"),
  ...readOnly("created_at", "updated_at", "warnings"),
  status: v.optional(described(text, "Must be the present one")),
});

export const listQuery = v.object({
  status: v.optional(oneOf([...STATUSES, "all"]), "all"),
  type: v.optional(oneOf(["once", "recurring", "all"]), "all"),
  page: pageField,
});

const linkJson = v.nullable(v.object({ id: countJson, name: v.string() }));

export const announcementJson = v.object({
  id: countJson,
  user_id: v.string(),
  webhook_id: v.nullable(countJson),
  channel_id: v.string(),
  template_id: v.nullable(countJson),
  message_content: messageJson,
  files: filesJson,
  ...timingJson.entries,
  max_sends: v.nullable(countJson),
  next_send_at: v.nullable(timeJson),
  status: v.picklist(STATUSES),
  send_count: countJson,
  last_error: v.nullable(v.string()),
  webhook: linkJson,
  template: linkJson,
  ...stampsJson,
  warnings: warningsJson,
});

export const listJson = v.object({
  messages: pageJson(announcementJson),
  filters: v.object({ status: v.string(), type: v.string() }),
  hidden: v.optional(
    v.pipe(countJson, v.description("How many are left out, as you cannot view their channels")),
  ),
});

export const runJson = v.object({
  id: countJson,
  status: v.picklist(["pending", "sent", "missed", "failed", "cancelled", "skipped", "unconfirmed"]),
  due_at: timeJson,
  settled_at: v.nullable(timeJson),
  reason: v.nullable(v.string()),
  stands_for: v.pipe(countJson, v.description("Above 1 when downtime missed several runs")),
  channel_id: v.string(),
  message_id: v.nullable(v.string()),
  message_url: v.nullable(v.string()),
});

export type CreateBody = v.InferOutput<typeof createBody>;
export type UpdateBody = v.InferOutput<typeof updateBody>;
export type AnnouncementJson = v.InferOutput<typeof announcementJson>;

export async function showAnnouncement(context: Context, one: Announcement): Promise<AnnouncementJson> {
  return showLinked(one, await linksOf(context, [one]));
}

export async function showAnnouncements(context: Context, all: Announcement[]): Promise<AnnouncementJson[]> {
  const links = await linksOf(context, all);
  return all.map((one) => showLinked(one, links));
}

function showLinked(announcement: Announcement, links: Link[]): AnnouncementJson {
  const { status, nextRunAt, message, schedule } = announcement;
  const linked = (kind: Link["kind"], id: number | null): v.InferOutput<typeof linkJson> => {
    const link = links.find((each) => each.kind === kind && each.id === id);
    return link && !link.deleted ? { id: link.id, name: link.name } : null;
  };
  const template = linked("template", announcement.templateId);
  const readable = isReadable(announcement);
  return {
    id: announcement.id,
    user_id: announcement.authorId,
    webhook_id: announcement.webhookId,
    channel_id: announcement.channelId,
    template_id: template?.id ?? null,
    ...showMessage(readable ? message : textMessage("")),
    ...showTiming(announcement.kind === "once", readable ? schedule : undefined),
    max_sends: announcement.maxSends,
    next_send_at: nextRunAt === null ? null : showTime(nextRunAt),
    status: status === "active" ? "pending" : status,
    send_count: announcement.sendCount,
    last_error: announcement.trouble && reworded(announcement.trouble),
    webhook: linked("webhook", announcement.webhookId),
    template,
    ...showStamps(announcement),
  };
}

export function showRun(run: Run): v.InferOutput<typeof runJson> {
  const { post, settledAt } = run;
  return {
    id: run.id,
    status: run.status,
    due_at: showTime(run.dueAt),
    settled_at: settledAt === null ? null : showTime(settledAt),
    reason: run.reason && reworded(run.reason),
    stands_for: run.standsFor,
    channel_id: run.channelId,
    message_id: post?.messageId ?? null,
    message_url: post && messageLink(run.guildId, post.channelId, post.messageId),
  };
}
