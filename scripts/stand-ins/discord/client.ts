import { Refusal } from "../../../src/base/refusal.ts";
import { listed } from "../../../src/base/text.ts";
import { commandData, findCommand, offeredCommands, type Values } from "./client-command.ts";
import { type Answer, modalData, pick } from "./client-inputs.ts";
import { appChecks, rightsIn, type Seat } from "./client-resolve.ts";
import { exchange, type Reply } from "./exchange.ts";
import {
  type Choice,
  type Command,
  CommandType,
  type ComponentData,
  ComponentType,
  type Interaction,
  InteractionType,
  isSelect,
  leaves,
  type Resolved,
} from "./protocol.ts";
import { type Message, newToken } from "./state.ts";
import { uploadLimit } from "./uploads.ts";
import { wireChannel, wireMember, wireMessage } from "./wire.ts";

const GUILD_CONTEXT = 0;

/** A member's Discord app. What the app itself would refuse is thrown as a `Refusal`, and never sent. */
export class Client {
  readonly #seat: Seat;
  readonly #waits: boolean;

  constructor(seat: Seat, waits = true) {
    this.#seat = seat;
    this.#waits = waits;
  }

  get id(): string {
    return this.#seat.userId;
  }

  /** The same member, typing in another channel. */
  in(channelId: string): Client {
    return new Client({ ...this.#seat, channelId }, this.#waits);
  }

  /** The same member, with Discord in another language, or with Nitro's larger uploads (in bytes). */
  with(settings: Pick<Seat, "locale" | "nitroLimit">): Client {
    return new Client({ ...this.#seat, ...settings }, this.#waits);
  }

  /** The same member, with an app that checks nothing: hidden commands, bounds, choices, disabled buttons. */
  get unchecked(): Client {
    return new Client({ ...this.#seat, unchecked: true }, this.#waits);
  }

  /** The same member, returning at the first response instead of waiting for a deferred reply. */
  get impatient(): Client {
    return new Client(this.#seat, false);
  }

  commands(): Command[] {
    return offeredCommands(this.#seat);
  }

  /** `run("/announce cancel id: 3")`, or `run("/announce cancel", { id: 3 })`, whose values pass untouched. */
  async run(line: string, values: Values = {}): Promise<Reply> {
    return this.send(await this.build(line, values));
  }

  /** The interaction that `run` would send. */
  async build(line: string, values: Values = {}): Promise<Interaction> {
    return this.interaction(InteractionType.command, await commandData(this.#seat, line, values, false));
  }

  /** The suggestions for the last option given. */
  async autocomplete(line: string, values: Values = {}): Promise<Choice[]> {
    const data = await commandData(this.#seat, line, values, true);
    return (await this.send(this.interaction(InteractionType.autocomplete, data))).choices;
  }

  /** Presses a button, by label or custom_id. */
  async click(on: Reply | Message, button: string): Promise<Reply> {
    const message = messageOf(on);
    const buttons = leaves(message.components).filter(({ type }) => type === ComponentType.button);
    const target = buttons.find(
      ({ label, custom_id }) => custom_id === button || (custom_id && label === button),
    );
    const labels = listed(buttons.map(({ label }) => `"${label}"`)) || "none";
    appChecks(
      this.#seat,
      target,
      `There is no button "${button}" on "${message.content}". It has ${labels}.`,
    );
    appChecks(this.#seat, !target?.disabled, `The button "${button}" is disabled.`);
    return this.#use(message, {
      component_type: ComponentType.button,
      custom_id: target?.custom_id ?? button,
    });
  }

  /** Chooses in the select with this custom_id or placeholder, or else in the first. */
  async choose(on: Reply | Message, answer: string | string[], select?: string): Promise<Reply> {
    const message = messageOf(on);
    const target = leaves(message.components)
      .filter(isSelect)
      .find(({ custom_id, placeholder }) => !select || select === custom_id || select === placeholder);
    if (!target) throw new Refusal("There is no such select on that message.");
    appChecks(this.#seat, !target.disabled, "That select is disabled.");
    const resolved: Resolved = {};
    const values = await pick(this.#seat, resolved, target, answer);
    return this.#use(message, { component_type: target.type, custom_id: target.custom_id, values, resolved });
  }

  /** Submits the modal that a reply opened. */
  async submit({ modal, interaction, text }: Reply, answers: Record<string, Answer> = {}): Promise<Reply> {
    if (!modal) throw new Refusal(`That reply is not a modal: ${text}`);
    const data = await modalData(this.#seat, modal, answers);
    const submission = this.in(interaction.channel_id).interaction(InteractionType.modalSubmit, data);
    return this.send({ ...submission, ...(interaction.message && { message: interaction.message }) });
  }

  /** Uses a command from a message's context menu. */
  async runOnMessage(name: string, shown: Message): Promise<Reply> {
    const message = this.#seat.world.message(shown.channel_id, shown.id);
    const { id, type } = findCommand(this.#seat, name, CommandType.message);
    const resolved = { messages: { [message.id]: wireMessage(this.#seat.world, message) } };
    const data = { id, name, type, target_id: message.id, resolved };
    return this.send(this.in(message.channel_id).interaction(InteractionType.command, data));
  }

  /** Signs and sends any interaction, such as an earlier reply's once more. */
  send(interaction: Interaction): Promise<Reply> {
    return exchange(this.#seat.world, interaction, this.#waits);
  }

  /** An interaction from this member, around any `data`. */
  interaction(type: Interaction["type"], data: Interaction["data"]): Interaction {
    const { world, guildId, channelId, userId, locale = "en-US", nitroLimit = 0 } = this.#seat;
    const guild = world.guild(guildId);
    const guild_locale = guild.preferred_locale ?? "en-US";
    const channel = world.channel(channelId);
    const { permissions, app_permissions } = rightsIn(this.#seat, channel);
    const member = { ...wireMember(world.member(guildId, userId)), permissions };
    return {
      application_id: world.botId,
      version: 1,
      guild: { id: guildId, locale: guild_locale, features: [] },
      channel: Object.assign(wireChannel({ ...channel, permission_overwrites: undefined }), {
        permissions,
        app_permissions,
      }),
      app_permissions,
      locale,
      guild_locale,
      entitlements: [],
      context: GUILD_CONTEXT,
      authorizing_integration_owners: { [GUILD_CONTEXT]: guildId },
      attachment_size_limit: Math.max(uploadLimit(guild), nitroLimit),
      id: world.nextId(),
      type,
      token: newToken(),
      guild_id: guildId,
      channel_id: channelId,
      member,
      data,
    };
  }

  #use(message: Message, data: ComponentData): Promise<Reply> {
    const interaction = this.in(message.channel_id).interaction(InteractionType.component, data);
    return this.send({ ...interaction, message: wireMessage(this.#seat.world, message) });
  }
}

function messageOf(on: Reply | Message): Message {
  const message = "interaction" in on ? on.message : on;
  if (!message) throw new Refusal("That reply has no message.");
  return message;
}
