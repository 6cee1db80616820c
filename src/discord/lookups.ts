import type { APIGuild, APIGuildMember } from "discord-api-types/v10";
import * as v from "valibot";
import { type Instant, MINUTE_MS } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import { type Channel, ChannelType, channelSchema, THREAD_TYPES } from "./channels.ts";
import { failedAs } from "./errors.ts";
import { can, type Member, permissionBits, permissionsOf } from "./permissions.ts";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";
import type { WebhookKey } from "./webhooks.ts";
import { locateWebhook } from "./webhooks.ts";
import { reads } from "./wire.ts";

const MAX_ENTRIES_OF_A_KIND = 200;

const guildSchema = reads<APIGuild>()(
  v.object({
    id: snowflake,
    name: v.optional(v.string(), ""),
    owner_id: snowflake,
    premium_tier: v.optional(v.number(), 0),
    roles: v.array(
      v.object({
        id: snowflake,
        name: v.string(),
        color: v.optional(v.number(), 0),
        permissions: permissionBits,
        mentionable: v.boolean(),
      }),
    ),
    emojis: v.optional(
      v.array(
        v.object({
          id: v.nullable(snowflake, ""),
          name: v.nullish(v.string(), ""),
          animated: v.optional(v.boolean(), false),
        }),
      ),
      [],
    ),
  }),
);

const memberSchema = reads<APIGuildMember>()(
  v.object({
    nick: v.nullish(v.string()),
    user: v.optional(v.object({ username: v.string(), global_name: v.nullish(v.string()) })),
    roles: v.array(snowflake),
    communication_disabled_until: v.nullish(v.string()),
  }),
);

type GuildInfo = v.InferOutput<typeof guildSchema>;

/** Answers by path, oldest first. */
type Answers<T> = Map<string, Answer<T>>;
/** With no value it is gone, or else the bot may not see it. */
type Answer<T> = { at: Instant; value: T | undefined; isGone: boolean };

/** The lists leave out archived threads, and who is in a private one. Those cost a subrequest each. */
const MAX_FURTHER_LOOKUPS = 25;
const channelList = v.array(channelSchema);
const threadList = v.pipe(
  v.object({ threads: channelList }),
  v.transform(({ threads }) => threads),
);

/** For `catch`, where what cannot be checked is left out. */
export function unlessRationed(error: unknown): undefined {
  if (!(error instanceof TooManyLookups)) throw error;
}

class TooManyLookups extends Refusal {
  constructor() {
    super("There are more archived or private threads here than Bellman can check at once.", {
      field: "channel",
    });
  }
}

/** It holds values and never promises, so requests can share it. */
export class LookupCache {
  readonly guilds: Answers<GuildInfo> = new Map();
  readonly channels: Answers<Channel> = new Map();
  readonly listings: Answers<Channel[]> = new Map();
  readonly members: Answers<v.InferOutput<typeof memberSchema>> = new Map();
  readonly threadMembers: Answers<object> = new Map();
}

/**
 * Reads from Discord through a cache. Undefined means that it is not there or that the bot may not see
 * it. When Discord cannot say, the error is thrown and nothing is cached.
 */
export class Lookups {
  readonly #discord: Discord;
  readonly #now: Instant;
  readonly #cache: LookupCache;
  readonly #maxAgeMs: number;
  readonly #webhooks = new Map<string, Awaited<ReturnType<typeof locateWebhook>>>();
  #listed: Map<string, Channel> | undefined;
  #lookupsLeft = Number.POSITIVE_INFINITY;

  constructor(discord: Discord, now: Instant, cache = new LookupCache(), maxAgeMs = MINUTE_MS) {
    this.#maxAgeMs = maxAgeMs;
    this.#discord = discord;
    this.#now = now;
    this.#cache = cache;
  }

  guild(guildId: string): Promise<GuildInfo | undefined> {
    return this.#read(this.#cache.guilds, `/guilds/${guildId}`, guildSchema);
  }

  async channel(channelId: string): Promise<Channel | undefined> {
    return (
      this.#listed?.get(channelId) ??
      this.#read(this.#cache.channels, `/channels/${channelId}`, channelSchema)
    );
  }

  /** Deleted, as against hidden from the bot. */
  async isGone(channelId: string): Promise<boolean> {
    if (await this.channel(channelId)) return false;
    return this.#cache.channels.get(`/channels/${channelId}`)?.isGone ?? false;
  }

  /**
   * The server's channels and active threads. From then on they cost no request, and other look-ups are
   * rationed, so that any number of posts can be checked within one request's subrequests.
   */
  async channels(guildId: string): Promise<Channel[]> {
    if (!this.#listed) {
      const [channels = [], threads = []] = await Promise.all([
        this.#read(this.#cache.listings, `/guilds/${guildId}/channels`, channelList),
        this.#read(this.#cache.listings, `/guilds/${guildId}/threads/active`, threadList),
        this.guild(guildId),
      ]);
      this.#listed = new Map(
        [...channels, ...threads].map((each) => [each.id, { ...each, guild_id: guildId }]),
      );
      this.#lookupsLeft = MAX_FURTHER_LOOKUPS;
    }
    return [...this.#listed.values()];
  }

  /** Where a webhook posts now. Never from an earlier request's answer, since moving one takes a click. */
  async webhook(key: WebhookKey): ReturnType<typeof locateWebhook> {
    if (!this.#webhooks.has(key.id)) {
      this.#spend();
      this.#webhooks.set(key.id, await locateWebhook(this.#discord, key));
    }
    return this.#webhooks.get(key.id);
  }

  async member(guildId: string, userId: string): Promise<(Member & { name: string }) | undefined> {
    const member = await this.#read(
      this.#cache.members,
      `/guilds/${guildId}/members/${userId}`,
      memberSchema,
    );
    if (!member) return undefined;
    const timedOut = Date.parse(member.communication_disabled_until ?? "") > this.#now;
    const name = member.nick ?? member.user?.global_name ?? member.user?.username ?? "";
    return { userId, name, roleIds: member.roles, timedOut };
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
    const path = `/channels/${channel.id}/thread-members/${member.userId}`;
    return (await this.#read(this.#cache.threadMembers, path, v.object({}))) ? granted : 0n;
  }

  async botPermissions(guildId: string, channel?: Channel): Promise<bigint> {
    return this.permissions(guildId, await this.member(guildId, this.#discord.applicationId), channel);
  }

  /** Drops every answer, so that all is asked afresh. */
  forget(): void {
    for (const answers of Object.values(this.#cache)) answers.clear();
    this.#listed = undefined;
    this.#lookupsLeft = Number.POSITIVE_INFINITY;
  }

  #spend(): void {
    if (this.#lookupsLeft-- <= 0) throw new TooManyLookups();
  }

  async #read<T>(
    answers: Answers<T>,
    path: string,
    schema: v.GenericSchema<unknown, T>,
  ): Promise<T | undefined> {
    const known = answers.get(path);
    if (known && this.#now - known.at < this.#maxAgeMs) return known.value;
    this.#spend();
    let isGone = false;
    const value = await this.#discord.call({ method: "GET", path }, schema).catch((error: unknown) => {
      if (!failedAs(error, "gone", "forbidden")) throw error;
      isGone = error.kind === "gone";
      return undefined;
    });
    answers.delete(path);
    answers.set(path, { at: this.#now, value, isGone });
    const [oldest] = answers.keys();
    if (oldest && answers.size > MAX_ENTRIES_OF_A_KIND) answers.delete(oldest);
    return value;
  }
}
