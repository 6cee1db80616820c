import type { Command } from "../interactions/define.ts";
import { announceCommand } from "./announce/command.ts";
import { apiCommands } from "./api/command.ts";
import { composeCommands } from "./compose/command.ts";
import { eventCommands } from "./event/command.ts";
import { settingsCommand } from "./settings/command.ts";
import { templateCommands } from "./template/command.ts";

export const commands: readonly Command[] = [
  announceCommand(() => commands),
  ...templateCommands,
  ...eventCommands,
  ...apiCommands,
  settingsCommand,
  ...composeCommands,
];
