import { sql } from "drizzle-orm";
import { bigint, index, pgTable, text } from "drizzle-orm/pg-core";
import { queueColumns } from "./columns.ts";
import { runs } from "./runs.ts";

export type StepKind = "publish" | "pin" | "replace" | "delete";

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
    status: text("status").$type<"pending" | "done" | "failed">().notNull().default("pending"),
    reason: text("reason"),
    ...queueColumns,
  },
  (t) => [
    index("steps_run").on(t.runId),
    index("steps_pending").on(t.attemptAt).where(sql`status = 'pending'`),
  ],
);
