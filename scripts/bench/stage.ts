import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { type Instant, SECOND_MS } from "../../src/base/instant.ts";
import { type Message, textMessage } from "../../src/message/message.ts";
import { freePort, LOOPBACK } from "../base/loopback.ts";
import { connectDiscord } from "../cli/discord.ts";
import { COMMANDS } from "../cli/steps.ts";
import { migrate } from "../deploy/migrations.ts";
import type { GuildHandle } from "../stand-ins/discord/guild.ts";
import { type Discord, startDiscord } from "../stand-ins/discord/stand-in.ts";
import { startNeonBridge } from "../stand-ins/neon/neon-bridge.ts";
import { type Build, startWorkerd, type Workerd } from "../stand-ins/workerd.ts";

export const DISCORD_MS = 100;
export const POSTGRES_MS = 20;

export interface Bench {
  postgresUrl: string;
  builds: { bellman: Build; oneByOne: Build; signatureOnly: Build };
}

export interface Due {
  guildId: string;
  channelId: string;
  at: Instant;
  message?: Message;
}

/** An empty database and a Discord, each a round trip away, and the means to start Workers on them. */
export class Stage implements AsyncDisposable {
  /** Requests that have reached Postgres. */
  queries = 0;
  /** Of Postgres's answers. */
  bytesRead = 0;
  postgresMs = POSTGRES_MS;
  readonly discord: Discord;
  readonly pool: pg.Pool;
  readonly #settings: Record<string, string>;
  readonly #parts: AsyncDisposableStack;

  private constructor(
    discord: Discord,
    pool: pg.Pool,
    settings: Record<string, string>,
    parts: AsyncDisposableStack,
  ) {
    this.discord = discord;
    this.pool = pool;
    this.#settings = settings;
    this.#parts = parts;
  }

  static async open({ postgresUrl }: Bench): Promise<Stage> {
    const parts = new AsyncDisposableStack();
    const name = `bench_${randomUUID().replaceAll("-", "")}`;
    const server = parts.adopt(new pg.Pool({ connectionString: postgresUrl }), (pool) => pool.end());
    await server.query(`create database ${name}`);
    const databaseUrl = Object.assign(new URL(postgresUrl), { pathname: name }).href;
    const pool = parts.adopt(new pg.Pool({ connectionString: databaseUrl }), (pool) => pool.end());
    const bridge = parts.adopt(await startNeonBridge(postgresUrl), (bridge) => bridge.close());
    await migrate({ databaseUrl, fetchEndpoint: bridge.endpoint });

    const discord = parts.adopt(await startDiscord({ latencyMs: DISCORD_MS }), (discord) => discord.close());
    const settings = {
      ...discord.settings,
      DATABASE_URL: databaseUrl,
      NEON_FETCH_ENDPOINT: bridge.endpoint,
    };
    await (await connectDiscord(settings)).overwriteCommands(undefined, COMMANDS);

    const stage = new Stage(discord, pool, settings, parts);
    bridge.intercept = async (_queries, run) => {
      stage.queries++;
      if (stage.postgresMs > 0) await sleep(stage.postgresMs);
      const response = await run();
      stage.bytesRead += (await response.clone().arrayBuffer()).byteLength;
      return response;
    };
    return stage;
  }

  /** Waits until Postgres has had no request for a second. */
  async quiet(): Promise<void> {
    for (let seen = -1; seen !== this.queries; await sleep(1000)) seen = this.queries;
  }

  /** Its `url` leads straight to the Worker, past miniflare's own front door. */
  async start(build: Build, { isPeer = false, inspect = false } = {}): Promise<Workerd> {
    const workerd = await startWorkerd(build, {
      bindings: this.#settings,
      unsafeDirectSockets: [{ host: LOOPBACK }],
      handleStructuredLogs: ({ level, message }) => (level === "error" ? console.error(message) : undefined),
      ...(inspect && { inspectorPort: await freePort() }),
    });
    this.#parts.defer(() => workerd.stop().catch(() => {}));
    const { origin: url } = await workerd.miniflare.unsafeGetDirectURL();
    if (!isPeer) this.discord.interactionsUrl = `${url}/interactions`;
    return { ...workerd, url };
  }

  /** Three posts to a channel, and 300 to a server. */
  crowd(count: number, at: Instant): Due[] {
    const channels = Array.from({ length: Math.ceil(count / 300) }).flatMap(() => this.apart(100, () => at));
    return channels.slice(0, count / 3).flatMap((due) => [due, due, due]);
  }

  /** Each in a channel of its own, in a new server. */
  apart(count: number, dueAt: (n: number) => Instant): Due[] {
    const guild = this.discord.addGuild();
    return Array.from({ length: count }, (_, n) => ({
      guildId: guild.id,
      channelId: guild.addChannel(`channel-${n}`),
      at: dueAt(n),
    }));
  }

  /** Stores one-time announcements behind the Dispatcher's back. It finds them at its first tick. */
  async store(rows: readonly Due[]): Promise<void> {
    const records = rows.map(
      ({
        at,
        message = textMessage("An announcement of ordinary length, with a few words in it."),
        ...ids
      }) => ({
        ...ids,
        message,
        at: new Date(at),
        schedule: { version: 1, zone: "UTC", rule: { kind: "once", at } },
      }),
    );
    await this.pool.query(
      `insert into scheduled_messages (guild_id, author_id, request_key, channel_id, message, schedule, next_run_at, created_at, updated_at)
       select "guildId", "guildId", gen_random_uuid(), "channelId", message, schedule, at, now(), now()
       from jsonb_to_recordset($1) as given("guildId" text, "channelId" text, message jsonb, schedule jsonb, at timestamptz)`,
      [JSON.stringify(records)],
    );
  }

  /** When each of the next `count` posts reaches Discord. */
  nextPosts(count: number): Promise<Instant[]> {
    const times: Instant[] = [];
    const arrived = this.discord.nextChange(
      ({ kind, message }) => kind === "post" && times.push(message.at) === count,
    );
    const patienceMs = 60 * SECOND_MS + count * SECOND_MS;
    const late = sleep(patienceMs, undefined, { ref: false }).then(() =>
      Promise.reject(new Error(`Only ${times.length} of ${count} posts arrived.`)),
    );
    return Promise.race([arrived.then(() => times), late]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#parts.disposeAsync();
  }
}

/** A refusal would be quicker than the work, so it stops the benchmark. */
export async function succeed({ admin }: Pick<GuildHandle, "admin">, line: string): Promise<void> {
  const { text } = await admin.run(line);
  if (text.startsWith("❌")) throw new Error(text);
}

export function inSeconds(seconds: number): Instant {
  return (Math.ceil(Date.now() / SECOND_MS) + seconds) * SECOND_MS;
}
