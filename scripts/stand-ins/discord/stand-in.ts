/**
 * A strict, stateful stand-in for Discord, shared by the sandbox, the tests and the benchmark.
 * It takes nothing from `src/` but `src/base/`, so that it checks the bot independently.
 *
 *     const discord = await startDiscord({ now: () => clock });  // or createDiscord(), with no socket
 *     discord.interactionsUrl = `${workerUrl}/interactions`;     // the bot calls discord.apiBase
 *     const guild = discord.addGuild();                          // a fresh server for each test
 *     const reply = await guild.admin.run("/announce once time: in 5s channel: #general message: Hi");
 *     discord.fault({ method: "POST", path: /messages$/, times: 1, process: true, answer: "reset" });
 *     guild.posts(guild.channels.general);                       // what arrived, and whom it pinged
 *     discord.violations;                                        // what no correct bot does: keep it empty
 *
 * | To find                                      | Read                                       |
 * |----------------------------------------------|--------------------------------------------|
 * | What a seeded server holds; changing it      | seed.ts, guild.ts                          |
 * | A member's app: commands, buttons, modals    | client.ts; a `Reply` is in exchange.ts     |
 * | The REST API, and what it refuses            | api.ts, routes/, rules/, permissions.ts    |
 * | What Discord rewrites in a message           | wire.ts, uploads.ts                        |
 * | Scheduled events; members handling them      | events/, from events/handle.ts             |
 * | Outages and limits                           | faults.ts, rate-limits.ts                  |
 * | What is saved                                | state.ts                                   |
 *
 * Where Discord's docs are vague it picks a value: a nonce holds for three minutes, and an event that
 * nobody starts is cancelled after three hours. It does not hold the bot to three seconds for its
 * first response, and has no gateway, slow mode or members of private threads.
 */
import { setTimeout as sleep } from "node:timers/promises";
import type { Hono } from "hono";
import type { Instant } from "../../../src/base/instant.ts";
import { serveOnLoopback } from "../../base/loopback.ts";
import { API_PREFIX, auditReason, createApi } from "./api.ts";
import type { Reply } from "./exchange.ts";
import { type Call, Fault, type FaultScript } from "./faults.ts";
import { GuildHandle } from "./guild.ts";
import { deliver, signedHeaders } from "./interactions.ts";
import { RateLimits } from "./rate-limits.ts";
import { render } from "./render.ts";
import { seedGuild } from "./seed.ts";
import { emptyState, type Message, type State } from "./state.ts";
import { uploadedBytes } from "./uploads.ts";
import { wireMessage } from "./wire.ts";
import { type Change, World } from "./world.ts";

/** A round trip in real milliseconds: the same for every call, or chosen for each. */
type Latency = number | ((call: Pick<Call, "method" | "path">) => number);

export type Options = {
  /** Ids, nonces, rate limits, signatures, tokens and events all follow this clock. */
  now?: () => Instant;
  latencyMs?: Latency;
  /** The `state` of an earlier stand-in, which may have been through JSON. */
  state?: State | undefined;
  /** False lifts the rate limits. */
  rateLimits?: boolean;
};

export class Discord {
  readonly state: State;
  readonly applicationId: string;
  readonly publicKey: string;
  readonly botToken: string;
  readonly calls: Call[] = [];
  readonly violations: string[];
  readonly rateLimits: RateLimits;
  latencyMs: Latency;
  readonly #world: World;
  readonly #api: Hono;
  #faults: Fault[] = [];

  constructor(
    { now = Date.now, latencyMs = 0, state = emptyState(now()), rateLimits = true }: Options,
    origin: string,
  ) {
    this.#world = new World(state, now, origin);
    this.#api = createApi(this.#world);
    this.state = state;
    this.applicationId = state.bot.id;
    this.publicKey = state.publicKey;
    this.botToken = state.botToken;
    this.violations = this.#world.violations;
    this.rateLimits = new RateLimits(rateLimits);
    this.latencyMs = latencyMs;
  }

  /** What points a Worker or the command line at this Discord. */
  get settings(): Record<string, string> {
    return {
      DISCORD_API_BASE: this.apiBase,
      DISCORD_APPLICATION_ID: this.applicationId,
      DISCORD_PUBLIC_KEY: this.publicKey,
      DISCORD_BOT_TOKEN: this.botToken,
    };
  }

  get apiBase(): string {
    return this.#world.origin + API_PREFIX;
  }

  get interactionsUrl(): string | null {
    return this.state.interactionsUrl;
  }

  /** Where interactions go: a loopback URL, or a function that takes the request. */
  set interactionsUrl(target: string | null | ((request: Request) => Response | Promise<Response>)) {
    this.#world.interactionsFetch = typeof target === "function" ? target : undefined;
    if (typeof target !== "function") this.state.interactionsUrl = target;
  }

  addGuild(name = "Sandbox"): GuildHandle {
    return new GuildHandle(this.#world, seedGuild(this.#world, name));
  }

  /** Every server added so far, those of a saved state too. */
  guilds(): GuildHandle[] {
    return this.state.seeds.map((seed) => new GuildHandle(this.#world, seed));
  }

  /** Returns the function that stops listening. */
  onChange(listener: (change: Change) => void): () => void {
    return this.#world.onChange(listener);
  }

  /** The next change that passes the test. */
  nextChange(test: (change: Change) => boolean): Promise<Change> {
    return new Promise((resolve) => {
      const stop = this.onChange((change) => {
        if (!test(change)) return;
        stop();
        resolve(change);
      });
    });
  }

  fault(script: FaultScript): Fault {
    const fault = new Fault(script);
    this.#faults = [...this.#faults.filter(({ isSpent }) => !isSpent), fault];
    return fault;
  }

  /** Holds every call to these channels and their webhooks, until the fault is removed. */
  hang(...channelIds: string[]): Fault {
    const when = ({ path }: Call): boolean => {
      const [, , id = ""] = path.split("/");
      return channelIds.includes(this.state.webhooks[id]?.channel_id ?? id);
    };
    return this.fault({ when, hang: true });
  }

  clearFaults(): void {
    for (const fault of this.#faults.splice(0)) fault.remove();
  }

  /** A reply or a post as text for a terminal. */
  render(shown: Reply | Message, timeZone?: string): string {
    return render(this.#world, shown, timeZone);
  }

  /** A message as the API gives it back, after all that Discord rewrites. */
  wire(message: Message): ReturnType<typeof wireMessage> {
    return wireMessage(this.#world, message);
  }

  bytesOf(attachment: { id: string }): Buffer<ArrayBuffer> {
    return uploadedBytes(this.#world, attachment.id);
  }

  /** The headers with which Discord would send this body, now or at another time. */
  sign(body: string, at?: Instant): Record<string, string> {
    return signedHeaders(this.#world, body, at);
  }

  /** Posts any body to the bot, signed unless headers are given, and returns its raw response. */
  deliver(body: string, headers?: Record<string, string>): Promise<Response> {
    return deliver(this.#world, body, headers);
  }

  /** Discord as `fetch` would reach it. It rejects when a fault resets the connection. */
  readonly fetch = async (input: Request | string | URL, init?: RequestInit): Promise<Response> => {
    const request = input instanceof Request && !init ? input : new Request(input, init);
    const url = new URL(request.url);
    const route = { method: request.method, path: decodeURIComponent(url.pathname.replace(API_PREFIX, "")) };
    const roundTripMs = typeof this.latencyMs === "number" ? this.latencyMs : this.latencyMs(route);
    if (roundTripMs > 0) await sleep(roundTripMs / 2);
    const call = {
      ...route,
      reason: auditReason(request),
      query: Object.fromEntries(url.searchParams),
      status: 0,
      at: this.#world.now(),
    };
    this.calls.push(call);

    const answer = async (): Promise<Response> => this.#api.fetch(request);
    const isExempt =
      !url.pathname.startsWith(API_PREFIX) || call.path.startsWith(`/webhooks/${this.applicationId}/`);
    const act = isExempt
      ? answer
      : () => this.rateLimits.apply(`${call.method} ${call.path}`, this.#world.now(), answer);
    const fault = this.#faults.find((each) => each.matches(call));
    const response = await (fault ? fault.play(call, request.signal, act) : act());
    call.status = response.status;
    if (roundTripMs > 0) await sleep(roundTripMs / 2);
    return response;
  };
}

/** In process, reached through its `fetch`. */
export function createDiscord(options: Options = {}): Discord {
  return new Discord(options, "http://discord.invalid");
}

export type RunningDiscord = Discord & { close(): Promise<void> };

/** Listening on a free port of loopback. */
export async function startDiscord(options: Options = {}): Promise<RunningDiscord> {
  const { origin, close } = await serveOnLoopback((request, { incoming }) =>
    discord.fetch(request).catch(() => {
      incoming.socket.destroy();
      return new Response();
    }),
  );
  const discord: Discord = new Discord(options, origin);
  return Object.assign(discord, { close });
}
