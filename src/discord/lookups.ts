import * as v from "valibot";
import { type Instant, MINUTE_MS } from "../base/instant.ts";
import { type Channel, ChannelType, channelSchema, THREAD_TYPES } from "./channels.ts";
import { failedAs } from "./errors.ts";
import { can, type Member, permissionBits, permissionsOf } from "./permissions.ts";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";

const MAX_AGE_MS = MINUTE_MS;
const MAX_ENTRIES = 500;

const guildSchema = v.object({
  id: snowflake,
  owner_id: snowflake,
  roles: v.array(
    v.object({ id: snowflake, name: v.string(), permissions: permissionBits, mentionable: v.boolean() }),
  ),
});

const memberSchema = v.object({
  roles: v.array(snowflake),
  communication_disabled_until: v.nullish(v.string()),
});

/** Answers by path, oldest first. It holds values and never promises, so requests can share it. */
export type LookupCache = Map<string, { at: Instant; json: unknown }>;

/**
 * Reads from Discord through a cache. Undefined means that it is not there or that the bot may not see
 * it. When Discord cannot say, the error is thrown and nothing is cached.
 */
export class Lookups {
  readonly #discord: Discord;
  readonly #now: Instant;
  readonly #cache: LookupCache;

  constructor(discord: Discord, now: Instant, cache: LookupCache = new Map()) {
    this.#discord = discord;
    this.#now = now;
    this.#cache = cache;
  }

  guild(guildId: string): Promise<v.InferOutput<typeof guildSchema> | undefined> {
    return this.#read(`/guilds/${guildId}`, guildSchema);
  }

  channel(channelId: string): Promise<Channel | undefined> {
    return this.#read(`/channels/${channelId}`, channelSchema);
  }

  async member(guildId: string, userId: string): Promise<Member | undefined> {
    const member = await this.#read(`/guilds/${guildId}/members/${userId}`, memberSchema);
    if (!member) return undefined;
    const timedOut = Date.parse(member.communication_disabled_until ?? "") > this.#now;
    return { userId, roleIds: member.roles, timedOut };
  }

  /** What a member may do in the server, or in one of its channels. Nothing, if they are no member. */
  async permissions(guildId: string, member: Member | undefined, channel?: Channel): Promise<bigint> {
    const guild = await this.guild(guildId);
    // A thread has no overwrites of its own.
    const parentId = channel && THREAD_TYPES.includes(channel.type) ? channel.parent_id : undefined;
    const ruling = parentId ? await this.channel(parentId) : channel;
    if (!guild || !member || (channel && !ruling)) return 0n;

    const granted = permissionsOf(guild, member, ruling?.permission_overwrites);
    if (channel?.type !== ChannelType.privateThread || can(granted, "Manage Threads")) return granted;
    const joined = await this.#read(`/channels/${channel.id}/thread-members/${member.userId}`, v.object({}));
    return joined ? granted : 0n;
  }

  async botPermissions(guildId: string, channel?: Channel): Promise<bigint> {
    return this.permissions(guildId, await this.member(guildId, this.#discord.applicationId), channel);
  }

  async #read<T>(path: string, schema: v.GenericSchema<unknown, T>): Promise<T | undefined> {
    let entry = this.#cache.get(path);
    if (!entry || this.#now - entry.at >= MAX_AGE_MS) {
      entry = { at: this.#now, json: await this.#fetch(path, schema) };
      this.#cache.delete(path);
      this.#cache.set(path, entry);
      const [oldest] = this.#cache.keys();
      if (oldest && this.#cache.size > MAX_ENTRIES) this.#cache.delete(oldest);
    }
    return entry.json === undefined ? undefined : v.parse(schema, entry.json);
  }

  async #fetch(path: string, schema: v.GenericSchema): Promise<unknown> {
    try {
      return await this.#discord.call(
        { method: "GET", path },
        v.custom((json) => v.is(schema, json)),
      );
    } catch (error) {
      if (failedAs(error, "gone", "forbidden")) return undefined;
      throw error;
    }
  }
}
