import * as v from "valibot";
import type { Template, TemplateSummary } from "../../db/templates.ts";
import { textMessage } from "../../message/message.ts";
import {
  countJson,
  described,
  flag,
  idField,
  readOnly,
  repeatedJson,
  showStamps,
  stampsJson,
  text,
  warningsJson,
} from "./common.ts";
import { filesJson, foundJson, messageField, messageJson, removeFilesField, showMessage } from "./message.ts";

export const createBody = v.strictObject({
  name: text,
  message_content: v.nullish(messageField),
  messages: v.nullish(
    described(v.array(messageField, "must be a list"), "A rotation: each run takes the next"),
  ),
  list: v.optional(
    described(
      text,
      "Typed text with one message a line. Names in it become mentions, and duplicates are left out",
    ),
  ),
  shuffle: v.optional(flag),
  open: v.optional(described(flag, "Any member may draw from it with /random")),
});

export const updateBody = v.strictObject({
  ...v.partial(v.omit(createBody, ["list"])).entries,
  remove_files: removeFilesField,
  order: v.optional(
    described(
      v.array(idField, "must be a list"),
      "The messages' present numbers, from 1, in their new order",
    ),
  ),
  ...readOnly("revision", "message_files", "message_ids", "repeated", "found"),
  ...readOnly("id", "user_id", "files", "message_count", "created_at", "updated_at", "warnings"),
});

export const additionBody = v.pick(createBody, ["message_content", "messages", "list"]);
export const entryBody = v.strictObject({
  message_content: v.nullish(messageField),
  remove_files: removeFilesField,
});

/** `message_content` and `files` are those of its first message. */
export const summaryJson = v.object({
  id: countJson,
  revision: countJson,
  user_id: v.string(),
  name: v.string(),
  message_content: messageJson,
  files: filesJson,
  message_count: countJson,
  shuffle: v.boolean(),
  open: v.boolean(),
  ...stampsJson,
  found: foundJson,
});

export const templateJson = v.object({
  ...summaryJson.entries,
  messages: v.array(messageJson),
  message_ids: v.pipe(
    v.array(countJson),
    v.description("The id of each of `messages`, which it keeps wherever it moves"),
  ),
  message_files: v.pipe(v.array(filesJson), v.description("The files of each of `messages`")),
  warnings: warningsJson,
  repeated: repeatedJson,
});

export type UpdateBody = v.InferOutput<typeof updateBody>;
export type TemplateSummaryJson = v.InferOutput<typeof summaryJson>;
export type TemplateJson = v.InferOutput<typeof templateJson>;

export function showTemplateSummary(
  summary: Omit<TemplateSummary, "useCount">,
): v.InferOutput<typeof summaryJson> {
  return {
    id: summary.id,
    revision: summary.revision,
    user_id: summary.authorId,
    name: summary.name,
    ...showMessage(summary.first ?? textMessage("")),
    message_count: summary.messageCount,
    shuffle: summary.shuffle,
    open: summary.open,
    ...showStamps(summary),
  };
}

export function showTemplate(template: Template): TemplateJson {
  const messages = template.messages.map(({ message }) => message);
  return {
    ...showTemplateSummary({ ...template, first: messages[0] ?? null, messageCount: messages.length }),
    messages: messages.map((message) => showMessage(message).message_content),
    message_ids: template.messages.map(({ id }) => id),
    message_files: messages.map((message) => showMessage(message).files),
  };
}
