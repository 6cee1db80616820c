import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Message } from "../../message/message.ts";
import type { PostOptions } from "../../message/post-options.ts";
import type { Schedule } from "../../time/schedule.ts";
import type { Database } from "../client.ts";
import { lockGuild } from "../locks.ts";
import { announcements } from "../schema/announcements.ts";
import { at, table } from "../sql.ts";
import { openCount } from "./limit.ts";
import { type Announcement, announcementColumns } from "./read.ts";

export interface NewAnnouncement {
  requestKey: string;
  requestDigest?: string | undefined;
  status: "active" | "paused";
  channelId: string;
  webhookId: number | null;
  message: Message | null;
  templateId: number | null;
  /** The version of the template that was checked. If it has changed since, nothing is stored. */
  templateRevision?: number | undefined;
  options: PostOptions;
  schedule: Schedule;
  nextRunAt: Instant | null;
  maxSends: number | null;
  lateLimitMs: number | null;
}

export interface Insertion {
  guildId: string;
  authorId: string;
  now: Instant;
  /** How many open announcements the server may have. */
  limit: number;
}

/**
 * Stores all of the rows whose request keys are new, or none of them if that would pass the limit.
 * Returns the stored row of each key, new or not, so a short result means that the limit was hit,
 * or that a template has changed.
 */
export async function insertAnnouncements(
  db: Database,
  insertion: Insertion,
  rows: readonly NewAnnouncement[],
): Promise<Announcement[]> {
  const { guildId } = insertion;
  const keys = rows.map((row) => row.requestKey);

  const [, , stored] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute(insertStatement(insertion, rows)),
    db
      .select(announcementColumns)
      .from(announcements)
      .where(and(eq(announcements.guildId, guildId), inArray(announcements.requestKey, keys)))
      .orderBy(announcements.id),
  ]);
  return stored;
}

/** For a batch that holds the server's lock. */
export function insertStatement(
  { guildId, authorId, now, limit }: Insertion,
  rows: readonly NewAnnouncement[],
  onlyIf: SQL = sql`true`,
): SQL {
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
      templateRevision: "int",
      options: "jsonb",
      schedule: "jsonb",
      nextRunAt: "timestamptz",
      maxSends: "int",
      lateLimitMs: "bigint",
    },
    rows.map((row, position) => ({ ...row, position })),
  );
  return sql`
    with fresh as (
      select * from ${given}
      where not exists (
        select from scheduled_messages a where a.guild_id = ${guildId} and a.request_key = given.request_key)
    ), inserted as (
      insert into scheduled_messages (guild_id, author_id, created_at, updated_at, request_key, request_digest, status, channel_id,
        webhook_id, message, template_id, options, schedule, next_run_at, max_sends, late_limit_ms)
      select ${guildId}, ${authorId}, ${at(now)}, ${at(now)}, request_key, request_digest, status, channel_id,
        webhook_id, message, template_id, options, schedule, next_run_at, max_sends, late_limit_ms
      from fresh
      where ${onlyIf} and ${openCount(guildId)} + (select count(*) from fresh) <= ${limit}
        and not exists (
          select from fresh f join templates t on t.id = f.template_id where t.revision <> f.template_revision)
      order by position
      returning id, channel_id
    )
    insert into notices (guild_id, channel_id, kind, announcement_id, text, created_at, attempt_at)
    select g.guild_id, g.log_channel_id, 'change', min(i.id),
      case count(*) when 1 then format('was created for <#%s> by <@%s>.', min(i.channel_id), ${authorId}::text)
        else format('was created by <@%s>, as the first of %s announcements.', ${authorId}::text, count(*)) end,
      ${at(now)}, ${at(now)}
    from inserted i, guild_settings g
    where g.guild_id = ${guildId} and g.log_channel_id is not null
    group by g.guild_id`;
}
