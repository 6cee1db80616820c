// How an import knows that a row is here already.

import * as v from "valibot";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { type Message, messageSchema } from "../../message/message.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { isReadable } from "../posts/standing.ts";
import { type Contents, type Entry, whenText } from "./contents.ts";
import { withoutFiles } from "./without-files.ts";

const KEY_BYTES = 16;
const RESTORED = "restore:";

type Format = Contents["format"];

export interface Identity {
  /** Of the row as written. Stored as the request key, it outlasts edits and the passing of "tomorrow". */
  key: string;
  /** Of what it posts, where and when. An announcement that was never imported has one too. */
  likeness: string;
}

export async function identify(entry: Entry, channelId: string, format: Format): Promise<Identity> {
  const { when, written, schedule, template, message, original } = entry;
  const body = bodyOf(template?.name, message, format);
  // A server can have two announcements that are alike, and its backup must bring back both.
  const key =
    format === "backup 2" && original
      ? `${RESTORED}${original.id}-${original.createdAt}`
      : `import:${await digestOf(`${when.toLowerCase()}\n${channelId}\n${written === undefined ? body : `text ${written}`}`)}`;
  return {
    key,
    likeness: `${schedule instanceof Refusal ? when : timingOf(schedule)}\n${channelId}\n${body}`,
  };
}

/** Gives the stored announcement that a row stands for, if there is one. */
export function matcher(
  stored: readonly Announcement[],
  format: Format,
): (row: Identity & { entry: Entry }) => Announcement | undefined {
  const known = new Map(stored.map((each) => [each.requestKey, each]));
  for (const each of stored.filter(isReadable)) {
    const { schedule, channelId, rotation, message, requestKey } = each;
    if (format === "backup 2" && requestKey.startsWith(RESTORED)) continue;
    known.set(`${timingOf(schedule)}\n${channelId}\n${bodyOf(rotation?.name, message, format)}`, each);
  }
  const byId = new Map(stored.map((each) => [each.id, each]));
  return ({ key, likeness, entry: { original } }) => {
    const source = byId.get(original?.id ?? 0);
    // An id alone could be another deployment's.
    return source && source.createdAt === original?.createdAt
      ? source
      : (known.get(key) ?? known.get(likeness));
  };
}

/** A reminder has no words of its own that an import could read. */
export function timingOf(schedule: Schedule): string {
  const { rule, zone } = schedule;
  return rule.kind === "event" ? `${rule.leadMs} before ${rule.name}` : `${zone} ${whenText(schedule)}`;
}

/** Parsing puts the fields in one order, whatever Postgres or an editor made of them. */
export function messageLikeness(message: Message): string {
  const kept = withoutFiles(message);
  return kept ? JSON.stringify(v.parse(messageSchema, kept)) : message.files.map(({ name }) => name).join();
}

export async function digestOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return btoa(String.fromCharCode(...new Uint8Array(digest, 0, KEY_BYTES)));
}

function bodyOf(templateName: string | undefined, message: Message | undefined, format: Format): string {
  if (templateName !== undefined || !message) return `template ${templateName?.toLowerCase()}`;
  const isText = format === "sheet" && message.content !== "";
  return isText ? `text ${message.content.replaceAll("\r\n", "\n")}` : messageLikeness(message);
}
