import { and, eq, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { skipsIn } from "../time/edit/exceptions.ts";
import type { Schedule } from "../time/schedule/schedule.ts";
import type { Database } from "./client.ts";
import { guildIsOn } from "./guild-settings.ts";
import { hasId, lockAnnouncements } from "./locks.ts";
import { announcements, IS_FOLLOWING } from "./schema/announcements.ts";
import { at, table } from "./sql.ts";

const { id, guildId, status, schedule, nextRunAt } = announcements;
const columns = { id, guildId, status, schedule, nextRunAt };
const hasSendsLeft = sql`coalesce(send_count < max_sends, true)`;

export type Reminder = Pick<typeof announcements.$inferSelect, keyof typeof columns>;

export interface Move {
  /** If its schedule or next run has changed since this was read, nothing happens. */
  before: Reminder;
  schedule: Schedule;
  nextRunAt: Instant | null;
  /** For the log, after the id: "now posts on …". */
  news?: string;
  /** A post will not be made, rather than be made at another time. */
  isLoss?: boolean;
  /** A post that was skipped will be made after all. */
  endsSkip?: boolean;
  /** Why the run that was next is not posted, for the history. */
  lostReason?: string;
}

export function remindersOf(db: Database, guild: string, eventId: string): Promise<Reminder[]> {
  return db
    .select(columns)
    .from(announcements)
    .where(
      and(IS_FOLLOWING, hasSendsLeft, eq(guildId, guild), sql`schedule #>> '{rule,eventId}' = ${eventId}`),
    )
    .orderBy(id);
}

/** Of every server, a server at a time. */
export function followingReminders(
  db: Database,
  page: { after: Pick<Reminder, "guildId" | "id">; limit: number; allowedGuildIds: readonly string[] },
): Promise<Reminder[]> {
  const isNext = sql`(guild_id, id) > (${page.after.guildId}, ${page.after.id})`;
  return db
    .select(columns)
    .from(announcements)
    .where(and(IS_FOLLOWING, hasSendsLeft, isNext, guildIsOn("scheduled_messages", page.allowedGuildIds)))
    .orderBy(guildId, id)
    .limit(page.limit);
}

/**
 * A reminder that loses its last run is cancelled, and one that had ended is active again once it gains one.
 * The news of a lost run must reach a moderator, so it waits for the next reply where there is no log channel.
 */
export function moveReminders(moves: readonly Move[], now: Instant): SQL {
  const given = table(
    "given",
    {
      id: "int",
      oldSchedule: "jsonb",
      oldRunAt: "timestamptz",
      schedule: "jsonb",
      nextRunAt: "timestamptz",
      news: "text",
      isLoss: "boolean",
      lostReason: "text",
      oldSkips: "jsonb",
      skips: "jsonb",
    },
    moves.map(({ before, ...move }) => ({
      ...move,
      id: before.id,
      oldSkips: skipsIn(before.schedule, now),
      skips: skipsIn(move.schedule, now),
      oldSchedule: before.schedule,
      oldRunAt: before.nextRunAt,
    })),
  );
  const locked = lockAnnouncements(hasId(moves.map(({ before }) => before)));
  return sql`
    with moved as (
      update scheduled_messages a set
        schedule = given.schedule,
        next_run_at = given.next_run_at,
        status = case when given.next_run_at is null and given.is_loss then 'cancelled'
          when given.next_run_at is not null and a.status <> 'paused' then 'active' else a.status end,
        revision = a.revision + (given.next_run_at is distinct from a.next_run_at)::int,
        updated_at = case when given.news is null then a.updated_at else ${at(now)} end
      from ${given}
      where a.id = given.id and a.id = any(array(${locked})) and a.status <> 'cancelled'
        and a.schedule = given.old_schedule and a.next_run_at is not distinct from given.old_run_at
      returning a.guild_id, a.channel_id, a.revision, given.*
    ), put_back as (
      delete from runs r using moved m, jsonb_array_elements(m.old_skips) ms
      where not m.skips @> ms and r.announcement_id = m.id and r.status = 'skipped'
        and r.due_at = to_timestamp(ms::float8 / 1000)
    ), carried as (
      insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, request_key, status, reason)
      select id, guild_id, channel_id, due_at, ${at(now)}, ${at(now)}, concat_ws(':', 'skip', id, due_at), 'skipped',
        'Skipped before its event was moved.'
      from moved, jsonb_array_elements(skips) ms, to_timestamp(ms::float8 / 1000) due_at
      where not old_skips @> ms
      on conflict do nothing
    ), lost as (
      -- The request key leaves the due time free for a run of the schedule, should the occurrence come back.
      insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, request_key, status, reason)
      select id, guild_id, channel_id, old_run_at, old_run_at, ${at(now)}, concat_ws(':', 'moved', id, revision),
        'cancelled', lost_reason
      from moved where lost_reason is not null
      on conflict do nothing
    )
    insert into notices (guild_id, channel_id, kind, announcement_id, text, created_at, attempt_at)
    select m.guild_id, g.log_channel_id, 'change', m.id, m.news, ${at(now)}, ${at(now)}
    from moved m left join guild_settings g using (guild_id)
    where m.news is not null and (g.log_channel_id is not null or m.is_loss)`;
}
