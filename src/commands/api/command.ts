import type { Command } from "../../interactions/define.ts";

export const apiCommands: Command[] = [];
