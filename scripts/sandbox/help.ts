import { type Command, CommandType, type Maybe, type Option } from "../stand-ins/discord/protocol.ts";
import { isBranch } from "../stand-ins/discord/rules/commands.ts";

export const EXAMPLE = "/announce once time: in 5s channel: #general message: Hello";

const WORDS = `Type a command as in Discord:
  ${EXAMPLE}

  help /announce           the commands that start so, with their options
  suggest /command name:   what autocomplete offers for the last option
  as moderator             become admin, moderator or member
  click Confirm            press a button of the latest reply
  choose Daily             pick in its select; "choose 2: Daily" in the second
  fill name: value …       submit the open form, with \\n for a line break
  attach ./poster.png      add a file to the next command or form; alone, drop the files
  say Hello                write a message in #general
  menu Name                use a command from the menu of the latest message or post
  webhook                  make a webhook in #general, and show its URL
  wait 30s                 pause, when commands are piped in
  exit                     stop the sandbox, as Ctrl-C does`;

function signatures(path: string, options: Maybe<Option[]>): string[] {
  if (options?.some(isBranch))
    return options.flatMap((each) => signatures(`${path} ${each.name}`, each.options));
  const names = options?.map(({ name, required }) => (required ? `${name}:` : `[${name}:]`)) ?? [];
  return [[path, ...names].join(" ")];
}

/** The terminal's own words or, given the start of a command, the registered commands that match. */
export function help(commands: Command[], topic: string): string {
  const usable = commands.map(({ type, name, options }) =>
    type === CommandType.slash
      ? { label: `/${name}`, lines: signatures(`/${name}`, options) }
      : { label: `menu ${name}`, lines: [] },
  );
  if (!topic) return `${WORDS}\n\nYour commands: ${usable.map(({ label }) => label).join(", ")}`;
  const start = topic.toLowerCase().replace(/^\/?/, "/");
  const matching = usable.flatMap(({ lines }) => lines).filter((line) => line.startsWith(start));
  return matching.join("\n") || `No command of yours starts with ${start}.`;
}
