// The Dispatcher's requests to Postgres. Each is one transaction and one subrequest, whatever its size.

import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Database } from "./client.ts";
import {
  type ClaimedNotice,
  type ClaimedStep,
  claimNotices,
  claimSteps,
  type FollowUpResult,
  recordNotices,
  recordSteps,
  waitingFollowUps,
} from "./follow-ups.ts";
import { guildIsOn } from "./guild-settings.ts";
import { recordHoldups } from "./holdups.ts";
import { hasId, lockAnnouncements } from "./locks.ts";
import { moveReminders } from "./reminders.ts";
import {
  type Advance,
  advanceAnnouncements,
  type DueAnnouncement,
  dueAnnouncements,
} from "./runs/advance.ts";
import { beginRuns, type ClaimedRun, type LostClaim, leaseRuns, releaseRuns } from "./runs/claim.ts";
import { type Claim, type Claimed, runQueue, type Scope } from "./runs/queue.ts";
import { lockAnnouncementsOf, type RunResult, recordRuns } from "./runs/record.ts";
import { instantOf } from "./sql.ts";
import { keepTime, passIds, SEEN_COLUMNS, type Seen } from "./timeline.ts";

export interface Batch {
  runs: ClaimedRun[];
  steps: ClaimedStep[];
  notices: ClaimedNotice[];
}

export interface BatchResults {
  token: string;
  runs: RunResult[];
  steps: FollowUpResult[];
  notices: FollowUpResult[];
}

export type Outlook = Seen & {
  /** The log channels of the servers that post soonest, each with when. During an outage there is no asking. */
  watched: { channelId: string; dueAt: Instant }[];
  /** When there is next something to do: a run, a retry, a step or a notice. */
  workAt: Instant | null;
  /** The due time of the first run that has not settled, which is in the past during a backlog. */
  dueAt: Instant | null;
  /** The same, but a wait that Discord asked for counts from its end, since nothing is wrong until then. */
  owedAt: Instant | null;
};

export interface Survey extends Outlook {
  due: DueAnnouncement[];
}

export const NO_WORK: Outlook = {
  workAt: null,
  dueAt: null,
  owedAt: null,
  watched: [],
  beat: 0,
  lastIds: {},
};
/** The Dispatcher stores them whole at each turn. */
const MAX_WATCHED = 200;
const nothing = sql`select`;

/** With the outlook as the claim leaves it, which says when there is work beside what it took. */
export async function claimBatch(
  db: Database,
  advances: readonly Advance[],
  claim: Claim,
): Promise<Batch & { outlook: Outlook }> {
  const { beat, lastIds } = claim.seen ?? NO_WORK;
  const [, , , , , runs, steps, notices, { rows }] = await db.batch([
    db.execute(passIds(lastIds)),
    db.execute(claim.seen ? keepTime(beat, claim.now) : nothing),
    db.execute(advances.length > 0 ? lockAnnouncements(hasId(advances)) : nothing),
    db.execute(advances.length > 0 ? advanceAnnouncements(advances, claim.now) : nothing),
    db.execute(leaseRuns(claim)),
    db.execute<ClaimedRun>(beginRuns(claim)),
    db.execute<ClaimedStep>(claimSteps(claim)),
    db.execute<ClaimedNotice>(claimNotices(claim)),
    db.execute<Outlook>(outlook(claim)),
  ]);
  return { runs: runs.rows, steps: steps.rows, notices: notices.rows, outlook: rows[0] ?? NO_WORK };
}

/** Records what has finished, undoes a lost claim, and then says what there is to do. */
export async function survey(
  db: Database,
  scope: Scope,
  finished: readonly BatchResults[] = [],
  lost: LostClaim | null = null,
): Promise<Survey> {
  const { now } = scope;
  const gather = <Result>(pick: (results: BatchResults) => Result[]): Claimed<Result>[] =>
    finished.flatMap((results) => pick(results).map((result) => ({ ...result, token: results.token })));
  const runs = gather((results) => results.runs);
  const steps = gather((results) => results.steps);
  const notices = gather((results) => results.notices);
  const moves = runs.flatMap(({ move }) => move ?? []);
  const { beat, lastIds } = scope.seen ?? NO_WORK;
  const [, , , , , , , , , { rows }, due] = await db.batch([
    db.execute(passIds(lastIds)),
    db.execute(scope.seen ? keepTime(beat, now) : nothing),
    db.execute(runs.length > 0 ? lockAnnouncementsOf(runs) : nothing),
    // Before the runs, so that a reminder that has moved is not taken to have had its last.
    db.execute(moves.length > 0 ? moveReminders(moves, now) : nothing),
    db.execute(runs.length > 0 ? recordHoldups(runs, now) : nothing),
    db.execute(runs.length > 0 ? recordRuns(runs, now) : nothing),
    db.execute(steps.length > 0 ? recordSteps(steps, now) : nothing),
    db.execute(notices.length > 0 ? recordNotices(notices, now) : nothing),
    db.execute(lost ? releaseRuns(lost) : nothing),
    db.execute<Outlook>(outlook(scope)),
    db.execute<DueAnnouncement>(dueAnnouncements(scope)),
  ]);
  return { ...(rows[0] ?? NO_WORK), due: due.rows };
}

function outlook(scope: Scope): SQL {
  const firstFollowUp = (name: "steps" | "notices"): SQL =>
    sql`(select attempt_at from ${waitingFollowUps(name, scope)} order by attempt_at limit 1)`;
  return sql`
    select ${instantOf(sql`least(next.at, queue.ready_at, ${firstFollowUp("steps")}, ${firstFollowUp("notices")})`)} as "workAt",
      ${instantOf(sql`least(next.at, queue.due_at)`)} as "dueAt",
      ${instantOf(sql`least(next.at, queue.owed_at)`)} as "owedAt", ${SEEN_COLUMNS},
      (select coalesce(jsonb_agg(w), '[]') from (
        select log_channel_id as "channelId", ${instantOf(sql`least(soonest, waiting)`)} as "dueAt"
        from guild_settings s
        left join (select guild_id, min(due_at) as waiting from runs where status = 'pending' and claim_token is null group by 1) r using (guild_id),
        lateral (select min(next_run_at) as soonest from scheduled_messages a where a.guild_id = s.guild_id and status = 'active') a
        where log_channel_id is not null and ${guildIsOn("s", scope.allowedGuildIds)} and least(soonest, waiting) is not null
        order by 2 limit ${MAX_WATCHED}) w) as watched
    from (
      select min(ready_at) as ready_at, min(due_at) as due_at,
        min(case when is_failing then due_at else ready_at end) as owed_at
      from (${runQueue(scope)}) q
    ) queue
    left join (
      select next_run_at as at from scheduled_messages a
      where status = 'active' and next_run_at is not null and ${guildIsOn("a", scope.allowedGuildIds)}
      order by next_run_at limit 1
    ) next on true`;
}
