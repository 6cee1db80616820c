import type { Subcommand } from "../../interactions/define.ts";
import { erase } from "./erase.ts";
import { exportData } from "./export.ts";
import { importData } from "./import.ts";

export const dataSubcommands: Subcommand[] = [exportData, importData];
export const eraseSubcommands: Subcommand[] = [erase];
