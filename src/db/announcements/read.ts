import { and, asc, count, desc, eq, getTableColumns, inArray, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import { type Message, textMessage } from "../../message/message.ts";
import type { Database } from "../client.ts";
import { poolColumns } from "../pools.ts";
import { announcements, type Kind, type Status } from "../schema/announcements.ts";
import { runs } from "../schema/runs.ts";
import { webhooks } from "../schema/webhooks.ts";
import type { Webhook } from "../webhooks.ts";

/** `message` is its own or, when it posts from a template, the template's first. */
export type Announcement = Omit<typeof announcements.$inferSelect, "message"> & {
  message: Message;
  /** Null unless it posts each message of its template once. */
  messagesLeft: number | null;
  /** Its server's, in which its variables are filled in. */
  language: string | null;
};

export const OPEN: readonly Status[] = ["active", "paused"];

/** What one member may see. */
export interface Sight {
  userId: string;
  channelIds: string[];
  /** Of these, they see what they wrote. */
  deletedChannelIds: string[];
  /** Those whose present channel is known. */
  webhookIds: number[];
}

/** Of a row of `scheduled_messages`. */
export function isInSight(sight: Sight | undefined): SQL {
  if (!sight) return sql`true`;
  const { userId, channelIds, deletedChannelIds, webhookIds } = sight;
  const { channelId, authorId, webhookId } = announcements;
  return sql`(${inArray(channelId, channelIds)} or ${inArray(channelId, deletedChannelIds)} and ${authorId} = ${userId})
    and (${webhookId} is null or ${inArray(webhookId, webhookIds)})`;
}

/** Where the matching announcements post, the open ones' places first. */
export async function placesOf(
  db: Database,
  filter: Filter,
): Promise<{ channelIds: string[]; webhooks: Webhook[] }> {
  const { channelId, webhookId, status, id } = announcements;
  const where = matching(filter);
  const [channels, used] = await db.batch([
    db
      .select({ channelId })
      .from(announcements)
      .where(where)
      .groupBy(channelId)
      .orderBy(desc(sql`bool_or(${status} in ${OPEN})`), desc(sql`max(${id})`)),
    db
      .select()
      .from(webhooks)
      .where(
        and(
          eq(webhooks.guildId, filter.guildId),
          inArray(webhooks.id, db.select({ webhookId }).from(announcements).where(where)),
        ),
      ),
  ]);
  return { channelIds: channels.map((row) => row.channelId), webhooks: used };
}

const message = sql<Message>`coalesce(
  scheduled_messages.message,
  (select m.message from template_messages m where m.template_id = scheduled_messages.template_id order by m.id limit 1),
  ${JSON.stringify(textMessage(""))}::jsonb)`;

const language = sql<
  string | null
>`(select g.language from guild_settings g where g.guild_id = scheduled_messages.guild_id)`;

export const announcementColumns = { ...getTableColumns(announcements), ...poolColumns, message, language };

export async function findAnnouncement(
  db: Database,
  guildId: string,
  id: number,
): Promise<Announcement | undefined> {
  const [row] = await db.select(announcementColumns).from(announcements).where(isAnnouncement(guildId, id));
  return row;
}

export async function findByRequestKey(
  db: Database,
  guildId: string,
  requestKey: string,
): Promise<Announcement | undefined> {
  const [row] = await db
    .select(announcementColumns)
    .from(announcements)
    .where(and(eq(announcements.guildId, guildId), eq(announcements.requestKey, requestKey)));
  return row;
}

export function countRuns(db: Database, { guildId, id }: Announcement): Promise<number> {
  return db.$count(runs, and(eq(runs.guildId, guildId), eq(runs.announcementId, id)));
}

export type Link = { kind: "webhook" | "template"; id: number; name: string; deleted: boolean };

/** The webhooks and templates that these announcements use. Only a template can be `deleted`. */
export async function findLinks(db: Database, guildId: string, of: readonly Announcement[]): Promise<Link[]> {
  const ids = of.filter((each) => each.webhookId !== null || each.templateId !== null).map((each) => each.id);
  if (ids.length === 0) return [];
  const chosen = sql`scheduled_messages where guild_id = ${guildId} and id in ${ids}`;
  const { rows } = await db.execute<Link>(sql`
    select 'webhook' as kind, id, name, false as deleted from webhooks where id in (select webhook_id from ${chosen})
    union all
    select 'template', id, name, deleted_at is not null from templates where id in (select template_id from ${chosen})`);
  return rows;
}

/** The id is compared as a bigint, so that one too large for the column is simply not found. */
export function isAnnouncement(guildId: string, id: number): SQL {
  return sql`${announcements.guildId} = ${guildId} and ${announcements.id} = ${id}::bigint`;
}

export interface Filter {
  guildId: string;
  statuses?: readonly Status[] | undefined;
  /** With this, one in a pause that ends by itself counts as paused. */
  asOf?: Instant | undefined;
  kinds?: readonly Kind[] | undefined;
  channelId?: string | undefined;
  authorId?: string | undefined;
  templateId?: number | undefined;
  /** The start of an id, or any part of the message. */
  text?: string | undefined;
}

export interface Page<T> {
  items: T[];
  total: number;
}

/** Active ones first, by next run; then paused ones; then the ended, newest first. */
export async function listAnnouncements(
  db: Database,
  filter: Filter,
  { limit, offset = 0, sight }: { limit: number; offset?: number; sight?: Sight | undefined },
): Promise<Page<Announcement> & { hidden: number }> {
  const { status, nextRunAt, id } = announcements;
  const where = matching(filter);
  const [items, [counted]] = await db.batch([
    db
      .select(announcementColumns)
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

function matching({
  guildId,
  statuses,
  asOf,
  kinds,
  channelId,
  authorId,
  templateId,
  text,
}: Filter): SQL | undefined {
  return and(
    eq(announcements.guildId, guildId),
    statuses &&
      inArray(announcements.status, asOf && statuses.includes("paused") ? [...statuses, "active"] : statuses),
    statuses && asOf ? sql`(status <> 'active' or ${statusAt(asOf)} in ${statuses})` : undefined,
    kinds && inArray(announcements.kind, kinds),
    channelId ? eq(announcements.channelId, channelId) : undefined,
    authorId ? eq(announcements.authorId, authorId) : undefined,
    templateId ? eq(announcements.templateId, templateId) : undefined,
    text ? mentioning(text) : undefined,
  );
}

function statusAt(now: Instant): SQL {
  return sql`case when schedule -> 'pausedUntil' > to_jsonb(${now}::bigint) then 'paused' else 'active' end`;
}

function mentioning(text: string): SQL {
  const words = sql`concat_ws(' ', ${message} ->> 'content', ${message} #>> '{embeds,0,title}',
    ${message} #>> '{embeds,0,description}', ${message} #>> '{poll,question,text}',
    (select string_agg(t #>> '{}', ' ') from jsonb_path_query(${message} -> 'layout', '$.**.content') t),
    ${announcements.schedule} #>> '{rule,name}')`;
  return sql`(starts_with(${announcements.id}::text, ${text.replace(/^#/, "")})
    or strpos(lower(${words}), lower(${text})) > 0)`;
}
