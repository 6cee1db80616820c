import { ConfigError, readConfig } from "../../src/config.ts";
import type { MigrationTarget } from "../deploy/migrations.ts";
import { readDevVars } from "./dev-vars.ts";
import type { Context } from "./subcommand.ts";

export type Settings = Record<string, string | undefined>;

export const WHERE_TO_FIND = {
  DISCORD_BOT_TOKEN: "https://discord.com/developers/applications, under Bot, Reset Token",
  DATABASE_URL: "https://console.neon.tech, under Connect",
};

/** The environment, else .dev.vars. A blank value counts as not set. */
export function readSettings({ cwd, env }: Context): Settings {
  const entries = [...Object.entries(readDevVars(cwd)), ...Object.entries(env)];
  return Object.fromEntries(
    entries.map(([name, value]) => [name, value?.trim()]).filter(([, value]) => value),
  );
}

// No error here quotes the value: even a mistyped secret is mostly a secret.
function settingError(name: keyof typeof WHERE_TO_FIND, fault: string): Error {
  return new Error(
    `${name} ${fault}. Copy it from ${WHERE_TO_FIND[name]}, into .dev.vars or the environment.`,
  );
}

export function botToken({ DISCORD_BOT_TOKEN: text }: Settings): string {
  if (!text) throw settingError("DISCORD_BOT_TOKEN", "is not set");
  const token = /^["']?(?:Bot\s+)?([\w.-]+)["']?$/i.exec(text)?.[1];
  if (!token) throw settingError("DISCORD_BOT_TOKEN", "has characters that no token has");
  return token;
}

/** Neon's console wraps the string in `psql '…'` or `DATABASE_URL='…'`, by the tab that is open. */
export function database({ DATABASE_URL: text, NEON_FETCH_ENDPOINT }: Settings): MigrationTarget {
  if (!text) throw settingError("DATABASE_URL", "is not set");
  const url = URL.parse(/postgres(?:ql)?:\/\/[^\s'"]+/.exec(text)?.[0] ?? "");
  if (!url?.username || url.pathname.length < 2) {
    throw settingError("DATABASE_URL", "does not look like postgresql://user:password@host/database");
  }
  if (/^\*+$/.test(url.password)) throw settingError("DATABASE_URL", "has stars in place of its password");
  return { databaseUrl: url.href, fetchEndpoint: NEON_FETCH_ENDPOINT };
}

const VARIABLES = [
  "ANNOUNCE_ENABLED",
  "DEFAULT_TIMEZONE",
  "MODERATOR_ROLE_IDS",
  "ALLOWED_GUILD_IDS",
  "MAX_ACTIVE_ANNOUNCEMENTS",
  "MAX_SERVER_FILES_MB",
];

/** The Worker's optional settings that are set here. A mistyped one is refused, since it would stop the bot. */
export function workerVariables(settings: Settings): Record<string, string> {
  const variables = Object.fromEntries(
    VARIABLES.flatMap((name) => (settings[name] ? [[name, settings[name]]] : [])),
  );
  try {
    readConfig(variables);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    // It also misses the secrets, which are not our concern here.
    const problems = error.problems.filter((problem) => VARIABLES.some((name) => problem.startsWith(name)));
    if (problems.length > 0) throw new Error(problems.join(" "));
  }
  return variables;
}
