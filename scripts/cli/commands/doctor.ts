import * as v from "valibot";
import { SECOND_MS } from "../../../src/base/instant.ts";
import { listed, plural } from "../../../src/base/text.ts";
import { messageOf } from "../../base/errors.ts";
import { pendingMigrations } from "../../deploy/migrations.ts";
import { commandDifferences } from "../command-diff.ts";
import { connectDiscord, type DiscordApp } from "../discord.ts";
import { database, readSettings, type Settings } from "../settings.ts";
import { COMMANDS, scopeOf } from "../steps.ts";
import type { Subcommand } from "../subcommand.ts";

const TIMEOUT_MS = 20 * SECOND_MS;
const UNAUTHORIZED = 401;
const Health = v.object({ status: v.string(), problems: v.array(v.string()) });

function reach(url: URL | string, method: string): Promise<Response> {
  return fetch(url, { method, redirect: "manual", signal: AbortSignal.timeout(TIMEOUT_MS) }).catch(
    (error) => {
      throw new Error(`${url} could not be reached (${messageOf(error)}). Run setup to deploy the Worker.`);
    },
  );
}

// Each check gives what it found, or throws what is wrong together with the remedy.

function checkPublicKey(app: DiscordApp, settings: Settings): string | undefined {
  const { DISCORD_PUBLIC_KEY: key, DISCORD_APPLICATION_ID: id = app.id } = settings;
  if (id !== app.id) throw new Error(`DISCORD_APPLICATION_ID is not ${app.name}'s. Run setup to set it.`);
  if (!key) return undefined;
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

async function checkHealth(workerUrl: string): Promise<string> {
  const url = new URL("/health", workerUrl);
  const response = await reach(url, "GET");
  const health = v.safeParse(Health, await response.json().catch(() => undefined));
  if (!health.success)
    throw new Error(`${url} answers ${response.status}, and not as Bellman does. Run setup.`);
  const { status, problems } = health.output;
  if (response.ok) return [`The Worker says "${status}".`, ...problems].join(" ");
  throw new Error(
    `${problems.join(" ")} Run setup to store the secrets and deploy again; the Worker's logs tell more.`,
  );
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
    let failures = 0;

    async function check(name: string, test: () => Promise<string | undefined>, needs = ""): Promise<void> {
      const report = (verdict: string, detail: string): void =>
        context.print(`${verdict.padEnd(9)}${name.padEnd(18)}${detail}`);
      try {
        const found = await test();
        report(found ? "ok" : "skipped", found ?? `This needs ${needs}.`);
      } catch (error) {
        failures++;
        report("FAILED", messageOf(error));
      }
    }

    let app: DiscordApp | undefined;
    await check("Bot token", async () => {
      app = await connectDiscord(settings);
      return `It is ${app.name}'s.`;
    });
    const token = "a working token";
    const workerUrl = url ?? app?.interactions_endpoint_url;
    await check(
      "Public key",
      async () => app && checkPublicKey(app, settings),
      app ? "DISCORD_PUBLIC_KEY" : token,
    );
    await check("Interactions URL", async () => app && checkInteractionsUrl(app, url), token);
    await check("Commands", async () => app && checkCommands(app, guild), token);
    await check("Migrations", () => checkMigrations(settings));
    await check(
      "Health",
      async () => (workerUrl ? checkHealth(workerUrl) : undefined),
      "the Worker's address: give --url",
    );
    if (failures > 0) throw new Error(`${plural(failures, "check")} failed.`);
  },
};
