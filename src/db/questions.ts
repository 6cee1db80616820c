import { and, eq, gte, lt } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Database } from "./client.ts";
import { questions } from "./schema/drafts.ts";

type Question = typeof questions.$inferSelect;

export async function insertQuestion(db: Database, question: Question): Promise<void> {
  await db.insert(questions).values(question);
}

export async function findQuestion(
  db: Database,
  { id, guildId, userId }: Pick<Question, "id" | "guildId" | "userId">,
  since: Instant,
): Promise<Question | undefined> {
  const [row] = await db
    .select()
    .from(questions)
    .where(
      and(
        eq(questions.id, id),
        eq(questions.guildId, guildId),
        eq(questions.userId, userId),
        gte(questions.createdAt, since),
      ),
    );
  return row;
}

export async function deleteQuestion(db: Database, id: string): Promise<void> {
  await db.delete(questions).where(eq(questions.id, id));
}

export async function deleteOldQuestions(db: Database, before: Instant): Promise<void> {
  await db.delete(questions).where(lt(questions.createdAt, before));
}
