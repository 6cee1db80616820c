// The editor shows `@Role` and `#channel`, and the API takes the tags that Discord needs.

import type { Message } from "../../message/message.ts";
import { type Directory, type Named, resolveNames, showNames } from "../../message/names.ts";
import { textsOf } from "../../message/texts.ts";
import { request } from "../client/http.ts";
import type { ServerJson } from "../client/types.ts";
import { isAtHand } from "./files.ts";

const IDS_AT_ONCE = 10;

/** A server's members cannot be listed, so these are those that the page has met. */
export const knownMembers: Named[] = [];

/** A message as it stands in the editor. */
export interface Written {
  message: Message;
  /** Each text as it was shown, and as it is stored. One that is left alone is saved as it was. */
  stored: [shown: string, stored: string][];
  /** Those whom its texts can name. */
  members: Named[];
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
  return { roles, channels, emojis, members: knownMembers };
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

export function withTags(server: ServerJson, written: Written): { message: Message; warnings: string[] } {
  const warnings: string[] = [];
  const message = withTexts(written.message, (typed) => {
    const stored = written.stored.find(([shown]) => shown === typed)?.[1];
    const resolved = resolveNames(typed, directoryOf(server));
    if (stored === undefined) warnings.push(...resolved.warnings);
    return stored ?? resolved.text;
  });
  return { message, warnings };
}

/** Fits a message that was kept in the browser to this tab. */
export function revived(written: Written): Written {
  const { message, members } = written;
  noteMembers(members);
  return { ...written, message: { ...message, files: message.files.filter(isAtHand) } };
}
