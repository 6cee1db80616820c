import { setTimeout as sleep } from "node:timers/promises";
import * as v from "valibot";
import { SECOND_MS } from "../../src/base/instant.ts";
import { DEFAULT_API_BASE } from "../../src/config.ts";
import { messageOf } from "../base/errors.ts";
import { VERSION } from "../base/project.ts";
import { botToken, type Settings, WHERE_TO_FIND } from "./settings.ts";

const Application = v.object({
  id: v.string(),
  name: v.string(),
  verify_key: v.string(),
  bot_public: v.optional(v.boolean(), true),
  interactions_endpoint_url: v.nullish(v.string()),
});
const Failure = v.object({
  message: v.string(),
  code: v.optional(v.number()),
  errors: v.optional(v.unknown()),
  retry_after: v.optional(v.number()),
});

type Failure = v.InferOutput<typeof Failure>;

/** The bot's application on Discord, and what a maintainer does to it. */
export interface DiscordApp extends v.InferOutput<typeof Application> {
  /** Any request as the bot. A refusal is thrown as a `DiscordRefusal`. */
  call(method: string, path: string, body?: object): Promise<unknown>;
  registeredCommands(guildId: string | undefined): Promise<unknown[]>;
  overwriteCommands(guildId: string | undefined, commands: readonly object[]): Promise<void>;
  /** False when Discord tried the URL and did not get the answers it wants. */
  setInteractionsUrl(url: string): Promise<boolean>;
}

const TIMEOUT_MS = 30 * SECOND_MS;
const LONGEST_WAIT_SECONDS = 10;
const STATUS = { badRequest: 400, unauthorized: 401, forbidden: 403, notFound: 404, rateLimited: 429 };

export class DiscordRefusal extends Error {
  readonly status: number;
  readonly code: number | undefined;

  constructor(status: number, failure: Failure | undefined) {
    super(explain(status, failure));
    this.status = status;
    this.code = failure?.code;
  }
}

export function isNotFound(error: unknown): boolean {
  return error instanceof DiscordRefusal && error.status === STATUS.notFound;
}

function explain(status: number, failure: Failure | undefined): string {
  if (status === STATUS.unauthorized) {
    return `Discord refused DISCORD_BOT_TOKEN. Get a new one from ${WHERE_TO_FIND.DISCORD_BOT_TOKEN}, and run setup with it.`;
  }
  // An ordinary rate limit says how long it lasts.
  if (status === STATUS.rateLimited && failure?.retry_after === undefined) {
    return "Discord has blocked this machine's address (429). Try again in an hour, or from another network.";
  }
  if (!failure) return `Discord answered ${status}. Try again in a minute.`;
  const code = failure.code ? ` (${failure.code})` : "";
  const said = `Discord answered ${status}: ${failure.message.replace(/\.$/, "")}${code}.`;
  if (failure.retry_after !== undefined) return `${said} Try again in ${Math.ceil(failure.retry_after)} s.`;
  return failure.errors ? `${said} ${JSON.stringify(failure.errors)}` : said;
}

/** The token alone says which application this is, so no other setting can disagree with it. */
export async function connectDiscord(settings: Settings): Promise<DiscordApp> {
  const base = (settings.DISCORD_API_BASE ?? DEFAULT_API_BASE).replace(/\/+$/, "");
  const identity = {
    Authorization: `Bot ${botToken(settings)}`,
    "User-Agent": `DiscordBot (bellman, ${VERSION})`,
  };

  async function call(method: string, path: string, body?: object, mayWait = true): Promise<unknown> {
    const content =
      !body || body instanceof FormData
        ? { headers: identity, body }
        : { headers: { ...identity, "Content-Type": "application/json" }, body: JSON.stringify(body) };
    const response = await fetch(base + path, {
      method,
      ...content,
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: unknown) => {
      throw new Error(`Discord could not be reached at ${new URL(base).host}: ${messageOf(error)}`);
    });
    const json: unknown = await response.json().catch(() => undefined);
    if (response.ok) return json;

    const failure = v.is(Failure, json) ? json : undefined;
    const seconds = failure?.retry_after ?? Number.POSITIVE_INFINITY;
    if (!mayWait || seconds > LONGEST_WAIT_SECONDS) throw new DiscordRefusal(response.status, failure);
    await sleep(seconds * SECOND_MS);
    return call(method, path, body, false);
  }

  const application = v.parse(Application, await call("GET", "/applications/@me"));

  function commands(method: string, guildId: string | undefined, body?: object): Promise<unknown> {
    const path = `/applications/${application.id}${guildId ? `/guilds/${guildId}` : ""}/commands`;
    return call(method, path, body).catch((error: unknown) => {
      if (!(error instanceof DiscordRefusal) || error.status !== STATUS.forbidden) throw error;
      throw new Error(`${error.message} Check the server's id, and invite the bot there first.`);
    });
  }

  return {
    ...application,
    call,
    async registeredCommands(guildId) {
      return v.parse(v.array(v.unknown()), await commands("GET", guildId));
    },
    async overwriteCommands(guildId, definitions) {
      await commands("PUT", guildId, definitions);
    },
    async setInteractionsUrl(url) {
      try {
        await call("PATCH", "/applications/@me", { interactions_endpoint_url: url });
        return true;
      } catch (error) {
        if (error instanceof DiscordRefusal && error.status === STATUS.badRequest) return false;
        throw error;
      }
    },
  };
}
