import { DurableObject } from "cloudflare:workers";
import { recallRoster, type Services } from "../access/context.ts";
import { RequestCounter } from "../access/request-counter.ts";
import { DAY_MS, type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { within } from "../base/timers.ts";
import { findToken } from "../db/api-tokens.ts";
import { connectDatabase } from "../db/client.ts";
import { LookupCache, Lookups } from "../discord/lookups.ts";
import { patient } from "../discord/patient.ts";
import { connectDiscord, exchange } from "../discord/rest.ts";
import { type Handled, handleInteraction } from "../interactions/boundary.ts";
import type { Interaction } from "../interactions/payload.ts";
import { InteractionType } from "../interactions/payload.ts";
import { Budget } from "./budget.ts";
import { Draws } from "./draws.ts";
import { configOf, dispatcher, type Env } from "./env.ts";
import { Remembered } from "./remembered.ts";
import { router } from "./router.ts";

/** A command asks Discord afresh. Autocomplete comes at each keystroke, and a script as often as it likes. */
const LOOKUP_AGE_MS = { command: 0, autocomplete: 5 * SECOND_MS, api: MINUTE_MS };
/** One upload that stalls holds up the next no longer than this. */
const UPLOAD_TURN_MS = 20 * SECOND_MS;

interface Work {
  origin: string;
  guildId: string;
  now: Instant;
  lookupAgeMs: number;
  mayWrite: boolean;
}

/**
 * One for each server. Its commands and API requests run here, because an object has 30 seconds of CPU where
 * a Worker on the Free plan has 10 ms. All that it holds can be lost.
 */
export class GuildObject extends DurableObject<Env> {
  readonly #lookups = new LookupCache();
  readonly #requests = new RequestCounter();
  readonly #remembered = new Remembered(this.ctx.storage.kv);
  readonly #draws = new Draws(this.ctx.storage.sql);
  readonly #budget = new Budget(() => this.env.GUILDS.get(this.ctx.id).topUp());
  #uploads: Promise<unknown> = Promise.resolve();

  interaction(interaction: Interaction, now: Instant, origin: string): Promise<Handled> {
    this.#budget.eventArrived();
    const isTyping = interaction.type === InteractionType.autocomplete;
    const lookupAgeMs = LOOKUP_AGE_MS[isTyping ? "autocomplete" : "command"];
    const work = { guildId: interaction.guild_id ?? "", origin, now, lookupAgeMs, mayWrite: !isTyping };
    return new Promise((resolve, reject) => {
      // The Worker may need its answer before the work is over.
      const handling = this.#run(work, (services) =>
        handleInteraction(interaction, router, services, resolve),
      );
      this.ctx.waitUntil(handling.catch(reject));
    });
  }

  api(request: Request, guildId: string, now: Instant): Promise<Response> {
    this.#budget.eventArrived();
    const { origin } = new URL(request.url);
    const work = { guildId, origin, now, lookupAgeMs: LOOKUP_AGE_MS.api, mayWrite: request.method !== "GET" };
    const respond = (): Promise<Response> =>
      this.#run(work, async (services) => {
        // Loaded at first use, so that a command's cold start builds none of its schemas or routes.
        const { api } = await import("../api/app.ts");
        return api.fetch(request, { policy: () => services.policy, guild: { id: guildId, services } });
      });
    if (!/^multipart/i.test(request.headers.get("content-type") ?? "")) return respond();
    // Each holds its files in memory, and a few at once would pass the object's 128 MB.
    const response = this.#uploads.then(respond);
    this.#uploads = this.#uploads.then(() => within(UPLOAD_TURN_MS, response)).catch(() => {});
    return response;
  }

  /** For a token from before tokens named their server. It is asked of an object named after the token. */
  async guildOfToken(hash: string, now: Instant): Promise<string | undefined> {
    const db = connectDatabase(configOf(this.env).database);
    return this.#remembered.get("guild", now, async () => (await findToken(db, hash))?.guildId);
  }

  /** The copies hold members' text, which must not outlive a server whose data the upkeep has erased. */
  override alarm(): void {
    this.#remembered.beginWrite();
    this.#remembered.endWrite();
  }

  topUp(): void {
    this.#budget.eventArrived();
  }

  async #run<T>(work: Work, use: (services: Services) => Promise<T>): Promise<T> {
    let isWriting = false;
    // Any statement may be a write, so the first one drops what is remembered.
    const services = this.#services(work, () => {
      if (work.mayWrite && !isWriting) this.#remembered.beginWrite();
      isWriting = work.mayWrite;
    });
    try {
      return await use(services);
    } finally {
      // Read again now, while Neon is awake anyway.
      if (isWriting && this.#remembered.endWrite()) {
        this.ctx.waitUntil(
          recallRoster(services, work.guildId).catch((error) => logError("roster_unread", error)),
        );
      }
    }
  }

  #services({ origin, guildId, now, lookupAgeMs }: Work, beforeStatement: () => void): Services {
    const { env } = this;
    const { policy, database, discord: settings } = configOf(env);
    const spend = (): Promise<void> => this.#budget.spend();
    const discord = patient(
      connectDiscord(settings, (request) => spend().then(() => exchange(settings, request))),
      () => dispatcher(env).makeRoom(),
    );
    return {
      origin,
      now,
      policy,
      discord,
      db: connectDatabase(database, () => {
        beforeStatement();
        return spend();
      }),
      lookups:
        lookupAgeMs > 0 ? new Lookups(discord, now, this.#lookups, lookupAgeMs) : new Lookups(discord, now),
      files: env.FILES,
      draws: this.#draws,
      dispatcher: {
        expectWrite: () => dispatcher(env).expectWrite(),
        wake: () => dispatcher(env).wake(guildId),
        look: () => dispatcher(env).look(guildId),
      },
      remember: (key, read) =>
        this.#remembered.get(key, now, async () => {
          await this.ctx.storage.setAlarm(now + DAY_MS);
          return read(connectDatabase(database, spend));
        }),
      countRequest: (who, limit) => this.#requests.count(who, now, limit),
    };
  }
}
