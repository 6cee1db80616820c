/** https://discord.com/developers/docs/topics/permissions */
import type { PermissionFlagsBits } from "discord-api-types/v10";
import { ApiError } from "./errors.ts";
import { type Channel, isThread, isVoice } from "./protocol.ts";
import type { Guild } from "./state.ts";
import type { World } from "./world.ts";

export const BIT = {
  Administrator: 3n,
  ManageChannels: 4n,
  ManageGuild: 5n,
  AddReactions: 6n,
  ViewChannel: 10n,
  SendMessages: 11n,
  ManageMessages: 13n,
  EmbedLinks: 14n,
  AttachFiles: 15n,
  ReadMessageHistory: 16n,
  MentionEveryone: 17n,
  UseExternalEmojis: 18n,
  Connect: 20n,
  MuteMembers: 22n,
  MoveMembers: 24n,
  ManageWebhooks: 29n,
  UseApplicationCommands: 31n,
  ManageEvents: 33n,
  ManageThreads: 34n,
  CreatePublicThreads: 35n,
  SendMessagesInThreads: 38n,
  CreateEvents: 44n,
  SendPolls: 49n,
  PinMessages: 51n,
} satisfies Partial<Record<keyof typeof PermissionFlagsBits, bigint>>;
const ALL = (1n << 53n) - 1n;

export type Permission = keyof typeof BIT;

export function bits(names: readonly Permission[]): bigint {
  return names.reduce((sum, name) => sum | (1n << BIT[name]), 0n);
}

export function has(held: bigint, ...names: Permission[]): boolean {
  return (held & bits(names)) === bits(names);
}

export function need(held: bigint, ...names: Permission[]): void {
  if (!has(held, ...names)) throw new ApiError("missingPermissions");
}

export function guildPermissions(guild: Guild, userId: string): bigint {
  const member = guild.members[userId];
  if (!member) return 0n;
  const held = guild.roles
    .filter((role) => role.id === guild.id || member.roles.includes(role.id))
    .reduce((sum, role) => sum | BigInt(role.permissions), 0n);
  return userId === guild.owner_id || has(held, "Administrator") ? ALL : held;
}

/** With overwrites but without implicit denials, which is how interactions report them. */
export function channelPermissions(world: World, channel: Channel, userId: string): bigint {
  const guild = world.guild(channel.guild_id);
  const member = guild.members[userId];
  let held = guildPermissions(guild, userId);
  if (!member || held === ALL) return held;

  const source = isThread(channel) && channel.parent_id ? world.channel(channel.parent_id) : channel;
  for (const ids of [[guild.id], member.roles, [userId]]) {
    const layer = (source.permission_overwrites ?? []).filter(({ id }) => ids.includes(id));
    for (const { deny } of layer) held &= ~BigInt(deny);
    for (const { allow } of layer) held |= BigInt(allow);
  }
  return held;
}

/** A channel that the bot can see, and its rights there. */
export function visibleChannel(world: World, id: string): { channel: Channel; held: bigint } {
  const channel = world.channel(id);
  const held = channelPermissions(world, channel, world.botId);
  if (!has(held, "ViewChannel")) throw new ApiError("missingAccess");
  return { channel, held };
}

/** The same for its messages: the chat of a voice channel also takes Connect. */
export function readableChannel(world: World, id: string): { channel: Channel; held: bigint } {
  const access = visibleChannel(world, id);
  if (isVoice(access.channel) && !has(access.held, "Connect")) throw new ApiError("missingAccess");
  return access;
}

export function needUnlocked({ thread_metadata }: Channel, held: bigint): void {
  if (thread_metadata?.locked && !has(held, "ManageThreads")) throw new ApiError("threadLocked");
}
