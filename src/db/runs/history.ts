import { and, desc, eq, getTableColumns, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Sight } from "../announcements/read.ts";
import { isInSight } from "../announcements/read.ts";
import type { Database } from "../client.ts";
import { logChange } from "../notices.ts";
import { runs } from "../schema/runs.ts";
import type { steps } from "../schema/steps.ts";
import { at } from "../sql.ts";

type Step = Pick<typeof steps.$inferSelect, "kind" | "status" | "reason">;

export type Run = Omit<typeof runs.$inferSelect, "snapshot"> & { steps: Step[] };

const { snapshot: _, ...ownColumns } = getTableColumns(runs);
const columns = {
  ...ownColumns,
  steps: sql<Step[]>`(
    select coalesce(jsonb_agg(jsonb_build_object('kind', s.kind, 'status', s.status, 'reason', s.reason) order by s.id), '[]')
    from steps s where s.run_id = runs.id)`,
};

/** Newest first. */
export function listRuns(
  db: Database,
  {
    guildId,
    announcementId,
    sight,
  }: { guildId: string; announcementId?: number | undefined; sight?: Sight | undefined },
  { limit, offset = 0, until }: { limit: number; offset?: number; until?: Instant },
): Promise<Run[]> {
  return db
    .select(columns)
    .from(runs)
    .where(
      and(
        eq(runs.guildId, guildId),
        announcementId ? eq(runs.announcementId, announcementId) : undefined,
        until === undefined ? undefined : sql`due_at <= ${at(until)}`,
        sight &&
          sql`exists (select from scheduled_messages where id = runs.announcement_id and ${isInSight(sight)})`,
      ),
    )
    .orderBy(desc(runs.dueAt), desc(runs.id))
    .limit(limit)
    .offset(offset);
}

export async function findRun(db: Database, guildId: string, id: number): Promise<Run | undefined> {
  const [run] = await db
    .select(columns)
    .from(runs)
    .where(and(eq(runs.guildId, guildId), eq(runs.id, id)));
  return run;
}

export async function findRunOfPost(
  db: Database,
  guildId: string,
  messageId: string,
): Promise<Run | undefined> {
  const [run] = await db
    .select(columns)
    .from(runs)
    .where(and(eq(runs.guildId, guildId), sql`post ->> 'messageId' = ${messageId}`));
  return run;
}

/** Notes in the history, and in the log channel, what was done to a post that is out. */
export async function recordMend(
  db: Database,
  run: Run,
  note: { reason: string; logText: string; isDeleted: boolean; now: Instant },
): Promise<void> {
  const { guildId, announcementId, id } = run;
  await db.batch([
    db
      .update(runs)
      .set({ reason: note.reason, ...(note.isDeleted && { post: null }) })
      .where(eq(runs.id, id)),
    db.execute(logChange({ guildId, announcementId, text: note.logText, now: note.now })),
  ]);
}

/** Deletes up to `limit` runs that settled before `cutoff`, with the notices nobody came to read. */
export async function pruneHistory(db: Database, cutoff: Instant, limit: number): Promise<number> {
  const { rowCount } = await db.execute(sql`
    with unread as (delete from notices where created_at < ${at(cutoff)})
    delete from runs where id = any(array(
      select id from runs r
      where settled_at < ${at(cutoff)} and not exists (select from steps s where s.run_id = r.id and s.status = 'pending')
      limit ${limit}))`);
  return rowCount;
}
