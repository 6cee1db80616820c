// The statements that create and change announcements, each for any number of them. `db/save.ts` puts them in a batch.

import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import { hasId } from "../locks.ts";
import { insertNotices, logChanges } from "../notices.ts";
import { messageIdsOf } from "../rotations.ts";
import type { Withdrawing } from "../runs/withdraw.ts";
import { announcements } from "../schema/announcements.ts";
import { at, table } from "../sql.ts";
import type { Announcement } from "./read.ts";

type Row = typeof announcements.$inferSelect;

/** What a change can set. Its revision and the time of the change follow. */
const CHANGEABLE = [
  "status",
  "channelId",
  "webhookId",
  "message",
  "templateId",
  "lostTemplate",
  "options",
  "schedule",
  "nextRunAt",
  "maxSends",
  "lateLimitMs",
  "trouble",
  "failuresInARow",
  "lastPost",
  "undo",
] as const;
export type Columns = { [Key in (typeof CHANGEABLE)[number]]?: Row[Key] | undefined };

export interface Creation {
  kind: "create";
  row: Announcement;
  /** A cancelled announcement gives up this request key, so that its row of a file can be imported again. */
  reclaimsKey: boolean;
}

export interface Update {
  kind: "update";
  id: number;
  set: Columns;
  withdraw: Withdrawing | undefined;
  /** The coming posts that the history is to show as skipped, in place of those that it shows now. */
  skips: Instant[] | undefined;
  /** Posts that have fallen due and are left out. Each stands for so many from its time on. */
  missed?: { dueAt: Instant; standsFor: number; ownText?: string | undefined; reason: string }[] | undefined;
}

/** A run beside the schedule, due now. */
export interface ExtraRun {
  kind: "send";
  id: number;
  requestKey: string;
  againOf: number | null;
  counted: boolean;
  templateMessageId: number | null;
  ownText: string | null;
}

export interface Saving {
  guildId: string;
  userId: string;
  now: Instant;
}

/** One whose request key is stored already is left as it is. */
export function insertAnnouncements({ guildId, userId, now }: Saving, rows: readonly Announcement[]): SQL {
  const given = table(
    "given",
    {
      position: "int",
      requestKey: "text",
      requestDigest: "text",
      status: "text",
      channelId: "text",
      webhookId: "int",
      message: "jsonb",
      templateId: "int",
      options: "jsonb",
      schedule: "jsonb",
      nextRunAt: "timestamptz",
      maxSends: "int",
      lateLimitMs: "bigint",
      sendCount: "int",
      seen: "int[]",
    },
    rows.map((row, position) => ({
      ...row,
      position,
      message: row.templateId ? null : row.message,
      seen: row.rotation?.seen,
    })),
  );
  const report = sql`
    select ${guildId}::text as guild_id, 'change' as kind, min(id) as announcement_id, null::bigint as run_id,
      case count(*) when 1 then format('was created for <#%s> by <@%s>.', min(channel_id), ${userId}::text)
        else format('was created by <@%s>, as the first of %s announcements.', ${userId}::text, count(*)) end as text
    from inserted having count(*) > 0`;
  return sql`
    with inserted as (
      insert into scheduled_messages (guild_id, author_id, created_at, updated_at, request_key, request_digest, status, channel_id,
        webhook_id, message, template_id, options, schedule, next_run_at, max_sends, late_limit_ms, send_count, rotation_seen)
      select ${guildId}, ${userId}, ${at(now)}, ${at(now)}, request_key, request_digest, status, channel_id,
        webhook_id, message, template_id, options, schedule, next_run_at, max_sends, late_limit_ms, send_count,
        array(select ids[entry] from unnest(seen) entry, ${messageIdsOf("given")} listed)
      from ${given}
      where not exists (select from scheduled_messages a where a.guild_id = ${guildId} and a.request_key = given.request_key)
      order by position
      returning id, channel_id
    ) ${insertNotices(report, now)}`;
}

/** A run that is still being tried keeps one open that would be completed, so that it can be cancelled. Recording that run ends it. */
export function updateAnnouncements({ now }: Saving, updates: readonly Update[]): SQL {
  const patches = updates.map(({ id, set }) => ({
    id,
    patch: Object.fromEntries(
      CHANGEABLE.map((key) => [
        announcements[key].name,
        key === "nextRunAt" && set[key] ? new Date(set[key]) : set[key],
      ]),
    ),
  }));
  const plain = sql.raw(
    CHANGEABLE.slice(1, -1)
      .map((key) => announcements[key].name)
      .join(),
  );
  return sql`
    update scheduled_messages a set revision = revision + 1, updated_at = ${at(now)}, (${plain}, status, undo) = (
      select ${plain},
        case when patch ->> 'status' = 'completed' and exists (
          select from runs r where r.announcement_id = a.id and r.status = 'pending' and r.request_key is null
            and coalesce(r.withdrawn, 'changed') = 'changed') then 'active' else status end,
        undo || jsonb_build_object('revision', a.revision + 1)
      from jsonb_populate_record(a, patch))
    from ${table("given", { id: "int", patch: "jsonb" }, patches)} where a.id = given.id`;
}

/** A skip's request key leaves its due time free for a run of the schedule, should it be put back. */
export function recordSkips({ userId, now }: Saving, updates: readonly Update[]): SQL {
  const skips = updates.flatMap(({ id, skips = [] }) => skips.map((dueAt) => ({ id, dueAt })));
  return sql`
    with given as (select * from ${table("given", { id: "int", dueAt: "timestamptz" }, skips)}),
    shown as (select id as run_id, announcement_id as id, due_at from runs where status = 'skipped' and due_at > ${at(now)}
      and announcement_id in (select id from scheduled_messages where ${hasId(updates)})),
    put_back as (delete from runs where id in (select run_id from shown where (id, due_at) not in (select * from given)))
    insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, request_key, status, reason)
    select id, guild_id, channel_id, due_at, ${at(now)}, ${at(now)}, concat_ws(':', 'skip', id, due_at), 'skipped',
      ${`Skipped by <@${userId}>.`}
    from scheduled_messages join given using (id) where (id, due_at) not in (select id, due_at from shown)
    on conflict do nothing`;
}

export function recordMissed({ now }: Saving, updates: readonly Update[]): SQL {
  const rows = updates.flatMap(({ id, missed = [] }) => missed.map((each) => ({ id, ...each })));
  return sql`
    insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, status, stands_for, own_text, reason)
    select id, guild_id, channel_id, due_at, due_at, ${at(now)}, 'missed', stands_for, own_text, reason
    from scheduled_messages join ${table("given", { id: "int", dueAt: "timestamptz", standsFor: "int", ownText: "text", reason: "text" }, rows)} using (id)
    on conflict do nothing`;
}

/** One whose request key is stored already is not added again. */
export function insertExtraRun({ guildId, userId, now }: Saving, run: ExtraRun): SQL {
  const line = { announcementId: run.id, text: `was sent by hand by <@${userId}>.` };
  return sql`
    with created as (
      insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, request_key, again_of, counted, template_message_id, own_text)
      select id, guild_id, channel_id, ${at(now)}, ${at(now)}, ${run.requestKey}, ${run.againOf}, ${run.counted},
        ${run.templateMessageId}, ${run.ownText}
      from scheduled_messages where id = ${run.id}
      on conflict do nothing
      returning id
    ) ${logChanges(guildId, [line], now, sql`exists (select from created)`)}`;
}
