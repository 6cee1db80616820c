import { and, asc, count, desc, eq, getTableColumns, inArray, type SQL, sql } from "drizzle-orm";
import type { Message, StoredFile } from "../../message/message.ts";
import type { Database } from "../client.ts";
import { hasId } from "../locks.ts";
import type { Rotation } from "../rotations.ts";
import { rotationOf } from "../rotations.ts";
import type { Undo } from "../schema/announcements.ts";
import { announcements } from "../schema/announcements.ts";
import { type Found, foundInAnnouncement, type Search } from "../search.ts";
import type { Page } from "../sql.ts";
import type { Filter } from "./filter.ts";
import { matchingFilter, OPEN, shownMessage } from "./filter.ts";
import type { Sight } from "./sight.ts";
import { isInSight } from "./sight.ts";

export type Announcement = Omit<typeof announcements.$inferSelect, "message" | "rotationSeen" | "undo"> & {
  /** Its own or, when it posts from a template, the template's first. */
  message: Message;
  rotation: Rotation | null;
  /** Its runs that have fallen due, and are not out yet. */
  underWay: { counted: boolean; ownText: string | null }[];
  /** Its server's, in which its variables are filled in. */
  language: string | null;
  /** The request that made its last change, and the files that are kept only to undo that. */
  lastChange: (Pick<Undo, "requestKey" | "by" | "at"> & { files: StoredFile[] | null }) | null;
};

const { rotationSeen: _, undo: __, ...ownColumns } = getTableColumns(announcements);

export const announcementColumns = {
  ...ownColumns,
  message: shownMessage,
  rotation: rotationOf("scheduled_messages"),
  underWay: sql<Announcement["underWay"]>`to_jsonb(array(
    select jsonb_build_object('counted', r.counted, 'ownText', r.own_text) from runs r
    where r.announcement_id = scheduled_messages.id and r.status = 'pending' and coalesce(r.withdrawn, 'changed') = 'changed'))`,
  language: sql<
    string | null
  >`(select g.language from guild_settings g where g.guild_id = scheduled_messages.guild_id)`,
  lastChange: sql<Announcement["lastChange"]>`case when undo is not null then
    jsonb_build_object('requestKey', undo -> 'requestKey', 'by', undo -> 'by', 'at', undo -> 'at',
      'files', undo #> '{columns,message,files}') end`,
};

export async function findAnnouncement(
  db: Database,
  guildId: string,
  id: number,
): Promise<Announcement | undefined> {
  const [row] = await db.select(announcementColumns).from(announcements).where(isAnnouncement(guildId, id));
  return row;
}

/** The id is compared as a bigint, so that one too large for the column is simply not found. */
function isAnnouncement(guildId: string, id: number): SQL {
  return sql`${announcements.guildId} = ${guildId} and ${announcements.id} = ${id}::bigint`;
}

export type Listed = Announcement & { found: Found | null };

export interface Listing {
  limit: number;
  offset?: number;
  search?: Search | undefined;
}

/** Active ones first, by next run; then paused ones; then the ended, newest first. */
export async function listAnnouncements(
  db: Database,
  filter: Filter,
  { limit, offset = 0, sight, search }: Listing & { sight?: Sight | undefined },
): Promise<Page<Listed> & { hidden: number }> {
  const { status, nextRunAt, id } = announcements;
  const found = search ? foundInAnnouncement(search, sight) : sql<null>`null`;
  const where = and(
    matchingFilter(filter),
    search && sql`(starts_with(${id}::text, ${search.typed.replace(/^#/, "")}) or ${found} is not null)`,
  );
  const [items, [counted]] = await db.batch([
    db
      .select({ ...announcementColumns, found })
      .from(announcements)
      .where(and(where, isInSight(sight)))
      .orderBy(
        sql`case ${status} when 'active' then 0 when 'paused' then 1 else 2 end`,
        // An active one with no next run is being posted right now.
        sql`case when ${status} in ${OPEN} then ${nextRunAt} end nulls first`,
        asc(sql`case when ${status} in ${OPEN} then ${id} end`),
        desc(id),
      )
      .limit(limit)
      .offset(offset),
    db
      .select({ all: count(), total: sql<number>`count(*) filter (where ${isInSight(sight)})::int` })
      .from(announcements)
      .where(where),
  ]);
  const { all = 0, total = 0 } = counted ?? {};
  return { items, total, hidden: all - total };
}

/** Paused announcements count too, so that resuming one is never refused. Nor is a reminder that reopens. */
export function openCount(guildId: string): SQL {
  return sql`(select count(*) from scheduled_messages o
    where o.guild_id = ${guildId} and o.status in ('active', 'paused'))`;
}

/** It can hold a whole message and schedule, so it is read only to be used. */
export async function findUndos(
  db: Database,
  of: readonly Announcement[],
): Promise<Map<number, Undo | null>> {
  const { id, undo } = announcements;
  const rows = await db.select({ id, undo }).from(announcements).where(hasId(of));
  return new Map(rows.map((row) => [row.id, row.undo]));
}

export type Neighbours = {
  /** How many other announcements are open. */
  openCount: number;
  /** The ids of those in its channel that have its text or template. */
  alikeIds: number[];
  /** Its place in the template that it would have. */
  rotation: Rotation | null;
};

/** What bears on an announcement as a change would leave it. */
export async function readNeighbours(db: Database, after: Announcement): Promise<Neighbours> {
  const { id, guildId, requestKey, channelId, templateId, message, options } = after;
  const isAlike =
    templateId === null ? sql`message ->> 'content' = ${message.content}` : sql`template_id = ${templateId}`;
  const changed = sql`select id, rotation_seen, ${templateId}::int as template_id, ${JSON.stringify(options)}::jsonb as options
    from scheduled_messages where id = ${id}`;
  const {
    rows: [row],
  } = await db.execute<Neighbours>(sql`
    select count(*)::int as "openCount",
      coalesce(array_agg(id order by id desc) filter (where channel_id = ${channelId} and ${isAlike}), '{}') as "alikeIds",
      ${id && templateId ? sql`(select ${rotationOf("a")} from (${changed}) a)` : sql`null`} as rotation
    from scheduled_messages where guild_id = ${guildId} and status in ('active', 'paused') and request_key <> ${requestKey}`);
  return row ?? { openCount: 0, alikeIds: [], rotation: null };
}

export function findAnnouncements(
  db: Database,
  guildId: string,
  ids: readonly number[],
): Promise<Announcement[]> {
  return db
    .select(announcementColumns)
    .from(announcements)
    .where(and(eq(announcements.guildId, guildId), inArray(announcements.id, ids)));
}
