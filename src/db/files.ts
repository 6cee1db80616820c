import { inArray, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Database } from "./client.ts";
import { files } from "./schema/files.ts";
import { at } from "./sql.ts";

export async function insertFiles(db: Database, rows: (typeof files.$inferInsert)[]): Promise<void> {
  await db.insert(files).values(rows);
}

export async function deleteFiles(db: Database, keys: readonly string[]): Promise<void> {
  await db.delete(files).where(inArray(files.key, keys));
}

export async function keptFileKeys(db: Database, keys: readonly string[]): Promise<string[]> {
  const rows = await db.select({ key: files.key }).from(files).where(inArray(files.key, keys));
  return rows.map((row) => row.key);
}

export type FileChoice = { keys: readonly string[] } | { storedBefore: Instant };

/**
 * Those of the chosen files that no draft, template or announcement needs. A cancelled announcement
 * needs none, and nor does one that ended before `endedBefore`.
 */
export async function unusedFileKeys(
  db: Database,
  choice: FileChoice,
  { endedBefore, limit }: { endedBefore: Instant; limit: number },
): Promise<string[]> {
  const chosen = "keys" in choice ? sql`key in ${choice.keys}` : sql`created_at < ${at(choice.storedBefore)}`;
  const { rows } = await db.execute<{ key: string }>(sql`
    with chosen as (select key, guild_id from files where ${chosen}), messages as (
      select message from scheduled_messages
      where message -> 'files' <> '[]' and guild_id in (select guild_id from chosen)
        and (status in ('active', 'paused') or status <> 'cancelled' and updated_at >= ${at(endedBefore)})
      union all
      select m.message from template_messages m join templates t on t.id = m.template_id
      where t.guild_id in (select guild_id from chosen)
      union all
      select message from drafts where guild_id in (select guild_id from chosen)
    )
    select key from chosen
    except select jsonb_path_query(message, '$.files[*].key') #>> '{}' from messages
    limit ${limit}`);
  return rows.map((row) => row.key);
}
