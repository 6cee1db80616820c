import { sql } from "drizzle-orm";
import { bigint, index, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import { queueColumns } from "./columns.ts";
import { runs } from "./runs.ts";

export type StepKind = "thread" | "react" | "publish" | "unpin" | "pin" | "replace" | "delete";

export interface StepDetail {
  threadName?: string;
  /** The reactions still to add, and those that Discord no longer knows. */
  reactions?: string[];
  unknown?: string[];
}

/** Something to do after a post. It is retried alone, so its failure never posts the message again. */
export const steps = pgTable(
  "steps",
  {
    id: bigint("id", { mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
    runId: bigint("run_id", { mode: "number" })
      .notNull()
      .references(() => runs.id, { onDelete: "cascade" }),
    guildId: text("guild_id").notNull(),
    kind: text("kind").$type<StepKind>().notNull(),
    channelId: text("channel_id").notNull(),
    messageId: text("message_id").notNull(),
    detail: jsonb("detail").$type<StepDetail>(),
    status: text("status").$type<"pending" | "done" | "failed">().notNull().default("pending"),
    reason: text("reason"),
    ...queueColumns,
  },
  (t) => [
    index("steps_run").on(t.runId),
    index("steps_pending").on(t.attemptAt).where(sql`status = 'pending'`),
  ],
);
