import type { Context } from "../../access/context.ts";
import { decode } from "../../base/decode.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { TemplateMessage } from "../../db/templates.ts";
import { type Attachment, download } from "../../discord/attachments.ts";
import { messagesFromList } from "../../features/templates/from-list.ts";
import { readList } from "../../features/templates/list.ts";
import { MAX_TEMPLATE_CHARACTERS } from "../../features/templates/template-checks.ts";
import { attachmentOption, optional } from "../../interactions/options.ts";
import type { Message } from "../../message/message.ts";

/** No character takes more than three. */
const MAX_BYTES = 3 * MAX_TEMPLATE_CHARACTERS;

export const listOption = optional(
  attachmentOption("Many messages: a text file with one a line, a CSV, or a JSON list"),
);

export async function readListFile(
  context: Context,
  file: Attachment,
  stored: readonly TemplateMessage[],
): Promise<{ messages: Message[]; warnings: string[] }> {
  const blob = file.size <= MAX_BYTES ? await download(context.discord, file) : undefined;
  if (!blob || blob.size > MAX_BYTES) {
    throw new Refusal(`${code(file.filename)} is over 3 MB, more than a template can hold. Split it.`);
  }
  const { text, notes } = decode(await blob.bytes());
  const { messages, warnings } = await messagesFromList(context, readList(text, file.filename), stored);
  return { messages, warnings: [...notes, ...warnings] };
}
