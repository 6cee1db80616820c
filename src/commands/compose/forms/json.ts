import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { type Attachment, download } from "../../../discord/attachments.ts";
import { MAX_INPUT_CHARACTERS } from "../../../discord/components.ts";
import type { Discord } from "../../../discord/rest.ts";
import { checkMessage } from "../../../message/check.ts";
import { MAX_JSON_CHARACTERS, readMessageJson, writeMessageJson } from "../../../message/json.ts";
import { type Form, textField, uploadField } from "./form.ts";

const MAX_BYTES_PER_CHARACTER = 3;
const UTF_16_MARK = [0xff, 0xfe];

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
  async apply({ context, draft }, input) {
    const [upload] = input.attachments("upload");
    const text = upload ? await readUpload(context.discord, upload) : input.text("json");
    if (!text.trim()) throw new Refusal("There was no JSON. Paste it, or upload a file of it.");
    const { message: read, warnings } = readMessageJson(text);
    const message = { ...read, content: read.content || draft.message.content, files: draft.message.files };
    // JSON can hold what no other form could show or mend, so none of it is taken on trust.
    checkMessage(message, { event: draft.original?.kind === "reminder" });
    return { message, warnings };
  },
};

async function readUpload(discord: Discord, upload: Attachment): Promise<string> {
  if (upload.size > MAX_JSON_CHARACTERS * MAX_BYTES_PER_CHARACTER) {
    throw new Refusal(`${code(upload.filename)} is too large to be one message's JSON.`);
  }
  const bytes = await (await download(discord, upload)).bytes();
  // Windows PowerShell writes UTF-16.
  const isUtf16 = UTF_16_MARK.every((byte, index) => bytes[index] === byte);
  return new TextDecoder(isUtf16 ? "utf-16le" : "utf-8").decode(bytes);
}
