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

/** Records the next run as skipped and moves on. False if the announcement has moved on already. */
export async function skipRun(
  db: Database,
  { id, guildId, revision }: Announcement,
  skip: RunRequest & { dueAt: Instant; nextRunAt: Instant | undefined; reason: string },
): Promise<boolean> {
  const notice = { guildId, announcementId: id, text: skip.logText, now: skip.now };
  const { rows } = await db.execute(sql`
    with moved as (
      update scheduled_messages set
        next_run_at = ${skip.nextRunAt === undefined ? null : at(skip.nextRunAt)},
        -- A run that is still being tried keeps it open, so that it can be cancelled. Recording that run ends it.
        status = case when ${skip.nextRunAt === undefined} and not exists (
          select from runs where announcement_id = ${id} and status = 'pending' and request_key is null
        ) then 'completed' else 'active' end,
        revision = revision + 1,
        updated_at = ${at(skip.now)}
      where id = ${id} and revision = ${revision} and status = 'active' and next_run_at = ${at(skip.dueAt)}
        and not exists (select from runs where request_key = ${skip.requestKey})
      returning id, guild_id, channel_id
    ), logged as (${logChange(notice, sql`exists (select from moved)`)})
    insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, request_key, status, reason)
    select id, guild_id, channel_id, ${at(skip.dueAt)}, ${at(skip.now)}, ${at(skip.now)}, ${skip.requestKey},
      'skipped', ${skip.reason}
    from moved
    returning id`);
  return rows.length > 0;
}
