// The JSON format, described in docs/backup-format.md. Files of every version must import for ever. Later ones
// only add fields, so one schema reads all. To add one that an older release must not ignore, add a version.
import * as v from "valibot";
import { DAY_MS, SECOND_MS } from "../../../base/instant.ts";
import { snowflake } from "../../../discord/snowflake.ts";
import { embedSchema, layoutSchema, linkButtonSchema, pollSchema } from "../../../message/message.ts";
import { postOptionsSchema } from "../../../message/post-options.ts";
import { MAX_FORUM_TITLE } from "../../../message/summary.ts";
import { isUsableZone } from "../../../time/clock/offset.ts";
import { LANGUAGE_CODES } from "../../../time/read/languages/list.ts";
import { between, instant, MAX_YEARS_AHEAD, scheduleSchema } from "../../../time/schedule/schedule.ts";
import { MAX_SENDS } from "../../announcements/create.ts";
import { MAX_MODERATOR_ROLES } from "../../settings/settings.ts";
import { MAX_TEMPLATE_MESSAGES, MAX_TEMPLATES } from "../../templates/template-checks.ts";
import { MAX_ROWS } from "../contents.ts";

export const FORMAT = "bellman";
export const VERSION = 3;
/** Its name in a ZIP file, beside the folder `files`. */
export const BACKUP_ENTRY = "backup.json";

const duration = between(SECOND_MS, MAX_YEARS_AHEAD * 366 * DAY_MS);
/** With the most that can be left to send, it still fits its column. */
const MAX_SENT = 2_000_000_000;
const flag = v.optional(v.boolean());
const reference = v.strictObject({ id: v.optional(snowflake), name: v.optional(v.string()) });

const messageSchema = v.strictObject({
  content: v.optional(v.string(), ""),
  embeds: v.optional(v.array(embedSchema), []),
  buttons: v.optional(v.array(linkButtonSchema), []),
  layout: v.optional(layoutSchema),
  poll: v.optional(pollSchema),
  files: v.optional(v.array(v.strictObject({ name: v.string(), path: v.string() }))),
  /** Version 1 kept only the names. */
  filesLeftOut: v.optional(v.array(v.string())),
});

const templateSchema = v.strictObject({
  id: v.number(),
  name: v.string(),
  shuffle: flag,
  open: flag,
  deleted: flag,
  follows: v.optional(between(0, MAX_TEMPLATE_MESSAGES)),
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
  sent: v.optional(between(0, MAX_SENT)),
  used: v.optional(v.pipe(v.array(between(0, MAX_TEMPLATE_MESSAGES)), v.maxLength(MAX_TEMPLATE_MESSAGES))),
  ...postOptionsSchema.entries,
  deleteAfterMs: v.optional(duration),
  forum: v.optional(
    v.strictObject({
      title: v.optional(v.pipe(v.string(), v.maxGraphemes(MAX_FORUM_TITLE))),
      tags: v.array(reference),
    }),
  ),
});

const settingsSchema = v.strictObject({
  enabled: flag,
  zone: v.optional(v.pipe(v.string(), v.check(isUsableZone))),
  language: v.optional(v.picklist(LANGUAGE_CODES)),
  logChannel: v.optional(reference),
  moderatorRoles: v.optional(v.pipe(v.array(reference), v.maxLength(MAX_MODERATOR_ROLES))),
});

export const envelopeSchema = v.object({
  format: v.literal(FORMAT),
  version: between(1, Number.MAX_SAFE_INTEGER),
});

export const backupSchema = v.object({
  guildId: v.optional(snowflake),
  part: v.optional(v.object({ number: v.number(), isLast: v.boolean() })),
  mentions: v.optional(v.record(v.string(), v.string())),
  settings: v.optional(settingsSchema),
  templates: v.optional(v.pipe(v.array(templateSchema), v.maxLength(MAX_TEMPLATES + MAX_ROWS)), []),
  // Each is parsed alone, so that every faulty one is named.
  announcements: v.optional(v.array(v.unknown()), []),
});

export type BackupSettings = v.InferOutput<typeof settingsSchema>;
export type BackupMessage = v.InferOutput<typeof messageSchema>;
export type BackupTemplate = v.InferOutput<typeof templateSchema>;
export type BackupAnnouncement = v.InferOutput<typeof announcementSchema>;
