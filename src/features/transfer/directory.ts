import { withAllChannels } from "../../access/all-channels.ts";
import type { Context } from "../../access/context.ts";
import { findPlace, POSTABLE_TYPES } from "../../access/place.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { Channel } from "../../discord/channels.ts";
import type { Reference } from "./contents.ts";

/** A server's channels, as an import names them. */
export interface Directory {
  /** Knows the rights in each channel that `find` has given, so no row works them out again. */
  context: Context;
  channels: Channel[];
  find(reference: Reference): Promise<Channel>;
}

export async function openDirectory(given: Context): Promise<Directory> {
  const { context: informed, channels } = await withAllChannels(given);
  const found: Record<string, Channel> = {};
  const context = { ...informed, caller: { ...informed.caller, channels: found } };
  const named = channelsNamed(channels);

  async function idOf({ id, name }: Reference): Promise<string> {
    if (id && (found[id] || (await context.lookups.channel(id))?.guild_id === context.caller.guildId))
      return id;
    const [only, other] = name === undefined ? [] : named(name);
    if (only && !other) return only.id;
    throw new Refusal(
      only
        ? `Several channels are named ${code(only.name)}. Give the one you mean by its id, such as \`<#${only.id}>\`.`
        : `This server has no channel ${code(name ?? id ?? "")} that the bot can see and that takes messages.`,
    );
  }

  async function find(reference: Reference): Promise<Channel> {
    const id = await idOf(reference);
    if (found[id]) return found[id];
    const { channel, caller, bot } = await findPlace(context, id);
    found[id] = { ...channel, permissions: caller, app_permissions: bot };
    return found[id];
  }

  return { context, channels, find };
}

/** Finds the channels that take messages by name. Discord writes "Mod Log" as "mod-log", so both match. */
export function channelsNamed(channels: readonly Channel[]): (name: string) => Channel[] {
  const keyOf = (name: string): string => name.normalize("NFKC").trim().toLowerCase().replace(/\s+/g, "-");
  const postable = channels.filter(({ type }) => POSTABLE_TYPES.includes(type));
  const groups = Map.groupBy(postable, ({ name }) => keyOf(name));
  return (name) => {
    const alike = groups.get(keyOf(name)) ?? [];
    // A new server has both the text channel "general" and the voice channel "General".
    const exact = alike.filter((channel) => channel.name === name);
    return exact.length > 0 ? exact : alike;
  };
}

export function findTagId({ id: forumId, available_tags: tags }: Channel, { id, name }: Reference): string {
  const tag = tags.find((each) => each.id === id) ?? tags.find((each) => each.name === name);
  if (tag) return tag.id;
  throw new Refusal(
    `<#${forumId}> has no tag ${code(name ?? id ?? "")}. Add it there, or take it out of the file.`,
  );
}
