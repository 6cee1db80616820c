import { index, integer, pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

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
