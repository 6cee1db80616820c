import { Client } from "./client.ts";
import { found } from "./errors.ts";
import { EventsHandle } from "./events/handle.ts";
import { blankMessage, compose, post, remove } from "./messages.ts";
import { bits, type Permission } from "./permissions.ts";
import {
  byId,
  type Channel,
  type Emoji,
  isForum,
  isoTime,
  isThread,
  type MessageBody,
  MessageFlag,
  MessageType,
  type Role,
  type Webhook,
} from "./protocol.ts";
import { toUpload } from "./rules/body.ts";
import { addChannel, addEmoji, addMember, addRole, addThread, type Rights, setOverwrite } from "./seed.ts";
import { type Guild, type Message, newToken, type Seed } from "./state.ts";
import type { World } from "./world.ts";

/** A seeded server: the ids in it, its members' apps, and what its people can do behind the bot's back. */
export class GuildHandle {
  readonly id: string;
  readonly roles: Seed["roles"];
  readonly channels: Seed["channels"];
  readonly tags: Seed["tags"];
  readonly events: EventsHandle;
  /** Owns the server. */
  readonly admin: Client;
  /** Has the Moderators role, which lacks Manage Server and Mention Everyone. */
  readonly moderator: Client;
  readonly member: Client;
  readonly #world: World;

  constructor(world: World, seed: Seed) {
    this.#world = world;
    this.id = seed.id;
    this.roles = seed.roles;
    this.channels = seed.channels;
    this.tags = seed.tags;
    this.events = new EventsHandle(world, seed.id);
    this.admin = this.client(seed.members.admin);
    this.moderator = this.client(seed.members.moderator);
    this.member = this.client(seed.members.member);
  }

  get #guild(): Guild {
    return this.#world.guild(this.id);
  }

  client(userId: string): Client {
    const seat = {
      world: this.#world,
      guildId: this.id,
      userId,
      channelId: this.channels.general,
      unchecked: false,
    };
    return new Client(seat);
  }

  /** What the bot and webhooks have posted, oldest first: in one channel (a forum's posts too), or in all. */
  posts(channelId?: string): Message[] {
    const channel = channelId ? this.#world.state.channels[channelId] : undefined;
    const ids =
      channelId && !(channel && isForum(channel))
        ? [channelId]
        : this.#world
            .channelsOf(this.id)
            .flatMap(({ id, parent_id }) => (!channelId || parent_id === channelId ? id : []));
    return ids
      .flatMap((id) => this.#world.history(id))
      .filter(({ author, type }) => author.bot && type === MessageType.default)
      .sort(byId);
  }

  /** The stored channel, to read or to change in place: its flags, its tags, a thread's lock. */
  channel(id: string): Channel {
    return this.#world.channel(id);
  }

  /** The threads and forum posts under a channel, oldest first. One started from a message has its id. */
  threads(parentId: string): Channel[] {
    return this.#world
      .channelsOf(this.id)
      .filter((each) => isThread(each) && each.parent_id === parentId)
      .sort(byId);
  }

  /** As Discord does after a while without messages. */
  archiveThread(id: string, { locked = false } = {}): void {
    const archive_timestamp = isoTime(this.#world.now());
    Object.assign(found(this.channel(id).thread_metadata, "unknownChannel"), {
      archived: true,
      locked,
      archive_timestamp,
    });
  }

  /** Its language, and its boost tier, which sets how large a file may be. */
  configure(settings: Pick<Guild, "preferred_locale" | "premium_tier">): void {
    Object.assign(this.#guild, settings);
  }

  addEmoji(name: string, fields: Partial<Emoji> = {}): string {
    return addEmoji(this.#world, this.#guild, name, fields);
  }

  deleteEmoji(id: string): void {
    this.#guild.emojis = this.#guild.emojis?.filter((each) => each.id !== id);
  }

  addChannel(name: string, fields: Partial<Channel> = {}): string {
    return addChannel(this.#world, this.#guild, name, fields);
  }

  addThread(parentId: string, name: string, state: { archived?: boolean; locked?: boolean } = {}): string {
    return addThread(this.#world, parentId, name, state);
  }

  /** Its threads, messages, webhooks and events go with it. */
  deleteChannel(id: string): void {
    const { channels, messages, webhooks, events } = this.#world.state;
    for (const thread of this.threads(id)) this.deleteChannel(thread.id);
    for (const webhook of Object.values(webhooks))
      if (webhook.channel_id === id) this.deleteWebhook(webhook.id);
    for (const event of Object.values(events)) if (event.channel_id === id) delete events[event.id];
    delete channels[id];
    delete messages[id];
  }

  /** Replaces the channel's overwrite for a role or a member. */
  setOverwrite(channelId: string, roleOrUserId: string, rights: Rights): void {
    setOverwrite(this.#world, channelId, roleOrUserId, rights);
  }

  addRole(name: string, permissions: Permission[] = [], mentionable = false): string {
    return addRole(this.#world, this.#guild, name, permissions, mentionable);
  }

  /** The stored role, to read or to change in place: its name, its colour, whether it is mentionable. */
  role(id: string): Role {
    return found(
      this.#guild.roles.find((role) => role.id === id),
      "unknownRole",
    );
  }

  /** Adds to a role's permissions and takes from them. */
  changeRole(roleId: string, { allow = [], deny = [] }: Rights): void {
    const role = this.role(roleId);
    role.permissions = String((BigInt(role.permissions) | bits(allow)) & ~bits(deny));
  }

  deleteRole(id: string): void {
    this.#guild.roles = this.#guild.roles.filter((role) => role.id !== id);
    for (const member of Object.values(this.#guild.members))
      member.roles = member.roles.filter((each) => each !== id);
  }

  addMember(name: string, roleIds: string[] = [], nick: string | null = null): Client {
    const id = addMember(this.#world, this.#guild, name, roleIds);
    this.#world.member(this.id, id).nick = nick;
    return this.client(id);
  }

  setRoles(userId: string, roleIds: string[]): void {
    this.#world.member(this.id, userId).roles = roleIds;
  }

  removeMember(userId: string): void {
    delete this.#guild.members[userId];
  }

  removeBot(): void {
    this.removeMember(this.#world.botId);
  }

  addBot(): void {
    const { bot } = this.#world.state;
    addMember(this.#world, this.#guild, bot.username, [this.roles.bot], bot);
  }

  /** `url` is what a moderator would copy out of Discord. */
  addWebhook(channelId: string, name = "Town crier"): Webhook & { url: string } {
    const webhook = {
      id: this.#world.nextId(),
      token: newToken(),
      name,
      guild_id: this.id,
      channel_id: channelId,
    };
    this.#world.state.webhooks[webhook.id] = webhook;
    return { ...webhook, url: `https://discord.com/api/webhooks/${webhook.id}/${webhook.token}` };
  }

  moveWebhook(id: string, channelId: string): void {
    found(this.#world.state.webhooks[id], "unknownWebhook").channel_id = channelId;
  }

  deleteWebhook(id: string): void {
    delete this.#world.state.webhooks[id];
  }

  async postAs(
    userId: string,
    channelId: string,
    body: string | MessageBody,
    files: File[] = [],
  ): Promise<Message> {
    const draft = {
      author: this.#world.member(this.id, userId).user,
      body: typeof body === "string" ? { content: body } : body,
      uploads: await Promise.all(files.map(toUpload)),
    };
    return post(this.#world, compose(this.#world, this.channel(channelId), draft));
  }

  /** A forward has no content of its own. */
  forward(userId: string, channelId: string, source: Message): Message {
    const blank = blankMessage(
      this.#world,
      this.channel(channelId),
      this.#world.member(this.id, userId).user,
    );
    const forwarded = structuredClone(source.forwarded ?? source);
    return post(this.#world, { ...blank, flags: MessageFlag.hasSnapshot, forwarded });
  }

  deleteMessage(message: Message): void {
    remove(this.#world, message);
  }
}
