import type { FileStore, Policy } from "../access/context.ts";
import { type Instant, SECOND_MS } from "../base/instant.ts";
import type { Database } from "../db/client.ts";
import { Lookups } from "../discord/lookups.ts";
import { type Clock, Pacer } from "../discord/pacer.ts";
import { type Holds, RateLimiter } from "../discord/rate-limiter.ts";
import { type Carry, connectDiscord, type Discord, type DiscordSettings, exchange } from "../discord/rest.ts";
import { Connections } from "./connections.ts";

/** No request starts later than this, so the slowest upload still ends inside the lease. */
const WORKING_TIME_MS = 20 * SECOND_MS;
export const LEASE_MS = 45 * SECOND_MS;

export interface DeliveryServices {
  policy: Policy;
  db: Database;
  discord: DiscordSettings;
  /** The way to Discord through one of the Senders. */
  sender(index: number): Carry;
  files: FileStore;
  clock: Clock;
  random(): number;
}

/** What one claim's work is done with. Once its time is up, requests are thrown back as `rate-limited`. */
export interface ClaimContext {
  services: DeliveryServices;
  discord: Discord;
  readonly tokenRejected: boolean;
  now(): Instant;
  /** Whether the bot has been removed from a server. Not knowing counts as no. */
  hasLeft(guildId: string): Promise<boolean>;
}

/** All that the Dispatcher sends goes through its one outlet: past the rate limits, and onto a connection. */
export class Outlet {
  readonly pacer: Pacer;
  readonly connections: Connections;
  /** Past every hold, for asking whether one is over. */
  readonly probe: Discord;
  readonly #services: DeliveryServices;
  readonly #holds: Holds;
  readonly #limiter: RateLimiter;

  constructor(services: DeliveryServices, holds: Holds) {
    this.#services = services;
    this.#holds = holds;
    this.pacer = new Pacer(services.clock);
    this.#limiter = new RateLimiter(services.clock, this.pacer, holds);
    this.connections = new Connections((request) => exchange(services.discord, request), services.sender);
    this.probe = connectDiscord(services.discord, async (request) => {
      const answer = await this.connections.carry(request);
      if (answer) this.#limiter.observe(request, answer);
      return answer;
    });
  }

  forClaim(): ClaimContext {
    const [services, holds] = [this.#services, this.#holds];
    const startedAt = services.clock.now();
    const discord = connectDiscord(services.discord, (request) =>
      this.#limiter.send(request, startedAt + WORKING_TIME_MS, this.connections.carry),
    );
    const left = new Map<string, Promise<boolean>>();
    const askIfLeft = (guildId: string): Promise<boolean> =>
      new Lookups(discord, startedAt).guild(guildId).then(
        (guild) => !guild,
        () => false,
      );
    return {
      services,
      discord,
      get tokenRejected() {
        return holds.tokenRejectedAt !== null;
      },
      now: () => services.clock.now(),
      hasLeft(guildId) {
        const answer = left.get(guildId) ?? askIfLeft(guildId);
        left.set(guildId, answer);
        return answer;
      },
    };
  }
}
