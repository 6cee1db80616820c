import { and, eq, lte, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Database } from "./client.ts";
import { lockAnnouncements, lockGuild } from "./locks.ts";
import { files } from "./schema/files.ts";
import { guildSettings } from "./schema/guild-settings.ts";
import { at, distinctValues } from "./sql.ts";

/**
 * Each goes before those that it refers to, and steps go with their runs.
 * `files` is not here: each of its rows must outlive the bytes that it names.
 */
const ERASED_TABLES = [
  "runs",
  "receipts",
  "scheduled_messages",
  "templates",
  "webhooks",
  "api_tokens",
  "sessions",
  "drafts",
  "questions",
  "notices",
  "guild_settings",
];

/** The rows that can outlast a server. Each of these has an index that begins with `guild_id`. */
const LASTING_ROWS = [
  "scheduled_messages",
  "(select guild_id from templates where deleted_at is null) live",
  "webhooks",
  "api_tokens",
  "notices",
  "guild_settings",
];

/** Deletes a server's rows in one transaction, and returns its files, now unused. */
export async function deleteGuildRows(db: Database, guildId: string): Promise<{ key: string }[]> {
  const [, , stored] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute(lockAnnouncements(sql`guild_id = ${guildId}`)),
    db.select({ key: files.key }).from(files).where(eq(files.guildId, guildId)),
    ...ERASED_TABLES.map((name) => db.execute(sql`delete from ${sql.raw(name)} where guild_id = ${guildId}`)),
  ]);
  return stored;
}

/** Every server that the bot is in, of those with ids above `after` and, if it is set, up to `upTo`. */
export interface Membership {
  after: string;
  upTo: string | undefined;
  guildIds: readonly string[];
}

/**
 * Marks the servers in that range that have data but no bot, and unmarks those that have it back.
 * Returns the ones that have been without it since `goneBy`.
 */
export async function markRemovedGuilds(
  db: Database,
  { after, upTo, guildIds }: Membership,
  { now, goneBy }: { now: Instant; goneBy: Instant },
): Promise<string[]> {
  const joined = sql`(select jsonb_array_elements_text(${JSON.stringify(guildIds)}::jsonb))`;
  const inRange = sql`guild_id::numeric > ${after}::numeric and coalesce(guild_id::numeric <= ${upTo ?? null}::numeric, true)`;
  const [, , overdue] = await db.batch([
    db.execute(sql`
      insert into guild_settings (guild_id, removed_at)
      select guild_id, ${at(now)} from (${sql.join(
        LASTING_ROWS.map((rows) => distinctValues("guild_id", sql.raw(rows))),
        sql` union `,
      )}) known
      where ${inRange} and guild_id not in ${joined}
      on conflict (guild_id) do update set removed_at = excluded.removed_at where guild_settings.removed_at is null`),
    db.execute(
      sql`update guild_settings set removed_at = null where removed_at is not null and guild_id in ${joined}`,
    ),
    db
      .select({ guildId: guildSettings.guildId })
      .from(guildSettings)
      .where(and(lte(guildSettings.removedAt, goneBy), inRange)),
  ]);
  return overdue.map(({ guildId }) => guildId);
}
