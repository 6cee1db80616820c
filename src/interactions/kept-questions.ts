// Keeping what a question was about until its button is pressed.

import * as v from "valibot";
import type { Context, UpkeepJob } from "../access/context.ts";
import { HOUR_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { Refusal } from "../base/refusal.ts";
import { deleteOldQuestions, deleteQuestion, findQuestion, insertQuestion } from "../db/questions.ts";

/** "Tomorrow" and "in 2h" are read again with the answer, so it must come soon. */
const QUESTION_MS = HOUR_MS;

export async function keepQuestion({ db, caller, now }: Context, subject: unknown): Promise<string> {
  const id = crypto.randomUUID();
  await insertQuestion(db, {
    id,
    guildId: caller.guildId,
    userId: caller.userId,
    subject: JSON.stringify(subject),
    createdAt: now,
  });
  return id;
}

/** The question is gone once `use` has succeeded, so that it is answered once. */
export async function answerQuestion<Subject, Result>(
  { db, caller, now }: Context,
  id: string,
  schema: v.GenericSchema<unknown, Subject>,
  use: (subject: Subject) => Promise<Result>,
): Promise<Result> {
  const question = await findQuestion(db, { ...caller, id }, now - QUESTION_MS);
  if (!question) {
    throw new Refusal(
      "That has been answered already, or was asked over an hour ago. Nothing was done just now.",
      { kind: "not-found" },
    );
  }
  const result = await use(v.parse(schema, JSON.parse(question.subject)));
  await deleteQuestion(db, id).catch((error: unknown) => logError("question_not_dropped", error));
  return result;
}

export const dropOldQuestions: UpkeepJob = async ({ db, now }) => {
  await deleteOldQuestions(db, now - QUESTION_MS);
  return undefined;
};
