import { jsonb, pgTable, text } from "drizzle-orm/pg-core";
import type { Message } from "../../message/message.ts";
import { instant } from "./columns.ts";

/** An announcement that is still being composed. */
export const drafts = pgTable("drafts", {
  id: text("id").primaryKey(),
  guildId: text("guild_id").notNull(),
  authorId: text("author_id").notNull(),
  message: jsonb("message").$type<Message>().notNull(),
  updatedAt: instant("updated_at").notNull(),
});
