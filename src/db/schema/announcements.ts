import { sql } from "drizzle-orm";
import {
  bigint,
  boolean,
  check,
  index,
  integer,
  jsonb,
  pgTable,
  text,
  uniqueIndex,
} from "drizzle-orm/pg-core";
import type { Instant } from "../../base/instant.ts";
import type { Message } from "../../message/message.ts";
import type { PostOptions } from "../../message/post-options.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { instant } from "./columns.ts";
import { webhooks } from "./credentials.ts";
import { templates } from "./templates.ts";

export type Status = "active" | "paused" | "completed" | "cancelled" | "failed";
export type Kind = "once" | "recurring" | "reminder";

export interface PostRef {
  channelId: string;
  messageId: string;
}

/** What the last change that a person made replaced. */
export interface Undo {
  /** The revision that the change made. At any other there is nothing to undo. */
  revision: number;
  by: string;
  at: Instant;
  requestKey: string;
  /** As the log has it. It completes "#12 …". */
  deed?: string;
  /** It only held posts back, as a skip, a pause or a cancel does. */
  isStop: boolean;
  /** It only took such a change back. */
  isRestart?: boolean;
  /** It let a time pass, which nothing takes back. */
  isFinal?: boolean | undefined;
  /** Where the change left it. Once a post has moved it on, its old time could post twice. */
  left: { status: Status; nextRunAt: Instant | null };
  columns: Partial<{
    status: Status;
    channelId: string;
    webhookId: number | null;
    message: Message | null;
    templateId: number | null;
    options: PostOptions;
    schedule: Schedule;
    maxSends: number | null;
    lateLimitMs: number | null;
  }>;
}

/** A reminder follows its event even after its last post, since the event may yet be put off. */
export const IS_FOLLOWING = sql`status <> 'cancelled' and schedule #> '{rule,series}' <> 'null'`;

export const announcements = pgTable(
  "scheduled_messages",
  {
    id: integer("id").primaryKey().generatedAlwaysAsIdentity(),
    guildId: text("guild_id").notNull(),
    authorId: text("author_id").notNull(),
    /** Names the request that made it, so that the same request twice stores one row. */
    requestKey: text("request_key").notNull(),
    /** A hash of that request, where a client chose its key and so might use it again for something else. */
    requestDigest: text("request_digest"),
    /** Goes up with each change that a person makes, so that two at once notice each other. */
    revision: integer("revision").notNull().default(0),
    status: text("status").$type<Status>().notNull().default("active"),

    channelId: text("channel_id").notNull(),
    webhookId: integer("webhook_id").references(() => webhooks.id),
    /** Null while a template supplies the message. */
    message: jsonb("message").$type<Message>(),
    templateId: integer("template_id").references(() => templates.id),
    /** It took turns through a template that has since changed or gone, and has only its last message. */
    lostTemplate: boolean("lost_template").notNull().default(false),
    /** The template's messages that this round of the rotation has used. */
    rotationSeen: integer("rotation_seen").array().notNull().default([]),
    options: jsonb("options").$type<PostOptions>().notNull().default({}),

    schedule: jsonb("schedule").$type<Schedule>().notNull(),
    kind: text("kind")
      .$type<Kind>()
      .notNull()
      .generatedAlwaysAs(
        sql`case schedule #>> '{rule,kind}' when 'once' then 'once' when 'event' then 'reminder' else 'recurring' end`,
      ),
    /** Null once the last run has been created. The schedule's runs before it count as skipped. */
    nextRunAt: instant("next_run_at"),
    maxSends: integer("max_sends"),
    lateLimitMs: bigint("late_limit_ms", { mode: "number" }),

    sendCount: integer("send_count").notNull().default(0),
    failuresInARow: integer("failures_in_a_row").notNull().default(0),
    /** What last went wrong, until a run is sent. */
    trouble: text("trouble"),
    lastPost: jsonb("last_post").$type<PostRef>(),
    undo: jsonb("undo").$type<Undo>(),
    createdAt: instant("created_at").notNull(),
    updatedAt: instant("updated_at").notNull(),
  },
  (t) => [
    uniqueIndex("scheduled_messages_request").on(t.guildId, t.requestKey),
    index("scheduled_messages_due").on(t.nextRunAt).where(sql`status = 'active'`),
    index("scheduled_messages_list").on(t.guildId, t.status, t.nextRunAt, t.id),
    index("scheduled_messages_template").on(t.templateId).where(sql`template_id is not null`),
    index("scheduled_messages_webhook").on(t.webhookId).where(sql`webhook_id is not null`),
    index("scheduled_messages_files").on(t.guildId).where(sql`message -> 'files' <> '[]'`),
    index("scheduled_messages_undo_files")
      .on(t.guildId)
      .where(sql`undo #> '{columns,message,files}' <> '[]'`),
    index("scheduled_messages_following").on(t.guildId, t.id).where(IS_FOLLOWING),
    check("scheduled_messages_source", sql`(message is null) <> (template_id is null)`),
  ],
);
