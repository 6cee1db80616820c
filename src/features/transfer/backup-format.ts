// The JSON format, described in docs/data.md. A file of version 1 must import for ever: to change what a
// field means, or to add one that an older release must not ignore, add a version beside this one.
import * as v from "valibot";
import { DAY_MS, SECOND_MS } from "../../base/instant.ts";
import { snowflake } from "../../discord/snowflake.ts";
import { MAX_FORUM_TITLE } from "../../message/forum-title.ts";
import { embedSchema, layoutSchema, linkButtonSchema, pollSchema } from "../../message/message.ts";
import { between, instant, MAX_YEARS_AHEAD, scheduleSchema } from "../../time/schedule.ts";
import { MAX_SENDS } from "../announcements/create.ts";
import { MAX_TEMPLATES } from "../templates/template-checks.ts";
import { MAX_ROWS } from "./contents.ts";

export const FORMAT = "bellman";
export const VERSION = 1;
export const RULE_KINDS = ["once", "cron", "interval", "daily", "weekly", "monthly", "yearly"];

const duration = between(SECOND_MS, MAX_YEARS_AHEAD * 366 * DAY_MS);
const flag = v.optional(v.boolean());
const reference = v.strictObject({ id: v.optional(snowflake), name: v.optional(v.string()) });

const messageSchema = v.strictObject({
  content: v.optional(v.string(), ""),
  embeds: v.optional(v.array(embedSchema), []),
  buttons: v.optional(v.array(linkButtonSchema), []),
  layout: v.optional(layoutSchema),
  poll: v.optional(pollSchema),
  filesLeftOut: v.optional(v.array(v.string())),
});

const templateSchema = v.strictObject({
  id: v.number(),
  name: v.string(),
  shuffle: flag,
  deleted: flag,
  messages: v.array(messageSchema),
});

export const announcementSchema = v.strictObject({
  id: v.optional(between(0, Number.MAX_SAFE_INTEGER)),
  createdAt: v.optional(instant),
  channel: reference,
  message: v.optional(messageSchema),
  templateId: v.optional(v.number()),
  schedule: scheduleSchema,
  nextRunAt: v.optional(instant),
  paused: flag,
  sendsLeft: v.optional(between(1, MAX_SENDS)),
  lateLimitMs: v.optional(duration),
  silent: flag,
  publish: flag,
  pin: flag,
  replace: flag,
  deleteAfterMs: v.optional(duration),
  forum: v.optional(
    v.strictObject({
      title: v.optional(v.pipe(v.string(), v.maxGraphemes(MAX_FORUM_TITLE))),
      tags: v.array(reference),
    }),
  ),
});

export const envelopeSchema = v.object({
  format: v.literal(FORMAT),
  version: between(1, Number.MAX_SAFE_INTEGER),
});

export const backupSchema = v.object({
  guildId: v.optional(snowflake),
  templates: v.optional(v.pipe(v.array(templateSchema), v.maxLength(MAX_TEMPLATES + MAX_ROWS)), []),
  // Each is parsed alone, so that every faulty one is named.
  announcements: v.optional(v.array(v.unknown()), []),
});

export type SavedMessage = v.InferOutput<typeof messageSchema>;
export type SavedTemplate = v.InferOutput<typeof templateSchema>;
export type SavedAnnouncement = v.InferOutput<typeof announcementSchema>;
