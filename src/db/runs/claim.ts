import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import { textMessage } from "../../message/message.ts";
import type { Reminder } from "../reminders.ts";
import { IN_ORDER, messageIdsOf } from "../rotations.ts";
import type { PostRef } from "../schema/announcements.ts";
import type { Withdrawal } from "../schema/runs.ts";
import { at, instantOf } from "../sql.ts";
import { DOUBT_SETTLED, DOUBT_UNTIL } from "../timeline.ts";
import { type Claim, IS_FRESH_EDIT, runQueue } from "./queue.ts";

/** About what Discord lets a bot post to one channel at a time. */
const PER_CHANNEL = 5;

/**
 * Takes the lease. Servers take turns, and within a server so do channels. A run that someone else has locked is
 * skipped, and so are those behind it in its channel.
 */
export function leaseRuns(claim: Claim): SQL {
  return sql`
    with chosen as (
      select id, channel_id, place from (${runQueue(claim)}) queue
      where ready_at <= ${at(claim.now)} and place <= ${PER_CHANNEL}
      order by row_number() over (partition by guild_id order by place, due_at, announcement_id, id), due_at, id
      limit ${claim.limit}
    ), locked as (
      select id from runs
      where status = 'pending' and (attempt_at <= ${at(claim.now)} or ${IS_FRESH_EDIT})
        and id = any(array(select id from chosen))
      for update skip locked
    ), ranked as (
      select id, place, row_number() over (partition by channel_id order by place) as place_among_locked
      from locked join chosen using (id)
    )
    update runs set claim_token = ${claim.token}, attempt_at = ${at(claim.leaseUntil)}
    where id = any(array(select id from ranked where place = place_among_locked))`;
}

/** A claim whose reply never came. It may have committed, but none of its runs was tried. */
export type LostClaim = Pick<Claim, "token" | "now">;

/** Ends the lease, and clears the mark that says Discord may have the post, if this claim set it. */
export function releaseRuns({ token, now }: LostClaim): SQL {
  return sql`
    update runs set claim_token = null, attempt_at = ${at(now)}, unsure_since = nullif(unsure_since, ${at(now)})
    where id in (select id from runs where status = 'pending' and claim_token = ${token} for update skip locked)`;
}

export type ClaimedRun = {
  id: number;
  announcementId: number;
  guildId: string;
  channelId: string;
  dueAt: Instant;
  /** A person asked for it, rather than the schedule. */
  requested: boolean;
  failures: number;
  failingSince: Instant | null;
  /** As it was before this claim. */
  unsureSince: Instant | null;
  /** It may have been posted in a time that a restore has undone, with another nonce or another text. */
  isDoubted: boolean | null;
  /** Set where its words may have been others: a post that the bot made by then, and that no run accounts for, may be its own. */
  straysUntil: Instant | null;
  withdrawn: Withdrawal | null;
  reason: string | null;
  /** As stored, which may be unreadable. */
  snapshot: unknown;
  /** Set when its announcement is a reminder. */
  reminder: Reminder | null;
  lateLimitMs: number | null;
  sendsUsedUp: boolean;
  lastPost: PostRef | null;
  webhook: { id: string; encryptedToken: string } | null;
  /** For a run that was claimed before: posts nearby that belong to other runs, however alike they look. */
  takenIds: string[];
};

/**
 * Reads the leased runs and marks them unsure, which they stay if the Dispatcher dies. This is a statement
 * of its own because it must see any edit that committed before `leaseRuns` had its locks. Servers take turns
 * in its rows too, since they are sent in that order.
 */
export function beginRuns({ token, now }: Claim): SQL {
  const current = sql`jsonb_build_object(
    'message', case
      when r.own_text is not null then
        coalesce(a.message, ${JSON.stringify(textMessage(""))}::jsonb) || jsonb_build_object('content', r.own_text)
      else coalesce(a.message, (
        select m.message from template_messages m where m.template_id = a.template_id
        order by m.id is not distinct from r.template_message_id desc, ${IN_ORDER} limit 1)) end,
    'options', a.options,
    'zone', a.schedule -> 'zone',
    'language', (select g.language from guild_settings g where g.guild_id = a.guild_id),
    'count', a.send_count + 1,
    'entry', case when r.template_message_id is not null then array_position(${messageIdsOf("a")}, r.template_message_id) end,
    'viaWebhook', a.webhook_id is not null)`;

  return sql`
    with begun as (
      update runs r set
        unsure_since = coalesce(r.unsure_since, ${at(now)}),
        first_claimed_at = coalesce(r.first_claimed_at, ${at(now)}),
        snapshot = case when r.unsure_since is null or r.snapshot is null then ${current} else r.snapshot end,
        channel_id = case when r.unsure_since is null then a.channel_id else r.channel_id end,
        withdrawn = case when r.unsure_since is null then nullif(r.withdrawn, 'changed') else r.withdrawn end
      from runs before, scheduled_messages a
      where r.status = 'pending' and r.claim_token = ${token} and before.id = r.id and a.id = r.announcement_id
      returning r.id::float8, r.announcement_id as "announcementId", r.guild_id as "guildId",
        r.channel_id as "channelId", ${instantOf(sql`r.due_at`)} as "dueAt", r.request_key is not null as requested,
        r.failures, ${instantOf(sql`r.failing_since`)} as "failingSince",
        ${instantOf(sql`before.unsure_since`)} as "unsureSince", before.unsure_since <= ${DOUBT_UNTIL} as "isDoubted",
        case when before.unsure_since <= ${DOUBT_UNTIL}
          and (r.withdrawn is distinct from 'missed' or (a.undo ->> 'at')::float8 > ${instantOf(sql`r.due_at`)})
          then ${instantOf(DOUBT_SETTLED)} end as "straysUntil",
        r.withdrawn, r.reason, r.snapshot,
        case when a.kind = 'reminder' then jsonb_build_object('id', a.id, 'guildId', a.guild_id, 'status', a.status,
          'schedule', a.schedule, 'nextRunAt', ${instantOf(sql`a.next_run_at`)}) end as reminder,
        a.late_limit_ms::float8 as "lateLimitMs", a.last_post as "lastPost",
        coalesce(r.request_key is null and a.send_count >= a.max_sends, false) as "sendsUsedUp",
        (select jsonb_build_object('id', w.discord_id, 'encryptedToken', w.encrypted_token)
          from webhooks w where w.id = a.webhook_id) as webhook,
        array(select o.post ->> 'messageId' from runs o
          where least(before.first_claimed_at, before.unsure_since) is not null
            and o.settled_at >= least(before.first_claimed_at, before.unsure_since) - interval '1 minute'
            and o.channel_id = r.channel_id and o.post is not null) as "takenIds"
    )
    select * from begun
    order by row_number() over (partition by "guildId" order by "dueAt", "announcementId", id), "dueAt", id`;
}
