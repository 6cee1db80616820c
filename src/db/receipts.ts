import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";
import type { Saving } from "./announcements/writes.ts";
import type { Database } from "./client.ts";
import { at } from "./sql.ts";

export interface Keyed {
  requestKey: string;
  requestDigest: string;
}

/** `id` is that of the announcement or template, if there is one. */
export type Receipt = { requestDigest: string | null; id: number; revision: number; entryId: number | null };

/** An announcement is the receipt of the request that made it, for as long as it exists. */
export async function findReceipt(db: Database, guildId: string, key: string): Promise<Receipt | undefined> {
  const { rows } = await db.execute<Receipt>(sql`
    select request_digest as "requestDigest", coalesce(announcement_id, template_id, 0) as id,
      coalesce(revision, 0) as revision, entry_id as "entryId"
    from receipts where guild_id = ${guildId} and request_key = ${key}
    union all
    select request_digest, id, 0, null from scheduled_messages where guild_id = ${guildId} and request_key = ${key}`);
  return rows[0];
}

export function hasNoReceipt(guildId: string, { requestKey }: Keyed): SQL {
  return sql`not exists (select from receipts where guild_id = ${guildId} and request_key = ${requestKey})`;
}

/** It comes last in its batch. `isSaved` finds the rows of `scheduled_messages` that the batch wrote. */
export function insertReceipt(
  { guildId, now }: Saving,
  { requestKey, requestDigest }: Keyed,
  isSaved: SQL,
  templateId: number | undefined,
): SQL {
  return sql`
    insert into receipts (guild_id, request_key, request_digest, announcement_id, template_id, entry_id, revision, created_at)
    select ${guildId}, ${requestKey}, ${requestDigest}, a.id, t.id,
      (select max(id) from template_messages where template_id = t.id), coalesce(a.revision, t.revision), ${at(now)}
    from (select) always
    left join (select id, revision from scheduled_messages where guild_id = ${guildId} and ${isSaved} limit 1) a on true
    left join templates t on t.id = ${templateId ?? null}`;
}
