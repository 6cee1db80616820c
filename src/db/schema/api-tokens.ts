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
