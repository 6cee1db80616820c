import * as v from "valibot";
import { SECOND_MS } from "../base/instant.ts";
import { DiscordError, errorFrom } from "./errors.ts";
import { multipart, type Upload } from "./multipart.ts";

const VERSION = "0.1.0";
const TIMEOUT_MS = 10 * SECOND_MS;
export const UPLOAD_TIMEOUT_MS = 20 * SECOND_MS;

export interface DiscordSettings {
  apiBase: string;
  applicationId: string;
  botToken: string;
}

export interface DiscordRequest {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  path: string;
  body?: object;
  uploads?: readonly Upload[] | undefined;
}

/** Sees every request before it leaves, and may delay it or refuse it by throwing. */
export interface Gate {
  admit(request: DiscordRequest): Promise<void>;
  observe(request: DiscordRequest, headers: Headers, error: DiscordError | undefined): void;
}

export interface Discord {
  apiBase: string;
  /** Also the id of the bot's user. */
  applicationId: string;
  /** Makes one attempt, since only the caller knows whether a second is safe. Throws `DiscordError`. */
  call<T>(request: DiscordRequest, answer: v.GenericSchema<unknown, T>): Promise<T>;
}

export function connectDiscord(settings: DiscordSettings, gate?: Gate): Discord {
  return {
    apiBase: settings.apiBase,
    applicationId: settings.applicationId,
    async call(request, answer) {
      await gate?.admit(request);
      const { response, json } = await exchange(settings, request);
      const error = response.ok ? undefined : errorFrom(response, json);
      gate?.observe(request, response.headers, error);
      if (error) throw error;

      const parsed = v.safeParse(answer, json);
      if (parsed.success) return parsed.output;
      throw new DiscordError("unknown", "Discord's answer could not be read.", { status: response.status });
    },
  };
}

async function exchange(
  settings: DiscordSettings,
  { method, path, body, uploads = [] }: DiscordRequest,
): Promise<{ response: Response; json: unknown }> {
  // Discord asks for a URL. Each deployment is its own application, and that is the one page it is sure to have.
  const page = `https://discord.com/developers/applications/${settings.applicationId}`;
  const headers = new Headers({ "user-agent": `DiscordBot (${page}, ${VERSION}) Bellman` });
  // Webhook and interaction routes carry their own token, and must work while the bot's is wrong.
  if (!path.startsWith("/webhooks/")) headers.set("authorization", `Bot ${settings.botToken}`);
  const json = body && JSON.stringify(body);

  try {
    const form = json && uploads.length > 0 ? await multipart(json, uploads) : undefined;
    if (json) headers.set("content-type", form?.type ?? "application/json");
    const response = await fetch(settings.apiBase + path, {
      method,
      headers,
      body: form?.body ?? json,
      redirect: "manual",
      signal: AbortSignal.timeout(uploads.length > 0 ? UPLOAD_TIMEOUT_MS : TIMEOUT_MS),
    });
    const parsed = v.safeParse(jsonText, await response.text());
    return { response, json: parsed.success ? parsed.output : undefined };
  } catch {
    throw new DiscordError("unknown", "Discord did not answer.");
  }
}

const jsonText = v.pipe(v.string(), v.parseJson());
