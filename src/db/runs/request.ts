import { sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../announcements/read.ts";
import type { Database } from "../client.ts";
import { logChange } from "../notices.ts";
import { at } from "../sql.ts";

interface RunRequest {
  requestKey: string;
  logText: string;
  now: Instant;
}

/**
 * Adds a run, due now, beside the schedule. It is "stale" if the announcement has changed since it was checked,
 * as it does with its template.
 */
export async function insertExtraRun(
  db: Database,
  { id, guildId, revision }: Announcement,
  run: RunRequest & { counted: boolean; templateMessageId: number | null; ownText: string | null },
): Promise<"added" | "added before" | "stale"> {
  const notice = { guildId, announcementId: id, text: run.logText, now: run.now };
  const { rows } = await db.execute<{ isNew: boolean; isKnown: boolean }>(sql`
    with created as (
      insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, request_key, counted, template_message_id, own_text)
      select id, guild_id, channel_id, ${at(run.now)}, ${at(run.now)}, ${run.requestKey}, ${run.counted}, ${run.templateMessageId}, ${run.ownText}
      from scheduled_messages where id = ${id} and revision = ${revision} and status <> 'cancelled' for share
      on conflict do nothing
      returning id
    ), logged as (${logChange(notice, sql`exists (select from created)`)})
    select exists (select from created) as "isNew", exists (select from runs where request_key = ${run.requestKey}) as "isKnown"`);
  return rows[0]?.isNew ? "added" : rows[0]?.isKnown ? "added before" : "stale";
}
