import type { Context } from "../../access/context.ts";
import { findPlace, POSTABLE_TYPES } from "../../access/place.ts";
import { canView } from "../../access/sight.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { type Channel, ChannelType } from "../../discord/channels.ts";
import { can } from "../../discord/permissions.ts";
import { onlyRefusal, type Reference } from "./contents.ts";

const MAX_PRIVATE_THREADS = 8;

export type ChannelName = Pick<Channel, "id" | "name">;

/** A server's channels, as an import names them. */
export interface Directory {
  /** Knows the rights in each channel that `find` has given, so no row works them out again. */
  context: Context;
  find(reference: Reference): Promise<Channel>;
}

/** The channels and active threads that take messages, and that the caller can view. */
export async function visibleChannels(context: Context): Promise<ChannelName[]> {
  const visible: ChannelName[] = [];
  const all = await context.lookups.channels(context.caller.guildId);
  const isPrivate = ({ type }: Channel): boolean => type === ChannelType.privateThread;
  // Each costs a look-up, of which the rows need some. Where there are many, they go by id alone.
  const skipsPrivate =
    all.filter(isPrivate).length > MAX_PRIVATE_THREADS && !can(context.caller.permissions, "Administrator");
  for (const channel of all) {
    if (!POSTABLE_TYPES.includes(channel.type) || (skipsPrivate && isPrivate(channel))) continue;
    const { id, name } = channel;
    if ((await canView(context, id).catch(onlyRefusal)) === true) visible.push({ id, name });
  }
  return visible;
}

/** `names` are those of the time of the preview, so a channel that is renamed since is still the same one. */
export async function openDirectory(given: Context, names: readonly ChannelName[]): Promise<Directory> {
  const { lookups, caller } = given;
  await lookups.channels(caller.guildId);
  const found: Record<string, Channel> = {};
  const context = { ...given, caller: { ...caller, channels: found } };
  const named = channelsNamed(names);
  const isOpen = async (id: string): Promise<boolean> =>
    (await lookups.channel(id))?.guild_id === caller.guildId && canView(context, id);

  async function idOf({ id, name }: Reference): Promise<string> {
    if (id && (found[id] || (await isOpen(id)))) return id;
    // A hidden channel's posts must not go to another of its name.
    const isHidden = id && (await lookups.channel(id))?.guild_id === caller.guildId;
    const [only, other] = name === undefined || isHidden ? [] : named(name);
    if (only && other) {
      throw new Refusal(
        `Several channels are named ${code(only.name)}. Give the one you mean by its id, such as \`<#${only.id}>\`.`,
      );
    }
    if (only && (found[only.id] || (await isOpen(only.id)))) return only.id;
    throw new Refusal(`This server has no channel ${code(name ?? id ?? "")} that you can see and post in.`);
  }

  async function find(reference: Reference): Promise<Channel> {
    const id = await idOf(reference);
    if (found[id]) return found[id];
    const place = await findPlace(context, id);
    found[id] = { ...place.channel, permissions: place.caller, app_permissions: place.bot };
    return found[id];
  }

  return { context, find };
}

/** Finds channels by name. Discord writes "Mod Log" as "mod-log", so both match, and so does "📣｜mod-log". */
export function channelsNamed(channels: readonly ChannelName[]): (name: string) => ChannelName[] {
  const keyOf = (name: string): string => name.normalize("NFKC").trim().toLowerCase().replace(/\s+/g, "-");
  const bareOf = (name: string): string => keyOf(name).replace(/^[^\p{L}\d]+|[^\p{L}\d]+$/gu, "") || name;
  const groups = Map.groupBy(channels, ({ name }) => bareOf(name));
  return (name) => {
    const similar = groups.get(bareOf(name.slice(0, 200))) ?? [];
    const alike = similar.filter((channel) => keyOf(channel.name) === keyOf(name));
    // A new server has both the text channel "general" and the voice channel "General".
    const exact = alike.filter((channel) => channel.name === name);
    return [exact, alike].find((matches) => matches.length > 0) ?? similar;
  };
}

export function findTagId({ id: forumId, available_tags: tags }: Channel, { id, name }: Reference): string {
  const tag = tags.find((each) => each.id === id) ?? tags.find((each) => each.name === name);
  if (tag) return tag.id;
  throw new Refusal(
    `<#${forumId}> has no tag ${code(name ?? id ?? "")}. Add it there, or take it out of the file.`,
  );
}
