import * as v from "valibot";
import { Refusal } from "../../../src/base/refusal.ts";
import type { Client } from "../../stand-ins/discord/client.ts";
import type { GuildHandle } from "../../stand-ins/discord/guild.ts";
import { isEphemeral } from "../../stand-ins/discord/messages.ts";
import { byId, CommandType, type Interaction, OptionType } from "../../stand-ins/discord/protocol.ts";
import type { Discord } from "../../stand-ins/discord/stand-in.ts";
import type { Message } from "../../stand-ins/discord/state.ts";
import type { Change } from "../../stand-ins/discord/world.ts";
import type { ShownMessage, View } from "./wire.ts";

const MESSAGES_PER_CHANNEL = 100;

const Level = v.object({ name: v.string(), type: v.number(), options: v.optional(v.array(v.unknown())) });

function branchNames(options: unknown[] = []): string[] {
  const [first] = options;
  if (!v.is(Level, first) || (first.type !== OptionType.subcommand && first.type !== OptionType.group))
    return [];
  return [first.name, ...branchNames(first.options)];
}

function commandName({ data }: Interaction): string | undefined {
  if (!v.is(Level, data)) return undefined;
  return data.type === CommandType.slash
    ? [`/${data.name}`, ...branchNames(data.options)].join(" ")
    : data.name;
}

/** What each member sees. An ephemeral reply is in no channel's history, so it is noted as it passes. */
export class Screens {
  readonly #discord: Discord;
  readonly #guild: GuildHandle;
  readonly #replies = new Map<string, { message: Message; userId: string }>();
  readonly #commands = new Map<string, ShownMessage["command"]>();
  #unseenWork = 0;

  constructor(discord: Discord, guild: GuildHandle) {
    this.#discord = discord;
    this.#guild = guild;
  }

  note(change: Change): void {
    const { message } = change;
    if (change.kind === "delete") this.#replies.delete(message.id);
    if (change.kind !== "reply" || this.#commands.has(message.id)) return;
    const { user } = change.interaction.member;
    const name = commandName(change.interaction);
    this.#commands.set(message.id, name ? { name, by: user.username } : undefined);
    if (isEphemeral(message) && this.#unseenWork === 0)
      this.#replies.set(message.id, { message, userId: user.id });
  }

  /** Private replies are shown to nobody while `work` is under way. */
  async unseen(work: () => Promise<void>): Promise<void> {
    this.#unseenWork++;
    await work().finally(() => this.#unseenWork--);
  }

  dismiss({ id }: Message): void {
    this.#replies.delete(id);
  }

  message(client: Client, id: string): Message {
    const message = this.#messages(client).find((each) => each.id === id);
    if (!message) throw new Refusal("That message is gone.");
    return message;
  }

  view(client: Client): View {
    const { guilds, channels } = this.#discord.state;
    const guild = guilds[this.#guild.id];
    const you = guild?.members[client.id];
    if (!guild || !you) throw new Refusal("That member is not in the server.");
    return {
      you: you.user,
      channels: Object.values(channels),
      roles: guild.roles,
      users: Object.values(guild.members).map(({ user }) => user),
      commands: client.commands(),
      events: this.#guild.events.list(),
      messages: this.#messages(client).map(({ pinged, ...message }) => ({
        ...message,
        command: this.#commands.get(message.id),
        pingsYou:
          pinged.everyone ||
          pinged.users.includes(client.id) ||
          pinged.roles.some((id) => you.roles.includes(id)),
      })),
    };
  }

  #messages(client: Client): Message[] {
    const histories = Object.values(this.#discord.state.messages);
    const own = [...this.#replies.values()].filter(({ userId }) => userId === client.id);
    return [...histories, own.map(({ message }) => message)]
      .flatMap((messages) => messages.slice(-MESSAGES_PER_CHANNEL))
      .sort(byId);
  }
}
