import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import { at } from "../sql.ts";

export type Withdrawing =
  { as: "changed" } | { as: "cancelled" | "missed"; reason: string; scheduledOnly?: true };

/**
 * Stops the pending runs of these announcements from being sent as they were. A run that Discord
 * may already have is only marked: the Dispatcher looks for its post, and then settles it.
 * Returns a row for each run, with whether it is `unsure`.
 */
export function withdrawRuns(announcementIds: SQL, withdrawing: Withdrawing, now: Instant): SQL {
  const pending = sql`status = 'pending' and announcement_id in (${announcementIds})`;
  if (withdrawing.as === "changed") {
    return sql`
      update runs set withdrawn = coalesce(withdrawn, 'changed') where ${pending}
      returning unsure_since is not null as unsure`;
  }
  return sql`
    update runs set
      withdrawn = ${withdrawing.as},
      reason = ${withdrawing.reason},
      status = case when unsure_since is null then ${withdrawing.as} else status end,
      settled_at = case when unsure_since is null then ${at(now)} end,
      snapshot = case when unsure_since is not null then snapshot end
    where ${pending} ${withdrawing.scheduledOnly ? sql`and request_key is null` : sql``}
    returning unsure_since is not null as unsure`;
}
