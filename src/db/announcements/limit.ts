import { type SQL, sql } from "drizzle-orm";

/** Paused announcements count too, so that resuming one is never refused. Nor is a reminder that reopens. */
export function openCount(guildId: string): SQL {
  return sql`(select count(*) from scheduled_messages o
    where o.guild_id = ${guildId} and o.status in ('active', 'paused'))`;
}
