import { randomBytes } from "node:crypto";
import { MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { listed } from "../../../src/base/text.ts";
import { HEX_KEY } from "../../../src/config.ts";
import { type Cloudflare, connectCloudflare } from "../cloudflare.ts";
import { saveDevVars } from "../dev-vars.ts";
import { connectDiscord, type DiscordApp } from "../discord.ts";
import { DISCORD_ID } from "../flags.ts";
import { inviteLink } from "../invite.ts";
import {
  botToken,
  database,
  readSettings,
  type Settings,
  WHERE_TO_FIND,
  workerVariables,
} from "../settings.ts";
import { migrateDatabase, registerCommands } from "../steps.ts";
import type { Context, Subcommand } from "../subcommand.ts";

const PLAN = {
  discord: "Read the application's id and public key from Discord",
  key: "Log in to Cloudflare, and keep the Worker's encryption key or make one",
  migrate: "Migrate the database",
  deploy: "Deploy the Worker",
  secrets: "Store its secrets",
  url: "Set the interactions URL",
  register: "Register the commands",
  invite: "Print the invite link",
};
const KEY_BYTES = 32;
const URL_PATIENCE_MS = 15 * MINUTE_MS;

function heading(step: string): string {
  const steps = Object.values(PLAN);
  return `[${steps.indexOf(step) + 1}/${steps.length}] ${step}`;
}

async function askForMissing(settings: Settings, { askSecret, print }: Context): Promise<Settings> {
  const typed: Settings = {};
  for (const [name, place] of Object.entries(WHERE_TO_FIND)) {
    if (settings[name] || !askSecret) continue;
    print(`Copy ${name} from ${place}.`);
    typed[name] = (await askSecret(name)).trim();
  }
  return typed;
}

/**
 * A secret cannot be read back from Cloudflare, and a new key would make stored webhooks unreadable.
 * So the Worker's key is never replaced, whatever this machine holds.
 */
async function keyToStore(
  cloudflare: Cloudflare,
  settings: Settings,
  context: Context,
): Promise<Record<string, string>> {
  if ((await cloudflare.secretNames()).includes("ENCRYPTION_KEY")) {
    context.print("The Worker has an encryption key, and keeps it.");
    return {};
  }
  const key = settings.ENCRYPTION_KEY;
  if (key && !HEX_KEY.test(key)) {
    throw new Error("ENCRYPTION_KEY must be 64 hex digits. Remove it to have one made.");
  }
  if (key) return { ENCRYPTION_KEY: key };
  const made = { ENCRYPTION_KEY: randomBytes(KEY_BYTES).toString("hex") };
  saveDevVars(context.cwd, made);
  context.print("Made an encryption key. Its only readable copy is in .dev.vars.");
  return made;
}

/** A bot is public unless its owner says otherwise, and every server that adds it draws on the same quotas. */
async function offerToRestrict(
  app: DiscordApp,
  { ask, print, cwd }: Context,
): Promise<Record<string, string>> {
  print(
    `${app.name} is a public bot: anyone can add it to a server, and spend your Cloudflare and Neon quotas.`,
  );
  print("ALLOWED_GUILD_IDS keeps it to your own servers (right-click one, Copy Server ID).");
  while (ask) {
    const ids = (await ask("Their ids, or Enter to leave it as it is:")).split(/[\s,]+/).filter(Boolean);
    if (ids.length === 0) break;
    if (ids.every((id) => DISCORD_ID.test(id))) {
      const restriction = { ALLOWED_GUILD_IDS: ids.join(",") };
      saveDevVars(cwd, restriction);
      return restriction;
    }
    print("A server's id has 17 to 20 digits.");
  }
  return {};
}

/** New secrets take seconds to reach the Worker, and a new workers.dev name can take minutes. */
async function pointDiscordAt(origin: string, app: DiscordApp, { print, sleep }: Context): Promise<void> {
  const url = `${origin}/interactions`;
  let waitedMs = 0;
  while (!(await app.setInteractionsUrl(url))) {
    if (waitedMs >= URL_PATIENCE_MS) {
      throw new Error(
        `Discord could not verify ${url}. See what ${origin}/health says, then run setup again.`,
      );
    }
    if (waitedMs === 0) print("Waiting for the Worker to answer Discord…");
    if (waitedMs === MINUTE_MS) {
      print(
        `A new workers.dev name can take minutes. Setup waits for 15, and ${origin}/health shows any other cause.`,
      );
    }
    const pauseMs = (waitedMs < MINUTE_MS ? 10 : 30) * SECOND_MS;
    await sleep(pauseMs);
    waitedMs += pauseMs;
  }
  print(`Discord sends interactions to ${url}.`);
}

export const setup: Subcommand = {
  name: "setup",
  summary: "Go from a bot token and a database to a live bot; safe to run again",
  flags: {
    guild: "Register the commands in this server only",
    url: "The Worker's address, if it is not on workers.dev",
    "dry-run": "Show the plan, and do nothing",
  },
  async run(flags, context) {
    const { print } = context;
    const found = readSettings(context);
    const variables = workerVariables(found);
    if (found.DATABASE_URL) database(found);
    if (found.DISCORD_BOT_TOKEN) botToken(found);
    if (flags["dry-run"]) {
      const missing = Object.keys(WHERE_TO_FIND).filter((name) => !found[name]);
      print(missing.length > 0 ? `Setup would ask for ${listed(missing)}, and then:` : "Setup would:");
      return print(Object.values(PLAN).map(heading).join("\n"));
    }

    const typed = await askForMissing(found, context);
    const settings = { ...found, ...typed };
    const target = database(settings);

    print(heading(PLAN.discord));
    const app = await connectDiscord(settings);
    const identity = { DISCORD_APPLICATION_ID: app.id, DISCORD_PUBLIC_KEY: app.verify_key };
    const credentials = { DISCORD_BOT_TOKEN: botToken(settings), DATABASE_URL: target.databaseUrl };
    // What was typed is saved once it has worked, so that a mistake is asked for again.
    saveDevVars(context.cwd, identity);
    if (typed.DISCORD_BOT_TOKEN)
      saveDevVars(context.cwd, { DISCORD_BOT_TOKEN: credentials.DISCORD_BOT_TOKEN });
    print(`The application is ${app.name}.`);
    if (app.bot_public && !variables.ALLOWED_GUILD_IDS)
      Object.assign(variables, await offerToRestrict(app, context));

    print(heading(PLAN.key));
    const cloudflare = await connectCloudflare(context);
    await cloudflare.logIn();
    const key = await keyToStore(cloudflare, settings, context);

    print(heading(PLAN.migrate));
    await migrateDatabase(target, context);
    if (typed.DATABASE_URL) saveDevVars(context.cwd, { DATABASE_URL: credentials.DATABASE_URL });

    print(heading(PLAN.deploy));
    const deployedAt = await cloudflare.deploy(variables);

    print(heading(PLAN.secrets));
    await cloudflare.storeSecrets({ ...identity, ...credentials, ...key });

    print(heading(PLAN.url));
    const origin = flags.url ?? deployedAt;
    if (!origin) throw new Error("The Worker has no workers.dev address. Run setup again with --url.");
    await pointDiscordAt(origin, app, context);

    print(heading(PLAN.register));
    await registerCommands(app, flags.guild, context);

    print(heading(PLAN.invite));
    print(`\n${inviteLink(app.id)}\n`);
    print("Open it to add the bot to a server. Keep .dev.vars private: deploy and doctor read it.");
    const check = context.env.npm_lifecycle_event === "setup" ? "npm run check:live --" : "npx bellman check";
    print(`Then prove that it all works, in a minute: ${check} --channel ID`);
  },
};
