// Finds the messages in what editors write: pasted JSON, backups, exports and links.

import type { JsonObject } from "../base/json.ts";
import { isObject, parseJson } from "../base/json.ts";
import { Refusal } from "../base/refusal.ts";
import { plural } from "../base/text.ts";
import { fault } from "./fault.ts";
import { isLayoutBlock } from "./layout-json.ts";

export const MAX_JSON_CHARACTERS = 2_000_000;
const MAX_MESSAGES = 500;
const MAX_WRAPPERS = 8;

const SHOWN = ["content", "embeds", "embed", "components", "poll"];
export const MESSAGE_PARTS = [...SHOWN, "attachments", "files", "allowed_mentions"];
/** Discohook writes `backups[].messages[].data`, and Embed Generator `messages[].data`. */
const WRAPPERS = ["backups", "messages", "message", "data"];
const EMBED_PARTS = ["title", "description", "fields", "image"];

export interface FoundMessage {
  json: JsonObject;
  /** Of the backup or saved message that it stands in. */
  name: string | undefined;
}

/** JSON, with or without a code fence, or a link that carries it. */
export function parseMessageText(text: string): unknown {
  if (text.length > MAX_JSON_CHARACTERS) {
    throw fault("json", `is too long: the limit is ${plural(MAX_JSON_CHARACTERS, "character")}.`);
  }
  // `trim` takes a byte order mark too.
  const trimmed = text.trim();
  const bare = /^(`{1,3})(?:json)?(.*)\1$/is.exec(trimmed)?.[2]?.trim() ?? trimmed;
  const link = /^<?(https?:\/\/[^\s>]+)>?$/i.exec(bare)?.[1];
  return parseJson(link ? carriedBy(link) : bare);
}

/** In the order of the file. */
export function findMessages(json: unknown): [FoundMessage, ...FoundMessage[]] {
  const [first, ...rest] = unwrap(json, undefined, 0);
  if (rest.length >= MAX_MESSAGES) throw fault("json", `holds more than ${MAX_MESSAGES} messages. Split it.`);
  if (first) return [first, ...rest];
  throw fault(
    "json",
    'holds no message. It needs `content`, `embeds`, `components` or `poll`, as in `{"content": "Hello"}`.',
  );
}

function unwrap(value: unknown, name: string | undefined, depth: number): FoundMessage[] {
  if (depth > MAX_WRAPPERS) return [];
  // A message has a `type` too, but never without an author.
  const isBlock = (item: unknown): boolean => isLayoutBlock(item) && isObject(item) && !item.author;
  if (Array.isArray(value)) {
    if (value.some(isBlock)) return [{ json: { components: value }, name }];
    return value.flatMap((item) => unwrap(item, name, depth + 1));
  }
  if (!isObject(value)) return [];
  // A forwarded message is empty but for its copy of the original.
  if (Array.isArray(value.message_snapshots) && value.message_snapshots.length > 0) {
    return unwrap(value.message_snapshots[0], name, depth + 1);
  }
  if (isBlock(value)) return [{ json: { components: [value] }, name }];

  const has = (keys: string[]): boolean => keys.some((key) => Object.hasOwn(value, key));
  const inner = WRAPPERS.map((key) => value[key]).find((item) => isObject(item) || Array.isArray(item));
  // A wrapper's own `description` is a note on the message, and no embed.
  if (inner && !has(SHOWN))
    return unwrap(inner, typeof value.name === "string" ? value.name : name, depth + 1);
  if (has(MESSAGE_PARTS)) return [{ json: value, name }];
  return has(EMBED_PARTS) ? [{ json: { embeds: [value] }, name }] : [];
}

/** Discohook's long links hold the JSON in base64. No address is ever fetched. */
function carriedBy(link: string): string {
  const data = /[?&#]data=([^&#]+)/.exec(link)?.[1];
  if (data === undefined) {
    throw new Refusal(
      "That link does not carry its message, and Bellman opens no links. Open it yourself, and copy the message from the editor as JSON.",
      { field: "json" },
    );
  }
  try {
    const binary = atob(decodeURIComponent(data).replaceAll("-", "+").replaceAll("_", "/"));
    const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
    const json = new TextDecoder("utf-8", { fatal: true, ignoreBOM: false }).decode(bytes);
    if (/[}\]]\s*$/.test(json)) return json;
  } catch {
    // Refused below.
  }
  throw new Refusal("That link is cut short or damaged. Copy all of it, or upload it as a text file.", {
    field: "json",
  });
}
