// Steps and notices are chores: claimed and retried like runs, but with no order to keep.
import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { guildIsOn } from "./guild-settings.ts";
import { insertNotices, type Notice } from "./notices.ts";
import type { Claim, Scope } from "./runs/queue.ts";
import type { StepKind } from "./schema/steps.ts";
import { at, instantOf, table } from "./sql.ts";

export type ClaimedChore = {
  id: number;
  guildId: string;
  channelId: string;
  failures: number;
  failingSince: Instant | null;
  unsureSince: Instant | null;
};
export type ClaimedStep = ClaimedChore & { kind: StepKind; messageId: string };
export type ClaimedNotice = ClaimedChore & Notice & { createdAt: Instant };

export interface ChoreResult {
  id: number;
  status: "pending" | "done" | "failed";
  retryAt?: Instant;
  /** Set when the try went wrong. */
  reason?: string | undefined;
  unsureSince?: Instant | null;
}

type ChoreTable = "steps" | "notices";

export function waitingChores(name: ChoreTable, scope: Scope): SQL {
  const waiting = name === "steps" ? sql`status = 'pending'` : sql`channel_id is not null`;
  return sql`${sql.raw(name)} w where ${waiting} and ${guildIsOn("w", scope.allowedGuildIds)}`;
}

export function claimSteps(claim: Claim): SQL {
  return claimChores("steps", claim, sql`c.message_id as "messageId"`);
}

export function claimNotices(claim: Claim): SQL {
  const columns = sql`c.announcement_id as "announcementId", c.run_id::float8 as "runId", c.text,
    ${instantOf(sql`c.created_at`)} as "createdAt"`;
  return claimChores("notices", claim, columns);
}

/** Posts come first: chores get only the room that this claim's runs have left. */
function claimChores(name: ChoreTable, claim: Claim, columns: SQL): SQL {
  const taken = sql`(select count(*) from runs where status = 'pending' and claim_token = ${claim.token})`;
  return sql`
    with claimed as (
      update ${sql.raw(name)} c set claim_token = ${claim.token}, attempt_at = ${at(claim.leaseUntil)},
        unsure_since = coalesce(c.unsure_since, ${at(claim.now)})
      from (
        select id, unsure_since from ${waitingChores(name, claim)} and attempt_at <= ${at(claim.now)}
        order by id limit ${claim.limit} - ${taken}
        for update skip locked
      ) before
      where c.id = before.id
      returning c.id::float8, c.guild_id as "guildId", c.channel_id as "channelId", c.kind, c.failures,
        ${instantOf(sql`c.failing_since`)} as "failingSince",
        ${instantOf(sql`before.unsure_since`)} as "unsureSince", ${columns}
    )
    select * from claimed order by id`;
}

export function recordSteps(token: string, results: readonly ChoreResult[], now: Instant): SQL {
  const failures = sql`
    select s.guild_id, 'step' as kind, r.announcement_id, r.id as run_id, s.reason as text
    from recorded s join runs r on r.id = s.run_id where s.status = 'failed'`;
  return sql`
    with recorded as (
      update steps c set ${retryColumns(now)}, status = given.status, reason = given.reason
      from ${given(results)} where c.id = given.id and c.claim_token = ${token}
      returning c.*
    ) ${insertNotices(failures, now)}`;
}

/** Trouble that the log channel would not take waits for the next reply to a moderator instead. */
export function recordNotices(token: string, results: readonly ChoreResult[], now: Instant): SQL {
  const finished = sql`(given.status = 'done' or given.status = 'failed' and c.kind = 'change')`;
  return sql`
    with given as (select * from ${given(results)}), deleted as (
      delete from notices c using given where c.id = given.id and c.claim_token = ${token} and ${finished}
    )
    update notices c set ${retryColumns(now)}, channel_id = case when given.status = 'pending' then c.channel_id end
    from given where c.id = given.id and c.claim_token = ${token} and not ${finished}`;
}

function given(results: readonly ChoreResult[]): SQL {
  return table(
    "given",
    { id: "bigint", status: "text", retryAt: "timestamptz", reason: "text", unsureSince: "timestamptz" },
    results,
  );
}

function retryColumns(now: Instant): SQL {
  return sql`
    claim_token = null,
    attempt_at = coalesce(given.retry_at, ${at(now)}),
    unsure_since = given.unsure_since,
    failures = c.failures + (given.reason is not null)::int,
    failing_since = coalesce(c.failing_since, case when given.reason is not null then ${at(now)} end)`;
}
