import * as v from "valibot";
import { requireModerator } from "../../access/access.ts";
import { button, rows } from "../../discord/components.ts";
import { customId } from "../../discord/custom-id.ts";
import {
  type Command,
  on,
  type SlashCommand,
  type Subcommand,
  subcommand,
  subcommandsOf,
} from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";

const pageId = customId("help", v.string());
const guards = [requireModerator];

/** A page for each command. Takes the commands as a function, since it is one of them. */
export function help(allCommands: () => readonly Command[]): Subcommand {
  return subcommand({
    name: "help",
    description: "Show every command, with examples",
    guards,
    options: {},
    run: () => page(allCommands(), "announce"),
    handlers: [
      on(pageId, { guards, opening: "update", run: (_context, [name]) => page(allCommands(), name) }),
    ],
  });
}

function page(commands: readonly Command[], shown: string): Reply {
  const pages = commands.filter((command) => "subcommands" in command);
  return {
    embeds: pages
      .filter(({ name }) => name === shown)
      .map((command) => ({ title: command.description, description: entries(command).join("\n") })),
    components: rows(
      ...pages.map(({ name }) => button(`/${name}`, pageId.with(name), { disabled: name === shown })),
    ),
  };
}

function entries(command: SlashCommand): string[] {
  return subcommandsOf(command).map(
    ([path, { description, example }]) =>
      `**/${path}** · ${description}${example ? `\n> \`/${path} ${example}\`` : ""}`,
  );
}
