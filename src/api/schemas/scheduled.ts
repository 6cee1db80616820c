import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import { type Instant, SECOND_MS } from "../../base/instant.ts";
import type { Announcement, Link } from "../../db/announcements/read.ts";
import type { Run } from "../../db/runs/history.ts";
import { eventLink } from "../../discord/events.ts";
import { messageLink } from "../../discord/messages.ts";
import { MAX_SENDS } from "../../features/announcements/create.ts";
import { isReadable, linksOf, upcomingRuns } from "../../features/announcements/find.ts";
import { pausedUntil } from "../../features/announcements/resume.ts";
import { runsOutAt } from "../../features/templates/pool.ts";
import { textMessage } from "../../message/message.ts";
import { describeSchedule } from "../../time/describe.ts";
import { reworded, showWarnings } from "../wording.ts";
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
  snowflakeField,
  stampsJson,
  text,
  timeJson,
  warningsJson,
  wholeNumber,
} from "./common.ts";
import {
  filesJson,
  messageField,
  messageJson,
  removeFilesField,
  showMessage,
  showSummary,
} from "./message.ts";
import { optionFields, optionsJson, showOptions } from "./options.ts";
import { showTiming, timingFields, timingJson, zoneField } from "./timing.ts";

export const UPCOMING = 3;

const STATUSES = ["pending", "paused", "completed", "cancelled", "failed"] as const;

export const createBody = v.strictObject({
  webhook_id: v.nullish(idField),
  channel_id: v.nullish(snowflakeField),
  template_id: v.nullish(idField),
  message_content: v.nullish(messageField),
  timezone: zoneField,
  ...timingFields.entries,
  max_sends: v.nullish(described(wholeNumber(1, MAX_SENDS), "For a repeat. Null is unlimited")),
  ...optionFields.entries,
});

export const updateBody = v.strictObject({
  ...createBody.entries,
  timezone: v.optional(createBody.entries.timezone),
  remove_files: removeFilesField,
  ...readOnly("id", "user_id", "next_send_at", "send_count", "last_error", "files", "webhook", "template"),
  ...readOnly("revision", "summary", "description", "upcoming", "exceptions", "paused_until", "event"),
  ...readOnly("words", "ends_at", "messages_left", "runs_out_at"),
  ...readOnly("created_at", "updated_at", "warnings"),
  status: v.optional(described(text, "Must be the present one")),
});

export const listQuery = v.object({
  status: v.optional(oneOf([...STATUSES, "all"]), "all"),
  type: v.optional(oneOf(["once", "recurring", "all"]), "all"),
  search: v.optional(
    described(
      matching(/^[^\0]{0,100}$/, "up to 100 characters"),
      "A part of its text, or the start of its id",
    ),
  ),
  page: pageField,
});

const linkJson = v.nullable(v.object({ id: countJson, name: v.string() }));

/** Enough of an announcement to list it. */
export const briefJson = v.object({
  id: countJson,
  revision: countJson,
  status: v.picklist(STATUSES),
  channel_id: v.string(),
  summary: v.string(),
  schedule_type: timingJson.entries.schedule_type,
  timezone: timingJson.entries.timezone,
  description: v.nullable(v.string()),
  paused_until: v.nullable(timeJson),
  event: v.pipe(
    v.nullable(v.object({ name: v.string(), url: v.string(), lead: countJson })),
    v.description("For a reminder: its event, and how many seconds before it"),
  ),
});

export const announcementJson = v.object({
  ...briefJson.entries,
  user_id: v.string(),
  webhook_id: v.nullable(countJson),
  template_id: v.nullable(countJson),
  message_content: messageJson,
  files: filesJson,
  ...timingJson.entries,
  ends_at: v.nullable(timeJson),
  max_sends: v.nullable(countJson),
  ...optionsJson.entries,
  next_send_at: v.nullable(timeJson),
  upcoming: v.array(timeJson),
  messages_left: v.pipe(v.nullable(countJson), v.description("With `loop: false`")),
  runs_out_at: v.nullable(timeJson),
  exceptions: v.array(
    v.object({ from: timeJson, to: v.nullable(timeJson), content: v.optional(v.string()) }),
  ),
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
export type BriefJson = v.InferOutput<typeof briefJson>;
export type AnnouncementJson = v.InferOutput<typeof announcementJson>;

export async function showAnnouncement(context: Context, one: Announcement): Promise<AnnouncementJson> {
  return showLinked(one, await linksOf(context, [one]), context.now);
}

export async function showAnnouncements(context: Context, all: Announcement[]): Promise<AnnouncementJson[]> {
  const links = await linksOf(context, all);
  return all.map((one) => showLinked(one, links, context.now));
}

export interface ChangedAnnouncement {
  announcement: Announcement;
  warnings?: string[];
  inFlight?: boolean;
}

export async function showChanged(
  context: Context,
  { announcement, warnings = [], inFlight }: ChangedAnnouncement,
): Promise<AnnouncementJson> {
  return { ...(await showAnnouncement(context, announcement)), warnings: showWarnings(warnings, inFlight) };
}

export function showBrief(announcement: Announcement, now: Instant): BriefJson {
  const { id, guildId, revision, status, kind, channelId, message } = announcement;
  const schedule = isReadable(announcement) ? announcement.schedule : undefined;
  const rule = schedule?.rule;
  const until = pausedUntil(announcement, now);
  return {
    id,
    revision,
    status: status === "active" ? (until ? "paused" : "pending") : status,
    channel_id: channelId,
    summary: schedule ? showSummary(message) : "",
    schedule_type: kind === "once" ? "once" : "recurring",
    timezone: schedule?.zone ?? null,
    description: schedule ? describeSchedule(schedule) : null,
    paused_until: until ? showTime(until) : null,
    event:
      rule?.kind === "event"
        ? { name: rule.name, url: eventLink({ guildId, id: rule.eventId }), lead: rule.leadMs / SECOND_MS }
        : null,
  };
}

function showLinked(announcement: Announcement, links: Link[], now: Instant): AnnouncementJson {
  const { nextRunAt, message, schedule } = announcement;
  const linked = (kind: Link["kind"], id: number | null): v.InferOutput<typeof linkJson> => {
    const link = links.find((each) => each.kind === kind && each.id === id);
    return link && !link.deleted ? { id: link.id, name: link.name } : null;
  };
  const template = linked("template", announcement.templateId);
  const readable = isReadable(announcement);
  const lastAt = readable ? runsOutAt(announcement) : undefined;
  return {
    ...showBrief(announcement, now),
    user_id: announcement.authorId,
    webhook_id: announcement.webhookId,
    template_id: template?.id ?? null,
    ...showMessage(readable ? message : textMessage("")),
    ...showTiming(announcement.kind === "once", readable ? schedule : undefined),
    ends_at: readable && schedule.endsAt !== undefined ? showTime(schedule.endsAt) : null,
    max_sends: announcement.maxSends,
    next_send_at: nextRunAt === null ? null : showTime(nextRunAt),
    upcoming: upcomingRuns(announcement, UPCOMING).map(showTime),
    messages_left: announcement.messagesLeft,
    runs_out_at: lastAt === undefined ? null : showTime(lastAt),
    exceptions: ((readable && schedule.exceptions) || []).map(({ from, to, text: content }) => ({
      from: showTime(from),
      to: to === null ? null : showTime(to),
      content,
    })),
    ...showOptions(announcement),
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
