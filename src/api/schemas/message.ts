// `message_content` and its files, for announcements and templates alike.
import * as v from "valibot";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { Found } from "../../db/search.ts";
import { readMessageObject, writeMessageJson } from "../../message/json.ts";
import { embedSchema, type Message, type StoredFile, textMessage } from "../../message/message.ts";
import { summarizeInMarkdown } from "../../message/summary.ts";
import { countJson, described, matching, showTime, text, timeJson } from "./common.ts";

const SUMMARY_CHARACTERS = 120;

const part = v.looseObject({}, "must be an object");
const parts = v.array(part, "must be a list");

/** The inside of each part is for `readMessageObject`, which takes all that Discord and Discohook write. */
export const messageField = v.looseObject(
  {
    content: v.nullish(text),
    embeds: v.nullish(described(parts, "Discord embeds")),
    components: v.nullish(described(parts, "Rows of link buttons or a whole layout, as Discord writes them")),
    poll: v.nullish(described(part, "A poll, as Discord writes it")),
  },
  'must be an object such as {"content": "Hello"}',
);

export const removeFilesField = v.nullish(
  described(v.array(text, "must be a list"), "The ids or names of files to take away"),
);

export const messageJson = v.looseObject({ content: v.string(), embeds: v.array(embedSchema) });
export const filesJson = v.array(
  v.object({ id: v.string(), name: v.string(), content_type: v.string(), size: countJson }),
);

export const searchField = v.optional(
  described(matching(/^[^\0]{0,100}$/, "up to 100 characters"), "Words of any of its texts, in any order"),
);
export const foundJson = v.optional(
  v.pipe(
    v.object({ summary: v.string(), at: v.nullable(timeJson), entry_id: v.nullable(countJson) }),
    v.description(
      "In a search: the text that has the words, and the post or the template's message that it is",
    ),
  ),
);

export function showFound(found: Found | null): v.InferOutput<typeof foundJson> {
  if (!found) return undefined;
  const { words, at, entryId: entry_id } = found;
  return { summary: showSummary(textMessage(words)), at: at === null ? null : showTime(at), entry_id };
}

export type FilesJson = v.InferOutput<typeof filesJson>;

/** One line, in which mentions and variables stand as they are written, and markdown is escaped. */
export function showSummary(message: Message): string {
  return summarizeInMarkdown(message, SUMMARY_CHARACTERS);
}

export function readMessage(given: v.InferOutput<typeof messageField>): {
  message: Message;
  warnings: string[];
} {
  // With files there may be no text, which is for `checkMessage` to judge.
  return readMessageObject({ content: "", ...given });
}

export function filesLeft(files: readonly StoredFile[], removed: readonly string[]): StoredFile[] {
  const names = (file: StoredFile): string[] => [file.key, file.name];
  const unknown = removed.find((name) => !files.flatMap(names).includes(name));
  if (unknown !== undefined) {
    throw new Refusal(`There is no file with the id or name ${code(unknown)}.`, { field: "remove_files" });
  }
  return files.filter((file) => !names(file).some((name) => removed.includes(name)));
}

export function showMessage(message: Message): {
  message_content: v.InferOutput<typeof messageJson>;
  files: v.InferOutput<typeof filesJson>;
} {
  const { content, embeds, files } = message;
  return {
    message_content: { content, embeds, ...writeMessageJson(message) },
    files: files.map(({ key, name, contentType, size }) => ({
      id: key,
      name,
      content_type: contentType,
      size,
    })),
  };
}
