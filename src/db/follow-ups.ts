// Steps and notices are follow-ups: claimed and retried like runs, but one that fails holds up no other.

import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { guildIsAllowed, guildIsOn } from "./guild-settings.ts";
import { insertNotices, type Notice } from "./notices.ts";
import type { Claim, Claimed, Scope } from "./runs/queue.ts";
import type { StepDetail, StepKind } from "./schema/steps.ts";
import { at, instantOf, table } from "./sql.ts";

export type ClaimedFollowUp = {
  id: number;
  guildId: string;
  channelId: string;
  failures: number;
  failingSince: Instant | null;
  unsureSince: Instant | null;
};
export type ClaimedStep = ClaimedFollowUp & {
  kind: StepKind;
  messageId: string;
  expiresAt: Instant | null;
  detail: StepDetail | null;
  announcement: { id: number; authorId: string };
};
export type ClaimedNotice = ClaimedFollowUp & Notice & { createdAt: Instant };

export interface FollowUpResult {
  id: number;
  status: "pending" | "done" | "failed";
  retryAt?: Instant;
  /** Set when the try went wrong. */
  reason?: string | undefined;
  unsureSince?: Instant | null;
  /** What a step has left to do. */
  detail?: StepDetail;
}

type FollowUpTable = "steps" | "notices";

export function waitingFollowUps(name: FollowUpTable, scope: Scope): SQL {
  const waiting = name === "steps" ? sql`status = 'pending'` : sql`channel_id is not null`;
  // The log goes on while a server is off.
  const isOn = name === "steps" ? guildIsOn : guildIsAllowed;
  return sql`${sql.raw(name)} w where ${waiting} and ${isOn("w", scope.allowedGuildIds)}`;
}

/**
 * A repeat can ask for steps faster than Discord allows them, so they expire. Publishing is counted by the hour,
 * and gets two. A deletion is wanted however late, and Discord allows as many as it does posts.
 */
export function claimSteps(claim: Claim): SQL {
  const expiresAt = sql`(select settled_at + case c.kind when 'publish' then interval '2 hours' else '1 day' end
    from runs where id = c.run_id and c.kind not in ('delete', 'replace'))`;
  const announcement = sql`(select jsonb_build_object('id', a.id, 'authorId', a.author_id)
    from runs r join scheduled_messages a on a.id = r.announcement_id where r.id = c.run_id)`;
  return claimFollowUps(
    "steps",
    claim,
    sql`c.message_id as "messageId", ${instantOf(expiresAt)} as "expiresAt", c.detail, ${announcement} as announcement`,
  );
}

export function claimNotices(claim: Claim): SQL {
  const columns = sql`c.announcement_id as "announcementId", c.run_id::float8 as "runId", c.text,
    ${instantOf(sql`c.created_at`)} as "createdAt"`;
  return claimFollowUps("notices", claim, columns);
}

/** Posts come first: follow-ups get only the room that this claim's runs have left. Servers take turns. */
function claimFollowUps(name: FollowUpTable, claim: Claim, columns: SQL): SQL {
  const taken = sql`(select count(*) from runs where status = 'pending' and claim_token = ${claim.token})`;
  const ready = sql`${waitingFollowUps(name, claim)} and attempt_at <= ${at(claim.now)}`;
  return sql`
    with chosen as (
      select id from ${ready} order by row_number() over (partition by guild_id order by id), id
      limit ${claim.limit} - ${taken}
    ), claimed as (
      update ${sql.raw(name)} c set claim_token = ${claim.token}, attempt_at = ${at(claim.leaseUntil)},
        unsure_since = coalesce(c.unsure_since, ${at(claim.now)})
      from (
        select id, unsure_since from ${ready} and id = any(array(select id from chosen)) for update skip locked
      ) before
      where c.id = before.id
      returning c.id::float8, c.guild_id as "guildId", c.channel_id as "channelId", c.kind, c.failures,
        ${instantOf(sql`c.failing_since`)} as "failingSince",
        ${instantOf(sql`before.unsure_since`)} as "unsureSince", ${columns}
    )
    select * from claimed order by row_number() over (partition by "guildId" order by id), id`;
}

/** The same failure of an announcement's steps is reported once a day, however often it posts. */
export function recordSteps(results: readonly Claimed<FollowUpResult>[], now: Instant): SQL {
  const failures = sql`
    select distinct on (r.announcement_id, s.reason)
      s.guild_id, 'step' as kind, r.announcement_id, r.id as run_id, s.reason as text
    from recorded s join runs r on r.id = s.run_id
    where s.status = 'failed' and not exists (
      select from runs o join steps e on e.run_id = o.id
      where o.announcement_id = r.announcement_id and e.status = 'failed' and e.reason = s.reason
        and e.attempt_at >= date_trunc('day', ${at(now)}, 'UTC'))`;
  return sql`
    with recorded as (
      update steps c set ${retryColumns(now)}, status = given.status, reason = given.reason,
        detail = coalesce(given.detail, c.detail)
      from ${given(results)} where c.id = given.id and c.claim_token = given.token
      returning c.*
    ) ${insertNotices(failures, now)}`;
}

/** Trouble that the log channel would not take waits for the next reply to a moderator instead. */
export function recordNotices(results: readonly Claimed<FollowUpResult>[], now: Instant): SQL {
  const finished = sql`(given.status = 'done' or given.status = 'failed' and c.kind = 'change')`;
  return sql`
    with given as (select * from ${given(results)}), deleted as (
      delete from notices c using given where c.id = given.id and c.claim_token = given.token and ${finished}
    )
    update notices c set ${retryColumns(now)}, channel_id = case when given.status = 'pending' then c.channel_id end
    from given where c.id = given.id and c.claim_token = given.token and not ${finished}`;
}

function given(results: readonly Claimed<FollowUpResult>[]): SQL {
  return table(
    "given",
    {
      id: "bigint",
      token: "text",
      status: "text",
      retryAt: "timestamptz",
      reason: "text",
      unsureSince: "timestamptz",
      detail: "jsonb",
    },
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
