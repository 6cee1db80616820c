// Locks are taken in one order, so that writers do not deadlock: the server, its announcements by id, their runs.
import { type SQL, sql } from "drizzle-orm";

/** Held to the end of the batch, so that two requests cannot both take a server's last place. */
export function lockGuild(guildId: string): SQL {
  return sql`select pg_advisory_xact_lock(hashtextextended(${guildId}, 0))`;
}

/**
 * Selects their ids. An update or delete of many rows would lock them in whatever order it met them.
 * "No key" lets through the foreign key check of a claim, which holds its runs already.
 */
export function lockAnnouncements(where: SQL): SQL {
  return sql`select id from scheduled_messages where ${where} order by id for no key update`;
}

export function hasId(rows: readonly { id: number }[]): SQL {
  return sql`id = any(${sql.param(rows.map(({ id }) => id))}::int[])`;
}
