import { and, eq, lt, notExists, type SQL } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Database } from "./client.ts";
import { announcements } from "./schema/announcements.ts";
import { drafts } from "./schema/drafts.ts";

export type Draft = typeof drafts.$inferSelect;
export type NewDraft = typeof drafts.$inferInsert;
type DraftKey = Pick<Draft, "id" | "guildId" | "authorId">;

/** The same request twice stores one draft. */
export async function insertDraft(db: Database, draft: NewDraft): Promise<Draft | undefined> {
  const [row] = await db
    .insert(drafts)
    .values(draft)
    .onConflictDoUpdate({ target: drafts.id, set: { updatedAt: draft.updatedAt } })
    .returning();
  return row;
}

/** A draft that has been scheduled is not found, even if a crash left its row behind. */
export async function findDraft(db: Database, key: DraftKey): Promise<Draft | undefined> {
  const scheduled = db.select({ id: announcements.id }).from(announcements).where(isMadeFrom(key));
  const [row] = await db
    .select()
    .from(drafts)
    .where(and(isDraft(key), notExists(scheduled)));
  return row;
}

/** The id of the announcement that the draft became. */
export async function scheduledAs(db: Database, key: DraftKey): Promise<number | undefined> {
  const [row] = await db.select({ id: announcements.id }).from(announcements).where(isMadeFrom(key));
  return row?.id;
}

export async function updateDraft(
  db: Database,
  key: DraftKey,
  set: Partial<Draft>,
): Promise<Draft | undefined> {
  const [row] = await db.update(drafts).set(set).where(isDraft(key)).returning();
  return row;
}

export async function deleteDraft(db: Database, key: DraftKey): Promise<void> {
  await db.delete(drafts).where(isDraft(key));
}

export async function deleteIdleDrafts(db: Database, since: Instant): Promise<void> {
  await db.delete(drafts).where(lt(drafts.updatedAt, since));
}

function isDraft({ id, guildId, authorId }: DraftKey): SQL | undefined {
  return and(eq(drafts.id, id), eq(drafts.guildId, guildId), eq(drafts.authorId, authorId));
}

function isMadeFrom({ id, guildId }: DraftKey): SQL | undefined {
  return and(eq(announcements.guildId, guildId), eq(announcements.requestKey, id));
}
