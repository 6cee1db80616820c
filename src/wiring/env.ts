import { logError } from "../base/log.ts";
import { type Config, ConfigError, readConfig } from "../config.ts";
import type { Dispatcher } from "./dispatcher-object.ts";
import type { GuildObject } from "./guild-object.ts";
import { locationNear } from "./location.ts";
import type { Sender } from "./sender-object.ts";

export interface Env {
  DISPATCHER: DurableObjectNamespace<Dispatcher>;
  GUILDS: DurableObjectNamespace<GuildObject>;
  SENDERS: DurableObjectNamespace<Sender>;
  FILES: KVNamespace;
}

const configs = new WeakMap<Env, Config>();

/** Throws a ConfigError while a setting is wrong. */
export function configOf(env: Env): Config {
  const config = configs.get(env) ?? readConfig(env);
  configs.set(env, config);
  return config;
}

// A fresh stub for each call: one that has thrown may stay broken.
export function dispatcher(env: Env): DurableObjectStub<Dispatcher> {
  return env.DISPATCHER.getByName("dispatcher", nearPostgres(env));
}

export function guildObject(env: Env, name: string): DurableObjectStub<GuildObject> {
  return env.GUILDS.getByName(name, nearPostgres(env));
}

export function sender(env: Env, index: number): DurableObjectStub<Sender> {
  return env.SENDERS.getByName(`sender-${index}`, nearPostgres(env));
}

/** Left alone, an object is made near its first caller, perhaps an ocean away. It never moves. */
function nearPostgres(env: Env): DurableObjectNamespaceGetDurableObjectOptions {
  const locationHint = locationNear(configOf(env).database.url);
  return locationHint ? { locationHint } : {};
}

/** Logs a fault, and returns what may be said of it in public. */
export function report(error: unknown): string[] {
  const problems =
    error instanceof ConfigError ? error.problems : ["Bellman ran into a fault. See its logs."];
  logError("fault", error, { problems: problems.join(" ") });
  return problems;
}
