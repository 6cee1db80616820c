import type { SQL } from "drizzle-orm";
import { inArray, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Database } from "./client.ts";
import { lockGuild } from "./locks.ts";
import { files } from "./schema/files.ts";
import { at, table } from "./sql.ts";

export async function insertFiles(db: Database, rows: (typeof files.$inferInsert)[]): Promise<void> {
  await db.insert(files).values(rows);
}

/** Lists the files unless that would take the server past `limit` bytes. Returns what it held before. */
export async function insertFilesWithin(
  db: Database,
  { guildId, now, limit }: { guildId: string; now: Instant; limit: number },
  added: readonly { key: string; size: number }[],
): Promise<{ fits: boolean; heldBytes: number }> {
  const [, { rows }] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute<{ fits: boolean; heldBytes: number }>(sql`
      with given as (select * from ${table("given", { key: "text", size: "int" }, added)}
      ), held as (
        -- A file from before sizes were listed has its size in its message.
        select coalesce(sum(coalesce(size, (
          select (file ->> 'size')::int
          from (${messagesOf(sql`(${guildId})`, sql`true`)}) m, jsonb_path_query(message, '$.files[*]') file
          where file ->> 'key' = files.key limit 1))), 0) as bytes
        from files where guild_id = ${guildId}
      ), inserted as (
        insert into files (key, guild_id, size, created_at)
        select key, ${guildId}, size, ${at(now)} from given, held
        where bytes + (select sum(size) from given) <= ${limit} returning key
      )
      select exists (select from inserted) as fits, bytes::float8 as "heldBytes" from held`),
  ]);
  return rows[0] ?? { fits: false, heldBytes: 0 };
}

function messagesOf(guildIds: SQL, isKept: SQL): SQL {
  return sql`
    select message from scheduled_messages where message -> 'files' <> '[]' and guild_id in ${guildIds} and ${isKept}
    union all
    select m.message from template_messages m join templates t on t.id = m.template_id where t.guild_id in ${guildIds}
    union all
    select message from drafts where guild_id in ${guildIds}`;
}

export async function resizeFiles(
  db: Database,
  sizes: readonly { key: string; size: number }[],
): Promise<void> {
  const given = table("given", { key: "text", size: "int" }, sizes);
  await db.execute(sql`update files set size = given.size from ${given} where files.key = given.key`);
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
 * Those of the chosen files that no draft, template or announcement needs. An announcement that ended before
 * `endedBefore` needs none, and nor does undoing a change that was made before then.
 */
export async function unusedFileKeys(
  db: Database,
  choice: FileChoice,
  { endedBefore, limit }: { endedBefore: Instant; limit: number },
): Promise<string[]> {
  const chosen = "keys" in choice ? sql`key in ${choice.keys}` : sql`created_at < ${at(choice.storedBefore)}`;
  const isKept = sql`(status in ('active', 'paused') or updated_at >= ${at(endedBefore)})`;
  const { rows } = await db.execute<{ key: string }>(sql`
    with chosen as (select key, guild_id from files where ${chosen}),
    messages as (${messagesOf(sql`(select guild_id from chosen)`, isKept)}
      union all
      select undo #> '{columns,message}' from scheduled_messages
      where undo #> '{columns,message,files}' <> '[]' and guild_id in (select guild_id from chosen)
        and (undo ->> 'at')::bigint >= ${endedBefore}
    )
    select key from chosen
    except select jsonb_path_query(message, '$.files[*].key') #>> '{}' from messages
    limit ${limit}`);
  return rows.map((row) => row.key);
}
