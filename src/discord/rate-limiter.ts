// https://docs.discord.com/developers/topics/rate-limits
import { type Instant, SECOND_MS } from "../base/instant.ts";
import { DiscordError } from "./errors.ts";
import type { DiscordRequest, Gate } from "./rest.ts";

const REQUESTS_PER_WINDOW = 50;
/** A little over a second, because requests do not arrive as evenly as they leave. */
const WINDOW_MS = 1020;

export interface Clock {
  now(): Instant;
  sleep(ms: number): Promise<void>;
}

/**
 * Keeps the bot under Discord's limits. It sleeps only to pace the global limit, which every request
 * shares. Any other wait is thrown as `rate-limited`, so that the caller can get on with other channels.
 */
export class RateLimiter implements Gate {
  readonly #clock: Clock;
  readonly #starts: Instant[] = [];
  readonly #closedUntil = new Map<string, Instant>();
  /** Set by a global 429. */
  heldUntil: Instant = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  async admit(request: DiscordRequest): Promise<void> {
    const now = this.#clock.now();
    const openAt = Math.max(this.heldUntil, this.#closedUntil.get(bucketOf(request)) ?? 0);
    if (openAt > now) throw wait(openAt - now);

    const startAt = Math.max(now, (this.#starts.at(-REQUESTS_PER_WINDOW) ?? 0) + WINDOW_MS);
    if (startAt - now > WINDOW_MS) throw wait(startAt - now);
    if (this.#starts.push(startAt) > REQUESTS_PER_WINDOW) this.#starts.shift();
    if (startAt > now) await this.#clock.sleep(startAt - now);
  }

  observe(request: DiscordRequest, headers: Headers, error: DiscordError | undefined): void {
    const now = this.#clock.now();
    for (const [bucket, openAt] of this.#closedUntil) if (openAt <= now) this.#closedUntil.delete(bucket);

    if (error?.global) {
      this.heldUntil = Math.max(this.heldUntil, now + error.retryAfterMs);
    } else if (error?.kind === "rate-limited") {
      this.#closedUntil.set(bucketOf(request), now + error.retryAfterMs);
    } else if (headers.get("x-ratelimit-remaining") === "0") {
      const resetMs = Math.ceil(Number(headers.get("x-ratelimit-reset-after")) * SECOND_MS);
      if (resetMs > 0) this.#closedUntil.set(bucketOf(request), now + resetMs);
    }
  }
}

function wait(retryAfterMs: number): DiscordError {
  return new DiscordError("rate-limited", "Waiting for Discord's rate limit.", { retryAfterMs });
}

/** A bucket is a route and its first id: the channel, server or webhook. */
function bucketOf({ method, path }: DiscordRequest): string {
  const [, resource, id, ...rest] = path.replace(/\?.*/, "").split("/");
  return [method, resource, id, ...rest.filter((part) => !/^\d+$/.test(part))].join("/");
}
