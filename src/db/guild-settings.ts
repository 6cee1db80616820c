import { eq, type SQL, sql } from "drizzle-orm";
import type { PgUpdateSetSource } from "drizzle-orm/pg-core";
import type { Database } from "./client.ts";
import { guildSettings } from "./schema/guild-settings.ts";

export type GuildSettings = typeof guildSettings.$inferSelect;

export async function readSettings(db: Database, guildId: string): Promise<GuildSettings> {
  const [row] = await db.select().from(guildSettings).where(eq(guildSettings.guildId, guildId));
  return row ?? defaults(guildId);
}

export interface SettingsChange {
  enabled?: boolean;
  zone?: string;
  logChannelId?: string | null;
  addRoleId?: string;
  removeRoleId?: string;
}

export async function writeSettings(
  db: Database,
  guildId: string,
  { addRoleId, removeRoleId, ...columns }: SettingsChange,
): Promise<GuildSettings> {
  const set: PgUpdateSetSource<typeof guildSettings> = columns;
  // The list is changed in SQL, so that two admins at once both get their way.
  const others = sql`array_remove(${guildSettings.moderatorRoleIds}, ${addRoleId ?? removeRoleId}::text)`;
  if (addRoleId) set.moderatorRoleIds = sql`array_append(${others}, ${addRoleId}::text)`;
  if (removeRoleId) set.moderatorRoleIds = others;

  const [, [row]] = await db.batch([
    db.insert(guildSettings).values({ guildId }).onConflictDoNothing(),
    db.update(guildSettings).set(set).where(eq(guildSettings.guildId, guildId)).returning(),
  ]);
  return row ?? defaults(guildId);
}

/** Whether the Dispatcher may post for the server of the row called `alias`. No allow-list allows all. */
export function guildIsOn(alias: string, allowedGuildIds: readonly string[]): SQL {
  const guildId = sql.raw(`${alias}.guild_id`);
  const on = sql`not exists (select from guild_settings g where g.guild_id = ${guildId} and not g.enabled)`;
  return allowedGuildIds.length > 0 ? sql`${on} and ${guildId} in ${allowedGuildIds}` : on;
}

function defaults(guildId: string): GuildSettings {
  return { guildId, enabled: true, zone: null, moderatorRoleIds: [], logChannelId: null, removedAt: null };
}
