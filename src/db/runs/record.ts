import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { EventFacts } from "../../message/variables.ts";
import { lockAnnouncements } from "../locks.ts";
import { insertNotices } from "../notices.ts";
import type { Move } from "../reminders.ts";
import type { PostRef } from "../schema/announcements.ts";
import type { RunStatus } from "../schema/runs.ts";
import type { StepDetail, StepKind } from "../schema/steps.ts";
import { at, table } from "../sql.ts";
import type { Claimed } from "./queue.ts";

const FAILURES_BEFORE_PAUSE = 3;

export interface NewStep extends PostRef {
  kind: StepKind;
  detail?: StepDetail;
  at: Instant;
}

export interface RunResult {
  id: number;
  /** "pending" puts the run back in the queue. */
  status: RunStatus;
  /** When it settled or, if it is still pending, when to try again. */
  at: Instant;
  reason?: string | undefined;
  /** The reason is a fault: it is shown on the announcement, and is reported once the run has settled. */
  trouble?: boolean;
  /** The count of failures, and of how long they have lasted, starts afresh. */
  isNewTrouble?: boolean;
  /** What keeps a pending run from being posted: a fault, or a wait that Discord asked for, which ends a backoff. */
  heldBy?: string | undefined;
  /** No later run can do better, so the announcement is paused. */
  pause?: boolean;
  unsureSince?: Instant | null;
  post?: PostRef;
  steps?: NewStep[];
  /** What a reminder said of its event, for the record. */
  event?: EventFacts | undefined;
  /** Where its webhook turned out to post now. */
  webhookMovedTo?: string | undefined;
  /** For a reminder whose event turned out to have changed. */
  move?: Move | undefined;
}

export function lockAnnouncementsOf(results: readonly RunResult[]): SQL {
  const ids = sql.param(results.map(({ id }) => id));
  return lockAnnouncements(
    sql`id = any(array(select announcement_id from runs where id = any(${ids}::bigint[])))`,
  );
}

/**
 * Writes nothing for a run whose lease has passed to another claim, so it is safe to repeat.
 * An announcement ends when it is `fulfilled`, having no post left to owe, or when its `last` run settles.
 * Only a `current` run can be the last: one that the schedule made, and nobody has withdrawn.
 */
export function recordRuns(results: readonly Claimed<RunResult>[], now: Instant): SQL {
  const given = table(
    "given",
    {
      id: "bigint",
      token: "text",
      status: "text",
      at: "timestamptz",
      reason: "text",
      trouble: "boolean",
      isNewTrouble: "boolean",
      heldBy: "text",
      pause: "boolean",
      unsureSince: "timestamptz",
      post: "jsonb",
      steps: "jsonb",
      event: "jsonb",
      webhookMovedTo: "text",
    },
    results,
  );
  const reports = sql`
    select r.guild_id, case when r.paused then 'paused' else r.status end as kind,
      r.announcement_id, r.id as run_id, r.reason as text
    from verdict r where r.trouble and r.status <> 'pending'`;

  return sql`
    with recorded as (
      update runs r set
        status = given.status,
        claim_token = null,
        attempt_at = given.at,
        settled_at = case when given.status <> 'pending' then given.at end,
        reason = case when given.status <> 'pending' then given.reason
          when r.withdrawn in ('cancelled', 'missed') then r.reason
          else coalesce(given.reason, r.reason) end,
        failures = case when given.is_new_trouble then 1 when given.trouble then r.failures + 1
          when given.held_by is null then r.failures else 0 end,
        failing_since = case when given.is_new_trouble then ${at(now)}
          when given.trouble then coalesce(r.failing_since, ${at(now)}) else r.failing_since end,
        unsure_since = given.unsure_since,
        snapshot = case when given.unsure_since is not null or given.status in ('sent', 'unconfirmed')
          then r.snapshot || jsonb_strip_nulls(jsonb_build_object('event', given.event)) end,
        channel_id = coalesce(given.webhook_moved_to, r.channel_id),
        post = given.post
      from ${given}
      where r.id = given.id and r.status = 'pending' and r.claim_token = given.token
      returning r.id, r.announcement_id, r.guild_id, r.status, given.reason, r.post, given.steps,
        case when r.withdrawn is distinct from 'changed' then given.webhook_moved_to end as moved_to,
        given.trouble is true as trouble, given.pause is true as pause,
        (r.counted and r.status in ('sent', 'unconfirmed'))::int as sends,
        (r.request_key is null and r.status = 'failed')::int as failures,
        r.request_key is null and r.status <> 'pending' and coalesce(r.withdrawn, 'changed') = 'changed' as current
    ), verdict as (
      select r.*, a.webhook_id,
        a.status = 'active' and (r.pause or
          r.failures = 1 and a.failures_in_a_row + 1 >= ${FAILURES_BEFORE_PAUSE} and a.next_run_at is not null) as paused,
        a.status <> 'cancelled' and (a.send_count + r.sends >= a.max_sends or
          r.sends = 1 and a.next_run_at is null and (a.kind = 'once' or a.status = 'failed')) is true as fulfilled,
        r.current and a.status = 'active' and a.next_run_at is null as last
      from recorded r join scheduled_messages a on a.id = r.announcement_id
    ), announcements as (
      update scheduled_messages a set
        status = case when r.paused then 'paused'
          when r.fulfilled then 'completed'
          when not r.last then a.status
          when r.trouble and (a.kind = 'once' or a.send_count + r.sends = 0) then 'failed'
          else 'completed' end,
        next_run_at = case when not r.fulfilled then a.next_run_at end,
        send_count = a.send_count + r.sends,
        failures_in_a_row = case when r.status = 'sent' then 0 else a.failures_in_a_row + r.failures end,
        trouble = case when r.trouble then r.reason when r.status <> 'sent' then a.trouble end,
        channel_id = coalesce(r.moved_to, a.channel_id),
        last_post = coalesce(r.post, a.last_post),
        updated_at = ${at(now)}
      from verdict r where a.id = r.announcement_id and (r.trouble or r.status <> 'pending')
    ), moved as (
      update webhooks w set channel_id = r.moved_to from verdict r where w.id = r.webhook_id and r.moved_to is not null
    ), overtaken as (
      -- A step that is still being tried must not pin a post that the next has unpinned, or touch one that it has replaced.
      delete from steps old using recorded r, jsonb_to_recordset(r.steps) as s(kind text, "messageId" text)
      where old.status = 'pending' and old.message_id = s."messageId"
        and (s.kind = 'unpin' and old.kind = 'pin' or s.kind = 'replace' and old.kind in ('pin', 'react', 'thread', 'publish'))
    ), steps as (
      insert into steps (run_id, guild_id, kind, channel_id, message_id, detail, attempt_at)
      select r.id, r.guild_id, s.kind, s."channelId", s."messageId", s.detail, to_timestamp(s.at / 1000)
      from recorded r, jsonb_to_recordset(r.steps)
        as s(kind text, "channelId" text, "messageId" text, detail jsonb, at float8)
    ) ${insertNotices(reports, now)}`;
}
