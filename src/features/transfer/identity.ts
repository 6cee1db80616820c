// How an import knows that a row is here already.
import * as v from "valibot";
import { Refusal } from "../../base/refusal.ts";
import type { Lookalike } from "../../db/transfer.ts";
import { type Message, messageSchema } from "../../message/message.ts";
import { isReadable } from "../announcements/find.ts";
import { type Entry, whenText } from "./contents.ts";
import { withoutFiles } from "./snapshot.ts";

const KEY_BYTES = 16;

export interface Identity {
  /** Of the row as written. Stored as the request key, it outlasts edits and the passing of "tomorrow". */
  key: string;
  /** Of what it posts, where and when. An announcement that was never imported has one too. */
  likeness: string;
}

export async function identify(entry: Entry, channelId: string, textOnly: boolean): Promise<Identity> {
  const { when, schedule, template, message } = entry;
  const post = `${channelId}\n${bodyOf(template?.name, message, textOnly)}`;
  const digest = await crypto.subtle.digest(
    "SHA-256",
    new TextEncoder().encode(`${when.toLowerCase()}\n${post}`),
  );
  return {
    key: `import:${btoa(String.fromCharCode(...new Uint8Array(digest, 0, KEY_BYTES)))}`,
    likeness: `${schedule instanceof Refusal ? when : `${schedule.zone} ${whenText(schedule)}`}\n${post}`,
  };
}

/** Gives the id of the stored announcement that a row stands for, if there is one. */
export function matcher(
  stored: readonly Lookalike[],
  textOnly: boolean,
): (row: Identity & { entry: Entry }) => number | undefined {
  const ids = new Map(stored.map(({ requestKey, id }) => [requestKey, id]));
  for (const { id, schedule, channelId, templateName, message } of stored.filter(isReadable)) {
    const body = bodyOf(templateName ?? undefined, message, textOnly);
    ids.set(`${schedule.zone} ${whenText(schedule)}\n${channelId}\n${body}`, id);
  }
  // An id alone could be another deployment's.
  const creations = new Map(stored.map(({ id, createdAt }) => [id, createdAt]));
  return ({ key, likeness, entry: { original } }) =>
    original && creations.get(original.id) === original.createdAt
      ? original.id
      : (ids.get(key) ?? ids.get(likeness));
}

/** Parsing puts the fields in one order, whatever Postgres or an editor made of them. */
export function messageLikeness(message: Message): string {
  const kept = withoutFiles(message);
  return kept ? JSON.stringify(v.parse(messageSchema, kept)) : "";
}

function bodyOf(templateName: string | undefined, message: Message | undefined, textOnly: boolean): string {
  if (templateName !== undefined || !message) return `template ${templateName?.toLowerCase()}`;
  return textOnly ? `text ${message.content.replaceAll("\r\n", "\n")}` : messageLikeness(message);
}
