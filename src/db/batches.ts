// The Dispatcher's requests to Postgres. Each is one transaction and one subrequest, whatever its size.
import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import {
  type ChoreResult,
  type ClaimedNotice,
  type ClaimedStep,
  claimNotices,
  claimSteps,
  recordNotices,
  recordSteps,
  waitingChores,
} from "./chores.ts";
import type { Database } from "./client.ts";
import { guildIsOn } from "./guild-settings.ts";
import { moveReminders } from "./reminders.ts";
import {
  type Advance,
  advanceAnnouncements,
  type DueAnnouncement,
  dueAnnouncements,
} from "./runs/advance.ts";
import { beginRuns, type ClaimedRun, type LostClaim, leaseRuns, releaseRuns } from "./runs/claim.ts";
import { type Claim, runQueue, type Scope } from "./runs/queue.ts";
import { lockClaimed, type RunResult, recordRuns } from "./runs/record.ts";
import { instantOf } from "./sql.ts";

export interface Batch {
  runs: ClaimedRun[];
  steps: ClaimedStep[];
  notices: ClaimedNotice[];
}

export interface BatchResults {
  token: string;
  runs: RunResult[];
  steps: ChoreResult[];
  notices: ChoreResult[];
}

export type Outlook = {
  /** When there is next something to do: a run, a retry, a step or a notice. */
  workAt: Instant | null;
  /** The due time of the first run that has not settled, which is in the past during a backlog. */
  dueAt: Instant | null;
};

export interface Survey extends Outlook {
  due: DueAnnouncement[];
}

const NO_WORK: Outlook = { workAt: null, dueAt: null };
const nothing = sql`select`;

export async function claimBatch(db: Database, advances: readonly Advance[], claim: Claim): Promise<Batch> {
  const [, , runs, steps, notices] = await db.batch([
    db.execute(advances.length > 0 ? advanceAnnouncements(advances, claim.now) : nothing),
    db.execute(leaseRuns(claim)),
    db.execute<ClaimedRun>(beginRuns(claim)),
    db.execute<ClaimedStep>(claimSteps(claim)),
    db.execute<ClaimedNotice>(claimNotices(claim)),
  ]);
  return { runs: runs.rows, steps: steps.rows, notices: notices.rows };
}

/** It surveys too, which saves the next batch of a burst a request. */
export async function recordBatch(db: Database, results: BatchResults, scope: Scope): Promise<Survey> {
  const { token, runs, steps, notices } = results;
  const moves = runs.flatMap(({ move }) => move ?? []);
  const [, , , , , { rows }, due] = await db.batch([
    db.execute(lockClaimed(token)),
    // Before the runs, so that a reminder that has moved is not taken to have had its last.
    db.execute(moves.length > 0 ? moveReminders(moves, scope.now) : nothing),
    db.execute(runs.length > 0 ? recordRuns(token, runs, scope.now) : nothing),
    db.execute(steps.length > 0 ? recordSteps(token, steps, scope.now) : nothing),
    db.execute(notices.length > 0 ? recordNotices(token, notices, scope.now) : nothing),
    db.execute<Outlook>(outlook(scope)),
    db.execute<DueAnnouncement>(dueAnnouncements(scope)),
  ]);
  return { ...(rows[0] ?? NO_WORK), due: due.rows };
}

export async function survey(db: Database, scope: Scope, lost?: LostClaim | null): Promise<Survey> {
  const [, { rows }, due] = await db.batch([
    db.execute(lost ? releaseRuns(lost) : nothing),
    db.execute<Outlook>(outlook(scope)),
    db.execute<DueAnnouncement>(dueAnnouncements(scope)),
  ]);
  return { ...(rows[0] ?? NO_WORK), due: due.rows };
}

function outlook(scope: Scope): SQL {
  const firstChore = (name: "steps" | "notices"): SQL =>
    sql`(select attempt_at from ${waitingChores(name, scope)} order by attempt_at limit 1)`;
  return sql`
    select ${instantOf(sql`least(next.at, queue.ready_at, ${firstChore("steps")}, ${firstChore("notices")})`)} as "workAt",
      ${instantOf(sql`least(next.at, queue.due_at)`)} as "dueAt"
    from (select min(ready_at) as ready_at, min(due_at) as due_at from (${runQueue(scope)}) q) queue
    left join (
      select next_run_at as at from scheduled_messages a
      where status = 'active' and next_run_at is not null and ${guildIsOn("a", scope.allowedGuildIds)}
      order by next_run_at limit 1
    ) next on true`;
}
