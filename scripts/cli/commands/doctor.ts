import * as v from "valibot";
import { SECOND_MS } from "../../../src/base/instant.ts";
import { listed } from "../../../src/base/text.ts";
import { messageOf } from "../../base/errors.ts";
import { pendingMigrations } from "../../deploy/migrations.ts";
import { Checklist, type Finding } from "../checklist.ts";
import { commandDifferences } from "../command-diff.ts";
import { connectDiscord, type DiscordApp } from "../discord.ts";
import { inviteLink } from "../invite.ts";
import { database, readSettings, type Settings, workerVariables } from "../settings.ts";
import { COMMANDS, scopeOf } from "../steps.ts";
import type { Subcommand } from "../subcommand.ts";

const TIMEOUT_MS = 20 * SECOND_MS;
const UNAUTHORIZED = 401;
const Health = v.object({
  status: v.string(),
  problems: v.array(v.string()),
  last_tick_at: v.nullish(v.string()),
});
const BAD_SETTING = /^[A-Z_]+ (is not set|must be)/;

function reach(url: URL | string, method: string): Promise<Response> {
  return fetch(url, { method, redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(
    (error) => {
      throw new Error(`${url} could not be reached (${messageOf(error)}). Run setup to deploy the Worker.`);
    },
  );
}

function checkPublicKey(app: DiscordApp, settings: Settings): Finding {
  const { DISCORD_PUBLIC_KEY: key, DISCORD_APPLICATION_ID: id = app.id } = settings;
  if (id !== app.id) throw new Error(`DISCORD_APPLICATION_ID is not ${app.name}'s. Run setup to set it.`);
  if (!key) return { needs: "DISCORD_PUBLIC_KEY" };
  if (key.toLowerCase() === app.verify_key) return `It is ${app.name}'s.`;
  throw new Error(`DISCORD_PUBLIC_KEY is not ${app.name}'s. Run setup to set it.`);
}

async function checkInteractionsUrl(app: DiscordApp, origin: string | undefined): Promise<string> {
  const url = app.interactions_endpoint_url;
  if (!url) throw new Error("Discord has none. Run setup to set it.");
  if (origin && url !== `${origin}/interactions`) {
    throw new Error(`Discord has ${url}. Run setup with --url ${origin} to change it.`);
  }
  const { status } = await reach(url, "POST");
  if (status === UNAUTHORIZED) return url;
  throw new Error(`${url} answers an unsigned request with ${status}, not 401. Run setup again.`);
}

async function checkCommands(app: DiscordApp, guildId: string | undefined): Promise<string> {
  const differences = commandDifferences(COMMANDS, await app.registeredCommands(guildId));
  if (differences.length === 0) return `They match the code, ${scopeOf(guildId)}.`;
  throw new Error(`${listed(differences)}. Run register${guildId ? ` --guild ${guildId}` : ""}.`);
}

async function checkMigrations(settings: Settings): Promise<string> {
  const pending = await pendingMigrations(database(settings));
  if (pending.length === 0) return "All are applied.";
  throw new Error(`Not applied: ${listed(pending)}. Run deploy, or migrate.`);
}

async function checkHealth(workerUrl: string | null | undefined): Promise<Finding> {
  if (!workerUrl) return { needs: "the Worker's address: give --url" };
  const url = new URL("/health", workerUrl);
  const response = await reach(url, "GET");
  const health = v.safeParse(Health, await response.json().catch(() => undefined));
  if (!health.success)
    throw new Error(`${url} answers ${response.status}, and not as Bellman does. Run setup.`);
  // The Worker's sentences carry their own remedies, but for those about a setting.
  const { status, problems, last_tick_at } = health.output;
  const remedy = problems.some((each) => BAD_SETTING.test(each)) ? ["Set it here, and run setup."] : [];
  if (!response.ok) throw new Error([...problems, ...remedy].join(" "));
  const waiting =
    last_tick_at === null ? ["No tick has come yet: a new Cron Trigger can take 15 minutes to start."] : [];
  return [`The Worker says "${status}".`, ...problems, ...waiting].join(" ");
}

export const doctor: Subcommand = {
  name: "doctor",
  summary: "Check a deployment, and say how to mend what is wrong; changes nothing",
  flags: {
    guild: "Check the commands of this server, not the global ones",
    url: "The Worker's address; by default, the one that Discord has",
  },
  async run({ guild, url }, context) {
    const settings = readSettings(context);
    const checklist = new Checklist(context.print);

    let app: DiscordApp | undefined;
    await checklist.try("Bot token", async () => {
      app = await connectDiscord(settings);
      return `It is ${app.name}'s. To invite it: ${inviteLink(app.id)}`;
    });
    const noToken = { needs: "a working token" };
    await checklist.try("Public key", () => (app ? checkPublicKey(app, settings) : noToken));
    await checklist.try("Interactions URL", () => (app ? checkInteractionsUrl(app, url) : noToken));
    await checklist.try("Commands", () => (app ? checkCommands(app, guild) : noToken));
    await checklist.try("Migrations", () => checkMigrations(settings));
    await checklist.try("Health", () => checkHealth(url ?? app?.interactions_endpoint_url));
    await checklist.try("Settings", () => {
      const names = Object.keys(workerVariables(settings));
      return `The next deploy sends ${listed(names) || "no optional ones"}.`;
    });
    checklist.requirePassed();
  },
};
