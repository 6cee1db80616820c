import { boolean, integer, pgTable } from "drizzle-orm/pg-core";
import { announcements } from "./announcements.ts";
import { instant } from "./columns.ts";

/** An announcement whose posts are not getting through. Unlike a run, it lasts while one post overtakes another. */
export const holdups = pgTable("holdups", {
  announcementId: integer("announcement_id")
    .primaryKey()
    .references(() => announcements.id, { onDelete: "cascade" }),
  since: instant("since").notNull(),
  /** When its post was next to be tried. */
  retryAt: instant("retry_at").notNull(),
  reported: boolean("reported").notNull(),
});
