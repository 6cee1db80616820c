import { and, eq, type SQL, sql } from "drizzle-orm";
import type { Database } from "./client.ts";
import { lockGuild } from "./locks.ts";
import { apiTokens } from "./schema/api-tokens.ts";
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
  const { guildId, userId, name, hash, createdAt } = token;
  const [, { rows }] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute<{ id: number }>(sql`
      insert into api_tokens (guild_id, user_id, name, hash, created_at)
      select ${guildId}, ${userId}, ${name}, ${hash}, ${at(createdAt)}
      where (select count(*) from api_tokens where ${ownedBy(token)}) < ${limit}
      returning id`),
  ]);
  return rows[0]?.id;
}

/** The one query that is not scoped to a server: a token that does not name its server learns it here. */
export async function findToken(db: Database, hash: string): Promise<ApiToken | undefined> {
  const [token] = await db.select().from(apiTokens).where(eq(apiTokens.hash, hash));
  return token;
}

export function listTokens(db: Database, owner: Owner): Promise<ApiToken[]> {
  return db.select().from(apiTokens).where(ownedBy(owner)).orderBy(apiTokens.id);
}

/** False if the owner has no such token. */
export async function deleteToken(db: Database, owner: Owner, id: number): Promise<boolean> {
  const { rowCount } = await db.delete(apiTokens).where(and(ownedBy(owner), sql`id = ${id}::bigint`));
  return rowCount > 0;
}

function ownedBy({ guildId, userId }: Owner): SQL {
  return sql`guild_id = ${guildId} and user_id = ${userId ?? sql`user_id`}`;
}
