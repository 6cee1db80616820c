import { Refusal } from "../base/refusal.ts";
import { listed } from "../base/text.ts";
import { type Channel, ChannelType, THREAD_TYPES, VOICE_TYPES } from "../discord/channels.ts";
import { lacking, type Permission } from "../discord/permissions.ts";
import { embedsAnything } from "../message/layout.ts";
import type { Message } from "../message/message.ts";
import type { Context } from "./context.ts";

export const POSTABLE_TYPES: readonly number[] = Object.values(ChannelType);

/** A channel, with what the caller and the bot may do in it. */
export interface Place {
  channel: Channel;
  caller: bigint;
  bot: bigint;
}

export async function findPlace({ caller, lookups }: Context, channelId: string): Promise<Place> {
  const given = caller.channels[channelId];
  // Discord's figures for a private thread do not say whether the bot has been added to it.
  const trusted = given?.type !== ChannelType.privateThread ? given : undefined;
  if (trusted?.permissions !== undefined && trusted.app_permissions !== undefined) {
    return { channel: trusted, caller: trusted.permissions, bot: trusted.app_permissions };
  }

  const channel = await lookups.channel(channelId);
  if (channel?.guild_id !== caller.guildId) {
    throw new Refusal(
      `The bot cannot find <#${channelId}> in this server. It is gone, or the bot lacks View Channel there.`,
      { field: "channel" },
    );
  }
  return {
    channel,
    caller: given?.permissions ?? (await lookups.permissions(caller.guildId, caller, channel)),
    bot: await lookups.botPermissions(caller.guildId, channel),
  };
}

/** False too where the channel is gone. */
export async function canSendIn({ caller, lookups }: Context, channelId: string): Promise<boolean> {
  const channel = await lookups.channel(channelId);
  const granted = channel ? await lookups.permissions(caller.guildId, caller, channel) : 0n;
  return channel !== undefined && lacking(granted, neededToSendIn(channel)).length === 0;
}

export function neededToSendIn({ type, thread_metadata }: Channel): Permission[] {
  const needed: Permission[] = ["View Channel"];
  needed.push(THREAD_TYPES.includes(type) ? "Send Messages in Threads" : "Send Messages");
  if (thread_metadata?.locked) needed.push("Manage Threads");
  if (VOICE_TYPES.includes(type)) needed.push("Connect");
  return needed;
}

export function neededToCarry(message: Message): Permission[] {
  const { files, poll } = message;
  const needed: Permission[] = [];
  if (embedsAnything(message)) needed.push("Embed Links");
  if (files.length > 0) needed.push("Attach Files");
  if (poll) needed.push("Create Polls");
  return needed;
}

/** "**View Channel** and **Send Messages** in #channel" or, with no channel, in the server. */
export function permissionsIn(channelId: string | null, permissions: readonly Permission[]): string {
  const where = channelId ? `<#${channelId}>` : "this server";
  return `${listed(permissions.map((name) => `**${name}**`))} in ${where}`;
}

/** `purpose` completes "You need X in #channel …". */
export function requirePermissions(
  place: Place,
  who: "caller" | "bot",
  needed: readonly Permission[],
  purpose: string,
): void {
  const missing = lacking(place[who], [...new Set(needed)]);
  if (missing.length === 0) return;
  throw new Refusal(needText(who, place.channel.id, missing, purpose), {
    kind: "forbidden",
    field: "channel",
  });
}

export function needText(
  who: "caller" | "bot",
  channelId: string | null,
  missing: readonly Permission[],
  purpose: string,
): string {
  const need = `${permissionsIn(channelId, missing)} ${purpose}`;
  return who === "caller" ? `You need ${need}.` : `The bot needs ${need}. An admin can grant it.`;
}
