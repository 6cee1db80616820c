import { type SQL, sql } from "drizzle-orm";

/** Held to the end of the batch, so that two requests cannot both take a server's last place. */
export function lockGuild(guildId: string): SQL {
  return sql`select pg_advisory_xact_lock(hashtextextended(${guildId}, 0))`;
}

/** Paused announcements count too, so that resuming one is never refused. */
export function openCount(guildId: string): SQL {
  return sql`(select count(*) from scheduled_messages o
    where o.guild_id = ${guildId} and o.status in ('active', 'paused'))`;
}
