// Noticing a restore: the database has an earlier beat than the one that the Dispatcher last saw in it.

import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { insertNotices } from "./notices.ts";
import { at, distinctValues } from "./sql.ts";

/** By sequence. */
export type LastIds = Record<string, number>;

/** What the Dispatcher last saw. */
export type Seen = { beat: number; lastIds: LastIds };

export const DOUBT_UNTIL = sql`(select doubt_until from timeline)`;

/** A request from before the restore may still be on its way to Discord. It is over within a lease. */
const SETTLING = sql`interval '45 seconds'`;
export const DOUBT_SETTLED = sql`(${DOUBT_UNTIL} + ${SETTLING})`;

export const SEEN_COLUMNS = sql`(select beat::float8 from timeline) as beat,
  (select coalesce(jsonb_object_agg(sequencename, last_value), '{}') from pg_sequences
    where schemaname = current_schema() and last_value is not null) as "lastIds"`;

/** Gives out none of these ids again, so that a button from before a restore can name nothing else. */
export function passIds(lastIds: LastIds): SQL {
  return sql`
    select setval(to_regclass(key), value::bigint) from jsonb_each_text(${JSON.stringify(lastIds)}::jsonb)
    where value::bigint > coalesce(pg_sequence_last_value(to_regclass(key)), 0)`;
}

/** Moves the beat on. If it had gone back, all that is waiting becomes unsure, and each server is told. */
export function keepTime(seen: number, now: Instant): SQL {
  const reports = sql`
    select guild_id, 'restored' as kind, null::int as announcement_id, null::bigint as run_id,
      case when beat > 0 then format('What was scheduled or changed after <t:%s:f> may be lost.', beat / 1000)
        else 'Recent changes may be lost.' end as text
    from back, (select guild_id from guild_settings where removed_at is null
      union ${distinctValues("guild_id", sql`scheduled_messages`)}) servers
    where exists (select from back)`;
  return sql`
    with was as (select coalesce((select beat from timeline for update), 0) as beat),
    back as materialized (select beat from was where beat < ${seen}::bigint),
    kept as (
      insert into timeline (id, beat, doubt_until)
      values (1, ${Math.max(now, seen + 1)}, (select ${at(seen)} from back))
      on conflict (id) do update set beat = greatest(excluded.beat, timeline.beat + 1),
        doubt_until = greatest(timeline.doubt_until, excluded.doubt_until)
    ), doubted as (
      update runs set unsure_since = least(unsure_since, due_at), attempt_at = greatest(attempt_at, ${at(seen)} + ${SETTLING})
      where status = 'pending' and exists (select from back)
    ), repeated as (
      update notices set unsure_since = created_at where channel_id is not null and exists (select from back)
    ) ${insertNotices(reports, now)}`;
}
