// https://docs.discord.com/developers/topics/opcodes-and-status-codes#json
import type { RESTJSONErrorCodes as Code, RESTError, RESTRateLimit } from "discord-api-types/v10";
import * as v from "valibot";
import { SECOND_MS } from "../base/instant.ts";
import { reads } from "./wire.ts";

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
  unknownChannel: 10003 satisfies Code.UnknownChannel,
  unknownMessage: 10008 satisfies Code.UnknownMessage,
  unknownWebhook: 10015 satisfies Code.UnknownWebhook,
  alreadyPublished: 40033 satisfies Code.ThisMessageWasAlreadyCrossposted,
  missingPermissions: 50013 satisfies Code.MissingPermissions,
  threadArchived: 50083 satisfies Code.InvalidActionOnArchivedThread,
} as const;

export const SLOW_DOWN = "Discord asked the bot to slow down.";
export const BOT_REMOVED = "The bot is no longer in the server.";
const TOO_LARGE = "The message is too large for Discord.";

const KNOWN_CODES: Record<number, [FailureKind, string] | undefined> = {
  10003: ["gone", "The channel no longer exists."],
  10004: ["gone", BOT_REMOVED],
  10008: ["gone", "The post no longer exists."],
  10015: ["gone", "The webhook no longer exists."],
  10070: ["gone", "The event no longer exists."],
  30003: ["refused", "The channel has as many pins as Discord allows."],
  40004: ["unavailable", "Discord has paused sending for a while."],
  40005: ["refused", TOO_LARGE],
  40067: ["refused", "The forum requires a tag."],
  40333: ["unknown", "The proxy in front of Discord is blocking the bot's requests."],
  50001: ["forbidden", "The bot cannot see the channel: it lacks View Channel, or has left the server."],
  50013: ["forbidden", "The bot lacks a permission that it needs in the channel."],
  50027: ["gone", "The webhook's token no longer works."],
  50035: ["refused", "Discord refused the message as invalid."],
  50045: ["refused", "A file is too large for this server."],
  50083: ["refused", "The thread is archived."],
  130000: ["unavailable", "Discord is overloaded."],
  160005: ["forbidden", "The thread is locked."],
  160006: ["refused", "The server has as many open threads as Discord allows."],
  160007: ["refused", "The server has as many open announcement threads as Discord allows."],
  200000: ["refused", "The server's AutoMod blocked the message."],
  200001: ["refused", "The server's AutoMod blocked the title."],
  240000: ["refused", "Discord's harmful-link filter blocked the message."],
  400001: ["refused", "Discord has limited file uploads in this server."],
  520002: ["refused", "Discord allows no poll in this kind of channel."],
  520004: ["refused", "The poll has an emoji that the bot cannot use."],
} satisfies Partial<Record<Code, [FailureKind, string]>>;

const DEFAULT_WAIT_MS = 5 * SECOND_MS;

interface Details {
  status?: number;
  code?: number | undefined;
  retryAfterMs?: number;
  global?: boolean;
  blocked?: boolean;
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
  /** The address that the bot sends from is blocked. `retryAfterMs` is 0 if no end was named. */
  readonly blocked: boolean;

  constructor(kind: FailureKind, message: string, details: Details = {}) {
    super(message);
    this.kind = kind;
    this.status = details.status;
    this.code = details.code;
    this.retryAfterMs = details.retryAfterMs ?? 0;
    this.global = details.global ?? false;
    this.blocked = details.blocked ?? false;
  }
}

export function failedAs(error: unknown, ...kinds: FailureKind[]): error is DiscordError {
  return error instanceof DiscordError && kinds.includes(error.kind);
}

/** Plain data, so that it can pass from one Durable Object to another. */
export interface Answer {
  status: number;
  headers: Record<string, string>;
  text: string;
}

const jsonText = v.pipe(v.string(), v.parseJson());

/** Undefined when the body is not JSON, and so came from a proxy in front of Discord. */
export function jsonOf({ text }: Answer): unknown {
  const parsed = v.safeParse(jsonText, text);
  return parsed.success ? parsed.output : undefined;
}

const errorBody = reads<RESTError | RESTRateLimit>()(
  v.object({
    code: v.optional(v.number()),
    retry_after: v.optional(v.number()),
    global: v.optional(v.boolean()),
  }),
);

/** Undefined for a success. */
export function errorFrom(answer: Answer): DiscordError | undefined {
  const { status, headers } = answer;
  if (status >= 200 && status < 300) return undefined;
  const json = jsonOf(answer);
  const body = v.is(errorBody, json) ? json : undefined;
  const code = body?.code;
  const known = KNOWN_CODES[code ?? 0];
  const waitMs = longerWaitMs(Number(headers["retry-after"]) || 0, body?.retry_after ?? 0);
  const isUnavailable = known?.[0] === "unavailable";

  if (isUnavailable && !waitMs) return new DiscordError(...known, { status, code });
  if (status !== 429 && !isUnavailable) {
    const [kind, message] = (status < 500 && known) || byStatus(status, body !== undefined, code);
    return new DiscordError(kind, message, { status, code });
  }
  const scope = headers["x-ratelimit-scope"];
  const global = body?.global === true || scope === "global" || "x-ratelimit-global" in headers;
  // A rate limit says which one it is, or at least how long it lasts.
  if (!global && !scope && !headers["x-ratelimit-bucket"] && !code && body?.retry_after === undefined) {
    const details = { status, code, retryAfterMs: waitMs, global: true, blocked: true };
    return new DiscordError(
      "rate-limited",
      "Discord is blocking the address that the bot sends from.",
      details,
    );
  }
  const details = { status, code, retryAfterMs: waitMs || DEFAULT_WAIT_MS, global };
  return new DiscordError("rate-limited", known?.[1] ?? SLOW_DOWN, details);
}

/** The header is in whole seconds. Where it is only the body's wait rounded up, the body's is the true one. */
function longerWaitMs(header: number, body: number): number {
  return Math.ceil((header > Math.ceil(body) ? header : body) * SECOND_MS);
}

/** For the log: where Discord found a request invalid, and its codes. Not its messages, which quote values. */
export function fieldsAtFault(answer: Answer): string | undefined {
  const walk = (node: unknown, path: string[]): string[] =>
    Object.entries(node instanceof Object ? node : {}).flatMap(([key, value]) => {
      if (key !== "_errors") return walk(value, [...path, key]);
      return v.is(errorCodes, value) ? value.map(({ code }) => `${path.slice(1).join(".")}: ${code}`) : [];
    });
  return walk(jsonOf(answer), []).slice(0, 5).join(", ") || undefined;
}

const errorCodes = v.array(v.object({ code: v.string() }));

function byStatus(status: number, isJson: boolean, code: number | undefined): [FailureKind, string] {
  const answer = code ? `HTTP ${status}, code ${code}` : `HTTP ${status}`;
  if (status === 401) return ["unauthorized", "Discord rejects the bot token."];
  if (status === 413) return ["refused", TOO_LARGE];
  if (status >= 500 || status === 408 || !isJson)
    return ["unknown", `Discord is having trouble (${answer}).`];
  if (status === 403) return ["forbidden", `Discord does not allow the bot to do this (${answer}).`];
  if (status === 404) return ["gone", `Discord no longer has it (${answer}).`];
  return ["refused", `Discord refused the request (${answer}).`];
}
