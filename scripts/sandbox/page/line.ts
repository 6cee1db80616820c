/** Reads a half-typed command by the rules with which the stand-in will read the finished one. */
import { namedValues } from "../../stand-ins/discord/named-values.ts";
import { type Command, CommandType, type Option, OptionType } from "../../stand-ins/discord/protocol.ts";

/** A command that can be run, such as `/announce once`. */
export interface Runnable {
  path: string;
  description: string;
  options: Option[];
}

/** An option in the line: where its name starts, and where its value does. */
export interface Mark {
  option: Option;
  start: number;
  valueStart: number;
}

function below(path: string, { description, options }: Command | Option): Runnable[] {
  const branches = options?.filter(({ type }) => type === OptionType.subcommand || type === OptionType.group);
  if (branches?.length) return branches.flatMap((branch) => below(`${path} ${branch.name}`, branch));
  return [{ path, description: description ?? "", options: options ?? [] }];
}

export function runnables(commands: Command[]): Runnable[] {
  return commands.flatMap((each) => (each.type === CommandType.slash ? below(`/${each.name}`, each) : []));
}

export function marksIn(line: string, options: Option[]): Mark[] {
  const { values } = namedValues(
    line,
    options.map(({ name }) => name),
  );
  return values.flatMap(({ name, start, valueStart }) =>
    options.filter((option) => option.name === name).map((option) => ({ option, start, valueStart })),
  );
}
