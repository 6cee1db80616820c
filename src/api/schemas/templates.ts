import * as v from "valibot";
import type { Template, TemplateSummary } from "../../db/templates.ts";
import { textMessage } from "../../message/message.ts";
import { countJson, described, readOnly, showStamps, stampsJson, text, warningsJson } from "./common.ts";
import { filesJson, messageField, messageJson, removeFilesField, showMessage } from "./message.ts";

export const createBody = v.strictObject({
  name: text,
  message_content: v.nullish(messageField),
  messages: v.nullish(
    described(v.array(messageField, "must be a list"), "A rotation: each run takes the next"),
  ),
  shuffle: v.optional(v.boolean("must be true or false")),
});

export const updateBody = v.strictObject({
  ...v.partial(createBody).entries,
  remove_files: removeFilesField,
  ...readOnly("id", "user_id", "files", "message_count", "created_at", "updated_at", "warnings"),
});

/** `message_content` and `files` are those of its first message. */
export const summaryJson = v.object({
  id: countJson,
  user_id: v.string(),
  name: v.string(),
  message_content: messageJson,
  files: filesJson,
  message_count: countJson,
  shuffle: v.boolean(),
  ...stampsJson,
});

export const templateJson = v.object({
  ...summaryJson.entries,
  messages: v.array(messageJson),
  warnings: warningsJson,
});

export type UpdateBody = v.InferOutput<typeof updateBody>;
export type TemplateJson = v.InferOutput<typeof templateJson>;

export function showSummary(summary: Omit<TemplateSummary, "useCount">): v.InferOutput<typeof summaryJson> {
  return {
    id: summary.id,
    user_id: summary.authorId,
    name: summary.name,
    ...showMessage(summary.first ?? textMessage("")),
    message_count: summary.messageCount,
    shuffle: summary.shuffle,
    ...showStamps(summary),
  };
}

export function showTemplate(template: Template): TemplateJson {
  const messages = template.messages.map(({ message }) => message);
  return {
    ...showSummary({ ...template, first: messages[0] ?? null, messageCount: messages.length }),
    messages: messages.map((message) => showMessage(message).message_content),
  };
}
