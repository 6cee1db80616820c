import { Hono } from "hono/tiny";
import type { Policy } from "./access/context.ts";
import { guildOf } from "./api/credentials.ts";
import { errorResponse } from "./api/errors.ts";
import { type Instant, SECOND_MS } from "./base/instant.ts";
import { readPublicKey } from "./config.ts";
import { type Health, unknownHealth } from "./delivery/health.ts";
import { connectDiscord } from "./discord/rest.ts";
import { limitInteractionSize, receiveInteraction } from "./interactions/endpoint.ts";
import { configOf, dispatcher, type Env, guildObject, report } from "./wiring/env.ts";
import { router } from "./wiring/router.ts";
import { warmUp } from "./wiring/warm-up.ts";

export { Dispatcher } from "./wiring/dispatcher-object.ts";
export { GuildObject } from "./wiring/guild-object.ts";
export { Sender } from "./wiring/sender-object.ts";

/** Anyone can poll `/health`, and each look at the Dispatcher is one of a day's Durable Object requests. */
const HEALTH_AGE_MS = 5 * SECOND_MS;
const lastHealth = new WeakMap<Env, { at: Instant; health: Health }>();

warmUp();

const app = new Hono<{ Bindings: Env }>();

app.post("/interactions", limitInteractionSize, (c) => {
  const now = Date.now();
  return receiveInteraction(c.req.raw, {
    router,
    now,
    publicKey: readPublicKey(c.env),
    setUp() {
      const { policy, discord } = configOf(c.env);
      return { policy, discord: connectDiscord(discord) };
    },
    waitUntil: (work) => c.executionCtx.waitUntil(work),
    handOver: (guildId, interaction) =>
      guildObject(c.env, guildId).interaction(interaction, now, new URL(c.req.url).origin),
  });
});

app.get("/health", async (c) => {
  try {
    configOf(c.env);
    const now = Date.now();
    let last = lastHealth.get(c.env);
    if (!last || now - last.at >= HEALTH_AGE_MS) last = { at: now, health: await dispatcher(c.env).health() };
    lastHealth.set(c.env, last);
    return c.json(last.health, last.health.status === "stuck" ? 503 : 200);
  } catch (error) {
    return c.json(unknownHealth(report(error)), 503);
  }
});

app.all("*", async ({ req, env }) => {
  const now = Date.now();
  const policy = (): Policy => configOf(env).policy;
  try {
    const guildId = await guildOf(req.raw, policy, (hash) => guildObject(env, hash).guildOfToken(hash, now));
    if (guildId) return await guildObject(env, guildId).api(req.raw, guildId, now);
  } catch (error) {
    return errorResponse(error);
  }
  // With no server to go to, it can only be turned away or given the OpenAPI document.
  const { api } = await import("./api/app.ts");
  return api.fetch(req.raw, { policy });
});

app.onError((error, c) => c.json({ message: report(error).join(" ") }, 500));

export default {
  fetch: app.fetch,
  async scheduled(_controller, env): Promise<void> {
    try {
      configOf(env);
      await dispatcher(env).tick();
    } catch (error) {
      throw new Error(report(error).join(" "));
    }
  },
} satisfies ExportedHandler<Env>;
