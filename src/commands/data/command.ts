import type { Subcommand } from "../../interactions/define.ts";
import { erase } from "./erase.ts";

export const dataSubcommands: Subcommand[] = [];
export const eraseSubcommands: Subcommand[] = [erase];
