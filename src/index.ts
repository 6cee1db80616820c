import { DurableObject } from "cloudflare:workers";
import { Hono } from "hono/tiny";
import type { Services } from "./access/context.ts";
import { RequestCounter } from "./api/request-counter.ts";
import type { Instant } from "./base/instant.ts";
import { logError } from "./base/log.ts";
import { sleep } from "./base/timers.ts";
import { commands } from "./commands/registry.ts";
import { type Config, ConfigError, readConfig, readPublicKey } from "./config.ts";
import { connectDatabase, type Database } from "./db/client.ts";
import { DispatcherCore } from "./delivery/dispatcher.ts";
import { type Health, unknownHealth } from "./delivery/health.ts";
import { type LookupCache, Lookups } from "./discord/lookups.ts";
import { patient } from "./discord/patient.ts";
import { connectDiscord } from "./discord/rest.ts";
import { completeInteraction, limitInteractionSize, receiveInteraction } from "./interactions/endpoint.ts";
import type { Interaction } from "./interactions/payload.ts";
import { Router } from "./interactions/router.ts";
import { readWhen } from "./time/read.ts";

interface Env {
  DISPATCHER: DurableObjectNamespace<Dispatcher>;
  FILES: KVNamespace;
}

export class Dispatcher extends DurableObject<Env> {
  readonly #core: DispatcherCore;
  readonly #apiRequests = new RequestCounter();

  constructor(state: DurableObjectState, env: Env) {
    super(state, env);
    const { storage } = state;
    const { policy, discord, db } = setUp(env);
    const clock = { now: () => Date.now(), sleep };
    this.#core = new DispatcherCore(
      { policy, discord, db, files: env.FILES, clock, random: Math.random },
      {
        read: () => storage.kv.get("memory"),
        write: (memory) => storage.kv.put("memory", memory),
        setAlarm: (at) => (at === null ? storage.deleteAlarm() : storage.setAlarm(at)),
      },
    );
  }

  tick(): Promise<void> {
    return this.#core.tick();
  }

  override alarm(): Promise<void> {
    return this.#core.alarm();
  }

  expectWrite(): void {
    this.#core.expectWrite();
  }

  wake(): Promise<void> {
    return this.#core.wake();
  }

  health(): Health {
    return this.#core.health();
  }

  /** The HTTP API counts here because every isolate reaches this one object. */
  countRequest(tokenHash: string, now: Instant): number {
    return this.#apiRequests.count(tokenHash, now);
  }

  /** Called on a second object, so that posting never waits for it. That object stores nothing. */
  runHeavyTask(interaction: Interaction, now: Instant): Promise<void> {
    return completeInteraction(interaction, router, servicesFor(this.env, now));
  }
}

const setUps = new WeakMap<Env, Config & { db: Database }>();

/** Throws a ConfigError while a setting is wrong. */
function setUp(env: Env): Config & { db: Database } {
  let known = setUps.get(env);
  if (!known) {
    const config = readConfig(env);
    known = { ...config, db: connectDatabase(config.database) };
    setUps.set(env, known);
  }
  return known;
}

/** A fresh stub for each call: one that has thrown may stay broken. */
function dispatcher(env: Env): DurableObjectStub<Dispatcher> {
  return env.DISPATCHER.getByName("dispatcher");
}

function servicesFor(env: Env, now: Instant, cache?: LookupCache): Services {
  const { policy, db, discord: settings } = setUp(env);
  // A burst of posts can use up the limit that the whole bot shares.
  const discord = patient(connectDiscord(settings));
  return {
    now,
    policy,
    db,
    discord,
    lookups: new Lookups(discord, now, cache),
    files: env.FILES,
    dispatcher: { expectWrite: () => dispatcher(env).expectWrite(), wake: () => dispatcher(env).wake() },
  };
}

function report(error: unknown): string[] {
  const problems =
    error instanceof ConfigError ? error.problems : ["Bellman ran into a fault. See its logs."];
  logError("fault", error, { problems: problems.join(" ") });
  return problems;
}

// The first reading of a time loads zone data and compiles patterns. Start-up has a second for that; a request has 10 ms.
readWhen("tomorrow 09:00", { zone: "Europe/Berlin", now: 0 });

const router = new Router(commands);
const app = new Hono<{ Bindings: Env }>();

app.post("/interactions", limitInteractionSize, (c) => {
  const now = Date.now();
  return receiveInteraction(c.req.raw, {
    router,
    now,
    publicKey: readPublicKey(c.env),
    services: () => servicesFor(c.env, now),
    waitUntil: (work) => c.executionCtx.waitUntil(work),
    handOver: (interaction) => c.env.DISPATCHER.getByName("heavy-tasks").runHeavyTask(interaction, now),
  });
});

app.get("/health", async (c) => {
  try {
    setUp(c.env);
    const health = await dispatcher(c.env).health();
    return c.json(health, health.status === "stuck" ? 503 : 200);
  } catch (error) {
    return c.json(unknownHealth(report(error)), 503);
  }
});

app.all("*", async (c) => {
  const now = Date.now();
  // Loaded at first use, so that an interaction's cold start builds none of its schemas or routes.
  const { api } = await import("./api/app.ts");
  return api.fetch(c.req.raw, {
    services: (cache: LookupCache) => servicesFor(c.env, now, cache),
    countRequest: (tokenHash: string) => dispatcher(c.env).countRequest(tokenHash, now),
  });
});

app.onError((error, c) => c.json({ message: report(error).join(" ") }, 500));

export default {
  fetch: app.fetch,
  async scheduled(_controller, env): Promise<void> {
    try {
      setUp(env);
      await dispatcher(env).tick();
    } catch (error) {
      throw new Error(report(error).join(" "));
    }
  },
} satisfies ExportedHandler<Env>;
