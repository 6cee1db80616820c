// In another server, a role, a channel or an emoji of the same name has another id.

import type { Context } from "../../../access/context.ts";
import { Refusal } from "../../../base/refusal.ts";
import { code, listedUpTo } from "../../../base/text.ts";
import type { Message } from "../../../message/message.ts";
import { namedTags } from "../../../message/names.ts";
import { textsOf } from "../../../message/texts.ts";
import type { Contents, Entry, Finding } from "../contents.ts";
import { type ChannelName, visibleChannels } from "../directory.ts";

const TAG = /<(?:@&|#|a?:\w{2,32}:)\d{1,20}>/g;
const MAX_NAMED = 8;

/** The name behind each tag in this JSON, as in `{ "<@&123>": "@Subscribers" }`. */
export async function mentionsNamed(
  context: Context,
  json: string,
): Promise<Record<string, string> | undefined> {
  const used = new Set(json.match(TAG));
  if (used.size === 0) return undefined;
  const names = await namesOf(context, await visibleChannels(context));
  return Object.fromEntries(names.filter(([tag]) => used.has(tag)));
}

/** Points each mention at the one thing of its name in this server. The result is checked like any text. */
export async function withOwnMentions(
  context: Context,
  contents: Contents,
  channels: readonly ChannelName[],
): Promise<Contents> {
  const { mentions } = contents;
  if (!mentions) return contents;
  const own = Map.groupBy(await namesOf(context, channels), ([, name]) => name);
  const unmatched = new Set<string>();
  const inText = (text: string): string =>
    text.replace(TAG, (tag) => {
      const name = mentions[tag];
      const [match, rival] = own.get(name ?? "") ?? [];
      if (match && !rival) return match[0];
      unmatched.add(name ?? tag);
      return tag;
    });
  const inMessage = (message: Message): Message => {
    const copy = structuredClone(message);
    for (const { value, replace } of textsOf(copy)) replace(inText(value));
    return copy;
  };
  const inRow = (row: Entry | Finding): Entry | Finding => {
    if ("text" in row || row.schedule instanceof Refusal) return row;
    const exceptions = row.schedule.exceptions?.map((each) =>
      each.text ? { ...each, text: inText(each.text) } : each,
    );
    const schedule = { ...row.schedule, ...(exceptions && { exceptions }) };
    return { ...row, schedule, message: row.message && inMessage(row.message) };
  };

  const rows = contents.rows.map(inRow);
  const templates = contents.templates.map((each) => ({ ...each, messages: each.messages.map(inMessage) }));
  const named = listedUpTo(MAX_NAMED, [...unmatched], (name) => code(name.toWellFormed()));
  const notes = named
    ? [`Mentions of ${named} will not work: nothing here, or more than one, has that name.`]
    : [];
  return { ...contents, rows, templates, notes: [...contents.notes, ...notes] };
}

async function namesOf(
  { lookups, caller }: Context,
  channels: readonly ChannelName[],
): Promise<[tag: string, name: string][]> {
  const { roles = [], emojis = [] } = (await lookups.guild(caller.guildId)) ?? {};
  return namedTags({ roles, channels, emojis }).map(({ tag, typed }) => [tag, typed]);
}
