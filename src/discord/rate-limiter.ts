// https://docs.discord.com/developers/topics/rate-limits
import { type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { log } from "../base/log.ts";
import { type Answer, DiscordError, errorFrom, SLOW_DOWN } from "./errors.ts";
import type { Clock, Pacer } from "./pacer.ts";
import { type Carry, type DiscordRequest, usesBotToken } from "./rest.ts";

/** A block that names no end is waited out for as long as it has lasted, within these bounds. */
const BLOCK_WAIT_MS = { least: 15 * SECOND_MS, most: 10 * MINUTE_MS };
/** A hold as short as this costs less to sit out than to take back to the database. */
const SHORT_HOLD_MS = 250;

/** What stops the whole bot from sending. Discord bans an address that goes on regardless. */
export interface Holds {
  /** The end of a global rate limit, or of the wait for a block to end. */
  heldUntil: Instant;
  /** Since when the address that the bot sends from has been blocked. */
  blockedSince: Instant | null;
  /** When Discord last rejected the bot token, while it still does. */
  tokenRejectedAt: Instant | null;
}

/**
 * Keeps the bot under Discord's limits. It sleeps only for the global limit, which every request shares.
 * Any other wait is thrown as `rate-limited`, so that the caller can get on with other channels.
 */
export class RateLimiter {
  readonly #clock: Clock;
  readonly #pacer: Pacer;
  readonly #holds: Holds;
  readonly #closedUntil = new Map<string, Instant>();

  /** It writes to `holds`, which its caller keeps across restarts. */
  constructor(clock: Clock, pacer: Pacer, holds: Holds) {
    this.#clock = clock;
    this.#pacer = pacer;
    this.#holds = holds;
  }

  /** A request whose turn comes after `deadline` is thrown back with no wait. */
  async send(request: DiscordRequest, deadline: Instant, carry: Carry): ReturnType<Carry> {
    const ticket = await this.#pacer.admit(() => this.#opensAt(request, deadline));
    const answer = await carry(request);
    if (answer && errorFrom(answer)?.global) ticket.turnedAway();
    else ticket.answered();
    if (answer) this.observe(request, answer);
    return answer;
  }

  observe(request: DiscordRequest, answer: Answer): void {
    const now = this.#clock.now();
    const holds = this.#holds;
    const error = errorFrom(answer);
    for (const [bucket, openAt] of this.#closedUntil) if (openAt <= now) this.#closedUntil.delete(bucket);
    if (now >= holds.heldUntil && !error?.blocked) holds.blockedSince = null;

    if (error?.kind === "unauthorized" && usesBotToken(request)) {
      log("token_rejected");
      holds.tokenRejectedAt = now;
    } else if (error?.blocked) {
      holds.blockedSince ??= now;
      const lastedMs = Math.min(Math.max(now - holds.blockedSince, BLOCK_WAIT_MS.least), BLOCK_WAIT_MS.most);
      holds.heldUntil = Math.max(holds.heldUntil, now + (error.retryAfterMs || lastedMs));
      log("address_blocked", { wait_ms: holds.heldUntil - now });
    } else if (error?.global) {
      holds.heldUntil = Math.max(holds.heldUntil, now + error.retryAfterMs);
    } else if (error?.kind === "rate-limited") {
      this.#closedUntil.set(bucketOf(request), now + error.retryAfterMs);
    } else if (answer.headers["x-ratelimit-remaining"] === "0") {
      const resetMs = Math.ceil(Number(answer.headers["x-ratelimit-reset-after"]) * SECOND_MS);
      if (resetMs > 0) this.#closedUntil.set(bucketOf(request), now + resetMs);
    }
  }

  #opensAt(request: DiscordRequest, deadline: Instant): Instant {
    const now = this.#clock.now();
    const { heldUntil, tokenRejectedAt } = this.#holds;
    const closedUntil = this.#closedUntil.get(bucketOf(request)) ?? 0;
    if (closedUntil > now || heldUntil > now + SHORT_HOLD_MS) {
      const retryAfterMs = Math.max(closedUntil, heldUntil) - now;
      throw new DiscordError("rate-limited", SLOW_DOWN, { retryAfterMs });
    }
    if (tokenRejectedAt !== null || now > deadline)
      throw new DiscordError("rate-limited", "Waiting for its turn.");
    return heldUntil;
  }
}

/** A bucket is a route and its first id: the channel, server or webhook. */
function bucketOf({ method, path }: DiscordRequest): string {
  const [, resource, id, ...rest] = path.replace(/\?.*|(?<=\/reactions)\/.*/, "").split("/");
  return [method, resource, id, ...rest.filter((part) => !/^\d+$/.test(part))].join("/");
}
