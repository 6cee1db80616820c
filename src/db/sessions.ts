import { and, eq, lte, type SQL } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Database } from "./client.ts";
import { sessions } from "./schema/credentials.ts";

type Row = typeof sessions.$inferSelect;
type Key = Pick<Row, "guildId" | "hash">;

export async function insertSession(db: Database, { hash, guildId, userId, expiresAt }: Row): Promise<void> {
  await db.insert(sessions).values({ hash, guildId, userId, expiresAt });
}

/** False if it is gone. Of two at once, one finds it so. */
export async function replaceSession(db: Database, old: Key, { hash, expiresAt }: Row): Promise<boolean> {
  const { rowCount } = await db.update(sessions).set({ hash, expiresAt }).where(isSession(old));
  return rowCount > 0;
}

export async function hasSession(db: Database, key: Key): Promise<boolean> {
  return (await db.$count(sessions, isSession(key))) > 0;
}

export async function deleteSession(db: Database, key: Key): Promise<void> {
  await db.delete(sessions).where(isSession(key));
}

export async function deleteExpiredSessions(db: Database, now: Instant): Promise<void> {
  await db.delete(sessions).where(lte(sessions.expiresAt, now));
}

function isSession({ guildId, hash }: Key): SQL | undefined {
  return and(eq(sessions.guildId, guildId), eq(sessions.hash, hash));
}
