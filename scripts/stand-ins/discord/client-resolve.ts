/** Turning names into ids, and ids into the `resolved` data of an interaction. */
import type { APIInteractionDataResolvedChannel, Locale } from "discord-api-types/v10";
import { Refusal } from "../../../src/base/refusal.ts";
import { channelPermissions } from "./permissions.ts";
import type { Channel, Maybe, Resolved } from "./protocol.ts";
import { toUpload } from "./rules/body.ts";
import { storeUpload } from "./uploads.ts";
import { wireMember, wireRole } from "./wire.ts";
import type { World } from "./world.ts";

/** Who is acting, and in which channel. `unchecked` skips what the app checks before it sends. */
export type Seat = {
  world: World;
  guildId: string;
  userId: string;
  channelId: string;
  unchecked: boolean;
  locale?: `${Locale}`;
  nitroLimit?: number;
};

/** Refuses, as the app would, before anything reaches the bot. */
export function appChecks(seat: Seat, rule: unknown, message: string): void {
  if (!rule && !seat.unchecked) throw new Refusal(message);
}

/** What the member and the bot may do there. */
export function rightsIn(
  { world, userId }: Seat,
  channel: Channel,
): { permissions: string; app_permissions: string } {
  return {
    permissions: String(channelPermissions(world, channel, userId)),
    app_permissions: String(channelPermissions(world, channel, world.botId)),
  };
}

function partialChannel(seat: Seat, channel: Channel): APIInteractionDataResolvedChannel {
  const { id, guild_id, name, type, flags, parent_id, thread_metadata } = channel;
  const rest = { guild_id, flags, parent_id: parent_id ?? undefined, thread_metadata };
  return { id, name, type, ...rest, ...rightsIn(seat, channel) };
}

/** Whether `given` is this one's id, mention or name. */
function names(given: string, id: string, name: string): boolean {
  const bare = given.replace(/^<(?:#|@[&!]?)(\d+)>$/, "$1").replace(/^[#@]/, "");
  return bare === id || bare.toLowerCase() === name.replace(/^@/, "").toLowerCase();
}

export function resolveChannel(
  seat: Seat,
  resolved: Resolved,
  given: string,
  types: Maybe<number[]>,
): string {
  const { world, guildId } = seat;
  const channel =
    world.state.channels[given] ?? world.channelsOf(guildId).find(({ id, name }) => names(given, id, name));
  appChecks(seat, channel?.guild_id === guildId, `This server has no channel ${given}.`);
  if (!channel) return given;
  appChecks(
    seat,
    !types?.length || types.includes(channel.type),
    `#${channel.name} is not a kind of channel that can be picked here.`,
  );
  resolved.channels = { ...resolved.channels, [channel.id]: partialChannel(seat, channel) };
  return channel.id;
}

export function resolveMention(
  seat: Seat,
  resolved: Resolved,
  given: string,
  kind: "role" | "member" | "role or member",
): string {
  const { world } = seat;
  const guild = world.guild(seat.guildId);
  const role = guild.roles.find(({ id, name }) => names(given, id, name));
  if (role && kind !== "member") {
    resolved.roles = { ...resolved.roles, [role.id]: wireRole(role) };
    return role.id;
  }
  const member = Object.values(guild.members).find(({ user }) => names(given, user.id, user.username));
  if (member && kind !== "role") {
    const { user, deaf: _deaf, mute: _mute, ...rest } = wireMember(member);
    const permissions = String(channelPermissions(world, world.channel(seat.channelId), user.id));
    resolved.users = { ...resolved.users, [user.id]: user };
    resolved.members = { ...resolved.members, [user.id]: { ...rest, permissions } };
    return user.id;
  }
  appChecks(seat, false, `This server has no ${kind} ${given}.`);
  return given;
}

export async function resolveFile(
  { world, channelId }: Seat,
  resolved: Resolved,
  file: File,
): Promise<string> {
  const attachment = storeUpload(world, channelId, await toUpload(file, 0), true);
  resolved.attachments = { ...resolved.attachments, [attachment.id]: attachment };
  return attachment.id;
}

/** Typed text as the app sends it: known `#channel` and `@name` become mentions, but not in code. */
export function asTyped({ world, guildId }: Seat, text: string): string {
  const { roles, members } = world.guild(guildId);
  const mentions = new Map<string, string>([
    ...world.channelsOf(guildId).map(({ id, name }) => [`#${name}`, `<#${id}>`] as const),
    ...roles.filter(({ id }) => id !== guildId).map(({ id, name }) => [`@${name}`, `<@&${id}>`] as const),
    ...Object.values(members).map(({ user }) => [`@${user.username}`, `<@${user.id}>`] as const),
  ]);
  const longestFirst = [...mentions.keys()].sort((a, b) => b.length - a.length);
  const anyName = longestFirst.map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|");
  return text.replace(
    new RegExp(`(\`+)[^\`]+\\1|(?<![\\w<\\\\/])(?:${anyName})(?![\\w-])`, "g"),
    (name) => mentions.get(name) ?? name,
  );
}
