import { Refusal } from "../../../base/refusal.ts";
import { MAX_INPUT_CHARACTERS } from "../../../discord/components.ts";
import type { Input } from "../../../interactions/input.ts";
import { checkMessage } from "../../../message/check.ts";
import { readMessageJson, writeMessageJson } from "../../../message/json.ts";
import { blameJson, readJsonFile } from "../../json-input.ts";
import { type Applied, type Form, type Subject, textField, uploadField } from "./form.ts";

export const json: Form = {
  title: "JSON",
  fields({ draft }) {
    const current = JSON.stringify(writeMessageJson(draft.message), null, 1);
    return [
      textField("json", "Message JSON", current.length <= MAX_INPUT_CHARACTERS ? current : "", {
        hint: "From Discohook or Discord's API. Your files stay, and so does your text if it has none",
        multiline: true,
      }),
      uploadField("upload", "Or upload it", 1),
    ];
  },
  apply: (subject, input) => read(subject, input).catch(blameJson),
};

async function read({ context, draft }: Subject, input: Input): Promise<Applied> {
  const [upload] = input.attachments("upload");
  const text = upload ? await readJsonFile(context.discord, upload) : input.text("json");
  if (!text.trim()) throw new Refusal("There was no JSON. Paste it, or upload a file of it.");
  const { message: given, warnings } = readMessageJson(text);
  const message = { ...given, content: given.content || draft.message.content, files: draft.message.files };
  // JSON can hold what no other form could show or mend, so none of it is taken on trust.
  checkMessage(message, { event: draft.original?.kind === "reminder" });
  return { message, warnings };
}
