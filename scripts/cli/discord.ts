import * as v from "valibot";
import { SECOND_MS } from "../../src/base/instant.ts";
import { messageOf } from "../base/errors.ts";
import { botToken, type Settings, WHERE_TO_FIND } from "./settings.ts";

const Application = v.object({
  id: v.string(),
  name: v.string(),
  verify_key: v.string(),
  interactions_endpoint_url: v.nullish(v.string()),
});
const Failure = v.object({
  message: v.string(),
  code: v.optional(v.number()),
  errors: v.optional(v.unknown()),
  retry_after: v.optional(v.number()),
});

export type Application = v.InferOutput<typeof Application>;

/** The bot's application on Discord, and what a maintainer does to it. */
export interface DiscordApp extends Application {
  registeredCommands(guildId: string | undefined): Promise<unknown[]>;
  overwriteCommands(guildId: string | undefined, commands: readonly object[]): Promise<void>;
  /** False when Discord tried the URL and did not get the answers it wants. */
  setInteractionsUrl(url: string): Promise<boolean>;
}

const TIMEOUT_MS = 30 * SECOND_MS;
const STATUS = { badRequest: 400, unauthorized: 401, forbidden: 403, rateLimited: 429 };

async function explain(response: Response): Promise<string> {
  if (response.status === STATUS.unauthorized) {
    return `Discord refused DISCORD_BOT_TOKEN. Get a new one from ${WHERE_TO_FIND.DISCORD_BOT_TOKEN}, and run setup with it.`;
  }
  const { success, output: failure } = v.safeParse(Failure, await response.json().catch(() => undefined));
  if (!success) return `Discord answered ${response.status}. Try again in a minute.`;
  const said = `Discord answered ${response.status}: ${failure.message.replace(/\.$/, "")}.`;
  if (response.status === STATUS.rateLimited)
    return `${said} Try again in ${Math.ceil(failure.retry_after ?? 60)} s.`;
  if (response.status === STATUS.forbidden)
    return `${said} Check the server's id, and invite the bot there first.`;
  return failure.errors ? `${said} ${JSON.stringify(failure.errors)}` : said;
}

async function bodyOf(response: Response): Promise<unknown> {
  if (!response.ok) throw new Error(await explain(response));
  return response.json();
}

/** The token alone says which application this is, so no other setting can disagree with it. */
export async function connectDiscord(settings: Settings): Promise<DiscordApp> {
  const base = (settings.DISCORD_API_BASE ?? "https://discord.com/api/v10").replace(/\/+$/, "");
  const headers = {
    Authorization: `Bot ${botToken(settings)}`,
    "Content-Type": "application/json",
    "User-Agent": "DiscordBot (bellman, 0.1.0)",
  };

  function send(method: string, path: string, body?: object): Promise<Response> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    return fetch(base + path, { method, headers, body: JSON.stringify(body), signal }).catch(
      (error: unknown) => {
        throw new Error(`Discord could not be reached at ${base}: ${messageOf(error)}`);
      },
    );
  }

  const application = v.parse(Application, await bodyOf(await send("GET", "/applications/@me")));
  const commandsPath = (guildId: string | undefined): string =>
    `/applications/${application.id}${guildId ? `/guilds/${guildId}` : ""}/commands`;

  return {
    ...application,
    async registeredCommands(guildId) {
      return v.parse(v.array(v.unknown()), await bodyOf(await send("GET", commandsPath(guildId))));
    },
    async overwriteCommands(guildId, commands) {
      await bodyOf(await send("PUT", commandsPath(guildId), commands));
    },
    async setInteractionsUrl(url) {
      const response = await send("PATCH", "/applications/@me", { interactions_endpoint_url: url });
      if (response.status === STATUS.badRequest) return false;
      await bodyOf(response);
      return true;
    },
  };
}
