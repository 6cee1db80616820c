import { layoutTexts } from "./layout.ts";
import type { Message } from "./message.ts";

export interface Mentions {
  /** `@everyone` or `@here`: Discord has one switch for both. */
  everyone: boolean;
  roleIds: string[];
  userIds: string[];
}

/** The most roles, and the most users, that `allowed_mentions` can name. */
export const MAX_MENTIONS = 100;

const MAX_SNOWFLAKE = 2n ** 63n - 1n;

// An escaped backtick opens no code, so it is consumed first.
export const CODE = /\\[\\`]|```.+?```|``.+?``|`[^`]+`/gs;

/** Web and e-mail addresses, where an @ is no mention. */
export const ADDRESS = /\b(?:https?:\/\/|www\.)[^\s<>]+|(?<![\w.+-])[\w.+-]+@[\w-]+\.[a-z][\w.-]*/gi;
const EVERYONE = /@(?:everyone|here)(?![\p{L}\p{N}])/u;

/**
 * The pings that a text makes. Closed code and addresses make none; anything doubtful, such as a backslash before
 * a mention, counts. Rights and `allowed_mentions` both come from here, so the two cannot disagree.
 */
export function mentionsIn(content: string): Mentions {
  const prose = content.replace(CODE, " ");
  return {
    everyone: EVERYONE.test(prose.replace(ADDRESS, " ")),
    roleIds: idsIn(prose, /(?<=<@&)\d+(?=>)/g),
    userIds: idsIn(prose, /(?<=<@!?)\d+(?=>)/g),
  };
}

export function hasMentions(text: string): boolean {
  const { everyone, roleIds, userIds } = mentionsIn(text);
  return everyone || roleIds.length + userIds.length > 0;
}

/** Discord refuses a whole message whose JSON names an id that cannot exist. */
export function isSnowflake(id: string): boolean {
  return /^[1-9]\d{0,18}$/.test(id) && BigInt(id) <= MAX_SNOWFLAKE;
}

function idsIn(text: string, pattern: RegExp): string[] {
  return [...new Set(text.match(pattern))].filter(isSnowflake);
}

/** Whom a message pings, from its text and its layout's. Rights and `allowed_mentions` both come from here. */
export function pingsOf({ content, layout }: Message): Mentions {
  // Each is read alone: a backtick in one text closes no code in another.
  const all = [content, ...layoutTexts(layout)].map((text) => mentionsIn(text));
  return {
    everyone: all.some(({ everyone }) => everyone),
    roleIds: [...new Set(all.flatMap(({ roleIds }) => roleIds))],
    userIds: [...new Set(all.flatMap(({ userIds }) => userIds))],
  };
}
