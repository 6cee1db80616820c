import { bigint, integer, pgTable } from "drizzle-orm/pg-core";
import { instant } from "./columns.ts";

/** One row, by which the Dispatcher notices that the database has gone back in time. */
export const timeline = pgTable("timeline", {
  id: integer("id").primaryKey(),
  /** About when the Dispatcher was last here, in milliseconds. It only ever goes up. */
  beat: bigint("beat", { mode: "number" }).notNull(),
  /** What was due by then may have been posted in a time that a restore has undone. */
  doubtUntil: instant("doubt_until"),
});
