import { boolean, pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

/** A server has no row until it changes a setting. */
export const guildSettings = pgTable("guild_settings", {
  guildId: text("guild_id").primaryKey(),
  enabled: boolean("enabled").notNull().default(true),
  zone: text("zone"),
  /** The code of the language that members see. Null is English. */
  language: text("language"),
  moderatorRoleIds: text("moderator_role_ids").array().notNull().default([]),
  logChannelId: text("log_channel_id"),
  /** When the bot was first found to have left the server. */
  removedAt: instant("removed_at"),
});
