// https://docs.discord.com/developers/topics/opcodes-and-status-codes#json
import * as v from "valibot";
import { SECOND_MS } from "../base/instant.ts";

/**
 * - `gone`: what the request names does not exist.
 * - `forbidden`: an admin must mend a permission.
 * - `refused`: Discord will not take this request.
 * - `unauthorized`: the bot token is wrong.
 * - `rate-limited`: not carried out; try again after `retryAfterMs`.
 * - `unavailable`: not carried out, and Discord does not say when it will be.
 * - `unknown`: it may or may not have been carried out.
 */
export type FailureKind =
  "gone" | "forbidden" | "refused" | "unauthorized" | "rate-limited" | "unavailable" | "unknown";

export const ErrorCode = {
  unknownChannel: 10003,
  unknownMessage: 10008,
  unknownWebhook: 10015,
  alreadyPublished: 40033,
  missingPermissions: 50013,
} as const;

const KNOWN_CODES: Record<number, [FailureKind, string]> = {
  10003: ["gone", "The channel no longer exists."],
  10004: ["gone", "The bot is no longer in the server."],
  10008: ["gone", "The post no longer exists."],
  10015: ["gone", "The webhook no longer exists."],
  10070: ["gone", "The event no longer exists."],
  30003: ["refused", "The channel has as many pins as Discord allows."],
  40004: ["unavailable", "Discord has paused sending for a while."],
  40005: ["refused", "The message is too large for Discord."],
  40067: ["refused", "The forum requires a tag."],
  40333: ["unknown", "The proxy in front of Discord is blocking the bot's requests."],
  50001: ["forbidden", "The bot cannot see the channel: it lacks View Channel, or has left the server."],
  50013: ["forbidden", "The bot lacks a permission that it needs in the channel."],
  50027: ["gone", "The webhook's token no longer works."],
  50035: ["refused", "Discord refused the message as invalid."],
  50083: ["refused", "The thread is archived."],
  130000: ["unavailable", "Discord is overloaded."],
  160005: ["forbidden", "The thread is locked."],
  160006: ["refused", "The server has as many open threads as Discord allows."],
  200000: ["refused", "The server's AutoMod blocked the message."],
  200001: ["refused", "The server's AutoMod blocked the title."],
  240000: ["refused", "Discord's harmful-link filter blocked the message."],
};

const DEFAULT_WAIT_MS = 5 * SECOND_MS;

interface Details {
  status?: number;
  code?: number | undefined;
  retryAfterMs?: number;
  global?: boolean;
}

/** The message is a sentence fit for a moderator. It never holds the URL, which can hold a token. */
export class DiscordError extends Error {
  override readonly name = "DiscordError";
  readonly kind: FailureKind;
  readonly status: number | undefined;
  readonly code: number | undefined;
  readonly retryAfterMs: number;
  /** The wait is for the whole bot, not for one route. */
  readonly global: boolean;

  constructor(kind: FailureKind, message: string, details: Details = {}) {
    super(message);
    this.kind = kind;
    this.status = details.status;
    this.code = details.code;
    this.retryAfterMs = details.retryAfterMs ?? 0;
    this.global = details.global ?? false;
  }
}

export function failedAs(error: unknown, ...kinds: FailureKind[]): error is DiscordError {
  return error instanceof DiscordError && kinds.includes(error.kind);
}

const errorBody = v.object({
  code: v.optional(v.number()),
  retry_after: v.optional(v.number()),
  global: v.optional(v.boolean()),
});

/** `json` is undefined when the body was not JSON, and so came from a proxy in front of Discord. */
export function errorFrom({ status, headers }: Response, json: unknown): DiscordError {
  const body = v.is(errorBody, json) ? json : undefined;
  const code = body?.code;
  const known = KNOWN_CODES[code ?? 0];
  const seconds = Math.max(Number(headers.get("retry-after")) || 0, body?.retry_after ?? 0);
  const isUnavailable = known?.[0] === "unavailable";

  if (isUnavailable && !seconds) return new DiscordError(...known, { status, code });
  if (status === 429 || isUnavailable) {
    const scope = headers.get("x-ratelimit-scope");
    const fromProxy = !body && !scope && !headers.has("x-ratelimit-bucket");
    return new DiscordError("rate-limited", known?.[1] ?? "Discord asked the bot to slow down.", {
      status,
      code,
      retryAfterMs: Math.ceil(seconds * SECOND_MS) || DEFAULT_WAIT_MS,
      global: body?.global === true || scope === "global" || headers.has("x-ratelimit-global") || fromProxy,
    });
  }
  const [kind, message] = (status < 500 && known) || byStatus(status, body !== undefined, code);
  return new DiscordError(kind, message, { status, code });
}

function byStatus(status: number, isJson: boolean, code: number | undefined): [FailureKind, string] {
  const answer = code ? `HTTP ${status}, code ${code}` : `HTTP ${status}`;
  if (status === 401) return ["unauthorized", "Discord rejects the bot token."];
  if (status === 413) return ["refused", "The message is too large for Discord."];
  if (status >= 500 || status === 408 || !isJson)
    return ["unknown", `Discord is having trouble (${answer}).`];
  if (status === 403) return ["forbidden", `Discord does not allow the bot to do this (${answer}).`];
  if (status === 404) return ["gone", `Discord no longer has it (${answer}).`];
  return ["refused", `Discord refused the request (${answer}).`];
}
