// Text that a person typed, or is about to edit, with the server's own names in it.

import type { Context } from "../../access/context.ts";
import { code, listedUpTo } from "../../base/text.ts";
import { mentionsIn } from "../../message/mentions.ts";
import type { Directory } from "../../message/names.ts";
import { hasNames, hasTags, resolveNames, showNames, withLineBreaks } from "../../message/names.ts";

const CATEGORY = 4;
/** Each member that a text pings costs a request. */
const MAX_MEMBERS_NAMED = 5;

/** Members are known only where `stored` pings them already, so that a form can show them by name. */
export async function directoryOf(
  { lookups, caller: { guildId } }: Context,
  stored = "",
): Promise<Directory> {
  const channels = await lookups.channels(guildId);
  const userIds = mentionsIn(stored).userIds.slice(0, MAX_MEMBERS_NAMED);
  const [guild, ...members] = await Promise.all([
    lookups.guild(guildId),
    ...userIds.map((id) => lookups.member(guildId, id)),
  ]);
  return {
    roles: guild?.roles ?? [],
    emojis: guild?.emojis ?? [],
    channels: channels.filter(({ type }) => type !== CATEGORY),
    members: members.flatMap((member) => (member ? { id: member.userId, name: member.name } : [])),
  };
}

/** For a form to be filled with. */
export async function shownText(context: Context, stored: string): Promise<string> {
  return hasTags(stored) ? showNames(stored, await directoryOf(context, stored)) : stored;
}

/** What came back from a form that showed `stored`, or from a spreadsheet. Unchanged, it is `stored` itself. */
export async function typedText(
  context: Context,
  typed: string,
  stored = "",
): Promise<{ text: string; warnings: string[] }> {
  // Discord trims what it prefills, and that is no change.
  const isSame = (text: string): boolean => typed.trim() === text.trim();
  if (stored && (isSame(stored) || isSame(await shownText(context, stored))))
    return { text: stored, warnings: [] };
  if (!hasNames(typed)) return { text: typed, warnings: [] };
  const standard = /:\S+:/.test(typed) ? (await import("../../message/emoji.ts")).STANDARD_EMOJI : undefined;
  return resolveNames(typed, { ...(await directoryOf(context, stored)), standard });
}

/** The same for a slash option, which cannot hold a line break. */
export function optionText(context: Context, typed: string): Promise<{ text: string; warnings: string[] }> {
  return typedText(context, withLineBreaks(typed));
}

/** For text that is taken literally, as the API's is. */
export async function literalWarnings(context: Context, text: string): Promise<string[]> {
  const { found } = hasNames(text) ? resolveNames(text, await directoryOf(context)) : { found: [] };
  if (found.length === 0) return [];
  return [
    `${listedUpTo(5, found, (typed) => code(typed))} will be posted as plain text. Write \`<@&ID>\` for a role, \`<#ID>\` for a channel and \`<:name:ID>\` for an emoji.`,
  ];
}
