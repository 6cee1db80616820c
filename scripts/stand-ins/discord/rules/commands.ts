/** The limits on commands that Discord's published schemas leave out. */
import { demand } from "../errors.ts";
import { type CommandBody, CommandType, type Option, OptionType } from "../protocol.ts";
import { distinct, length } from "./body.ts";

const NAME = /^[-_'\p{L}\p{N}]{1,32}$/u;

export function isBranch({ type }: Option): boolean {
  return type === OptionType.subcommand || type === OptionType.group;
}

export function checkCommands(commands: CommandBody[]): void {
  const keys = commands.map(({ type, name }) => `${type ?? CommandType.slash} ${name}`);
  demand(distinct(keys), "name", "Application command names must be unique");
  for (const command of commands) {
    const { name, description, options } = command;
    if ((command.type ?? CommandType.slash) !== CommandType.slash) {
      demand(!description && !options?.length, name, "A context menu command has no description or options.");
      continue;
    }
    demand(description, `${name}.description`, "This field is required");
    demand(size(command) <= 8000, name, "Command exceeds maximum size (8000)");
    checkLevel(command, name);
  }
}

function checkLevel(level: CommandBody | Option, path: string): void {
  const options: Option[] = level.options ?? [];
  demand(NAME.test(level.name) && level.name === level.name.toLowerCase(), path, "Command name is invalid");
  demand(distinct(options.map(({ name }) => name)), path, "Option names must be unique.");
  demand(
    options.every(isBranch) || !options.some(isBranch),
    path,
    "Subcommands cannot stand beside other options.",
  );
  for (const [index, option] of options.entries()) {
    const inner = `${path}.${option.name}`;
    const inOrder = !option.required || index === 0 || options[index - 1]?.required;
    demand(inOrder, inner, "Required options must be placed before non-required options");
    demand(
      !(option.autocomplete && option.choices?.length),
      inner,
      "Autocomplete cannot be set with choices.",
    );
    checkLevel(option, inner);
  }
}

function size(level: CommandBody | Option): number {
  const choices = "choices" in level ? (level.choices ?? []) : [];
  const own = length(level.name, level.description, ...choices.flatMap(({ name, value }) => [name, value]));
  return (level.options ?? []).reduce((sum, option) => sum + size(option), own);
}
