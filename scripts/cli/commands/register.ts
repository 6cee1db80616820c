import { connectDiscord } from "../discord.ts";
import { readSettings } from "../settings.ts";
import { COMMANDS, registerCommands } from "../steps.ts";
import type { Subcommand } from "../subcommand.ts";

export const register: Subcommand = {
  name: "register",
  summary: "Overwrite the bot's commands on Discord with the code's",
  flags: { guild: "In this server only, not globally", "dry-run": "Print them as JSON, and send nothing" },
  async run(flags, context) {
    if (flags["dry-run"]) return context.print(JSON.stringify(COMMANDS, null, 2));
    await registerCommands(await connectDiscord(readSettings(context)), flags.guild, context);
  },
};
