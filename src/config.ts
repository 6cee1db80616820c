import * as v from "valibot";
import type { Policy } from "./access/context.ts";
import { Refusal } from "./base/refusal.ts";
import type { DatabaseSettings } from "./db/client.ts";
import type { DiscordSettings } from "./discord/rest.ts";
import { MB } from "./message/files.ts";
import { readZone } from "./time/read/zone.ts";

export const DEFAULT_API_BASE = "https://discord.com/api/v10";
export const HEX_KEY = /^[\da-f]{64}$/i;

export interface Config {
  discord: DiscordSettings;
  database: DatabaseSettings;
  policy: Policy;
}

/** Names the settings at fault, and never shows their values. */
export class ConfigError extends Refusal {
  readonly problems: string[];

  constructor(problems: string[]) {
    super(`Bellman is not set up properly. Please tell its maintainer: ${problems.join(" ")}`, {
      kind: "unavailable",
    });
    this.problems = problems;
  }
}

const SWITCH: Record<string, boolean> = {
  true: true,
  on: true,
  yes: true,
  1: true,
  false: false,
  off: false,
  no: false,
  0: false,
};

const matching = (pattern: RegExp, what: string): v.GenericSchema<string> =>
  v.pipe(v.string(), v.regex(pattern, `must be ${what}`));
const hexKey = matching(HEX_KEY, "64 hex digits");
const webAddress = v.pipe(
  v.string(),
  v.check((text) => /^https?:/.test(text) && URL.canParse(text), "must be an http or https URL"),
  v.transform((url) => url.replace(/\/+$/, "")),
);
const idList = v.pipe(
  v.optional(matching(/^[\d,\s]*$/, "Discord ids, separated by commas"), ""),
  v.transform((text) => text.match(/\d+/g) ?? []),
);

const count = (otherwise: string): v.GenericSchema<string | undefined, number> =>
  v.pipe(v.optional(matching(/^[1-9]\d{0,5}$/, "a whole number from 1"), otherwise), v.toNumber());

const publicKeySchema = v.object({ DISCORD_PUBLIC_KEY: hexKey });
const settingsSchema = v.object({
  ...publicKeySchema.entries,
  DISCORD_APPLICATION_ID: matching(/^\d{1,20}$/, "the application's id, all digits"),
  DISCORD_BOT_TOKEN: v.pipe(
    v.string(),
    v.transform((token) => token.replace(/^Bot\s+/i, "")),
    matching(/^[!-~]+$/, "a bot token, with no spaces"),
  ),
  DATABASE_URL: v.pipe(
    v.string(),
    v.check(isPostgresUrl, "must be a connection string: postgresql://user:password@host/database"),
  ),
  ENCRYPTION_KEY: v.optional(hexKey),
  ANNOUNCE_ENABLED: v.pipe(
    v.optional(v.string(), "true"),
    v.transform((text) => SWITCH[text.toLowerCase()]),
    v.boolean("must be true or false"),
  ),
  DEFAULT_TIMEZONE: v.pipe(
    v.optional(v.string(), "UTC"),
    v.transform(zoneOrNothing),
    v.string("must be a time zone, such as Europe/Berlin"),
  ),
  MODERATOR_ROLE_IDS: idList,
  ALLOWED_GUILD_IDS: idList,
  MAX_ACTIVE_ANNOUNCEMENTS: count("500"),
  MAX_SERVER_FILES_MB: count("100"),
  DISCORD_API_BASE: v.optional(webAddress, DEFAULT_API_BASE),
  NEON_FETCH_ENDPOINT: v.optional(webAddress),
});

export function readConfig(env: object): Config {
  const settings = read(settingsSchema, env);
  return {
    discord: {
      apiBase: settings.DISCORD_API_BASE,
      applicationId: settings.DISCORD_APPLICATION_ID,
      botToken: settings.DISCORD_BOT_TOKEN,
    },
    database: { url: settings.DATABASE_URL, fetchEndpoint: settings.NEON_FETCH_ENDPOINT },
    policy: {
      enabled: settings.ANNOUNCE_ENABLED,
      defaultZone: settings.DEFAULT_TIMEZONE,
      moderatorRoleIds: settings.MODERATOR_ROLE_IDS,
      allowedGuildIds: settings.ALLOWED_GUILD_IDS,
      maxActive: settings.MAX_ACTIVE_ANNOUNCEMENTS,
      encryptionKey: settings.ENCRYPTION_KEY,
      sessionSecret: settings.DISCORD_BOT_TOKEN,
      maxFileBytes: settings.MAX_SERVER_FILES_MB * MB,
    },
  };
}

/** Apart from the rest, so that a signed command can be told which of the others is wrong. */
export function readPublicKey(env: object): string {
  return read(publicKeySchema, env).DISCORD_PUBLIC_KEY;
}

function read<Entries extends v.ObjectEntries>(
  schema: v.ObjectSchema<Entries, undefined>,
  env: object,
): v.InferOutput<typeof schema> {
  // wrangler.toml can give a number or a boolean, and a blank setting counts as one left out.
  const given = Object.entries(env)
    .filter(([name]) => name in schema.entries)
    .map(([name, value]) => [name, String(value ?? "").trim()])
    .filter(([, text]) => text !== "");
  const result = v.safeParse(schema, Object.fromEntries(given), { abortPipeEarly: true });
  if (result.success) return result.output;
  throw new ConfigError(
    result.issues.map(
      (issue) => `${v.getDotPath(issue)} ${issue.type === "object" ? "is not set" : issue.message}.`,
    ),
  );
}

function isPostgresUrl(text: string): boolean {
  const url = /^postgres(ql)?:\/\//.test(text) ? URL.parse(text) : null;
  return url !== null && url.username !== "" && url.hostname !== "" && url.pathname.length > 1;
}

function zoneOrNothing(text: string): string | undefined {
  try {
    return readZone(text);
  } catch {
    return undefined;
  }
}
