import type { FileStore, Policy } from "../access/context.ts";
import { type Instant, SECOND_MS } from "../base/instant.ts";
import type { Database } from "../db/client.ts";
import { DiscordError } from "../discord/errors.ts";
import type { Clock, RateLimiter } from "../discord/rate-limiter.ts";
import { connectDiscord, type Discord, type DiscordRequest, type DiscordSettings } from "../discord/rest.ts";

/** No request starts later than this, so the slowest upload still ends inside the lease. */
const WORKING_TIME_MS = 20 * SECOND_MS;
export const LEASE_MS = 45 * SECOND_MS;

export interface DeliveryServices {
  policy: Policy;
  db: Database;
  discord: DiscordSettings;
  files: FileStore;
  clock: Clock;
  random(): number;
}

/**
 * Carries one invocation's requests to Discord, and holds them to what one invocation may spend. A request
 * past that is thrown back as `rate-limited` with no wait, which leaves it for the next invocation.
 */
export class Courier {
  readonly services: DeliveryServices;
  readonly discord: Discord;
  tokenRejected = false;
  readonly #limiter: RateLimiter;
  readonly #deadline: Instant;
  #requestsLeft: number;

  constructor(services: DeliveryServices, limiter: RateLimiter, requests: number) {
    this.services = services;
    this.#limiter = limiter;
    this.#deadline = services.clock.now() + WORKING_TIME_MS;
    this.#requestsLeft = requests;
    this.discord = connectDiscord(services.discord, {
      admit: (request) => this.#admit(request),
      observe: (request, headers, error) => {
        if (error?.kind === "unauthorized" && !request.path.startsWith("/webhooks/"))
          this.tokenRejected = true;
        limiter.observe(request, headers, error);
      },
    });
  }

  now(): Instant {
    return this.services.clock.now();
  }

  async #admit(request: DiscordRequest): Promise<void> {
    if (this.tokenRejected || this.#requestsLeft <= 0 || this.now() > this.#deadline) throw later();
    this.#requestsLeft -= 1;
    await this.#limiter.admit(request);
  }
}

function later(): DiscordError {
  return new DiscordError("rate-limited", "Waiting for its turn.");
}
