// https://docs.discord.com/developers/interactions/application-commands#bulk-overwrite-global-application-commands

import type {
  APIApplicationCommandSubcommandGroupOption,
  APIApplicationCommandSubcommandOption,
  RESTPostAPIApplicationCommandsJSONBody,
} from "discord-api-types/v10";
import { PERMISSIONS } from "../discord/permissions.ts";
import { type Command, type Group, isSlashCommand, type Subcommand } from "./define.ts";
import { OptionType } from "./options.ts";

const CommandType = { slash: 1, message: 3 } as const;
/** Installed in servers, and used in servers. */
const GUILD_ONLY = { contexts: [0], integration_types: [0] };

export type CommandJson = RESTPostAPIApplicationCommandsJSONBody;

export function registrationJson(commands: readonly Command[]): CommandJson[] {
  return commands.map((command) => {
    if (!isSlashCommand(command)) return { type: CommandType.message, name: command.name, ...GUILD_ONLY };
    if (!("subcommands" in command))
      return { ...subcommandJson(command), type: CommandType.slash, ...GUILD_ONLY };
    const { name, description, shownTo, subcommands } = command;
    return {
      type: CommandType.slash,
      name,
      description,
      ...GUILD_ONLY,
      ...(shownTo && { default_member_permissions: String(PERMISSIONS[shownTo]) }),
      options: subcommands.map(entryJson),
    };
  });
}

function entryJson(
  entry: Subcommand | Group,
): APIApplicationCommandSubcommandOption | APIApplicationCommandSubcommandGroupOption {
  if (!("subcommands" in entry)) return subcommandJson(entry);
  const { name, description, subcommands } = entry;
  return { type: OptionType.group, name, description, options: subcommands.map(subcommandJson) };
}

function subcommandJson(entry: Subcommand): APIApplicationCommandSubcommandOption {
  const { name, description } = entry;
  const options = Object.entries(entry.options).map(([name, { json }]) => ({ name, ...json }));
  // Discord wants the required ones first. The sort is stable.
  options.sort((a, b) => Number(b.required) - Number(a.required));
  return { type: OptionType.subcommand, name, description, options };
}
