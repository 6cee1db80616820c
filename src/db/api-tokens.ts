import { and, eq, isNull, type SQL, sql } from "drizzle-orm";
import type { Database } from "./client.ts";
import { lockGuild } from "./locks.ts";
import { apiTokens } from "./schema/credentials.ts";
import { at } from "./sql.ts";

export type ApiToken = typeof apiTokens.$inferSelect;

/** With no user, it stands for all of the server's. */
export type Owner = { guildId: string; userId?: string | undefined };

/** The new token's id, or undefined if its owner has `limit` of them already. */
export async function insertToken(
  db: Database,
  token: Omit<ApiToken, "id">,
  limit: number,
): Promise<number | undefined> {
  const { guildId, userId, name, hash, keyId, createdAt } = token;
  const [, { rows }] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute<{ id: number }>(sql`
      insert into api_tokens (guild_id, user_id, name, hash, key_id, created_at)
      select ${guildId}, ${userId}, ${name}, ${hash}, ${keyId}, ${at(createdAt)}
      where (select count(*) from api_tokens where ${ownedBy(token)} and ${isSignedWith(keyId)}) < ${limit}
      returning id`),
  ]);
  return rows[0]?.id;
}

/** The one query that is not scoped to a server: a token that does not name its server learns it here. */
export async function findToken(db: Database, hash: string): Promise<ApiToken | undefined> {
  const [token] = await db.select().from(apiTokens).where(eq(apiTokens.hash, hash));
  return token;
}

export function listTokens(db: Database, owner: Owner, keyId: string): Promise<ApiToken[]> {
  return db
    .select()
    .from(apiTokens)
    .where(and(ownedBy(owner), isSignedWith(keyId)))
    .orderBy(apiTokens.id);
}

/** False if the owner has no such token. */
export async function deleteToken(db: Database, owner: Owner, id: number): Promise<boolean> {
  const { rowCount } = await db.delete(apiTokens).where(and(ownedBy(owner), sql`id = ${id}::bigint`));
  return rowCount > 0;
}

function ownedBy({ guildId, userId }: Owner): SQL {
  return sql`guild_id = ${guildId} and user_id = ${userId ?? sql`user_id`}`;
}

export async function markTokens(db: Database, keyId: string): Promise<void> {
  await db.update(apiTokens).set({ keyId }).where(isNull(apiTokens.keyId));
}

function isSignedWith(keyId: string | null): SQL {
  return sql`coalesce(key_id = ${keyId}, true)`;
}
