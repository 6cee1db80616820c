/** From a typed line, or named values, to the `data` of a command's interaction. */
import { Refusal } from "../../../src/base/refusal.ts";
import { listed } from "../../../src/base/text.ts";
import {
  appChecks,
  asTyped,
  resolveChannel,
  resolveFile,
  resolveMention,
  type Seat,
} from "./client-resolve.ts";
import { namedValues } from "./named-values.ts";
import { channelPermissions, has } from "./permissions.ts";
import {
  type Command,
  type CommandData,
  CommandType,
  type GivenOption,
  type Option,
  OptionType,
  type Resolved,
} from "./protocol.ts";
import { length } from "./rules/body.ts";
import { isBranch } from "./rules/commands.ts";

type Value = string | number | boolean | File;
/** Options by name. `files` holds the uploads that a typed line names, or that fill its attachment options. */
export type Values = { files?: File[]; [option: string]: Value | File[] | undefined };

/** The registered commands that the app shows to this member. */
export function offeredCommands({ world, guildId, channelId, userId, unchecked }: Seat): Command[] {
  const held = channelPermissions(world, world.channel(channelId), userId);
  const { [guildId]: own = [], global = [] } = world.state.commands;
  return [...own, ...global].filter(({ default_member_permissions: wanted }) => {
    if (unchecked || has(held, "Administrator") || wanted === null || wanted === undefined) return true;
    return wanted !== "0" && (held & BigInt(wanted)) === BigInt(wanted);
  });
}

export function findCommand(seat: Seat, name: string, type: number): Command {
  const command = offeredCommands(seat).find((each) => each.type === type && each.name === name);
  if (!command) throw new Refusal(`There is no command "${name}" that you can use here.`);
  return command;
}

/** With `typing`, this is for autocomplete: the last option given has the focus, and the rest may be unfinished. */
export async function commandData(
  seat: Seat,
  line: string,
  values: Values,
  typing: boolean,
): Promise<CommandData> {
  const { command, branches, options, rest } = readPath(seat, line);
  const { files = [], ...named } = values;
  const given = new Map<string, Value>();
  for (const [option, text] of readOptions(rest, options))
    given.set(option.name, fromText(seat, option, text, files));
  for (const [name, value] of Object.entries(named)) {
    if (value !== undefined && !Array.isArray(value)) given.set(name, value);
  }
  for (const file of files.filter((each) => ![...given.values()].includes(each))) {
    const free = options.find(({ type, name }) => type === OptionType.attachment && !given.has(name));
    if (!free) throw new Refusal(`This command has no place for the file ${file.name}.`);
    given.set(free.name, file);
  }

  const focus = typing ? [...given.keys()].at(-1) : undefined;
  const missing = options.filter(({ name, required }) => required && (given.get(name) ?? "") === "");
  appChecks(seat, typing || missing.length === 0, `Fill in ${listed(missing.map(({ name }) => `${name}:`))}`);
  appChecks(
    seat,
    !typing || options.some(({ name, autocomplete }) => name === focus && autocomplete),
    "This option has no autocomplete.",
  );

  const resolved: Resolved = {};
  const filled: GivenOption[] = [];
  for (const [name, value] of given) {
    const option = options.find((each) => each.name === name);
    appChecks(seat, option, `This command has no option ${name}.`);
    const type = option?.type ?? OptionType.string;
    // What is being typed arrives as text, whatever the option's type.
    if (name === focus) filled.push({ name, type, value: String(value), focused: true });
    else
      filled.push({
        name,
        type,
        value: sendable(option ? await toWire(seat, resolved, option, value) : value),
      });
  }
  const nested = branches.reduceRight<GivenOption[]>(
    (inner, { name, type }) => [{ name, type, options: inner }],
    filled,
  );
  return {
    id: command.id,
    name: command.name,
    type: command.type,
    guild_id: command.guild_id,
    ...(nested.length > 0 && { options: nested }),
    ...(!typing && Object.keys(resolved).length > 0 && { resolved }),
  };
}

/** Only an attachment option can carry a file. */
function sendable(value: Value): Exclude<Value, File> {
  return value instanceof File ? value.name : value;
}

function readPath(
  seat: Seat,
  line: string,
): { command: Command; branches: Option[]; options: Option[]; rest: string } {
  let rest = line.trim().replace(/^\//, "");
  const nextWord = (): string => {
    const [word = ""] = rest.split(/\s/, 1);
    rest = rest.slice(word.length).trimStart();
    return word.toLowerCase();
  };
  const command = findCommand(seat, nextWord(), CommandType.slash);
  const branches: Option[] = [];
  let options: Option[] = command.options ?? [];
  while (options.some(isBranch)) {
    const word = nextWord();
    const branch = options.find(({ name }) => name === word);
    if (!branch) {
      const path = [command, ...branches].map(({ name }) => name).join(" ");
      throw new Refusal(
        `After /${path}, type ${listed(
          options.map(({ name }) => name),
          "or",
        )}.`,
      );
    }
    branches.push(branch);
    options = branch.options ?? [];
  }
  return { command, branches, options, rest };
}

function readOptions(text: string, options: Option[]): [Option, string][] {
  const { stray, values } = namedValues(
    text,
    options.map(({ name }) => name),
  );
  if (stray) {
    const known = listed(
      options.map(({ name }) => `${name}:`),
      "or",
    );
    throw new Refusal(
      `"${stray}" belongs to no option. ${known ? `Start with ${known}` : "This command has none."}`,
    );
  }
  return values.flatMap(({ name, value }) =>
    options.filter((option) => option.name === name).map((option): [Option, string] => [option, value]),
  );
}

function fromText(seat: Seat, option: Option, text: string, files: File[]): Value {
  const choice = option.choices?.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  if (choice) return choice.value;
  switch (option.type) {
    case OptionType.string:
      return asTyped(seat, text);
    case OptionType.integer:
    case OptionType.number:
      return text && Number.isFinite(Number(text)) ? Number(text) : text;
    case OptionType.boolean:
      return /^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : text;
    case OptionType.attachment:
      return files.find(({ name }) => name === text.split(/[\\/]/).at(-1)) ?? text;
    default:
      return text;
  }
}

async function toWire(seat: Seat, resolved: Resolved, option: Option, value: Value): Promise<Value> {
  const check = (rule: unknown, wanted: string): void =>
    appChecks(seat, rule, `${option.name}: must be ${wanted}.`);
  const { choices, min_value, max_value, min_length, max_length } = option;
  if (choices?.length)
    check(
      choices.some((each) => each.value === value),
      listed(
        choices.map(({ name }) => name),
        "or",
      ),
    );
  switch (option.type) {
    case OptionType.channel:
      return resolveChannel(seat, resolved, String(value), option.channel_types);
    case OptionType.role:
      return resolveMention(seat, resolved, String(value), "role");
    case OptionType.user:
      return resolveMention(seat, resolved, String(value), "member");
    case OptionType.mentionable:
      return resolveMention(seat, resolved, String(value), "role or member");
    case OptionType.attachment:
      check(value instanceof File, "a file");
      return value instanceof File ? resolveFile(seat, resolved, value) : value;
    case OptionType.boolean:
      check(typeof value === "boolean", "true or false");
      return value;
    case OptionType.string:
      check(typeof value === "string", "text");
      check(length(String(value)) >= (min_length ?? 0), `at least ${min_length} characters`);
      check(length(String(value)) <= (max_length ?? 6000), `at most ${max_length ?? 6000} characters`);
      return value;
    default:
      if (option.type === OptionType.integer) check(Number.isSafeInteger(value), "a whole number");
      else check(Number.isFinite(value), "a number");
      check(Number(value) >= (min_value ?? -Infinity), `at least ${min_value}`);
      check(Number(value) <= (max_value ?? Infinity), `at most ${max_value}`);
      return value;
  }
}
