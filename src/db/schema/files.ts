import { index, integer, pgTable, text } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

/** Every key in the file store, written before the bytes are, so that a crash leaves no orphan. */
export const files = pgTable(
  "files",
  {
    key: text("key").primaryKey(),
    guildId: text("guild_id").notNull(),
    /** In bytes. Null for one that was stored before sizes were listed. */
    size: integer("size"),
    createdAt: instant("created_at").notNull(),
  },
  (t) => [index("files_guild").on(t.guildId)],
);
