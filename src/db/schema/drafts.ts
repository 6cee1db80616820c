import { bigint, integer, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import type { Instant } from "../../base/instant.ts";
import type { Message } from "../../message/message.ts";
import type { PostOptions } from "../../message/post-options.ts";
import type { Kind } from "./announcements.ts";
import { instant } from "./columns.ts";

/** A form that was refused, kept so that it can be opened again as it was typed. */
export interface Mistake {
  form: string;
  embedIndex: number;
  typed: Record<string, string>;
  reason: string;
}

export interface Copied {
  message: Message;
  templateId: number | null;
  channelId: string;
  webhookId: number | null;
}

/** An announcement that is still being composed, or a change to one. It need not be valid. */
export const drafts = pgTable("drafts", {
  /** The key of the request that began it, which its announcement inherits. */
  id: text("id").primaryKey(),
  guildId: text("guild_id").notNull(),
  authorId: text("author_id").notNull(),
  /** The announcement that it changes, as it was when the draft began. */
  original: jsonb("original").$type<{ id: number; revision: number; kind: Kind }>(),

  /** What a duplicate takes over from its original, for as long as it keeps that one's message and channel. */
  copied: jsonb("copied").$type<Copied>(),
  channelId: text("channel_id").notNull(),
  message: jsonb("message").$type<Message>().notNull(),
  options: jsonb("options").$type<PostOptions>().notNull().default({}),

  /** As typed, and when. An empty zone is the server's. */
  timing: jsonb("timing").$type<{ when: string; zone: string; typedAt: Instant }>().notNull(),
  maxSends: integer("max_sends"),
  lateLimitMs: bigint("late_limit_ms", { mode: "number" }),

  /** At most one for each form, oldest first. */
  mistakes: jsonb("mistakes").$type<Mistake[]>().notNull().default([]),
  updatedAt: instant("updated_at").notNull(),
});

/** What a reply's buttons need and cannot carry in their 100 characters, such as the command that they answer for. */
export const questions = pgTable("questions", {
  id: text("id").primaryKey(),
  guildId: text("guild_id").notNull(),
  userId: text("user_id").notNull(),
  /** JSON, kept as text because it is unchecked input, and jsonb refuses some characters. */
  subject: text("subject").notNull(),
  createdAt: instant("created_at").notNull(),
});
