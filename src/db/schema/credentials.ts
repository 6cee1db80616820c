import { index, integer, pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

export const apiTokens = pgTable(
  "api_tokens",
  {
    id: integer("id").primaryKey().generatedAlwaysAsIdentity(),
    guildId: text("guild_id").notNull(),
    userId: text("user_id").notNull(),
    name: text("name"),
    hash: text("hash").notNull().unique(),
    /** Tells the `ENCRYPTION_KEY` that signed it. Null until the hourly upkeep has seen it, if it was made without. */
    keyId: text("key_id"),
    createdAt: instant("created_at").notNull(),
  },
  (t) => [index("api_tokens_owner").on(t.guildId, t.userId)],
);

/** A link to the calendar until it is opened, and from then on the session that it gave. */
export const sessions = pgTable(
  "sessions",
  {
    hash: text("hash").primaryKey(),
    guildId: text("guild_id").notNull(),
    userId: text("user_id").notNull(),
    expiresAt: instant("expires_at").notNull(),
  },
  (t) => [index("sessions_guild").on(t.guildId)],
);

export const webhooks = pgTable(
  "webhooks",
  {
    id: integer("id").primaryKey().generatedAlwaysAsIdentity(),
    guildId: text("guild_id").notNull(),
    authorId: text("author_id").notNull(),
    name: text("name").notNull(),
    channelId: text("channel_id").notNull(),
    discordId: text("discord_id").notNull(),
    encryptedToken: text("encrypted_token").notNull(),
    createdAt: instant("created_at").notNull(),
    updatedAt: instant("updated_at").notNull(),
  },
  (t) => [index("webhooks_owner").on(t.guildId, t.authorId)],
);
