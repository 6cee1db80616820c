import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { insertNotices } from "./notices.ts";
import type { Claimed } from "./runs/queue.ts";
import type { RunResult } from "./runs/record.ts";
import { at, table } from "./sql.ts";

/** Longer than a file is waited for, so that one lost file makes one report. */
const REPORTED_AFTER = sql`interval '20 minutes'`;
/** With no try for this long, as during a pause, the next trouble is a new one. */
const FORGOTTEN_AFTER = sql`interval '1 hour'`;

/** Reports trouble once when it lasts, and again when a post gets through. It must come before `recordRuns`. */
export function recordHoldups(results: readonly Claimed<RunResult>[], now: Instant): SQL {
  const columns = { id: "bigint", token: "text", status: "text", at: "timestamptz", heldBy: "text" } as const;
  const reports = sql`
    select guild_id, 'held' as kind, announcement_id, run_id,
      concat(held_by, ' Bellman keeps trying, and later posts in <#', channel_id, '> wait behind it.') as text
    from held where is_lasting and not was_reported
    union all
    select guild_id, 'recovered', announcement_id, run_id, concat('Its post in <#', channel_id, '> is out.')
    from ended where reported`;

  return sql`
    with tried as (
      select r.id as run_id, r.announcement_id, r.guild_id, r.channel_id, r.withdrawn,
        given.status, given.at, given.held_by
      from ${table("given", columns, results)}
      join runs r on r.id = given.id and r.status = 'pending' and r.claim_token = given.token
    ), held as (
      select t.*, start.since, t.at >= start.since + ${REPORTED_AFTER} as is_lasting, h.reported is true as was_reported
      from tried t left join holdups h using (announcement_id), lateral (
        select case when h.retry_at > ${at(now)} - ${FORGOTTEN_AFTER} then h.since else ${at(now)} end as since
      ) start
      -- A run that a moderator has just changed or stopped will not sit out its wait, so it is not held up.
      where t.held_by is not null and (t.withdrawn is null or t.withdrawn = 'missed'
        or t.withdrawn = 'changed' and t.at < ${at(now)} + ${REPORTED_AFTER})
    ), kept as (
      insert into holdups (announcement_id, since, retry_at, reported)
      select announcement_id, since, at, is_lasting or was_reported from held
      on conflict (announcement_id)
        do update set since = excluded.since, retry_at = excluded.retry_at, reported = excluded.reported
    ), ended as (
      delete from holdups h using tried t where h.announcement_id = t.announcement_id and t.status = 'sent'
      returning t.*, h.reported
    ) ${insertNotices(reports, now)}`;
}
