import type { Subcommand } from "../../interactions/define.ts";

export const dataSubcommands: Subcommand[] = [];
export const eraseSubcommands: Subcommand[] = [];
