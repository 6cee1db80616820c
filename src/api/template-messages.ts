import type { Context } from "../access/context.ts";
import { canonicalJson } from "../base/json.ts";
import type { TemplateMessage } from "../db/templates.ts";
import { arrange } from "../features/templates/arrange.ts";
import { messagesFromList } from "../features/templates/from-list.ts";
import { readList } from "../features/templates/list.ts";
import { fault } from "../message/fault.ts";
import { type Message, type StoredFile, textMessage } from "../message/message.ts";
import { filesLeft, readMessage, showMessage } from "./schemas/message.ts";
import type { UpdateBody } from "./schemas/templates.ts";

interface Reading {
  /** Undefined when the request leaves them as they are. */
  messages: TemplateMessage[] | undefined;
  warnings: string[];
}

/** For a new template, or to go after `stored`. */
export async function readNewMessages(
  context: Context,
  { list, ...body }: UpdateBody & { list?: string | undefined },
  added: StoredFile[],
  stored: readonly TemplateMessage[],
): Promise<{ messages: Message[]; warnings: string[] }> {
  const { messages, warnings } = readTemplateMessages([], body, added);
  if (list !== undefined && messages)
    throw fault("list", "cannot go with other messages or files. Give it alone.");
  if (list !== undefined) return messagesFromList(context, readList(list), stored);
  if (messages || body.messages) return { messages: messages?.map(({ message }) => message) ?? [], warnings };
  throw fault("message_content", "is required, or else `messages` or `list`.");
}

/** `messages` replaces them all. `message_content` and the files are about the first. */
export function readTemplateMessages(
  entries: readonly TemplateMessage[],
  body: UpdateBody,
  added: StoredFile[],
): Reading {
  const stored = entries.map(({ message }) => message);
  const list = isSame(body.messages, stored.map(shown)) ? undefined : body.messages;
  const content =
    stored[0] && isSame(body.message_content, shown(stored[0])) ? undefined : body.message_content;
  if (list && content) throw fault("messages", "cannot go with `message_content`. Give one of them.");
  if (list && body.order) throw fault("messages", "cannot go with `order`. Give one of them.");

  const reading = list
    ? readWholeList(entries, list)
    : { messages: body.order && inOrder(entries, body.order), warnings: [] };
  const removed = body.remove_files ?? [];
  if (!content && added.length + removed.length === 0) return reading;

  const [{ id, message: first } = { id: 0, message: textMessage("") }, ...others] =
    reading.messages ?? entries;
  const { message, warnings } = content
    ? readMessage(content)
    : { message: first, warnings: reading.warnings };
  return {
    messages: [
      { id, message: { ...message, files: [...filesLeft(first.files, removed), ...added] } },
      ...others,
    ],
    warnings,
  };
}

/** A message that comes back as it was shown keeps its files, wherever it now stands. Those that look alike are matched in order. */
function readWholeList(
  entries: readonly TemplateMessage[],
  list: NonNullable<UpdateBody["messages"]>,
): Reading {
  const stored = entries.map(({ message }) => message);
  const known = Map.groupBy(stored, (message) => canonicalJson(shown(message)));
  const readings = list.map((given) => {
    const message = known.get(canonicalJson(given))?.shift();
    return message ? { message, warnings: [] } : readMessage(given);
  });
  const messages = readings.map(({ message }) => message);
  const warnings = readings.flatMap((reading) => reading.warnings);
  if (stored.some((message) => message.files.length > 0 && !messages.includes(message))) {
    warnings.push("The files of the messages that were replaced have gone with them.");
  }
  return { messages: arrange(entries, messages), warnings };
}

function inOrder(stored: readonly TemplateMessage[], order: number[]): TemplateMessage[] {
  const messages = [...new Set(order)].flatMap((number) => stored[number - 1] ?? []);
  if (messages.length === stored.length && order.length === stored.length) return messages;
  throw fault("order", `must have each number from 1 to ${stored.length} once.`);
}

function shown(message: Message): object {
  return showMessage(message).message_content;
}

function isSame(a: unknown, b: unknown): boolean {
  return canonicalJson(a) === canonicalJson(b);
}
