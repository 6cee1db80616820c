import { type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import { guildIsOn } from "../guild-settings.ts";
import { at } from "../sql.ts";

export interface Scope {
  now: Instant;
  allowedGuildIds: readonly string[];
}

export interface Claim extends Scope {
  token: string;
  leaseUntil: Instant;
  limit: number;
}

/**
 * The pending runs, each with its `place` in its channel and the `ready_at` when it may be claimed.
 * A run waits for those before it in its channel, which keeps posts in order; a due announcement whose run is
 * yet to be created holds its place too. A run also waits for its announcement's earlier runs to settle, so
 * that it sees their sends counted.
 */
export function runQueue({ now, allowedGuildIds }: Scope): SQL {
  return sql`
    select id, guild_id, due_at, announcement_id,
      row_number() over channel as place, max(own_ready_at) over channel as ready_at
    from (
      select id, guild_id, channel_id, due_at, announcement_id,
        case when row_number() over (partition by announcement_id order by due_at, id) = 1
          then attempt_at else 'infinity' end as own_ready_at
      from runs where status = 'pending'
      union all
      select null, guild_id, channel_id, next_run_at, id, 'infinity'
      from scheduled_messages where status = 'active' and next_run_at <= ${at(now)}
    ) pending
    where ${guildIsOn("pending", allowedGuildIds)}
    window channel as (partition by channel_id order by due_at, announcement_id, id)`;
}
