import { sql } from "drizzle-orm";
import { bigint, boolean, index, integer, jsonb, pgTable, text, unique } from "drizzle-orm/pg-core";
import type { Snapshot } from "../../message/snapshot.ts";
import { announcements, type PostRef } from "./announcements.ts";
import { instant, queueColumns } from "./columns.ts";

export type RunStatus = "pending" | "sent" | "missed" | "failed" | "cancelled" | "skipped" | "unconfirmed";

/** Why a run's old message must not be sent any more. After "changed", the new one is. */
export type Withdrawal = "changed" | "cancelled" | "missed";

export const runs = pgTable(
  "runs",
  {
    id: bigint("id", { mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
    announcementId: integer("announcement_id")
      .notNull()
      .references(() => announcements.id, { onDelete: "cascade" }),
    guildId: text("guild_id").notNull(),
    channelId: text("channel_id").notNull(),
    dueAt: instant("due_at").notNull(),
    /** Set when a person asked for this run or skipped it, and null when the schedule made it. */
    requestKey: text("request_key"),
    /** The run that did not get through, and that this is another go at. */
    againOf: bigint("again_of", { mode: "number" }),
    /** Whether sending it counts toward the announcement's sends. An extra post does not. */
    counted: boolean("counted").notNull().default(true),
    /** One row stands for all the runs that one spell of downtime missed. */
    standsFor: integer("stands_for").notNull().default(1),
    /** The rotation's choice, made once so that a retry takes the same message. */
    templateMessageId: integer("template_message_id"),

    /** The text that this one post was given, in place of the announcement's. */
    ownText: text("own_text"),
    status: text("status").$type<RunStatus>().notNull().default("pending"),
    reason: text("reason"),
    ...queueColumns,
    /** Unlike `unsureSince` it is never cleared, because Discord may still remember the nonce. */
    firstClaimedAt: instant("first_claimed_at"),
    /** What is being sent, so that it can be looked for even after an edit. Afterwards it is the record of the post. */
    snapshot: jsonb("snapshot").$type<Snapshot>(),
    withdrawn: text("withdrawn").$type<Withdrawal>(),
    settledAt: instant("settled_at"),
    post: jsonb("post").$type<PostRef>(),
  },
  (t) => [
    unique("runs_due").on(t.announcementId, t.dueAt, t.requestKey).nullsNotDistinct(),
    unique("runs_request").on(t.requestKey),
    index("runs_again").on(t.againOf).where(sql`again_of is not null`),
    index("runs_pending").on(t.announcementId).where(sql`status = 'pending'`),
    index("runs_history").on(t.guildId, t.dueAt),
    index("runs_settled").on(t.settledAt),
    index("runs_places").on(t.guildId, t.channelId),
    index("runs_message").on(sql`(post ->> 'messageId')`).where(sql`post is not null`),
    index("runs_trouble").on(t.guildId, t.dueAt).where(sql`status in ('failed', 'unconfirmed')`),
  ],
);
