import * as v from "valibot";
import { HOUR_MS } from "../base/instant.ts";
import type { JsonObject } from "../base/json.ts";
import { isObject } from "../base/json.ts";
import { Refusal } from "../base/refusal.ts";
import { code, listedUpTo } from "../base/text.ts";
import { buttonRows } from "./buttons.ts";
import { readJsonColour } from "./colour.ts";
import { fault } from "./fault.ts";
import { findMessages, MESSAGE_PARTS, parseMessageText } from "./find-messages.ts";
import { LAYOUT_FLAG } from "./layout.ts";
import { isLayoutBlock, isLinkButton, readLayout } from "./layout-json.ts";
import { type Notes, readList, readPart, withoutEmpty } from "./loose-json.ts";
import { pingsOf } from "./mentions.ts";
import {
  type Embed,
  embedSchema,
  LayoutType,
  type LinkButton,
  linkButtonSchema,
  type Message,
  type Poll,
  pollSchema,
} from "./message.ts";
import { isBlank } from "./texts.ts";

export { readColour } from "./colour.ts";

export interface Reading {
  /** Its shape is right; its limits are for `checkMessage`, once its files are known. */
  message: Message;
  warnings: string[];
}

/** A front door that can ask which one is meant catches this. */
export class SeveralMessages extends Refusal {
  readonly json: unknown;

  constructor(json: unknown, count: number) {
    super(`\`json\` holds ${count} messages; an announcement posts one.`, { field: "json" });
    this.json = json;
  }
}

const MAX_PATHS_NAMED = 5;
/** Published, followed, and with a thread: what became of a fetched message. */
const STATE_FLAGS = 1 | 2 | 32;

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
  ...["interaction", "interaction_metadata", "referenced_message", "message_reference"],
]);

/** Reads pasted or uploaded JSON of one message, as an editor or Discord's API writes it. */
export function readMessageJson(text: string): Reading {
  return readMessageObject(parseMessageText(text));
}

export function readMessageObject(value: unknown): Reading {
  const all = findMessages(value);
  if (all.length > 1) throw new SeveralMessages(value, all.length);
  const found = all[0].json;
  const given = withoutEmpty(found);
  if (typeof given.flags === "number") given.flags &= ~(LAYOUT_FLAG | STATE_FLAGS);
  const notes: Notes = {
    warnings: [],
    leftOut: Object.keys(given).filter(
      (key) => given[key] && !MESSAGE_PARTS.includes(key) && !METADATA.has(key),
    ),
  };
  const content = readPart(v.string(), given.content ?? "", "content", notes.leftOut);
  const embeds = [...readList(given.embeds, "embeds"), ...readList(given.embed && [given.embed], "embed")];
  const components = readList(given.components, "components");
  const isLaidOut = components.some(isLayoutBlock);
  const layout = isLaidOut ? readLayout(components, notes) : [];
  const message: Message = {
    content,
    embeds: embeds.flatMap((embed, index) => readEmbed(embed, `embeds[${index}]`, content, notes)),
    buttons: isLaidOut ? [] : readButtons(components, notes),
    ...(layout.length > 0 && { layout }),
    ...(given.poll !== undefined && { poll: readPoll(given.poll, given.timestamp, notes) }),
    files: [],
  };
  if (given.attachments || given.files) notes.warnings.push("Its files cannot be copied. Attach them again.");
  const { everyone, roleIds, userIds } = pingsOf(message);
  if (found.allowed_mentions && (everyone || roleIds.length + userIds.length > 0)) {
    notes.warnings.push("`allowed_mentions` is not read: every mention in the text will ping.");
  }
  return { message, warnings: [...notes.warnings, ...leftOutWarning(notes.leftOut)] };
}

/** JSON that Discohook and `readMessageObject` read back. Variables stay as typed; files are not in it. */
export function writeMessageJson({ content, embeds, buttons, layout = [], poll }: Message): JsonObject {
  const components = [...layout, ...buttonRows(buttons)];
  return {
    content,
    ...(embeds.length > 0 && { embeds }),
    ...(components.length > 0 && { components }),
    ...(layout.length > 0 && { flags: LAYOUT_FLAG }),
    ...(poll && { poll }),
  };
}

function readEmbed(given: JsonObject, path: string, content: string, notes: Notes): Embed[] {
  if (given.type !== undefined && given.type !== "rich") {
    // A link preview: Discord makes it again from the link in the text.
    if (typeof given.url !== "string" || !content.includes(given.url)) notes.leftOut.push(path);
    return [];
  }
  const embed = { ...given };
  if (typeof given.color === "string")
    embed.color = readJsonColour(given.color, `${path}.color`, notes.warnings);
  // Python writes a space for the T, and others an offset with no colon.
  if (typeof given.timestamp === "string") {
    embed.timestamp = given.timestamp
      .replace(/^(\d{4}-\d\d-\d\d) (?=\d)/, "$1T")
      .replace(/(:\d\d(?:\.\d+)?[+-]\d\d)(\d\d)$/, "$1:$2");
  }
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

function readButtons(components: readonly JsonObject[], notes: Notes): LinkButton[] {
  const rows = components.map((row, rowIndex) => {
    const rowPath = `components[${rowIndex}]`;
    if (row.type !== LayoutType.row)
      throw fault(rowPath, "is neither a row of buttons nor a layout component.");
    return readList(row.components, `${rowPath}.components`).flatMap((item, index) => {
      const path = `${rowPath}.components[${index}]`;
      const isLink = isLinkButton(item);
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
