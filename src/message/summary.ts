import { oneLine, truncate } from "../base/text.ts";
import type { Message } from "./message.ts";
import { isBlank, textsOf } from "./texts.ts";

/** One line to know a message by. It is users' text, not escaped. */
export function summarize(message: Message, limit: number): string {
  const candidates = [
    message.content,
    ...message.embeds.flatMap((embed) => [embed.title, embed.description]),
    message.poll?.question.text,
    message.files.map((file) => file.name).join(", "),
  ];
  const best =
    candidates.find((text) => !isBlank(text)) ?? textsOf(message).find((text) => !isBlank(text.value))?.value;
  return truncate(oneLine(best ?? ""), limit);
}
