// `@Role Name`, `#channel` and `:emoji:` as people type them, and the tags that Discord needs in their place.
import { code, listedUpTo } from "../base/text.ts";
import { ADDRESS, CODE } from "./mentions.ts";

export interface Named {
  id: string;
  name: string;
}

export interface Directory {
  roles: readonly Named[];
  channels: readonly Named[];
  emojis: readonly (Named & { animated?: boolean })[];
  members?: readonly Named[];
  /** The standard emoji by name. One of the server's own comes first. */
  standard?: ReadonlyMap<string, string> | undefined;
}

export const NO_NAMES: Directory = { roles: [], channels: [], emojis: [] };

const MAX_NAMED = 5;
const WORD = String.raw`\p{L}\p{N}`;
/** What is left alone comes first, so that nothing inside it is seen. */
const SIGN = new RegExp(
  String.raw`${CODE.source}|${ADDRESS.source}|<[^\s<>]+>|\\.|(?<![${WORD}&/@#])([@#])(?=[^\s@#])|(?<![${WORD}])(:)(?=[\wñ+-]{1,80}:)`,
  "gisu",
);
const CONTINUES = new RegExp(`^(?:[${WORD}]|[-_][${WORD}])`, "u");
const LOOKS_LIKE = {
  "@": /^@\p{L}[\p{L}\p{N}_-]*/u,
  "#": /^#(?![\da-f]{6}\b|[\da-f]{3}\b)\p{L}[\p{L}\p{N}_-]*/iu,
  ":": /^:\w*[a-z]\w*:/i,
};
const TAG = new RegExp(String.raw`${CODE.source}|<(@&|@!?|#|a?:\w+:)(\d+)>`, "gs");

type Sign = keyof typeof LOOKS_LIKE;
type Entry = { typed: string; tag: string };

export function emojiTag({ id, name, animated }: Directory["emojis"][number]): string {
  return `<${animated ? "a" : ""}:${name}:${id}>`;
}

/** Each name as it is typed, and its tag. */
export function namedTags({ roles, channels, emojis, members = [] }: Directory): Entry[] {
  return [
    // The role of everyone is named with its @, and pings as it is typed.
    ...roles
      .filter(({ name }) => name !== "@everyone")
      .map(({ id, name }) => ({ typed: `@${name}`, tag: `<@&${id}>` })),
    ...members.map(({ id, name }) => ({ typed: `@${name}`, tag: `<@${id}>` })),
    ...channels.map(({ id, name }) => ({ typed: `#${name}`, tag: `<#${id}>` })),
    ...emojis.map((emoji) => ({ typed: `:${emoji.name}:`, tag: emojiTag(emoji) })),
  ].filter(({ typed }) => typed.length > 1);
}

/** Whether `resolveNames` could find anything, which spares most texts the look-up. */
export function hasNames(text: string): boolean {
  return [...text.replace(/@(?:everyone|here)\b/g, "").matchAll(SIGN)].some(
    ([, sign, colon]) => sign ?? colon,
  );
}

export function hasTags(text: string): boolean {
  return [...text.matchAll(TAG)].some(([, kind]) => kind);
}

/** A name becomes the real thing where exactly one matches. `found` are those, as they were typed. */
export function resolveNames(
  text: string,
  directory: Directory,
): { text: string; warnings: string[]; found: string[] } {
  const entries = namedTags(directory);
  const [found, unknown, several] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let resolved = "";
  let done = 0;
  for (const { index, 1: mark, 2: colon } of text.matchAll(SIGN)) {
    const sign = mark ?? colon;
    const rest = text.slice(index, index + 120);
    if (!isSign(sign) || index < done || /^@(?:everyone|here)(?![\p{L}\p{N}])/u.test(rest)) continue;
    const [match = standardAt(rest, directory), rival] = bestMatches(rest, entries);
    if (match && !rival) {
      resolved += text.slice(done, index) + match.tag;
      done = index + match.typed.length;
      found.add(rest.slice(0, match.typed.length));
    } else if (match) several.add(match.typed);
    else for (const typed of LOOKS_LIKE[sign].exec(rest) ?? []) unknown.add(typed);
  }
  return {
    text: resolved + text.slice(done),
    found: [...found],
    warnings: warningsFor([...unknown], [...several]),
  };
}

function standardAt(rest: string, { standard }: Directory): Entry | undefined {
  const [typed = "", name = ""] = /^:([^:]+):/.exec(rest) ?? [];
  const tag = standard?.get(name.toLowerCase());
  return tag === undefined ? undefined : { typed, tag };
}

function isSign(sign: string | undefined): sign is Sign {
  return sign !== undefined;
}

/** The longest name that the text begins with. Case decides only between names that are otherwise alike. */
function bestMatches(rest: string, entries: readonly Entry[]): Entry[] {
  const matches = entries.filter(
    ({ typed }) =>
      typed[0] === rest[0] &&
      rest.slice(0, typed.length).toLowerCase() === typed.toLowerCase() &&
      (typed[0] === ":" || !CONTINUES.test(rest.slice(typed.length))),
  );
  const longest = matches.filter(({ typed }) => matches.every((other) => other.typed.length <= typed.length));
  const exact = longest.filter(({ typed }) => rest.startsWith(typed));
  return exact.length > 0 ? exact : longest;
}

function warningsFor(unknown: readonly string[], several: readonly string[]): string[] {
  const named = (all: readonly string[]): string => listedUpTo(MAX_NAMED, all, (typed) => code(typed));
  const kinds = [
    ["@", "role", "so that pings nobody. To ping a member, pick them from Discord's list"],
    ["#", "channel", "so that stays plain text"],
    [":", "emoji", "and no standard one, so that stays plain text"],
  ] as const;
  return [
    ...kinds.flatMap(([sign, kind, outcome]) => {
      const typed = unknown.filter((each) => each.startsWith(sign));
      const what = typed.length > 1 ? `are not ${kind}s` : `is no ${kind}`;
      return typed.length > 0 ? `${named(typed)} ${what} of this server, ${outcome}.` : [];
    }),
    ...several
      .slice(0, MAX_NAMED)
      .map(
        (typed) =>
          `${code(typed)} is the name of more than one, so it stays plain text. Pick the one that you mean from Discord's list.`,
      ),
  ];
}

/** For a form. A tag stays where its name would not be read back as the same one, unless `forReading` is set. */
export function showNames(text: string, directory: Directory, { forReading = false } = {}): string {
  const entries = namedTags(directory);
  return text.replace(TAG, (tag, kind: string | undefined, _id, index: number) => {
    const typed = kind && entries.find((entry) => entry.tag === tag.replace("<@!", "<@"))?.typed;
    if (!typed || forReading) return typed || tag;
    const [lead, tail] = [
      /\S{0,100}$/.exec(text.slice(0, index))?.[0] ?? "",
      text.slice(index + tag.length, index + tag.length + 100),
    ];
    // A neighbouring tag becomes a name too, and could run into this one.
    const isApart = !lead.endsWith(">") && !tail.startsWith("<");
    return isApart &&
      resolveNames(lead + typed + tail, directory).text.startsWith(lead + tag.replace("<@!", "<@"))
      ? typed
      : tag;
  });
}

/** A slash option is one line, so `\n` stands for a break. `\\n` is those two characters, and code is left alone. */
export function withLineBreaks(text: string): string {
  return text.replace(BREAK, (match) => (match === "\\n" ? "\n" : match === "\\\\n" ? "\\n" : match));
}

const BREAK = new RegExp(String.raw`\\\\n|\\n|${CODE.source}`, "gs");
