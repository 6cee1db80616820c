// https://docs.discord.com/developers/interactions/application-commands#application-command-object-application-command-option-structure

import type { APIApplicationCommandBasicOption } from "discord-api-types/v10";
import * as v from "valibot";
import type { Caller, Context } from "../access/context.ts";
import { type Attachment, attachmentSchema } from "../discord/attachments.ts";
import { snowflake } from "../discord/snowflake.ts";
import { countCharacters } from "../message/texts.ts";

export const OptionType = {
  subcommand: 1,
  group: 2,
  string: 3,
  integer: 4,
  boolean: 5,
  channel: 7,
  role: 8,
  attachment: 11,
} as const;

export const MAX_CHOICES = 25;

export interface Choice {
  name: string;
  value: string | number;
}

/** The text of the focused option, and of the others so far. Discord has checked none of it. */
export interface Typing {
  text: string;
  others: Readonly<Record<string, string | undefined>>;
}

export interface Autocomplete {
  suggest(context: Context, typing: Typing): Choice[] | Promise<Choice[]>;
  /** For when Postgres is asleep or down. The guards have not passed, so it must reveal nothing stored. */
  offline?(context: Pick<Context, "now" | "policy"> & Pick<Caller, "locale">, typing: Typing): Choice[];
}

type Unnamed<Json> = Json extends unknown ? Omit<Json, "name"> : never;
type OptionJson = Unnamed<APIApplicationCommandBasicOption>;

/** A schema for the handler's value, with what Discord needs to be told of the option. */
export type Option<Value> = v.GenericSchema<unknown, Value> & {
  json: OptionJson;
  autocomplete?: Autocomplete | undefined;
};

function option<Value>(
  schema: v.GenericSchema<unknown, Value>,
  json: OptionJson,
  autocomplete?: Autocomplete,
): Option<Value> {
  const suggests: object = autocomplete ? { autocomplete: true } : {};
  return { ...schema, autocomplete, json: { ...json, required: true, ...suggests } };
}

export function optional<Value>(required: Option<Value>): Option<Value | undefined> {
  const schema: v.GenericSchema<unknown, Value | undefined> = v.optional(required);
  return { ...schema, autocomplete: required.autocomplete, json: { ...required.json, required: false } };
}

export function stringOption(
  description: string,
  { maxLength, autocomplete }: { maxLength?: number; autocomplete?: Autocomplete } = {},
): Option<string> {
  const schema = v.pipe(
    v.string("must be text"),
    v.check(
      (text) => maxLength === undefined || countCharacters(text) <= maxLength,
      `is too long: the limit is ${maxLength} characters`,
    ),
  );
  return option(schema, { type: OptionType.string, description, max_length: maxLength }, autocomplete);
}

export function choiceOption<const Value extends string>(
  description: string,
  values: readonly Value[],
): Option<Value> {
  const choices = values.map((value) => ({ name: value, value }));
  const schema = v.picklist(values, `must be one of ${values.join(", ")}`);
  return option(schema, { type: OptionType.string, description, choices });
}

export function integerOption(
  description: string,
  { min, max, autocomplete }: { min: number; max?: number; autocomplete?: Autocomplete },
): Option<number> {
  const rule = `must be a whole number from ${min}${max === undefined ? "" : ` to ${max}`}`;
  const schema = v.pipe(
    v.unknown(),
    // Discord sometimes sends a choice's label, which begins with its value.
    v.transform((given) =>
      typeof given === "string" ? Number(/^#?(\d+)(?: ·|$)/.exec(given.trim())?.[1]) : given,
    ),
    v.number(rule),
    v.check((value) => Number.isSafeInteger(value) && value >= min && value <= (max ?? value), rule),
  );
  return option(
    schema,
    { type: OptionType.integer, description, min_value: min, max_value: max },
    autocomplete,
  );
}

export function booleanOption(description: string): Option<boolean> {
  return option(v.boolean("must be true or false"), { type: OptionType.boolean, description });
}

/** Gives the channel's id. */
export function channelOption(description: string, types: readonly number[]): Option<string> {
  return option(snowflake, { type: OptionType.channel, description, channel_types: [...types] });
}

/** Gives the role's id. */
export function roleOption(description: string): Option<string> {
  return option(snowflake, { type: OptionType.role, description });
}

export function attachmentOption(description: string): Option<Attachment> {
  return option(attachmentSchema, { type: OptionType.attachment, description });
}
