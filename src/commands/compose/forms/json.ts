import { Refusal } from "../../../base/refusal.ts";
import type { Draft } from "../../../db/drafts.ts";
import { MAX_INPUT_CHARACTERS } from "../../../discord/components.ts";
import type { Input } from "../../../interactions/input.ts";
import { checkMessage } from "../../../message/check.ts";
import { readMessageJson, writeMessageJson } from "../../../message/json.ts";
import { layoutTexts } from "../../../message/layout.ts";
import type { Message } from "../../../message/message.ts";
import { blameJson, readMessageFile } from "../../json-input.ts";
import { type Applied, type Form, type Subject, textField, uploadField } from "./form.ts";

export const json: Form = {
  title: "JSON",
  fields({ draft }) {
    const current = JSON.stringify(writeMessageJson(draft.message), null, 1);
    return [
      textField("json", "Message JSON", current.length <= MAX_INPUT_CHARACTERS ? current : "", {
        hint: "From Discohook, or its link. Your files stay, and so does your text if it has none",
        multiline: true,
      }),
      uploadField("upload", "Or upload it", 1),
    ];
  },
  apply: (subject, input) => read(subject, input).catch(blameJson),
};

async function read({ context, draft }: Subject, input: Input): Promise<Applied> {
  const [upload] = input.attachments("upload");
  const text = input.text("json");
  if (!upload && !text.trim()) throw new Refusal("There was no JSON. Paste it, or upload a file of it.");
  const { message, warnings } = upload
    ? await readMessageFile(context.discord, upload)
    : readMessageJson(text);
  return { message: intoDraft(draft, message), warnings };
}

/** The draft's files stay, and so does its text if the JSON brings none. */
export function intoDraft({ message: old, original }: Draft, given: Message): Message {
  const hasText = given.content !== "" || layoutTexts(given.layout).length > 0;
  const message = { ...given, content: hasText ? given.content : old.content, files: old.files };
  // JSON can hold what no other form could show or mend, so none of it is taken on trust.
  checkMessage(message, { event: original?.kind === "reminder" });
  return message;
}
