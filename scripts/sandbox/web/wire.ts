/** What the page and its server say to each other. The page imports only the types. */
import * as v from "valibot";
import type { ScheduledEvent } from "../../stand-ins/discord/events/protocol.ts";
import type {
  ApiMessage,
  Channel,
  Choice,
  Command,
  Modal,
  Role,
  User,
} from "../../stand-ins/discord/protocol.ts";

const MAX_MESSAGE_CHARACTERS = 2000;

const typed = { channelId: v.string(), line: v.string() };
const onMessage = { messageId: v.string() };

export const ActionSchema = v.variant("kind", [
  v.object({ kind: v.literal("run"), ...typed }),
  v.object({ kind: v.literal("autocomplete"), ...typed }),
  v.object({
    kind: v.literal("say"),
    channelId: v.string(),
    line: v.pipe(v.string(), v.maxLength(MAX_MESSAGE_CHARACTERS, "A message holds 2,000 characters.")),
  }),
  v.object({ kind: v.literal("click"), ...onMessage, customId: v.string() }),
  v.object({ kind: v.literal("choose"), ...onMessage, customId: v.string(), values: v.array(v.string()) }),
  v.object({ kind: v.literal("menu"), ...onMessage, name: v.string() }),
  v.object({ kind: v.literal("sample") }),
  v.object({ kind: v.literal("dismiss"), ...onMessage }),
  v.object({
    kind: v.literal("submit"),
    formId: v.string(),
    answers: v.record(v.string(), v.array(v.string())),
  }),
]);

export type Action = v.InferOutput<typeof ActionSchema>;

/** What an action gives back. Messages are not here: they arrive in the next `View`. */
export interface Outcome {
  error?: string;
  form?: { id: string; modal: Modal };
  choices?: Choice[];
}

export interface ShownMessage extends ApiMessage {
  /** The command that it answers. */
  command: { name: string; by: string } | undefined;
  forwarded?: ApiMessage;
  pingsYou: boolean;
}

/** All that one member sees. */
export interface View {
  you: User;
  channels: Channel[];
  roles: Role[];
  users: User[];
  commands: Command[];
  events: ScheduledEvent[];
  /** Of every channel, oldest first. */
  messages: ShownMessage[];
}
