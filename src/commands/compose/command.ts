import type { Command, Subcommand } from "../../interactions/define.ts";

export const composeCommands: Command[] = [];
export const composeSubcommands: Subcommand[] = [];
