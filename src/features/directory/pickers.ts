// What the editor's pickers offer: the server's channels and members, as far as the caller can see them.

import type { Caller, Context, Services } from "../../access/context.ts";
import { neededToSendIn, POSTABLE_TYPES } from "../../access/place.ts";
import { type Channel, THREAD_TYPES, VOICE_TYPES } from "../../discord/channels.ts";
import { unlessRationed } from "../../discord/lookups.ts";
import { type NamedMember, searchMembers } from "../../discord/members.ts";
import { can, lacking } from "../../discord/permissions.ts";

export const MAX_MEMBERS = 10;

export interface ListedChannel {
  channel: Channel;
  category: string | undefined;
  /** By the caller and by the bot. */
  canPost: boolean;
}

/** In the order of Discord's sidebar. Private threads cost a request each, so of very many some are left out. */
export async function listChannels({ caller, lookups, discord }: Context): Promise<ListedChannel[]> {
  const { guildId } = caller;
  const [all, bot] = await Promise.all([
    lookups.channels(guildId),
    lookups.member(guildId, discord.applicationId),
  ]);
  const byId = new Map(all.map((channel) => [channel.id, channel]));
  const listed: (ListedChannel & { rank: number[] })[] = [];
  for (const channel of all) {
    if (!POSTABLE_TYPES.includes(channel.type)) continue;
    const [own = 0n, bots = 0n] = await Promise.all(
      [caller, bot].map((member) => lookups.permissions(guildId, member, channel).catch(unlessRationed)),
    );
    if (!can(own, "View Channel")) continue;
    const isThread = THREAD_TYPES.includes(channel.type);
    const top = (isThread && byId.get(channel.parent_id ?? "")) || channel;
    const category = byId.get(top.parent_id ?? "");
    listed.push({
      channel,
      category: category?.name,
      canPost: [own, bots].every((granted) => lacking(granted, neededToSendIn(channel)).length === 0),
      rank: [
        category?.position ?? -1,
        Number(VOICE_TYPES.includes(top.type)),
        top.position ?? 0,
        all.indexOf(top),
        Number(isThread),
      ],
    });
  }
  return listed.sort((a, b) => a.rank.map((each, index) => each - (b.rank[index] ?? 0)).find(Boolean) ?? 0);
}

/** Asks Discord at once for all that the page's first requests would ask in turn. Any failure is theirs to report. */
export async function lookAhead(
  { lookups, discord }: Services,
  { guildId, userId }: Pick<Caller, "guildId" | "userId">,
): Promise<void> {
  const members = [userId, discord.applicationId].map((id) => lookups.member(guildId, id));
  await Promise.allSettled([lookups.channels(guildId), ...members]);
}

export function membersNamed({ discord, caller }: Context, start: string): Promise<NamedMember[]> {
  return searchMembers(discord, caller.guildId, start, MAX_MEMBERS);
}

/** Those who have left are left out. */
export async function membersWithIds(
  { lookups, caller }: Context,
  ids: readonly string[],
): Promise<NamedMember[]> {
  const found: NamedMember[] = [];
  for (const id of ids) {
    const member = await lookups.member(caller.guildId, id);
    if (member) found.push({ id, name: member.name });
  }
  return found;
}
