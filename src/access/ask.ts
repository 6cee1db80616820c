// A use case that needs a choice stops, and its door runs it again with the answer.

import type { Context } from "./context.ts";

export interface Question<Choice extends string> {
  /** An answer holds only while this is the same, so it names all that the question rests on. */
  key: string;
  lines: (string | false | undefined)[];
  /** Their labels. One with none is not offered. */
  choices: Record<Choice, string | false>;
  /** A list in which some can be unticked before the choice is made. */
  ticks?: { value: string; label: string; line: string }[];
}

export function untickedIn({ answers }: Pick<Context, "answers">): string[] {
  return answers.unticked?.split(",").filter(Boolean) ?? [];
}

/** Says so where an answer was given to a list that has changed since. */
export function changedNote({ answers }: Context): string | false {
  return (
    Object.keys(answers).some((key) => key !== "unticked" && key !== "page") &&
    "⚠️ That list has changed meanwhile, so look at it again."
  );
}

export class Unanswered extends Error {
  readonly question: Question<string>;

  constructor(question: Question<string>) {
    super("A question was asked.");
    this.question = question;
  }
}

/** The choice that was made. Until then it throws, so nothing may have been changed before it is called. */
export function ask<Choice extends string>(context: Context, question: Question<Choice>): Choice {
  const answer = context.answers[question.key];
  const isOffered = (choice: string | undefined): choice is Choice =>
    Object.entries(question.choices).some(([name, label]) => name === choice && label);
  if (isOffered(answer)) return answer;
  throw new Unanswered(question);
}

/** The answer to a question that has only one. */
export const AGREED = "yes";
