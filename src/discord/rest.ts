import * as v from "valibot";
import { SECOND_MS } from "../base/instant.ts";
import { log, logError } from "../base/log.ts";
import { type Answer, DiscordError, errorFrom, fieldsAtFault, jsonOf } from "./errors.ts";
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
  /** Shown in the server's audit log. */
  reason?: string | undefined;
}

/** Takes a request to Discord. Undefined means that no answer came. It may also refuse, by throwing. */
export type Carry = (request: DiscordRequest) => Promise<Answer | undefined>;

export interface Discord {
  apiBase: string;
  /** Also the id of the bot's user. */
  applicationId: string;
  /** Makes one attempt, since only the caller knows whether a second is safe. Throws `DiscordError`. */
  call<T>(request: DiscordRequest, answer: v.GenericSchema<unknown, T>): Promise<T>;
}

export function connectDiscord(
  settings: DiscordSettings,
  carry: Carry = (request) => exchange(settings, request),
): Discord {
  return {
    apiBase: settings.apiBase,
    applicationId: settings.applicationId,
    async call(request, schema) {
      const answer = await carry(request);
      if (!answer) throw new DiscordError("unknown", "Discord did not answer.");
      const { status, headers } = answer;
      const error = errorFrom(answer);
      if (error) {
        const { code, retryAfterMs } = error;
        const why = { code, fields: fieldsAtFault(answer), wait_ms: retryAfterMs || undefined };
        log("discord_refused", { route: routeOf(request), status, type: headers["content-type"], ...why });
        throw error;
      }

      const parsed = v.safeParse(schema, jsonOf(answer));
      if (parsed.success) return parsed.output;
      // Not what was received in its place, which could be a message's text.
      const [issue] = parsed.issues;
      const where = { field: v.getDotPath(issue), expected: issue.expected };
      log("discord_unreadable", { route: routeOf(request), status, type: headers["content-type"], ...where });
      throw new DiscordError("unknown", "Discord's answer could not be read.", { status });
    },
  };
}

export function timeoutMsOf({ uploads }: DiscordRequest): number {
  return uploads?.length ? UPLOAD_TIMEOUT_MS : TIMEOUT_MS;
}

/** One request over one of the caller's own connections. */
export async function exchange(settings: DiscordSettings, request: DiscordRequest): ReturnType<Carry> {
  const { method, path, body, uploads = [] } = request;
  // Discord asks for a URL. Each deployment is its own application, and that is the one page it is sure to have.
  const page = `https://discord.com/developers/applications/${settings.applicationId}`;
  const headers = new Headers({ "user-agent": `DiscordBot (${page}, ${VERSION}) Bellman` });
  if (usesBotToken(request)) headers.set("authorization", `Bot ${settings.botToken}`);
  if (request.reason) headers.set("x-audit-log-reason", encodeURIComponent(request.reason.toWellFormed()));
  const json = body && JSON.stringify(body);

  try {
    const signal = AbortSignal.timeout(timeoutMsOf(request));
    const form = json && uploads.length > 0 ? await multipart(json, uploads) : undefined;
    if (json) headers.set("content-type", form?.type ?? "application/json");
    const init = { method, headers, body: form?.body ?? json, signal };
    const response = await fetch(settings.apiBase + path, { ...init, redirect: "manual" });
    const text = await response.text();
    return { status: response.status, headers: Object.fromEntries(response.headers), text };
  } catch (error) {
    logError("discord_silent", error, { route: routeOf(request) });
    return undefined;
  }
}

/** Webhook and interaction routes carry their own token, and must work while the bot's is wrong. */
export function usesBotToken({ path }: DiscordRequest): boolean {
  return !path.startsWith("/webhooks/");
}

/** Fit for a log: no token, and no query, which can hold what someone typed. */
function routeOf({ method, path }: DiscordRequest): string {
  return `${method} ${path.replace(/\?.*/, "").replace(/^(\/(?:webhooks|interactions)\/\d+)\/[^/]+/, "$1/:token")}`;
}
