import { customType, integer, text } from "drizzle-orm/pg-core";
import type { Instant } from "../../base/instant.ts";

/** No column defaults to `now()`: the clock is read once, at the edge, and passed in. */
export const instant = customType<{ data: Instant; driverData: string }>({
  dataType: () => "timestamp (3) with time zone",
  toDriver: (at) => new Date(at).toISOString(),
  fromDriver: (text) => Date.parse(text),
});

/** What every row that the Dispatcher works through has. */
export const queueColumns = {
  /** When it may next be claimed. While it is claimed, this is the end of the lease. */
  attemptAt: instant("attempt_at").notNull(),
  claimToken: text("claim_token"),
  /** Tries that went wrong. A wait for a rate limit is not one. */
  failures: integer("failures").notNull().default(0),
  failingSince: instant("failing_since"),
  /** Since when Discord may have had it without our knowing. */
  unsureSince: instant("unsure_since"),
};
