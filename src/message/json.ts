import * as v from "valibot";
import { HOUR_MS } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import { code, listedUpTo, plural } from "../base/text.ts";
import { ACTION_ROW, BUTTON, buttonRows, LINK_STYLE } from "./buttons.ts";
import { fault } from "./fault.ts";
import { isObject, type JsonObject, readList, readPart, withoutEmpty } from "./loose-json.ts";
import { hasMentions } from "./mentions.ts";
import {
  type Embed,
  embedSchema,
  type LinkButton,
  linkButtonSchema,
  type Message,
  type Poll,
  pollSchema,
} from "./message.ts";
import { isBlank } from "./texts.ts";

interface Reading {
  /** Its shape is right; its limits are for `checkMessage`, once its files are known. */
  message: Message;
  warnings: string[];
}

interface Notes {
  warnings: string[];
  leftOut: string[];
}

export const MAX_JSON_CHARACTERS = 200_000;
const MAX_PATHS_NAMED = 5;
const PARTS = [
  "content",
  "embeds",
  "embed",
  "components",
  "poll",
  "attachments",
  "files",
  "allowed_mentions",
];

/** What a fetched message says about itself rather than shows. */
const METADATA = new Set([
  ...[
    "id",
    "_id",
    "type",
    "channel_id",
    "channel_type",
    "guild_id",
    "author",
    "member",
    "position",
    "resolved",
  ],
  ...["timestamp", "edited_timestamp", "mentions", "mention_roles", "mention_everyone", "mention_channels"],
  ...["pinned", "reactions", "thread", "nonce", "enforce_nonce", "webhook_id", "application_id"],
  ...["interaction", "interaction_metadata", "referenced_message"],
]);

const COLOURS = new Map(
  Object.entries({
    red: 0xed4245,
    orange: 0xe67e22,
    yellow: 0xfee75c,
    gold: 0xf1c40f,
    green: 0x57f287,
    teal: 0x1abc9c,
    blue: 0x3498db,
    blurple: 0x5865f2,
    purple: 0x9b59b6,
    pink: 0xeb459e,
    white: 0xffffff,
    grey: 0x95a5a6,
    gray: 0x95a5a6,
    black: 0x000000,
  }),
);

/** Reads pasted or uploaded JSON, as Discohook or Discord's API writes it. */
export function readMessageJson(text: string): Reading {
  if (text.length > MAX_JSON_CHARACTERS) {
    throw fault("json", `is too long: the limit is ${plural(MAX_JSON_CHARACTERS, "character")}.`);
  }
  // `trim` takes a byte order mark too.
  const trimmed = text.trim();
  return readMessageObject(parseJson(/^(`{1,3})(?:json)?(.*)\1$/is.exec(trimmed)?.[2] ?? trimmed));
}

export function readMessageObject(value: unknown): Reading {
  const found = findMessage(value);
  const given = withoutEmpty(found);
  const notes: Notes = {
    warnings: [],
    leftOut: Object.keys(given).filter((key) => given[key] && !PARTS.includes(key) && !METADATA.has(key)),
  };
  const content = readPart(v.string(), given.content ?? "", "content", notes.leftOut);
  const embeds = [...readList(given.embeds, "embeds"), ...readList(given.embed && [given.embed], "embed")];
  const message: Message = {
    content,
    embeds: embeds.flatMap((embed, index) => readEmbed(embed, `embeds[${index}]`, content, notes)),
    buttons: readButtons(given.components, notes),
    ...(given.poll !== undefined && { poll: readPoll(given.poll, given.timestamp, notes) }),
    files: [],
  };
  if (given.attachments || given.files) notes.warnings.push("Its files cannot be copied. Attach them again.");
  if (found.allowed_mentions && hasMentions(content)) {
    notes.warnings.push("`allowed_mentions` is not read: every mention in the text will ping.");
  }
  return { message, warnings: [...notes.warnings, ...leftOutWarning(notes.leftOut)] };
}

/** JSON that Discohook and `readMessageObject` read back. Variables stay as typed; files are not in it. */
export function writeMessageJson({ content, embeds, buttons, poll }: Message): object {
  return {
    content,
    ...(embeds.length > 0 && { embeds }),
    ...(buttons.length > 0 && { components: buttonRows(buttons) }),
    ...(poll && { poll }),
  };
}

export function readColour(text: string, field = "color"): number {
  const typed = text.trim().toLowerCase();
  const long = typed.replace(/^#([\da-f])([\da-f])([\da-f])$/, "$1$1$2$2$3$3");
  const hex = /^(?:#|0x)?([\da-f]{6})$/.exec(long)?.[1];
  const colour = hex === undefined ? COLOURS.get(typed) : Number.parseInt(hex, 16);
  if (colour !== undefined) return colour;
  throw fault(
    field,
    `is ${code(text)}, which is not a colour. Type hex such as \`#5865F2\`, or a name such as \`red\`.`,
  );
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const hint = /[{,]\s*“/.test(text) ? ' Use straight quotes ("), not curly ones.' : "";
    throw new Refusal(`That is not valid JSON: ${code(error.message, 120)}.${hint}`, { field: "json" });
  }
}

/** Unwraps Discohook's backups (`backups[].messages[].data`), and wraps a lone embed. */
function findMessage(json: unknown): JsonObject {
  let value = json;
  while (Array.isArray(value) || isObject(value)) {
    if (Array.isArray(value)) {
      if (value.length > 1) throw fault("json", `holds ${value.length} messages; an announcement posts one.`);
      value = value[0];
      continue;
    }
    const keys = Object.keys(value);
    if (keys.some((key) => PARTS.includes(key))) return value;
    if (keys.some((key) => ["title", "description", "fields", "image"].includes(key)))
      return { embeds: [value] };
    value = value.backups ?? value.messages ?? value.message ?? value.data;
  }
  throw fault(
    "json",
    'holds no message. It needs `content`, `embeds` or `poll`, as in `{"content": "Hello"}`.',
  );
}

function readEmbed(given: JsonObject, path: string, content: string, notes: Notes): Embed[] {
  if (given.type !== undefined && given.type !== "rich") {
    // A link preview: Discord makes it again from the link in the text.
    if (typeof given.url !== "string" || !content.includes(given.url)) notes.leftOut.push(path);
    return [];
  }
  const embed = { ...given };
  if (typeof given.color === "string") embed.color = readColour(given.color, `${path}.color`);
  if (given.fields) {
    embed.fields = readList(given.fields, `${path}.fields`).map((field) => ({
      ...field,
      name: orSpacer(field.name),
      value: orSpacer(field.value),
    }));
  }
  return [readPart(embedSchema, embed, path, notes.leftOut)];
}

/** Editors leave half a field blank as a spacer. A zero-width space looks the same and is always accepted. */
function orSpacer(text: unknown): unknown {
  return text === undefined || (typeof text === "string" && isBlank(text)) ? "\u200B" : text;
}

function readButtons(components: unknown, notes: Notes): LinkButton[] {
  const rows = readList(components, "components").map((row, rowIndex) => {
    const rowPath = `components[${rowIndex}]`;
    if (row.type !== ACTION_ROW) {
      throw fault(rowPath, "is not a row of buttons. Use text and embeds in place of layout components.");
    }
    return readList(row.components, `${rowPath}.components`).flatMap((item, index) => {
      const path = `${rowPath}.components[${index}]`;
      const isLink = item.type === BUTTON && item.style === LINK_STYLE;
      if (!isLink) notes.leftOut.push(path);
      return isLink ? [readPart(linkButtonSchema, item, path, notes.leftOut)] : [];
    });
  });
  const buttons = rows.flat();
  const sizes = rows.map((row) => row.length).filter((size) => size > 0);
  if (buttonRows(buttons).some((row, index) => row.components.length !== sizes[index])) {
    notes.warnings.push("The buttons are regrouped, five to a row.");
  }
  return buttons;
}

function readPoll(given: unknown, postedAt: unknown, notes: Notes): Poll {
  const poll = readPart(pollSchema, given, "poll", notes.leftOut);
  // A fetched poll says when it closes, not how long it runs.
  const expiry = isObject(given) ? given.expiry : undefined;
  if (typeof expiry !== "string" || typeof postedAt !== "string") return poll;
  const hours = Math.round((Date.parse(expiry) - Date.parse(postedAt)) / HOUR_MS);
  return hours >= 1 ? { duration: hours, ...poll } : poll;
}

function leftOutWarning(paths: string[]): string[] {
  if (paths.length === 0) return [];
  return [`Left out ${listedUpTo(MAX_PATHS_NAMED, paths, code)}, which an announcement cannot hold.`];
}
