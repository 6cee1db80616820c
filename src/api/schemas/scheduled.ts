import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import { type Instant, SECOND_MS } from "../../base/instant.ts";
import type { Brief } from "../../db/agenda.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Receipt } from "../../db/receipts.ts";
import type { Webhook } from "../../db/webhooks.ts";
import { eventLink } from "../../discord/events.ts";
import type { Proposal } from "../../features/announcements/change.ts";
import { MAX_SENDS } from "../../features/announcements/create.ts";
import type { Effects } from "../../features/announcements/effects.ts";
import { getAnnouncement, webhooksOf } from "../../features/announcements/find.ts";
import { runsOutAt } from "../../features/posts/pool.ts";
import type { Post } from "../../features/posts/posts-of.ts";
import { postsOf } from "../../features/posts/posts-of.ts";
import {
  hasLostTemplate,
  isReadable,
  lookFrom,
  messagesLeft,
  pausedUntil,
} from "../../features/posts/standing.ts";
import { textMessage } from "../../message/message.ts";
import { showOptions } from "../../message/option-values.ts";
import { describeComing, describePeriod } from "../../time/describe/describe.ts";
import { comingBreaks } from "../../time/edit/breaks.ts";
import { comingExceptions } from "../../time/edit/exceptions.ts";
import { reworded, showWarnings } from "../wording.ts";
import {
  countJson,
  described,
  flag,
  idField,
  oneOf,
  pageField,
  pageJson,
  readOnly,
  repeatedJson,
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
  foundJson,
  messageField,
  messageJson,
  removeFilesField,
  searchField,
  showMessage,
  showSummary,
} from "./message.ts";
import { optionFields, optionsJson } from "./options.ts";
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
  ...optionFields,
});

export const updateBody = v.strictObject({
  ...createBody.entries,
  timezone: v.optional(createBody.entries.timezone),
  remove_files: removeFilesField,
  ...readOnly("id", "user_id", "next_send_at", "send_count", "last_error", "files", "webhook", "template"),
  ...readOnly("revision", "summary", "description", "upcoming", "exceptions", "paused_until", "event"),
  ...readOnly("words", "ends_at", "messages_left", "runs_out_at"),
  ...readOnly("created_at", "updated_at", "warnings", "effects", "template_gone"),
  ...readOnly("changed_by", "changed_at", "repeated", "found", "extra_post", "breaks"),
  resume: v.optional(described(flag, "Resume it as well, as one change")),
  status: v.optional(described(text, "Must be the present one")),
});

export const listQuery = v.object({
  status: v.optional(oneOf([...STATUSES, "all"]), "all"),
  type: v.optional(oneOf(["once", "recurring", "all"]), "all"),
  search: searchField,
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
  ...optionsJson,
  next_send_at: v.nullable(timeJson),
  upcoming: v.array(timeJson),
  messages_left: v.pipe(v.nullable(countJson), v.description("With `loop: false`")),
  runs_out_at: v.nullable(timeJson),
  exceptions: v.array(
    v.object({ from: timeJson, to: v.nullable(timeJson), content: v.optional(v.string()) }),
  ),
  breaks: v.array(v.object({ from: timeJson, until: v.nullable(timeJson), description: v.string() })),
  send_count: countJson,
  last_error: v.nullable(v.string()),
  webhook: linkJson,
  template: linkJson,
  template_gone: v.pipe(
    v.boolean(),
    v.description("It takes, or took, turns through a template that cannot be scheduled from"),
  ),
  ...stampsJson,
  changed_by: v.pipe(v.nullable(v.string()), v.description("Who last changed it, if anyone has")),
  changed_at: v.nullable(timeJson),
  found: foundJson,
  warnings: warningsJson,
  repeated: repeatedJson,
  extra_post: v.optional(
    v.pipe(
      v.object({ message_content: messageJson, files: filesJson, entry: v.optional(countJson) }),
      v.description("Only in a dry run of `send`: what would be posted"),
    ),
  ),
  effects: v.optional(
    v.pipe(
      v.object({
        gained: v.array(timeJson),
        lost: v.array(timeJson),
        moved: v.array(v.object({ from: timeJson, to: timeJson })),
        reworded: v.array(timeJson),
      }),
      v.description("Only in a dry run: what becomes of its next 50 posts"),
    ),
  ),
});

export const listJson = v.object({
  messages: pageJson(announcementJson),
  filters: v.object({ status: v.string(), type: v.string() }),
  hidden: v.optional(
    v.pipe(countJson, v.description("How many are left out, as you cannot view their channels")),
  ),
});

export type CreateBody = v.InferOutput<typeof createBody>;
export type UpdateBody = v.InferOutput<typeof updateBody>;
export type BriefJson = v.InferOutput<typeof briefJson>;
export type AnnouncementJson = v.InferOutput<typeof announcementJson>;

export async function showAnnouncement(context: Context, one: Announcement): Promise<AnnouncementJson> {
  return showLinked(one, await webhooksOf(context, [one]), context.now);
}

export async function showAnnouncements(context: Context, all: Announcement[]): Promise<AnnouncementJson[]> {
  const webhooks = await webhooksOf(context, all);
  return all.map((one) => showLinked(one, webhooks, context.now));
}

export interface ChangedAnnouncement {
  announcement: Announcement;
  warnings?: string[];
  inFlight?: boolean;
  effects?: Effects | undefined;
  sends?: Proposal["sends"];
}

export async function showChanged(
  context: Context,
  { announcement, warnings = [], inFlight, effects, sends }: ChangedAnnouncement,
): Promise<AnnouncementJson> {
  const times = (posts: Post[]): string[] => posts.map(({ at }) => showTime(at));
  return {
    ...(await showAnnouncement(context, announcement)),
    warnings: showWarnings(warnings, inFlight),
    extra_post: sends && { ...showMessage(sends.message), entry: sends.entry },
    effects: effects && {
      gained: times(effects.gained),
      lost: times(effects.lost),
      moved: effects.moved.map(({ was, is }) => ({ from: showTime(was.at), to: showTime(is.at) })),
      reworded: times(effects.reworded.map(({ is }) => is)),
    },
  };
}

/** The answer to a retry: the announcement as it now stands. */
export async function showRepeated(context: Context, { id }: Receipt): Promise<AnnouncementJson> {
  return {
    ...(await showChanged(context, { announcement: await getAnnouncement(context, id) })),
    repeated: true,
  };
}

export function showBrief(announcement: Brief, now: Instant): BriefJson {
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
    description: schedule ? describeComing(schedule, now) : null,
    paused_until: until ? showTime(until) : null,
    event:
      rule?.kind === "event"
        ? { name: rule.name, url: eventLink({ guildId, id: rule.eventId }), lead: rule.leadMs / SECOND_MS }
        : null,
  };
}

function showLinked(announcement: Announcement, webhooks: Webhook[], now: Instant): AnnouncementJson {
  const { nextRunAt, message, schedule, rotation, templateId, status, lastChange } = announcement;
  const webhook = webhooks.find(({ id }) => id === announcement.webhookId);
  const template =
    templateId && rotation && !rotation.isDeleted ? { id: templateId, name: rotation.name } : null;
  const readable = isReadable(announcement);
  const lastAt = readable ? runsOutAt(announcement, now) : undefined;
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
    upcoming:
      readable && status === "active"
        ? postsOf(announcement, { now, limit: UPCOMING }).map(({ at }) => showTime(at))
        : [],
    messages_left: messagesLeft(announcement),
    runs_out_at: lastAt === undefined ? null : showTime(lastAt),
    exceptions: (readable ? comingExceptions(schedule, lookFrom(announcement, now)) : []).map(
      ({ from, to, text: content }) => ({
        from: showTime(from),
        to: to === null ? null : showTime(to),
        content,
      }),
    ),
    breaks: (readable ? comingBreaks(schedule, now) : []).map((each) => ({
      from: showTime(each.from),
      until: each.until === Infinity ? null : showTime(each.until),
      description: describePeriod(each, schedule.zone),
    })),
    ...showOptions({ ...announcement.options, lateLimitMs: announcement.lateLimitMs }),
    send_count: announcement.sendCount,
    last_error: announcement.trouble && reworded(announcement.trouble),
    webhook: webhook ? { id: webhook.id, name: webhook.name } : null,
    template_gone: hasLostTemplate(announcement),
    template,
    ...showStamps(announcement),
    changed_by: lastChange?.by ?? null,
    changed_at: lastChange?.at ? showTime(lastChange.at) : null,
  };
}
