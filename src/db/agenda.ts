// What the calendar reads: all that falls in a range of days, and all that needs a moderator.
import { and, count, desc, eq, inArray, isNotNull, not, or, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { type Announcement, announcementColumns, isInSight, OPEN, type Sight } from "./announcements/read.ts";
import type { Database } from "./client.ts";
import { announcements } from "./schema/announcements.ts";
import { runs } from "./schema/runs.ts";
import { templates } from "./schema/templates.ts";
import { at } from "./sql.ts";
import { type Template, templateColumns } from "./templates.ts";

export interface Scope {
  guildId: string;
  authorId: string | undefined;
  sight: Sight | undefined;
}

const { id, announcementId, channelId, dueAt, status, reason, post, ownText, templateMessageId } = runs;
const runColumns = { id, announcementId, channelId, dueAt, status, reason, post, ownText, templateMessageId };

export type PastRun = Pick<typeof runs.$inferSelect, keyof typeof runColumns>;

export interface Stretch {
  /** The first instant of each day, and last of all the first instant after the range. */
  bounds: Instant[];
  /** Where one announcement has more runs than this in a day, with one outcome, the last stands for them. */
  foldAbove: number;
  limit: number;
}

function authored({ guildId, authorId }: Scope): SQL | undefined {
  return and(eq(announcements.guildId, guildId), authorId ? eq(announcements.authorId, authorId) : undefined);
}

/** The open announcements and those with a run in the stretch, with those runs and their templates. */
export async function readStretch(
  db: Database,
  scope: Scope,
  { bounds, foldAbove, limit }: Stretch,
): Promise<{
  items: Announcement[];
  past: (PastRun & { alike: number })[];
  used: Template[];
  hidden: number;
}> {
  const inRange = sql`runs.guild_id = ${scope.guildId} and due_at >= ${at(bounds[0] ?? 0)} and due_at < ${at(bounds.at(-1) ?? 0)}`;
  const wanted = and(
    authored(scope),
    or(
      inArray(announcements.status, OPEN),
      sql`scheduled_messages.id in (select announcement_id from runs where ${inRange})`,
    ),
  );
  const shown = and(wanted, isInSight(scope.sight));
  const day = sql`width_bucket((extract(epoch from due_at) * 1000)::bigint, ${`{${bounds}}`}::bigint[])`;
  const alike = sql`partition by announcement_id, status, ${day}`;
  const ranked = sql`(
    select id as ranked_id, (count(*) over (${alike}))::int as alike, row_number() over (${alike} order by due_at desc) as place
    from runs where ${inRange} and announcement_id in (select id from scheduled_messages where ${shown})) ranked`;

  const [items, past, used, [hidden]] = await db.batch([
    db.select(announcementColumns).from(announcements).where(shown).orderBy(announcements.id).limit(limit),
    db
      .select({ ...runColumns, alike: sql<number>`alike` })
      .from(runs)
      .innerJoin(ranked, sql`ranked_id = runs.id and (alike <= ${foldAbove} or place = 1)`)
      .limit(limit),
    db
      .select(templateColumns)
      .from(templates)
      .where(sql`templates.id in (select template_id from scheduled_messages where ${shown})`),
    db
      .select({ count: count() })
      .from(announcements)
      .where(and(wanted, not(sql`(${isInSight(scope.sight)})`))),
  ]);
  return { items, past, used, hidden: hidden?.count ?? 0 };
}

/**
 * Announcements that are paused with a fault on record, and the last run of each other one if that failed or
 * is unconfirmed. Sending it again makes a later run.
 */
export async function readTroubles(
  db: Database,
  scope: Scope,
  { since, limit }: { since: Instant; limit: number },
): Promise<{ announcement: Announcement; run?: PastRun }[]> {
  const shown = and(authored(scope), isInSight(scope.sight));
  const isHeld = and(eq(announcements.status, "paused"), isNotNull(announcements.trouble));
  const [held, unsent] = await db.batch([
    db
      .select(announcementColumns)
      .from(announcements)
      .where(and(shown, isHeld))
      .orderBy(announcements.id)
      .limit(limit),
    db
      .select({ announcement: announcementColumns, run: runColumns })
      .from(runs)
      .innerJoin(announcements, eq(announcements.id, runs.announcementId))
      .where(
        sql`runs.guild_id = ${scope.guildId} and runs.due_at >= ${at(since)} and runs.status in ('failed', 'unconfirmed')
          and scheduled_messages.id in (
            select id from scheduled_messages where ${shown} and status <> 'cancelled' and not (${isHeld}))
          and not exists (
            select from runs later where later.announcement_id = runs.announcement_id and later.id > runs.id
              and later.status in ('pending', 'sent', 'failed', 'unconfirmed'))`,
      )
      .orderBy(desc(runs.dueAt))
      .limit(limit),
  ]);
  return [...held.map((announcement) => ({ announcement })), ...unsent];
}
