// https://docs.discord.com/developers/interactions/receiving-and-responding#interaction-object

import type { APIInteraction } from "discord-api-types/v10";
import * as v from "valibot";
import { attachmentSchema } from "../discord/attachments.ts";
import { channelSchema } from "../discord/channels.ts";
import { permissionBits } from "../discord/permissions.ts";
import { snowflake } from "../discord/snowflake.ts";
import { reads } from "../discord/wire.ts";

export const InteractionType = {
  ping: 1,
  command: 2,
  component: 3,
  autocomplete: 4,
  modalSubmit: 5,
} as const;

export interface GivenOption {
  name: string;
  type: number;
  value?: string | number | boolean | undefined;
  focused?: boolean | undefined;
  options?: GivenOption[] | undefined;
}

const givenOption: v.GenericSchema<GivenOption> = v.object({
  name: v.string(),
  type: v.number(),
  value: v.optional(v.union([v.string(), v.number(), v.boolean()])),
  focused: v.optional(v.boolean()),
  options: v.optional(v.array(v.lazy(() => givenOption))),
});

const resolved = v.optional(
  v.object({
    channels: v.optional(v.record(v.string(), channelSchema), {}),
    roles: v.optional(v.record(v.string(), v.unknown()), {}),
    users: v.optional(v.record(v.string(), v.unknown()), {}),
    attachments: v.optional(v.record(v.string(), attachmentSchema), {}),
    messages: v.optional(v.record(v.string(), v.unknown()), {}),
  }),
  {},
);

const input = v.object({
  custom_id: v.optional(v.string(), ""),
  value: v.nullish(v.union([v.string(), v.boolean()])),
  values: v.nullish(v.array(v.string())),
});

const common = {
  id: snowflake,
  token: v.pipe(v.string(), v.nonEmpty()),
  guild_id: v.optional(snowflake),
  locale: v.optional(v.string()),
  attachment_size_limit: v.optional(v.number()),
  member: v.optional(
    v.object({ user: v.object({ id: snowflake }), roles: v.array(snowflake), permissions: permissionBits }),
  ),
};

const commandData = v.object({
  name: v.string(),
  options: v.optional(v.array(givenOption), []),
  target_id: v.optional(v.string()),
  resolved,
});

export const interactionSchema = v.variant("type", [
  v.object({ ...common, type: v.literal(InteractionType.command), data: commandData }),
  v.object({
    ...common,
    type: v.literal(InteractionType.autocomplete),
    data: commandData,
  }),
  v.object({
    ...common,
    type: v.literal(InteractionType.component),
    data: v.object({ custom_id: v.string(), values: v.optional(v.array(v.string()), []), resolved }),
  }),
  v.object({
    ...common,
    type: v.literal(InteractionType.modalSubmit),
    data: v.object({
      custom_id: v.string(),
      components: v.array(
        v.object({ type: v.number(), component: v.optional(input), components: v.optional(v.array(input)) }),
      ),
      resolved,
    }),
  }),
]);

const payloadSchema = v.variant("type", [
  v.object({ type: v.literal(InteractionType.ping) }),
  ...interactionSchema.options,
]);

type Payload = v.InferOutput<typeof payloadSchema>;
export type Interaction = v.InferOutput<typeof interactionSchema>;
export type CommandData = v.InferOutput<typeof commandData>;

/** Undefined for anything that is not an interaction. */
export function parsePayload(body: ArrayBuffer | Uint8Array): Payload | undefined {
  try {
    return v.parse(reads<APIInteraction>()(payloadSchema), JSON.parse(new TextDecoder().decode(body)));
  } catch {
    return undefined;
  }
}
