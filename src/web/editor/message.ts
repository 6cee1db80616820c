// A message on its way from the API into the editor, and back.
import { readMessageObject } from "../../message/json.ts";
import type { Embed, Message } from "../../message/message.ts";
import { isBlank } from "../../message/texts.ts";
import type { AnnouncementJson, TemplateJson } from "../client/types.ts";
import { storedFiles } from "./files.ts";

export function storedMessage({
  id,
  message_content,
  files,
}: Pick<AnnouncementJson, "id" | "message_content" | "files">): Message {
  return { ...readMessageObject(message_content).message, files: storedFiles(`/scheduled/${id}`, files) };
}

export function templateMessage({ id, messages, message_files }: TemplateJson, index: number): Message {
  const { message } = readMessageObject(messages[index] ?? { content: "" });
  return { ...message, files: storedFiles(`/templates/${id}`, message_files[index] ?? []) };
}

/** Without the texts that are blank, and the objects that have nothing else. */
function pruned<Shape extends object>(object: Shape, required: string[] = []): Shape {
  const copy = { ...object };
  for (const [key, value] of Object.entries(copy)) {
    const isObject = typeof value === "object" && !Array.isArray(value);
    const inner = isObject ? pruned(value, ["name", "text"]) : value;
    const isEmpty = isObject
      ? Object.values(inner).every((text) => text === "")
      : value === undefined || value.length === 0;
    if (isEmpty && !required.includes(key)) Reflect.deleteProperty(copy, key);
    else Reflect.set(copy, key, inner);
  }
  return copy;
}

/** A form has a box for everything, and one that is left empty means nothing. */
export function tidied(message: Message): Message {
  const { embeds, buttons, poll } = message;
  const lastAnswer = poll?.answers.findLastIndex(({ poll_media }) => !isBlank(poll_media.text)) ?? 0;
  return {
    ...message,
    embeds: embeds.map((embed): Embed => pruned(embed)),
    buttons: buttons.map((button) => pruned(button, ["url"])),
    ...(poll && { poll: { ...poll, answers: poll.answers.slice(0, Math.max(1, lastAnswer + 1)) } }),
  };
}
