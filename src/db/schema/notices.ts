import { sql } from "drizzle-orm";
import { bigint, boolean, index, integer, pgTable, text } from "drizzle-orm/pg-core";
import { announcements } from "./announcements.ts";
import { instant, queueColumns } from "./columns.ts";

/**
 * A "change" is for the log channel alone, unless it tells of a reminder that will not be posted. The others
 * must reach a moderator one way or another.
 */
export type NoticeKind =
  | "change"
  | "failed"
  | "missed"
  | "unconfirmed"
  | "paused"
  | "step"
  | "running low"
  | "run out"
  | "held"
  | "recovered"
  | "restored";

/** An outbox: a notice is written with what it reports, and deleted once it has been shown. */
export const notices = pgTable(
  "notices",
  {
    id: bigint("id", { mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
    guildId: text("guild_id").notNull(),
    /** The log channel. Null means that it waits for the next reply to a moderator. */
    channelId: text("channel_id"),
    kind: text("kind").$type<NoticeKind>().notNull(),
    // No foreign keys: the notice of a deletion outlives what was deleted.
    announcementId: integer("announcement_id"),
    runId: bigint("run_id", { mode: "number" }),
    text: text("text").notNull(),
    createdAt: instant("created_at").notNull(),
    ...queueColumns,
  },
  (t) => [
    index("notices_guild").on(t.guildId, t.id),
    index("notices_pending").on(t.attemptAt).where(sql`channel_id is not null`),
  ],
);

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
