import type { Command } from "../interactions/define.ts";
import { announceCommand } from "./announce/command.ts";
import { mendPost } from "./announce/mend.ts";
import { apiCommand } from "./api/command.ts";
import { scheduleMessage } from "./compose/command.ts";
import { eventCommand } from "./event/command.ts";
import { randomCommand } from "./random/command.ts";
import { settingsCommand } from "./settings/command.ts";
import { templateCommand } from "./template/command.ts";

export const commands: readonly Command[] = [
  announceCommand(() => commands),
  templateCommand,
  randomCommand,
  eventCommand,
  apiCommand,
  settingsCommand,
  scheduleMessage,
  mendPost,
];
