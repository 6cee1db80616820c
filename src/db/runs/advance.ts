import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../announcements/read.ts";
import { guildIsOn } from "../guild-settings.ts";
import { insertNotices } from "../notices.ts";
import { isPool, messageIdsOf, rotationOf, usedMessages } from "../rotations.ts";
import type { NoticeKind } from "../schema/notices.ts";
import { at, instantOf, table } from "../sql.ts";
import { DOUBT_SETTLED, DOUBT_UNTIL } from "../timeline.ts";
import type { Scope } from "./queue.ts";
import { withdrawRuns } from "./withdraw.ts";

/** More than a batch, so that a claim has servers and channels to choose from. */
export const DUE_AT_ONCE = 100;

export type DueAnnouncement = Pick<
  Announcement,
  "id" | "guildId" | "revision" | "channelId" | "sendCount" | "rotation"
> & {
  dueAt: Instant;
  /** As stored, which may be unreadable. */
  schedule: unknown;
  isPool: boolean;
  /** Its run may have been made in a time that a restore has undone. */
  isDoubted: boolean | null;
  /** Its template's, in order. */
  messageIds: number[];
  /** The ids that it had used at its last turn, which leaves out what has been sent by hand since. */
  seenAtLastTurn: number[];
};

/** Servers take turns, so that one server's backlog cannot crowd out another's only post. */
export function dueAnnouncements(scope: Scope): SQL {
  return sql`
    select a.id, a.guild_id as "guildId", a.revision, ${instantOf(sql`a.next_run_at`)} as "dueAt", a.schedule,
      a.channel_id as "channelId", a.send_count as "sendCount", ${rotationOf("a")} as rotation, ${isPool("a")} as "isPool",
      ${messageIdsOf("a")} as "messageIds", a.rotation_seen as "seenAtLastTurn", a.next_run_at <= ${DOUBT_UNTIL} as "isDoubted"
    from (
      select id from scheduled_messages d
      where status = 'active' and next_run_at <= ${at(scope.now)} and ${guildIsOn("d", scope.allowedGuildIds)}
      order by row_number() over (partition by guild_id order by next_run_at, id), next_run_at, id
      limit ${DUE_AT_ONCE}
    ) due join scheduled_messages a using (id)`;
}

export interface Advance {
  id: number;
  /** The revision and next run that were read. If either has changed since, nothing happens. */
  revision: number;
  dueAt: Instant;
  /** Set instead of all the rest when the schedule cannot be read. */
  trouble?: string;
  /** The run to create, unless a pool has nothing to post. The `missedCount` runs from `dueAt` up to it are recorded as missed. */
  runAt?: Instant;
  missedCount?: number;
  /** Its post is looked for first. With "only", a later one is due too, so it is not made. */
  look?: "first" | "only";
  nextRunAt?: Instant | undefined;
  /** Its next run falls in a pause with no end. */
  pauses?: boolean;
  ownText?: string | undefined;
  templateMessageId?: number | undefined;
  rotationSeen?: number[] | undefined;
  noticeKind?: NoticeKind;
  noticeText?: string;
}

/** Creates each run and moves its schedule on, atomically. A run still waiting gives way to the new one. Lock them first. */
export function advanceAnnouncements(advances: readonly Advance[], now: Instant): SQL {
  const given = table(
    "given",
    {
      id: "int",
      revision: "int",
      dueAt: "timestamptz",
      trouble: "text",
      runAt: "timestamptz",
      missedCount: "int",
      look: "text",
      nextRunAt: "timestamptz",
      pauses: "boolean",
      ownText: "text",
      templateMessageId: "int",
      rotationSeen: "int[]",
      noticeKind: "text",
      noticeText: "text",
    },
    advances,
  );

  const reason = "The next run fell due before this one could be posted.";
  const overtaken = withdrawRuns(
    sql`select id from advanced where run_at is not null or trouble is not null`,
    { as: "missed", reason, scheduledOnly: true },
    now,
  );
  const reports = sql`
    select guild_id, 'paused' as kind, id as announcement_id, null::bigint as run_id, trouble as text
    from advanced where trouble is not null
    union all
    select guild_id, notice_kind, id, null, notice_text from advanced where notice_kind is not null`;

  return sql`
    with advanced as (
      update scheduled_messages a set
        next_run_at = given.next_run_at,
        rotation_seen = coalesce(given.rotation_seen, a.rotation_seen),
        -- Recording its last run ends an announcement, and a pool that is waiting has none.
        status = case when given.trouble is not null or given.pauses then 'paused'
          when given.run_at is null and given.next_run_at is null then 'completed' else a.status end,
        trouble = coalesce(given.trouble, a.trouble)
      from ${given}
      where a.id = given.id
        and a.revision = given.revision and a.next_run_at = given.due_at and a.status = 'active'
        -- Someone has sent that message of its pool by hand since the survey.
        and not (${isPool("a")} and coalesce(given.template_message_id = any(${usedMessages("a")}), false))
      returning a.guild_id, a.channel_id, given.*
    ), overtaken as (${overtaken}
    ), missed as (
      insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, status, stands_for, reason)
      select id, guild_id, channel_id, due_at, due_at, ${at(now)}, 'missed', missed_count,
        'Bellman was down or switched off, so only the latest run was posted.'
      from advanced where missed_count > 0
      on conflict do nothing
    ), created as (
      insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, template_message_id, own_text, unsure_since, withdrawn, reason)
      select id, guild_id, channel_id, run_at, case when look is null then run_at else ${DOUBT_SETTLED} end,
        template_message_id, own_text, case when look is not null then run_at end,
        case when look = 'only' then 'missed' end, case when look = 'only' then ${reason} end
      from advanced where run_at is not null
      on conflict do nothing
    ) ${insertNotices(reports, now)}`;
}
