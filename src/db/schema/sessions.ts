import { index, pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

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
