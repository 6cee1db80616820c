import { requireModerator } from "../../announcements/access.ts";
import {
  type Command,
  type SlashCommand,
  type Subcommand,
  subcommand,
  subcommandsOf,
} from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";

/** Takes the commands as a function, since it is one of them. */
export function help(allCommands: () => readonly Command[]): Subcommand {
  return subcommand({
    name: "help",
    description: "Show every command, with examples",
    guards: [requireModerator],
    options: {},
    run: () => allCommands().flatMap((command) => ("subcommands" in command ? [section(command)] : [])),
  });
}

function section(command: SlashCommand): Reply {
  const lines = subcommandsOf(command).map(
    ([path, { description, example }]) => `\`/${[path, example].filter(Boolean).join(" ")}\`\n${description}`,
  );
  return { embeds: [{ title: command.description, description: lines.join("\n") }] };
}
