// What was typed into a search, with the roles, channels and members that its words may name.

import type { Context } from "../../access/context.ts";
import type { Search } from "../../db/search.ts";
import { listChannels, membersNamed } from "./pickers.ts";

const MAX_WORDS = 12;
/** Each costs a request. */
const MAX_MEMBER_WORDS = 2;

function plain(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
}

/** It asks Discord nothing, and so finds no mention by its name. */
export function searchWords({ now }: Context, typed: string): Search | undefined {
  const words = typed.match(/\S+/g)?.slice(0, MAX_WORDS);
  return words ? { typed: typed.trim(), now, words: words.map((text) => ({ text, ids: [] })) } : undefined;
}

/** A member is looked for only by a word that begins with `@`. */
export async function searchWithNames(context: Context, typed: string): Promise<Search | undefined> {
  const search = searchWords(context, typed);
  if (!search) return undefined;
  const starts = search.words.flatMap(({ text }) => /^@(.{1,32})$/.exec(text)?.[1] ?? []);
  const [channels, ...members] = await Promise.all([
    listChannels(context),
    ...starts.slice(0, MAX_MEMBER_WORDS).map((start) => membersNamed(context, start)),
  ]);
  const { roles = [] } = (await context.lookups.guild(context.caller.guildId)) ?? {};
  const named = [
    ...[...roles, ...members.flat()].map(({ id, name }) => ({ id, name: plain(`@${name}`) })),
    ...channels.map(({ channel: { id, name } }) => ({ id, name: plain(`#${name}`) })),
  ];
  for (const word of search.words)
    word.ids = named.filter(({ name }) => name.includes(plain(word.text))).map(({ id }) => id);
  return search;
}
