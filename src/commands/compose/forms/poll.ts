import { localesOf } from "../../../access/context.ts";
import { HOUR_MS } from "../../../base/instant.ts";
import type { Poll } from "../../../message/message.ts";
import { describeDuration } from "../../../time/describe/duration.ts";
import { readDurationMs } from "../../../time/read/duration.ts";
import { choicesField, type Form, linesOf, textField } from "./form.ts";

const SEVERAL = { label: "Allow several answers", value: "several" };

export const poll: Form = {
  title: "Poll",
  fields({ draft }) {
    const { question, answers = [], duration, allow_multiselect }: Partial<Poll> = draft.message.poll ?? {};
    return [
      textField("question", "Question", question?.text, {
        hint: "Clear it to remove the poll",
        maxLength: 300,
      }),
      textField("answers", "Answers", answers.map(({ poll_media }) => poll_media.text).join("\n"), {
        hint: "One to a line, up to ten",
        multiline: true,
      }),
      textField("duration", "Open for", duration ? describeDuration(duration * HOUR_MS) : "", {
        placeholder: "24 hours",
      }),
      choicesField("voting", "Voting", allow_multiselect ? [SEVERAL.value] : [], { options: [SEVERAL] }),
    ];
  },
  async apply({ context, draft: { message } }, input) {
    const question = input.text("question").trim();
    if (!question && message.poll) return { message: { ...message, poll: undefined } };
    // An emoji, which only JSON can give, stays with its answer.
    const answers = linesOf(input.text("answers")).map(
      (text) => message.poll?.answers.find((old) => old.poll_media.text === text) ?? { poll_media: { text } },
    );
    const duration = input.text("duration").trim();
    const typed: Poll = {
      question: { text: question },
      answers,
      duration: duration
        ? readDurationMs(duration, "duration", await localesOf(context)) / HOUR_MS
        : undefined,
      allow_multiselect: input.values("voting").includes(SEVERAL.value) || undefined,
    };
    return { message: { ...message, poll: typed } };
  },
};
