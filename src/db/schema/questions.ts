import { pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

/** What a reply's buttons need and cannot carry in their 100 characters, such as the command that they answer for. */
export const questions = pgTable("questions", {
  id: text("id").primaryKey(),
  guildId: text("guild_id").notNull(),
  userId: text("user_id").notNull(),
  /** JSON, kept as text because it is unchecked input, and jsonb refuses some characters. */
  subject: text("subject").notNull(),
  createdAt: instant("created_at").notNull(),
});
