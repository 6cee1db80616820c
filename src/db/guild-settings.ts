import { eq, type SQL, sql } from "drizzle-orm";
import type { PgUpdateSetSource } from "drizzle-orm/pg-core";
import type { Database } from "./client.ts";
import { guildSettings } from "./schema/guild-settings.ts";

export type GuildSettings = typeof guildSettings.$inferSelect;

/** With whether notices wait for a reply, which spares most commands a request to find out. */
export type GuildState = GuildSettings & { hasUnseenNotices: boolean };

export async function readSettings(db: Database, guildId: string): Promise<GuildState> {
  const hasUnseenNotices = sql<boolean>`exists (select from notices n where n.guild_id = ${guildId} and n.channel_id is null)`;
  const [row] = await db
    .select({ settings: guildSettings, hasUnseenNotices })
    .from(sql`(select) as always`)
    .leftJoin(guildSettings, eq(guildSettings.guildId, guildId));
  return { ...(row?.settings ?? defaults(guildId)), hasUnseenNotices: row?.hasUnseenNotices ?? false };
}

export interface SettingsChange {
  /** Switching on goes through `save`, with what is to become of overdue posts. */
  enabled?: false;
  zone?: string;
  language?: string;
  logChannelId?: string | null;
  /** The whole list, as a backup has it. */
  moderatorRoleIds?: string[];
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
  return sql`${on} and ${guildIsAllowed(alias, allowedGuildIds)}`;
}

export function guildIsAllowed(alias: string, allowedGuildIds: readonly string[]): SQL {
  return allowedGuildIds.length > 0 ? sql`${sql.raw(alias)}.guild_id in ${allowedGuildIds}` : sql`true`;
}

export function setSwitch(guildId: string, enabled: boolean): SQL {
  return sql`insert into guild_settings (guild_id, enabled) values (${guildId}, ${enabled})
    on conflict (guild_id) do update set enabled = excluded.enabled`;
}

function defaults(guildId: string): GuildSettings {
  return {
    guildId,
    enabled: true,
    zone: null,
    language: null,
    moderatorRoleIds: [],
    logChannelId: null,
    removedAt: null,
  };
}
