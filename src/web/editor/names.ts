// The editor shows `@Role` and `#channel`, and the API takes the tags that Discord needs.

import { STANDARD_EMOJI } from "../../message/emoji.ts";
import type { Message } from "../../message/message.ts";
import { type Directory, type Named, NO_NAMES, resolveNames, showNames } from "../../message/names.ts";
import { summarize } from "../../message/summary.ts";
import { textsOf } from "../../message/texts.ts";
import { request } from "../client/http.ts";
import type { ServerJson } from "../client/types.ts";

const IDS_AT_ONCE = 10;
const LABEL_CHARACTERS = 60;

/** A server's members cannot be listed, so these are those that the page has met. */
export const knownMembers: Named[] = [];

/** A message as it stands in the editor. */
export interface Written {
  message: Message;
  /** Each text as it was shown, and as it is stored. One that is left alone is saved as it was. */
  stored: [shown: string, stored: string][];
  /** Those whom its texts can name. */
  members: Named[];
  /** What was typed under JSON, for as long as it cannot be read. */
  json?: string | undefined;
}

export function noteMembers(members: readonly Named[]): void {
  for (const { id, name } of members)
    if (!knownMembers.some((each) => each.id === id)) knownMembers.push({ id, name });
}

/** Looks up the members that a text mentions. Without them it only reads less well. */
export async function learnMembers(text: string): Promise<void> {
  const ids = [...new Set(text.match(/(?<=<@!?|\buser )\d{15,19}/g))].filter(
    (id) => !knownMembers.some((each) => each.id === id),
  );
  if (ids.length === 0) return;
  const found = await request("GET /members", {
    query: {
      ids: ids.slice(0, IDS_AT_ONCE).join(),
    },
  }).catch(() => undefined);
  noteMembers(found?.data ?? []);
}

export function directoryOf({ roles, channels, emojis }: ServerJson): Directory {
  return { roles, channels, emojis, members: knownMembers, standard: STANDARD_EMOJI };
}

/** The tag itself, where its name would be read as another's too. */
export function typedName(server: ServerJson, tag: string): string {
  return showNames(tag, directoryOf(server));
}

export function withTexts(message: Message, change: (text: string) => string): Message {
  const copy = structuredClone(message);
  for (const { kind, value, replace } of textsOf(copy)) if (kind === "markdown") replace(change(value));
  return copy;
}

export function withNames(server: ServerJson, original: Message): Written {
  const stored: Written["stored"] = [];
  const message = withTexts(original, (text) => {
    const shown = showNames(text, directoryOf(server));
    stored.push([shown, text]);
    return shown;
  });
  return { message, stored, members: [...knownMembers] };
}

/** For a text in which Discord draws no mention and none of the server's emoji. */
export function withStandardEmoji(typed: string): string {
  return resolveNames(typed, { ...NO_NAMES, standard: STANDARD_EMOJI }).text;
}

export function withTags(server: ServerJson, written: Written): { message: Message; warnings: string[] } {
  // A draft may have been begun in another tab.
  noteMembers(written.members);
  const warnings: string[] = [];
  const message = withTexts(written.message, (typed) => {
    const stored = written.stored.find(([shown]) => shown === typed)?.[1];
    const resolved = resolveNames(typed, directoryOf(server));
    if (stored === undefined) warnings.push(...resolved.warnings);
    return stored ?? resolved.text;
  });
  for (const { kind, value, replace } of textsOf(message))
    if (kind === "plain") replace(withStandardEmoji(value));
  return { message, warnings };
}

/** Enough to know a draft by. */
export function wordsOf({ message }: Written): string {
  return summarize(message, LABEL_CHARACTERS);
}
