import { connectCloudflare } from "../cloudflare.ts";
import { connectDiscord } from "../discord.ts";
import { database, readSettings, workerVariables } from "../settings.ts";
import { migrateDatabase, registerCommands } from "../steps.ts";
import type { Subcommand } from "../subcommand.ts";

export const deploy: Subcommand = {
  name: "deploy",
  summary: "Upgrade: migrate, deploy the Worker, and register its commands",
  flags: {
    guild: "Register the commands in this server only",
    "dry-run": "Only build the Worker, which needs no account or secret",
  },
  async run(flags, context) {
    const cloudflare = await connectCloudflare(context);
    // Whatever can be found wrong is found before anything changes.
    const settings = readSettings(context);
    const variables = workerVariables(settings);
    if (flags["dry-run"]) return cloudflare.build();

    const target = database(settings);
    const app = settings.DISCORD_BOT_TOKEN ? await connectDiscord(settings) : undefined;
    await cloudflare.logIn();

    await migrateDatabase(target, context);
    await cloudflare.deploy(variables);
    if (app) await registerCommands(app, flags.guild, context);
    else context.print("The commands were left as they are, since DISCORD_BOT_TOKEN is not set.");
  },
};
