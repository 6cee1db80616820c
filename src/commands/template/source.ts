// The ways in which `save`, `add` and `edit` are given a message.
import { requireModerator } from "../../announcements/access.ts";
import type { Context } from "../../announcements/context.ts";
import { fromAttachment, requireFilesKept, withFiles } from "../../announcements/files.ts";
import { getAnnouncement, requireReadable } from "../../announcements/find.ts";
import { nextMessage } from "../../announcements/rotation.ts";
import type { SavedTemplate } from "../../announcements/templates.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { type Attachment, download } from "../../discord/attachments.ts";
import type { CustomId } from "../../discord/custom-id.ts";
import { type Handler, on, type Values } from "../../interactions/define.ts";
import type { Input } from "../../interactions/input.ts";
import { attachmentOption, optional, stringOption } from "../../interactions/options.ts";
import type { Reply } from "../../interactions/reply.ts";
import { readMessageJson } from "../../message/json.ts";
import { type Message, textMessage } from "../../message/message.ts";
import { MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";
import { idOption } from "../id-option.ts";
import { refusalWithText } from "../views/typed-text.ts";

const MAX_JSON_FILE_BYTES = 1024 * 1024;

export const sourceOptions = {
  message: optional(stringOption("Its text; leave out for a form", { maxLength: MAX_CONTENT_CHARACTERS })),
  attachment: optional(attachmentOption("A file to post with it")),
  json: optional(stringOption("Message JSON, as Discohook writes it")),
  json_file: optional(attachmentOption("Message JSON in a file")),
  copy_from: optional(idOption()),
};

export type Source = Partial<Values<typeof sourceOptions>>;

export function isEmpty(values: object): boolean {
  return Object.values(values).every((value) => value === undefined);
}

/** Makes the message that the options describe, keeping of `old` what they do not replace, and saves it. */
export async function withMessage(
  context: Context,
  source: Source,
  save: (message: Message) => Promise<SavedTemplate>,
  old: Message = textMessage(""),
): Promise<SavedTemplate> {
  const { message: base, warnings } = await readBase(context, source, old);
  const incoming = source.attachment ? [fromAttachment(context, source.attachment)] : [];
  const saved = await withFiles(context, incoming, (files) =>
    save({ ...base, content: source.message ?? base.content, files: [...base.files, ...files] }),
  );
  return { ...saved, warnings: [...warnings, ...saved.warnings] };
}

/** Handles a form that has a `message` field, whose text a refusal hands back. */
export function onForm<State extends unknown[]>(
  id: CustomId<State>,
  submit: (context: Context, state: State, input: Input) => Promise<Reply>,
): Handler {
  return on(id, {
    guards: [requireModerator],
    run: (context, state, input) =>
      submit(context, state, input).catch((error: unknown) => refusalWithText(error, input.text("message"))),
  });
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
  const text = json_file ? await textOf(context, json_file) : json;
  if (text === undefined) return { message: old, warnings: [] };
  const { message, warnings } = readMessageJson(text);
  return { message: { ...message, files: old.files }, warnings };
}

async function copyOf(context: Context, id: number): Promise<Message> {
  const announcement = await getAnnouncement(context, id);
  requireReadable(announcement);
  const { message } = await nextMessage(context, announcement);
  await requireFilesKept(context, message.files);
  return message;
}

async function textOf({ discord }: Context, file: Attachment): Promise<string> {
  if (file.size <= MAX_JSON_FILE_BYTES) return (await download(discord, file)).text();
  throw new Refusal(`${code(file.filename)} is too large to be one message's JSON.`);
}
