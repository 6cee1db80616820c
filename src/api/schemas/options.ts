// The posting options, as the API takes and gives them.

import * as v from "valibot";
import type { KindOfOption, OptionKind, OptionName, OptionValue } from "../../message/post-options.ts";
import { byOption, POST_OPTIONS } from "../../message/post-options.ts";
import { described, flag, snowflakeField, text } from "./common.ts";

const length = v.pipe(
  v.unknown(),
  // A form has only text, so digits in quotes are seconds too.
  v.transform((given) => (typeof given === "string" && /^-?[\d.e+]+$/.test(given) ? Number(given) : given)),
  v.union([v.number(), v.string()], "must be seconds, or words such as `2 hours`"),
);
const thread = v.union([v.boolean(), v.string()], "must be a name, true or false");

const KINDS = {
  switch: { field: flag, json: v.boolean() },
  length: { field: length, json: v.nullable(v.number()) },
  text: { field: text, json: v.nullable(v.string()) },
  thread: { field: thread, json: thread },
  emojis: { field: v.array(text, "must be a list"), json: v.array(v.string()) },
  ids: { field: v.array(snowflakeField, "must be a list"), json: v.array(v.string()) },
} satisfies Record<OptionKind, object>;
type Kind<Name extends OptionName> = (typeof KINDS)[KindOfOption<Name>];

export const optionFields = byOption<{
  [Name in OptionName]: v.NullishSchema<
    v.GenericSchema<unknown, v.InferOutput<Kind<Name>["field"]>>,
    undefined
  >;
}>((name) =>
  v.nullish(described<OptionValue>(KINDS[POST_OPTIONS[name].kind].field, POST_OPTIONS[name].hint)),
);

export const optionsJson = byOption<{ [Name in OptionName]: Kind<Name>["json"] }>(
  (name) => KINDS[POST_OPTIONS[name].kind].json,
);
