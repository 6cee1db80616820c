import { index, integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { announcements } from "./announcements.ts";
import { instant } from "./columns.ts";

/** A write that came with a key of its client's. It is stored with that write, so that a retry does nothing twice. */
export const receipts = pgTable(
  "receipts",
  {
    guildId: text("guild_id").notNull(),
    requestKey: text("request_key").notNull(),
    /** A hash of the request, which tells a retry from another use of the key. */
    requestDigest: text("request_digest").notNull(),
    /** What it made or changed, and the revision that it left. */
    announcementId: integer("announcement_id").references(() => announcements.id, { onDelete: "cascade" }),
    templateId: integer("template_id"),
    /** The template's newest message. */
    entryId: integer("entry_id"),
    revision: integer("revision"),
    createdAt: instant("created_at").notNull(),
  },
  (t) => [
    primaryKey({ columns: [t.guildId, t.requestKey] }),
    index("receipts_announcement").on(t.announcementId),
    index("receipts_age").on(t.createdAt),
  ],
);
