import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";

const CHAT_INPUT = 1;
// Discord adds ids and defaults of its own, so only the fields that a definition can set are compared.
const FIELDS = new Set([
  ...["name", "type", "description", "options", "default_member_permissions", "nsfw"],
  ...["required", "autocomplete", "choices", "value", "channel_types"],
  ...["min_value", "max_value", "min_length", "max_length"],
]);
const Command = v.looseObject({ name: v.string(), type: v.optional(v.number(), CHAT_INPUT) });

function isUnset(value: unknown): boolean {
  return [undefined, null, false, "", []].some((unset) => isDeepStrictEqual(value, unset));
}

function essence(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(essence);
  if (typeof value !== "object" || value === null) return value;
  const fields = Object.entries(value).filter(([name, field]) => FIELDS.has(name) && !isUnset(field));
  return Object.fromEntries(fields.map(([name, field]) => [name, essence(field)]));
}

function byName(commands: readonly unknown[]): Map<string, unknown> {
  return new Map(v.parse(v.array(Command), commands).map((command) => [command.name, essence(command)]));
}

/** How the registered commands differ from the code's, a phrase for each. */
export function commandDifferences(wanted: readonly unknown[], registered: readonly unknown[]): string[] {
  const [ours, theirs] = [byName(wanted), byName(registered)];
  return [...new Set([...ours.keys(), ...theirs.keys()])].flatMap((name) => {
    if (!theirs.has(name)) return `"${name}" is not registered`;
    if (!ours.has(name)) return `"${name}" is no longer in the code`;
    return isDeepStrictEqual(ours.get(name), theirs.get(name)) ? [] : `"${name}" has changed`;
  });
}
