// The ways in which `save`, `add` and `edit` are given a message.

import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { TemplateMessage } from "../../db/templates.ts";
import type { Attachment } from "../../discord/attachments.ts";
import { getAnnouncement, requireReadable } from "../../features/announcements/find.ts";
import type { SavedTemplate } from "../../features/announcements/save.ts";
import { optionText, typedText } from "../../features/directory/names.ts";
import { fromAttachment, requireFilesKept, withFiles } from "../../features/files/files.ts";
import { nextTurn } from "../../features/posts/shown.ts";
import { duplicateWarning } from "../../features/templates/duplicates.ts";
import { isEmpty, type Values } from "../../interactions/define.ts";
import { attachmentOption, optional, stringOption } from "../../interactions/options.ts";
import type { Reply } from "../../interactions/reply.ts";
import { readMessageJson, SeveralMessages } from "../../message/json.ts";
import { type Message, textMessage } from "../../message/message.ts";
import { MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";
import { idOption } from "../id-option.ts";
import { blameJson, readMessageFile } from "../json-input.ts";
import { offerChoice } from "../transfer/choose-message.ts";
import { readListFile } from "./list-file.ts";

export const sourceOptions = {
  message: optional(
    stringOption("Its text, where \\n starts a new line; leave out for a form", {
      maxLength: MAX_CONTENT_CHARACTERS,
    }),
  ),
  attachment: optional(attachmentOption("A file to post with it")),
  json: optional(stringOption("Message JSON, as Discohook writes it")),
  json_file: optional(attachmentOption("Message JSON in a file")),
  copy_from: optional(idOption()),
};

/** `written` is the text of a form. */
export type Source = Partial<Values<typeof sourceOptions>> & {
  list?: Attachment | undefined;
  written?: string;
};

type Target = Parameters<typeof offerChoice>[2];

/** For `save` and `add`, which also take a list. `stored` is what the template has so far. */
export async function withGivenMessages(
  context: Context,
  { list, ...source }: Source,
  stored: readonly TemplateMessage[],
  save: (messages: Message[]) => Promise<SavedTemplate>,
): Promise<SavedTemplate> {
  if (!list) {
    return withMessage(context, source, async (message) =>
      warned([...duplicateWarning(message, stored), ...listHint(source, message)], await save([message])),
    );
  }
  const [other] = Object.entries(source).find(([, value]) => value !== undefined) ?? [];
  if (other) throw new Refusal(`A \`list\` holds all of its messages, so leave out \`${other}\`.`);
  const { messages, warnings } = await readListFile(context, list, stored);
  return warned(warnings, await save(messages));
}

/** Makes the message that the options describe, keeping of `old` what they do not replace, and saves it. */
export async function withMessage(
  context: Context,
  source: Source,
  save: (message: Message) => Promise<SavedTemplate>,
  old: Message = textMessage(""),
): Promise<SavedTemplate> {
  try {
    const { message: base, warnings } = await readBase(context, source, old);
    const typed = await readText(context, source, old);
    const incoming = source.attachment ? [fromAttachment(context, source.attachment)] : [];
    const saved = await withFiles(context, incoming, (files) =>
      save({ ...base, content: typed?.text ?? base.content, files: [...base.files, ...files] }),
    );
    return warned([...warnings, ...(typed?.warnings ?? [])], saved);
  } catch (error) {
    if (source.json || source.json_file) blameJson(error);
    throw error;
  }
}

/** For `catch`. The choice among several messages carries no other option, so it is offered only without any. */
export function choosing(
  context: Context,
  { json: _json, json_file: _file, ...others }: Source,
  target: Target,
): (error: unknown) => Promise<Reply> {
  return (error) => {
    if (!(error instanceof SeveralMessages) || isEmpty(others)) return offerChoice(context, error, target);
    throw new Refusal(
      "That JSON holds several messages. To choose among them, give it with no other option.",
    );
  };
}

/** A file of text with no words beside it is more likely a list that was put in the wrong option. */
function listHint({ attachment }: Source, { content }: Message): string[] {
  if (!attachment || content !== "" || !/\.(?:txt|csv|md|json)$/i.test(attachment.filename)) return [];
  return [
    `${code(attachment.filename)} will be posted as a file. To post its lines one at a time, give it as \`list\` instead.`,
  ];
}

function warned(warnings: readonly string[], saved: SavedTemplate): SavedTemplate {
  return { ...saved, warnings: [...warnings, ...saved.warnings] };
}

function readText(
  context: Context,
  { message, written }: Source,
  old: Message,
): ReturnType<typeof typedText> | undefined {
  if (written !== undefined) return typedText(context, written, old.content);
  return message === undefined ? undefined : optionText(context, message);
}

async function readBase(
  context: Context,
  { json, json_file, copy_from }: Source,
  old: Message,
): Promise<{ message: Message; warnings: string[] }> {
  if ([json, json_file, copy_from].filter((given) => given !== undefined).length > 1) {
    throw new Refusal("Give only one of `json`, `json_file` and `copy_from`.");
  }
  if (copy_from !== undefined) return { message: await copyOf(context, copy_from), warnings: [] };
  const reading = json_file
    ? await readMessageFile(context.discord, json_file)
    : json && readMessageJson(json);
  if (!reading) return { message: old, warnings: [] };
  const { message, warnings } = reading;
  return { message: { ...message, files: old.files }, warnings };
}

async function copyOf(context: Context, id: number): Promise<Message> {
  const announcement = await getAnnouncement(context, id);
  requireReadable(announcement);
  const { message } = await nextTurn(context, announcement);
  await requireFilesKept(context, message.files);
  return message;
}
