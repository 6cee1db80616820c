import { hash } from "node:crypto";
import { join } from "node:path";
import { type Instant, MINUTE_MS } from "../../src/base/instant.ts";
import { messageOf } from "../base/errors.ts";
import { connectDiscord } from "../cli/discord.ts";
import { COMMANDS } from "../cli/steps.ts";
import { migrate } from "../deploy/migrations.ts";
import type { GuildHandle } from "../stand-ins/discord/guild.ts";
import type { Discord } from "../stand-ins/discord/stand-in.ts";
import { startNeonBridge } from "../stand-ins/neon/neon-bridge.ts";
import { startPostgres } from "../stand-ins/neon/server.ts";
import { buildWorker } from "../stand-ins/workerd.ts";
import { claimDataFolder } from "./data-folder.ts";
import { startSavedDiscord } from "./saved-discord.ts";
import { servePage } from "./web/server.ts";
import { startWorker } from "./worker.ts";

export interface SandboxOptions {
  /** Holds everything that outlives a restart. */
  folder: string;
  /** The Worker's port, and the next one the page's, where they are free; otherwise any. */
  port: number;
  /** Optional settings for the Worker, such as DEFAULT_TIMEZONE. */
  variables?: Record<string, string>;
  warn(line: string): void;
}

export interface Sandbox {
  folder: string;
  pageUrl: string;
  workerUrl: string;
  databaseUrl: string;
  discord: Discord;
  guild: GuildHandle;
  /** What fell due while it was stopped is posted after this instant, and before it is handed over. */
  startedAt: Instant;
  stop(): Promise<void>;
}

/** Calls `task` at the start of each minute, until the returned function is called. */
function eachMinute(task: () => void): () => void {
  let timer: NodeJS.Timeout;
  function schedule(): void {
    timer = setTimeout(fire, MINUTE_MS - (Date.now() % MINUTE_MS));
  }
  function fire(): void {
    schedule();
    task();
  }
  schedule();
  return () => clearTimeout(timer);
}

/** The real Worker with everything it talks to and the page, all on loopback. */
export async function startSandbox({ folder, port, variables, warn }: SandboxOptions): Promise<Sandbox> {
  const startedAt = Date.now();
  // Stops its parts in reverse order, also when a later one fails to start.
  const parts = new AsyncDisposableStack();
  try {
    parts.defer(claimDataFolder(folder));
    const building = buildWorker(join(folder, "build"));
    const built = Promise.allSettled([building]);
    parts.defer(async () => void (await built));

    const postgres = await startPostgres({ directory: join(folder, "postgres") });
    parts.defer(postgres.stop);
    const bridge = await startNeonBridge(postgres.url);
    parts.defer(bridge.close);
    await migrate({ databaseUrl: postgres.url, fetchEndpoint: bridge.endpoint });

    const discord = await startSavedDiscord(join(folder, "discord.json"));
    parts.defer(discord.close);
    const [guild = discord.addGuild()] = discord.guilds();

    const settings = {
      ...variables,
      ...discord.settings,
      DATABASE_URL: postgres.url,
      NEON_FETCH_ENDPOINT: bridge.endpoint,
      // Derived from a secret that is saved anyway, so that it is the same after a restart.
      ENCRYPTION_KEY: hash("sha256", discord.state.privateKeyPem),
      MODERATOR_ROLE_IDS: guild.roles.moderators,
      ALLOWED_GUILD_IDS: guild.id,
    };
    const worker = await startWorker(await building, { folder, port, settings, warn });
    parts.defer(worker.stop);

    const app = await connectDiscord(settings);
    await app.overwriteCommands(undefined, COMMANDS);
    discord.interactionsUrl = `${worker.url}/interactions`;

    const page = await servePage(discord, guild, port && port + 1);
    parts.defer(page.close);

    const tick = (): Promise<void> =>
      worker.tick().catch((error: unknown) => {
        if (!parts.disposed) warn(`The Cron Trigger failed: ${messageOf(error)}`);
      });
    parts.defer(eachMinute(tick));
    await tick();

    const stop = (): Promise<void> => parts.disposeAsync();
    return {
      folder,
      pageUrl: page.origin,
      workerUrl: worker.url,
      databaseUrl: postgres.url,
      discord,
      guild,
      startedAt,
      stop,
    };
  } catch (error) {
    await parts.disposeAsync();
    throw error;
  }
}
