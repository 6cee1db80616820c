// The forms for a message's smaller parts: files, buttons, pings and a poll.

import { localesOf } from "../../../access/context.ts";
import { HOUR_MS } from "../../../base/instant.ts";
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { mentionableSelect } from "../../../discord/components.ts";
import { fromAttachment } from "../../../features/files/files.ts";
import { MAX_FILES } from "../../../message/files.ts";
import type { Poll } from "../../../message/message.ts";
import { describeDuration } from "../../../time/describe/duration.ts";
import { readDurationMs } from "../../../time/read/duration.ts";
import type { Form } from "./form.ts";
import { choicesField, linesOf, textField, uploadField } from "./form.ts";

export const filesField = uploadField("files", "Add files", MAX_FILES, "Pictures, video or documents");

export const files: Form = {
  title: "Files",
  fields({ draft }) {
    const options = draft.message.files.map(({ key, name }) => ({ label: name, value: key }));
    return options.length > 0
      ? [filesField, choicesField("remove", "Remove files", [], { options })]
      : [filesField];
  },
  apply({ context, draft: { message } }, input) {
    const kept = message.files.filter(({ key }) => !input.values("remove").includes(key));
    return {
      message: { ...message, files: kept },
      newFiles: input.attachments("files").map((attachment) => fromAttachment(context, attachment)),
    };
  },
};

const EXAMPLE = "Sign up https://example.com/join";

export const buttons: Form = {
  title: "Link buttons",
  fields({ draft }) {
    const lines = draft.message.buttons.map(({ label = "", url }) => `${label} ${url}`.trim());
    return [
      textField("buttons", "Buttons", lines.join("\n"), {
        hint: "One to a line: its label, then its web address",
        placeholder: EXAMPLE,
        multiline: true,
      }),
    ];
  },
  apply({ draft: { message } }, input) {
    const typed = linesOf(input.text("buttons")).map((line) => {
      const words = line.split(/\s+/);
      const url = words.pop() ?? "";
      // An emoji, which only JSON can give, stays with its address.
      const button = {
        ...message.buttons.find((old) => old.url === url),
        label: words.join(" ") || undefined,
        url,
      };
      if ((button.label || button.emoji) && /[:{]/.test(url)) return button;
      throw new Refusal(
        `${code(line)} is not a button. Type a label and then a web address, as in ${code(EXAMPLE)}.`,
      );
    });
    return { message: { ...message, buttons: typed } };
  },
};

const MAX_PICKED = 10;

/** A form has no list that opens on `@`, so roles and members are picked here. */
export const ping: Form = {
  title: "Ping",
  fields: () => [
    {
      name: "who",
      label: "Roles and members to ping",
      hint: "They go before the text. Move or remove them under Text and time",
      value: "",
      input: () => mentionableSelect("who", MAX_PICKED),
    },
  ],
  apply({ context, draft: { message } }, input) {
    const picked = input
      .mentions("who")
      .map((tag) => (tag === `<@&${context.caller.guildId}>` ? "@everyone" : tag));
    const added = picked.filter((tag) => !message.content.includes(tag));
    return { message: { ...message, content: [...added, message.content].filter(Boolean).join(" ") } };
  },
};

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
