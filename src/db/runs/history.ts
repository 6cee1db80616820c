import type { SQL } from "drizzle-orm";
import { and, desc, eq, getTableColumns, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Snapshot } from "../../message/snapshot.ts";
import type { Sight } from "../announcements/sight.ts";
import { isRunInSight } from "../announcements/sight.ts";
import type { Database } from "../client.ts";
import { logChanges } from "../notices.ts";
import { type RunStatus, runs } from "../schema/runs.ts";
import type { steps } from "../schema/steps.ts";
import { at } from "../sql.ts";

type Step = Pick<typeof steps.$inferSelect, "kind" | "status" | "reason">;

export type Run = Omit<typeof runs.$inferSelect, "snapshot"> & { steps: Step[]; isSentAgain: boolean };

export type RecordedRun = Run & { snapshot: Snapshot | null };

/** The outcomes after which a run can be sent again. */
export const UNSENT: readonly RunStatus[] = ["failed", "missed", "unconfirmed"];

/** Runs from before `again_of` name the one that they stand for in their key. */
export function isSentAgain(runId: SQL): SQL {
  return sql`exists (select from runs again where again.again_of = ${runId} or again.request_key = 'again:' || ${runId})`;
}

export const sentAgainColumn = sql<boolean>`case when runs.status in ${UNSENT} then ${isSentAgain(sql`runs.id`)} else false end`;

const { snapshot: _, ...ownColumns } = getTableColumns(runs);
const columns = {
  ...ownColumns,
  isSentAgain: sentAgainColumn,
  steps: sql<Step[]>`(
    select coalesce(jsonb_agg(jsonb_build_object('kind', s.kind, 'status', s.status, 'reason', s.reason) order by s.id), '[]')
    from steps s where s.run_id = runs.id)`,
};

export interface RunScope {
  guildId: string;
  announcementId: number | undefined;
  sight: Sight | undefined;
}

function within({ guildId, announcementId, sight }: RunScope): SQL | undefined {
  return and(
    eq(runs.guildId, guildId),
    announcementId ? eq(runs.announcementId, announcementId) : undefined,
    isRunInSight(sight),
  );
}

/** Newest first. */
export function listRuns(
  db: Database,
  scope: RunScope,
  { limit, offset = 0, until }: { limit: number; offset?: number; until?: Instant },
): Promise<Run[]> {
  return db
    .select(columns)
    .from(runs)
    .where(and(within(scope), until === undefined ? undefined : sql`due_at <= ${at(until)}`))
    .orderBy(desc(runs.dueAt), desc(runs.id))
    .limit(limit)
    .offset(offset);
}

export function countListedRuns(db: Database, scope: RunScope): Promise<number> {
  return db.$count(runs, within(scope));
}

/** By its id, or by that of its post. */
export async function findRun(
  db: Database,
  guildId: string,
  which: number | string,
): Promise<RecordedRun | undefined> {
  const isIt =
    typeof which === "number"
      ? eq(runs.id, which)
      : sql`post is not null and post ->> 'messageId' = ${which}`;
  const [run] = await db
    .select({ ...columns, snapshot: runs.snapshot })
    .from(runs)
    .where(and(eq(runs.guildId, guildId), isIt));
  return run;
}

/** Its latest run that was tried or missed, or the one that was due at `dueAt`. */
export async function findLastRun(
  db: Database,
  scope: RunScope,
  dueAt?: Instant,
): Promise<RecordedRun | undefined> {
  const [run] = await db
    .select({ ...columns, snapshot: runs.snapshot })
    .from(runs)
    .where(and(within(scope), dueAt ? eq(runs.dueAt, dueAt) : sql`status not in ('skipped', 'cancelled')`))
    .orderBy(desc(runs.dueAt), desc(runs.id))
    .limit(1);
  return run;
}

/** Takes or ends the right to mend a post, which one request has at a time. False if another has it. */
export async function leaseRun(
  db: Database,
  { id }: Run,
  now: Instant,
  until: Instant | null,
): Promise<boolean> {
  const { rowCount } = await db.execute(sql`
    update runs set claim_token = ${until && "mending"}, attempt_at = ${at(until ?? now)}
    where id = ${id} and (${until === null} or claim_token is null or attempt_at <= ${at(now)})`);
  return rowCount > 0;
}

/** Notes in the history, and in the log channel, what was done to a post that is out. */
export async function recordMend(
  db: Database,
  run: Run,
  note: { reason: string; logText: string; isDeleted: boolean; snapshot: Snapshot | null; now: Instant },
): Promise<void> {
  const { guildId, announcementId, id } = run;
  await db.batch([
    db
      .update(runs)
      .set({ reason: note.reason, snapshot: note.snapshot, ...(note.isDeleted && { post: null }) })
      .where(eq(runs.id, id)),
    db.execute(logChanges(guildId, [{ announcementId, text: note.logText }], note.now)),
  ]);
}

/** Deletes up to `limit` runs that settled before `cutoff`, with the receipts and the notices nobody came to read. */
export async function pruneHistory(db: Database, cutoff: Instant, limit: number): Promise<number> {
  const { rowCount } = await db.execute(sql`
    with unread as (delete from notices where created_at < ${at(cutoff)}),
    expired as (delete from receipts where created_at < ${at(cutoff)})
    delete from runs where id = any(array(
      select id from runs r
      where settled_at < ${at(cutoff)} and not exists (select from steps s where s.run_id = r.id and s.status = 'pending')
      limit ${limit}))`);
  return rowCount;
}
