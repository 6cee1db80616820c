// What the agenda reads: only as much of each announcement as its posts in a range of days need.

import type { SQL } from "drizzle-orm";
import { and, desc, eq, inArray, isNotNull, or, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { textMessage } from "../message/message.ts";
import type { PostOptions } from "../message/post-options.ts";
import type { Schedule } from "../time/schedule/schedule.ts";
import { OPEN, shownMessage } from "./announcements/filter.ts";
import type { Announcement } from "./announcements/read.ts";
import { announcementColumns } from "./announcements/read.ts";
import type { Sight } from "./announcements/sight.ts";
import { isInSight, isRunInSight } from "./announcements/sight.ts";
import type { Database } from "./client.ts";
import type { Rotation } from "./rotations.ts";
import { isPool, messageIdsOf, rotationOf } from "./rotations.ts";
import type { Run } from "./runs/history.ts";
import { sentAgainColumn } from "./runs/history.ts";
import { announcements } from "./schema/announcements.ts";
import { runs } from "./schema/runs.ts";
import { at, firstWords } from "./sql.ts";

export interface AgendaScope {
  guildId: string;
  authorId: string | undefined;
  sight: Sight | undefined;
}

/** An announcement whose message is cut down to its first words, and whose exceptions are those that bear on the range. */
export type Brief = Pick<Announcement, keyof ReturnType<typeof briefColumns>>;

const { id, announcementId, channelId, dueAt, status, reason, post, ownText } = runs;
const runColumns = {
  id,
  announcementId,
  channelId,
  dueAt,
  status,
  reason,
  post,
  ownText,
  isSentAgain: sentAgainColumn,
  // A run that never went out has no record, and nor has one from before records were kept.
  words: sql<
    string | null
  >`case when snapshot is not null then ${firstWords(sql`snapshot -> 'message'`)} end`,
  count: sql<number | null>`snapshot -> 'count'`,
  entry: sql<number | null>`case when snapshot is not null then snapshot -> 'entry' else (
    select to_jsonb(array_position(${messageIdsOf("a")}, runs.template_message_id))
    from scheduled_messages a where a.id = runs.announcement_id and runs.template_message_id is not null) end`,
};
export type PastRun = Pick<
  Run,
  "id" | "announcementId" | "channelId" | "dueAt" | "status" | "reason" | "post" | "ownText" | "isSentAgain"
> & { words: string | null; count: number | null; entry: number | null };

export interface Trouble {
  announcement: Brief;
  run?: PastRun;
}

export interface Stretch {
  /** The first instant of each day, and last of all the first instant after the range. */
  bounds: Instant[];
  /** Where one announcement has more runs than this in a day, with one outcome, the last stands for them. */
  foldAbove: number;
  limit: number;
  /** Whether to read the runs. */
  past: boolean;
  /** Whether to read the active announcements whose next post comes after the range. */
  others: boolean;
}

/** An earlier exception matters only where it changes how many posts, or turns, come before the range. */
function briefColumns(from: Instant, to: Instant) {
  const [start, end] = [from, to].map((each) => sql`to_jsonb(${each}::bigint)`);
  const all = announcementColumns;
  return {
    id: all.id,
    guildId: all.guildId,
    revision: all.revision,
    status: all.status,
    kind: all.kind,
    channelId: all.channelId,
    templateId: all.templateId,
    nextRunAt: all.nextRunAt,
    maxSends: all.maxSends,
    sendCount: all.sendCount,
    trouble: all.trouble,
    underWay: all.underWay,
    language: all.language,
    options: sql<PostOptions>`case when ${isPool("scheduled_messages")} then '{"loop": false}' else '{}' end::jsonb`,
    message: firstWords(shownMessage).mapWith((words: string) => textMessage(words)),
    rotation: sql<Rotation | null>`case when coalesce(next_run_at < ${at(to)}, true) then ${rotationOf("scheduled_messages")} end`,
    schedule: sql<Schedule>`case when jsonb_typeof(schedule -> 'exceptions') = 'array' then jsonb_set(schedule, '{exceptions}', (
      select coalesce(jsonb_agg(case when e ? 'text' and (due < ${start} or due >= ${end}) then e || '{"text": ""}' else e end), '[]')
      from jsonb_array_elements(schedule -> 'exceptions') e, coalesce(nullif(e -> 'to', 'null'), e -> 'movedTo', e -> 'from') due
      where least(e -> 'from', due) < ${end} and (due >= ${start} or e -> 'to' <> e -> 'from' or template_id is not null)
    )) else schedule end`,
  };
}

function authored({ guildId, authorId }: AgendaScope): SQL | undefined {
  return and(eq(announcements.guildId, guildId), authorId ? eq(announcements.authorId, authorId) : undefined);
}

/** The open announcements and those with a run in the stretch, with those runs. */
export async function readStretch(
  db: Database,
  scope: AgendaScope,
  { bounds, foldAbove, limit, past, others }: Stretch,
): Promise<{ items: Brief[]; past: (PastRun & { alike: number })[]; hidden: number; open: number }> {
  const [from = 0, to = 0] = [bounds[0], bounds.at(-1)];
  const inRange = past
    ? sql`runs.guild_id = ${scope.guildId} and due_at >= ${at(from)} and due_at < ${at(to)}`
    : sql`false`;
  const isOpen = inArray(announcements.status, past ? OPEN : ["active"]);
  const hasRun = sql`scheduled_messages.id in (select announcement_id from runs where ${inRange})`;
  // A pause that ends by itself is shown with the posts that it holds back.
  const isNear = sql`(${others} or status = 'paused' or next_run_at < ${at(to)} or schedule ?| '{pausedUntil,breaks}')`;
  const isShown = isInSight(scope.sight);
  const day = sql`width_bucket((extract(epoch from due_at) * 1000)::bigint, ${`{${bounds}}`}::bigint[])`;
  const alike = sql`partition by announcement_id, status, ${day}`;
  const ranked = sql`(
    select id as ranked_id, (count(*) over (${alike}))::int as alike, row_number() over (${alike} order by due_at desc) as place
    from runs where ${inRange} and ${isRunInSight(scope.sight)}
      and announcement_id in (select id from scheduled_messages where ${authored(scope)})) ranked`;

  const [items, pastRuns, [counts]] = await db.batch([
    db
      .select(briefColumns(from, to))
      .from(announcements)
      .where(and(authored(scope), isShown, or(and(isOpen, isNear), hasRun)))
      .orderBy(announcements.id)
      .limit(limit),
    db
      .select({ ...runColumns, alike: sql<number>`alike` })
      .from(runs)
      .innerJoin(ranked, sql`ranked_id = runs.id and (alike <= ${foldAbove} or place = 1)`)
      .limit(limit),
    db
      .select({
        hidden: sql<number>`count(*) filter (where not (${isShown}))::int`,
        open: sql<number>`count(*) filter (where ${isShown} and ${isOpen})::int`,
      })
      .from(announcements)
      .where(and(authored(scope), or(isOpen, hasRun))),
  ]);
  return { items, past: pastRuns, hidden: 0, open: 0, ...counts };
}

/**
 * Announcements that are paused with a fault on record, and the last run of each other one if that failed or
 * is unconfirmed. Sending it again makes a later run.
 */
export async function readTroubles(
  db: Database,
  scope: AgendaScope,
  { since, limit }: { since: Instant; limit: number },
): Promise<Trouble[]> {
  const shown = and(authored(scope), isInSight(scope.sight));
  const columns = briefColumns(0, 0);
  const isHeld = and(eq(announcements.status, "paused"), isNotNull(announcements.trouble));
  const [held, unsent] = await db.batch([
    db.select(columns).from(announcements).where(and(shown, isHeld)).orderBy(announcements.id).limit(limit),
    db
      .select({ announcement: columns, run: runColumns })
      .from(runs)
      .innerJoin(announcements, eq(announcements.id, runs.announcementId))
      .where(
        sql`runs.guild_id = ${scope.guildId} and runs.due_at >= ${at(since)} and runs.status in ('failed', 'unconfirmed')
          and scheduled_messages.id in (
            select id from scheduled_messages where ${shown} and status <> 'cancelled' and not (${isHeld}))
          and ${isRunInSight(scope.sight)} and not exists (
            select from runs later where later.announcement_id = runs.announcement_id and later.id > runs.id and later.due_at >= runs.due_at
              and later.status in ('pending', 'sent', 'failed', 'unconfirmed'))`,
      )
      .orderBy(desc(runs.dueAt))
      .limit(limit),
  ]);
  return [...held.map((announcement) => ({ announcement })), ...unsent];
}
