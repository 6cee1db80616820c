import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import { guildIsOn } from "../guild-settings.ts";
import { at } from "../sql.ts";
import type { Seen } from "../timeline.ts";

export interface Scope {
  now: Instant;
  allowedGuildIds: readonly string[];
  seen?: Seen;
}

export interface Claim extends Scope {
  token: string;
  leaseUntil: Instant;
  limit: number;
}

/** A result, with the token of the claim that it answers. */
export type Claimed<Result> = Result & { token: string };

/** A run that was edited before Discord can have had it starts afresh, in the channel that it has now. */
export const IS_FRESH_EDIT = sql`withdrawn = 'changed' and unsure_since is null`;

/**
 * The pending runs, each with its `place` in its channel and the `ready_at` when it may be claimed.
 * A run waits for those before it in its channel, which keeps posts in order; a due announcement whose run is
 * yet to be created holds its place too. It waits for any lease in its channel, so that no search meets a post
 * that is yet to be recorded. And it waits for its announcement's earlier runs, so that it sees their sends counted.
 */
export function runQueue({ now, allowedGuildIds }: Scope): SQL {
  return sql`
    select id, guild_id, channel_id, due_at, announcement_id, is_failing, row_number() over channel as place,
      greatest(max(own_ready_at) over channel, max(leased_until) over (partition by channel_id)) as ready_at
    from (
      select id, guild_id, due_at, announcement_id, failures > 0 as is_failing,
        case when ${IS_FRESH_EDIT} then (select a.channel_id from scheduled_messages a where a.id = announcement_id)
          else channel_id end as channel_id,
        case when row_number() over (partition by announcement_id order by due_at, id) > 1 then 'infinity'
          when ${IS_FRESH_EDIT} then least(attempt_at, ${at(now)}) else attempt_at end as own_ready_at,
        case when claim_token is not null then attempt_at end as leased_until
      from runs where status = 'pending'
      union all
      select null, guild_id, next_run_at, id, false, channel_id, 'infinity', null
      from scheduled_messages where status = 'active' and next_run_at <= ${at(now)}
    ) pending
    where ${guildIsOn("pending", allowedGuildIds)}
    window channel as (partition by channel_id order by due_at, announcement_id, id)`;
}
