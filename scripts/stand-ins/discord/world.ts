import type { Instant } from "../../../src/base/instant.ts";
import { found } from "./errors.ts";
import type { Channel, Interaction, Member } from "./protocol.ts";
import { type Guild, type Message, type State, snowflake } from "./state.ts";

/** "reply" is any answer to an interaction, new or edited. The other kinds are about a channel's messages. */
export type Change =
  | { kind: "post" | "delete"; message: Message }
  /** `what` names a change that leaves the content alone, such as "pinned". */
  | { kind: "edit"; message: Message; what?: string }
  | { kind: "reply"; message: Message; interaction: Interaction };

/** An interaction whose token can still be used. */
export type Exchange = {
  interaction: Interaction;
  sentAt: Instant;
  /** Settles once the bot's first response has been read. */
  acknowledged: Promise<void>;
  original?: Message | undefined;
};

/** What every part of the stand-in shares: the state, the clock, and who is listening. */
export class World {
  readonly state: State;
  readonly now: () => Instant;
  readonly origin: string;
  readonly violations: string[] = [];
  /** By token. Like ephemeral replies, they do not outlive a restart. */
  readonly exchanges = new Map<string, Exchange>();
  readonly replies = new Map<string, Message>();
  readonly #listeners = new Set<(change: Change) => void>();
  /** Takes the place of a request to the interactions URL. */
  interactionsFetch: ((request: Request) => Response | Promise<Response>) | undefined;

  constructor(state: State, now: () => Instant, origin: string) {
    this.state = state;
    this.now = now;
    this.origin = origin;
  }

  get botId(): string {
    return this.state.bot.id;
  }

  nextId(): string {
    return snowflake(this.now(), ++this.state.idsIssued);
  }

  guild(id: string): Guild {
    return found(this.state.guilds[id], "unknownGuild");
  }

  /** A server that has removed the bot looks, to the bot, like one that never was. */
  botGuild(id: string): Guild {
    found(this.guild(id).members[this.botId], "unknownGuild");
    return this.guild(id);
  }

  member(guildId: string, userId: string): Member {
    return found(this.guild(guildId).members[userId], "unknownMember");
  }

  channel(id: string): Channel {
    return found(this.state.channels[id], "unknownChannel");
  }

  channelsOf(guildId: string): Channel[] {
    return Object.values(this.state.channels).filter((channel) => channel.guild_id === guildId);
  }

  history(channelId: string): Message[] {
    this.state.messages[channelId] ??= [];
    return this.state.messages[channelId];
  }

  message(channelId: string, id: string): Message {
    return found(
      this.history(channelId).findLast((message) => message.id === id),
      "unknownMessage",
    );
  }

  onChange(listener: (change: Change) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(change: Change): void {
    for (const listener of this.#listeners) listener(change);
  }
}
