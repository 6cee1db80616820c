/** One interaction, from sending it to the reply that the member sees. */
import {
  ApplicationCommandAutocompleteCallbackRequestSchema,
  CreateMessageInteractionCallbackRequestSchema,
  ModalInteractionCallbackRequestSchema,
  UpdateMessageInteractionCallbackRequestSchema,
} from "discord-api-spec/zod";
import { ApiError, demand, found } from "./errors.ts";
import { deliver, editReply, PATIENCE_MS, sendReply } from "./interactions.ts";
import { isEphemeral } from "./messages.ts";
import {
  type Attachment,
  type Choice,
  type Component,
  type Embed,
  type Interaction,
  InteractionType,
  layoutTexts,
  leaves,
  MessageFlag,
  type Modal,
  type Poll,
  ResponseType,
} from "./protocol.ts";
import { conform, length, readBody } from "./rules/body.ts";
import { checkModal, embedTexts } from "./rules/message.ts";
import type { Message } from "./state.ts";
import type { Exchange, World } from "./world.ts";

export type Reply = {
  /** The first response, one of `ResponseType`. */
  type: number;
  ephemeral: boolean;
  content: string;
  embeds: Embed[];
  components: Component[];
  files: Attachment[];
  poll: Poll | undefined;
  /** The content and the texts of embeds and layouts, a line each. */
  text: string;
  /** The labels of its buttons. */
  buttons: string[];
  modal: Modal | undefined;
  choices: Choice[];
  /** The message as it was when this reply arrived. */
  message: Message | undefined;
  /** What was sent, to send again. */
  interaction: Interaction;
};

type FirstResponse = { type: number; modal?: Modal; choices?: Choice[] };

export async function exchange(world: World, interaction: Interaction, wait: boolean): Promise<Reply> {
  const acknowledged = Promise.withResolvers<void>();
  const answered = Promise.withResolvers<Message | undefined>();
  const open: Exchange = { interaction, sentAt: world.now(), acknowledged: acknowledged.promise };
  world.exchanges.set(interaction.token, open);
  const violationsBefore = world.violations.length;
  const timer = setTimeout(() => answered.resolve(undefined), PATIENCE_MS);
  const stopListening = world.onChange((change) => {
    if (change.kind === "reply" && change.interaction.token === interaction.token) {
      answered.resolve(structuredClone(change.message));
    } else if (
      change.kind === "delete" &&
      change.message === open.original &&
      !(change.message.flags & MessageFlag.loading)
    ) {
      answered.resolve({ ...change.message, content: "", embeds: [], components: [], attachments: [] });
    }
  });

  try {
    const first = await acknowledge(world, open).finally(acknowledged.resolve);
    if (!wait || !open.original) return toReply(interaction, first, structuredClone(open.original));
    const message = await answered.promise;
    if (message) return toReply(interaction, first, message);
    throw new Error(
      ["The bot deferred its reply and never sent it.", ...world.violations.slice(violationsBefore)].join(
        "\n",
      ),
    );
  } finally {
    clearTimeout(timer);
    stopListening();
  }
}

async function acknowledge(world: World, open: Exchange): Promise<FirstResponse> {
  const response = await deliver(world, JSON.stringify(open.interaction));
  if (!response.ok) throw new Error(`The bot answered ${response.status}: ${await response.text()}`);
  try {
    return await accept(world, open, response);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const violation = `Invalid interaction response: ${error.message}`;
    world.violations.push(violation);
    throw new Error(violation);
  }
}

async function accept(world: World, open: Exchange, response: Response): Promise<FirstResponse> {
  const { interaction } = open;
  const { json, uploads } = await readBody(response);
  const type = json instanceof Object && "type" in json ? Number(json.type) : Number.NaN;
  demand(
    allowedResponses(interaction).includes(type),
    "type",
    `${type} cannot answer an interaction of type ${interaction.type}.`,
  );

  if (type === ResponseType.choices) {
    const choices = conform(ApplicationCommandAutocompleteCallbackRequestSchema, json).data?.choices;
    demand(choices, "data.choices", "This field is required");
    demand(
      choices.every(({ value }) => length(value) <= 100),
      "data.choices",
      "A value holds 100 characters.",
    );
    return { type, choices };
  }
  if (type === ResponseType.modal) {
    const modal = conform(ModalInteractionCallbackRequestSchema, json).data;
    checkModal(modal);
    return { type, modal };
  }
  if (type === ResponseType.message || type === ResponseType.deferredMessage) {
    const body = conform(CreateMessageInteractionCallbackRequestSchema, json).data ?? {};
    open.original = sendReply(world, interaction, body, type === ResponseType.message ? uploads : "deferred");
    return { type };
  }
  const body = conform(UpdateMessageInteractionCallbackRequestSchema, json).data ?? {};
  const { id } = found(interaction.message, "unknownMessage");
  open.original = world.replies.get(id) ?? world.message(interaction.channel_id, id);
  if (type === ResponseType.update) editReply(world, interaction, open.original, body, uploads);
  return { type };
}

function allowedResponses({ type, message }: Interaction): number[] {
  if (type === InteractionType.autocomplete) return [ResponseType.choices];
  return [
    ResponseType.message,
    ResponseType.deferredMessage,
    ...(message ? [ResponseType.update, ResponseType.deferredUpdate] : []),
    ...(type === InteractionType.modalSubmit ? [] : [ResponseType.modal]),
  ];
}

function toReply(
  interaction: Interaction,
  { type, modal, choices = [] }: FirstResponse,
  message?: Message,
): Reply {
  const { content = "", embeds = [], components = [], attachments = [], poll } = message ?? {};
  return {
    type,
    ephemeral: message !== undefined && isEphemeral(message),
    content,
    embeds,
    components,
    files: attachments,
    poll,
    text: [content, ...embeds.flatMap(embedTexts), ...layoutTexts(components)].filter(Boolean).join("\n"),
    buttons: leaves(components).flatMap(({ label }) => label ?? []),
    modal,
    choices,
    message,
    interaction,
  };
}
