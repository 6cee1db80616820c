import { logError } from "../base/log.ts";
import { type Config, ConfigError, readConfig } from "../config.ts";
import type { Dispatcher } from "./dispatcher-object.ts";
import type { GuildObject } from "./guild-object.ts";

export interface Env {
  DISPATCHER: DurableObjectNamespace<Dispatcher>;
  GUILDS: DurableObjectNamespace<GuildObject>;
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
  return env.DISPATCHER.getByName("dispatcher");
}

export function guildObject(env: Env, name: string): DurableObjectStub<GuildObject> {
  return env.GUILDS.getByName(name);
}

/** Logs a fault, and returns what may be said of it in public. */
export function report(error: unknown): string[] {
  const problems =
    error instanceof ConfigError ? error.problems : ["Bellman ran into a fault. See its logs."];
  logError("fault", error, { problems: problems.join(" ") });
  return problems;
}
