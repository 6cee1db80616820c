import * as v from "valibot";
import { HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { log, logError } from "../base/log.ts";
import {
  type Batch,
  type BatchResults,
  claimBatch,
  recordBatch,
  type Survey,
  survey,
} from "../db/batches.ts";
import type { DueAnnouncement } from "../db/runs/advance.ts";
import type { Scope } from "../db/runs/queue.ts";
import { RateLimiter } from "../discord/rate-limiter.ts";
import { planAdvance } from "./advance.ts";
import { Courier, type DeliveryServices, LEASE_MS } from "./courier.ts";
import { type Health, healthOf } from "./health.ts";
import { type Memory, type MemoryStore, recall } from "./memory.ts";
import { backoffMs } from "./retry.ts";
import { sendBatch } from "./send-batch.ts";
import { UPKEEP } from "./upkeep.ts";

/** What the Free plan allows one invocation, to Postgres and Discord together. */
const SUBREQUESTS = 50;
/** Claim, and record. */
const BATCH_QUERIES = 2;
/** The turns of a burst follow one another within this, so each can go by the survey that ended the last. */
const SURVEY_FRESH_MS = 2 * SECOND_MS;
const UPKEEP_QUERIES = 8;
/** A request that has announced a write is over by then: `waitUntil` ends after 30 seconds. */
const WRITE_WINDOW_MS = 45 * SECOND_MS;
/** Short of an hour, so that a tick that comes a moment early still counts. */
const UPKEEP_EVERY_MS = HOUR_MS - 30 * SECOND_MS;
/** Upkeep does not start this close to a run, until it has waited so long that there may never be such a gap. */
const UPKEEP_CLEARANCE_MS = 15 * SECOND_MS;
const UPKEEP_PATIENCE_MS = 10 * MINUTE_MS;
/** Results that Postgres will never take must not block delivery. Dropped, they count as a crash. */
const MAX_RECORD_TRIES = 60;
const TOKEN_PROBE_EVERY_MS = 5 * MINUTE_MS;
/** Neon sleeps after five idle minutes and can take seconds to wake, so it is woken ahead of a run. */
const MAYBE_ASLEEP_AFTER_MS = 4 * MINUTE_MS;
const WARM_UP_MS = 5 * SECOND_MS;

/**
 * Decides when to ask Postgres and when to post. Each tick or alarm takes one turn, which fits one
 * invocation's subrequests, and sets the alarm for the next. The Durable Object in index.ts wraps this.
 */
export class DispatcherCore {
  readonly #services: DeliveryServices;
  readonly #store: MemoryStore;
  readonly #limiter: RateLimiter;
  /** Saved at the end of each call, and not along the way: a request cannot leave while a write is under way. */
  readonly #memory: Memory;
  /** The announcements that were due at the last survey, until a claim has had them. */
  #due: DueAnnouncement[] | undefined;
  #turns: Promise<void> = Promise.resolve();

  constructor(services: DeliveryServices, store: MemoryStore) {
    this.#services = services;
    this.#store = store;
    this.#memory = recall(store, services.clock.now());
    this.#limiter = new RateLimiter(services.clock);
  }

  tick(): Promise<void> {
    const { checkedAt, watchUntil, upkeepStartedAt } = this.#memory;
    this.#remember({ lastTickAt: this.#now });
    if (checkedAt < watchUntil) this.#remember({ stale: true });
    if (this.#now - upkeepStartedAt >= UPKEEP_EVERY_MS) {
      this.#remember({ stale: true, upkeepStartedAt: this.#now, upkeep: this.#memory.upkeep ?? { job: 0 } });
    }
    return this.#queueTurn();
  }

  alarm(): Promise<void> {
    this.#remember({ stale: true });
    return this.#queueTurn();
  }

  expectWrite(): void {
    this.#remember({ watchUntil: this.#now + WRITE_WINDOW_MS });
    this.#store.write(this.#memory);
  }

  async wake(): Promise<void> {
    this.#remember({ stale: true, retryAt: 0 });
    await this.#saveAndSetAlarm();
  }

  health(): Health {
    // The first call starts the wait for a first tick.
    if (!this.#store.read()) this.#store.write(this.#memory);
    return healthOf(this.#memory, this.#services.policy.enabled, this.#now);
  }

  /** Ticks and alarms interleave at every `await`. One turn at a time keeps to six connections. */
  #queueTurn(): Promise<void> {
    const turn = async (): Promise<void> => {
      try {
        await this.#takeTurn();
      } catch (error) {
        logError("turn_failed", error);
        const { failures } = this.#memory;
        const retryAt = this.#now + backoffMs(failures, this.#services.random());
        this.#remember({ stale: true, failures: failures + 1, retryAt });
      }
      await this.#saveAndSetAlarm();
    };
    this.#turns = this.#turns.then(turn, turn);
    return this.#turns;
  }

  async #takeTurn(): Promise<void> {
    const { unrecorded, failures, tokenRejectedAt, heldUntil, stale, checkedAt } = this.#memory;
    if (!this.#services.policy.enabled || this.#now < heldUntil) return;
    if (unrecorded && failures < MAX_RECORD_TRIES) return this.#record(unrecorded);
    if (unrecorded) this.#remember({ unrecorded: null });
    if (tokenRejectedAt !== null) return this.#probeToken(tokenRejectedAt);

    let subrequests = SUBREQUESTS;
    const isBurst = this.#due && this.#workDueBy(checkedAt) && this.#now - checkedAt < SURVEY_FRESH_MS;
    if (!isBurst && (stale || this.#workDueBy(this.#now))) {
      await this.#look((scope) => survey(this.#services.db, scope, this.#memory.lostClaim));
      this.#remember({ lostClaim: null });
      subrequests -= 1;
    }
    if (this.#workDueBy(this.#memory.checkedAt)) return this.#drain(subrequests - BATCH_QUERIES);
    // Not sooner: a database that can be read but not written would never be backed off from.
    this.#remember({ failures: 0 });
    if (this.#upkeepMayRun()) return this.#keepUp(subrequests - UPKEEP_QUERIES);
  }

  async #drain(requests: number): Promise<void> {
    const token = crypto.randomUUID();
    const results = await this.#withCourier(requests, async (courier) => ({
      token,
      ...(await sendBatch(courier, await this.#claim(token, requests))),
    }));
    const isEmpty = results.runs.length + results.steps.length + results.notices.length === 0;
    // Work that is due but cannot be claimed must not make the alarm spin.
    this.#remember({ unrecorded: results, failures: 0, retryAt: isEmpty ? this.#now + SECOND_MS : 0 });
    await this.#record(results);
  }

  /** Creates the runs that have fallen due, and leases up to `limit` pieces of work. */
  async #claim(token: string, limit: number): Promise<Batch> {
    const { db, policy } = this.#services;
    const now = this.#now;
    const advances = (this.#due ?? []).map((announcement) => planAdvance(announcement, now));
    this.#due = undefined;
    const claim = { now, allowedGuildIds: policy.allowedGuildIds, token, limit, leaseUntil: now + LEASE_MS };
    try {
      return await claimBatch(db, advances, claim);
    } catch (error) {
      this.#remember({ lostClaim: { token, now } });
      throw error;
    }
  }

  async #record(results: BatchResults): Promise<void> {
    await this.#look((scope) => recordBatch(this.#services.db, results, scope));
    this.#remember({ unrecorded: null, failures: 0 });
  }

  async #look(query: (scope: Scope) => Promise<Survey>): Promise<void> {
    const now = this.#now;
    // Cleared before asking: a wake-up that comes while we wait may be about a write that we miss.
    this.#remember({ stale: false });
    const { due, ...outlook } = await query({ now, allowedGuildIds: this.#services.policy.allowedGuildIds });
    this.#due = due;
    this.#remember({ ...outlook, checkedAt: now });
  }

  async #keepUp(requests: number): Promise<void> {
    const { job = 0, cursor: from } = this.#memory.upkeep ?? {};
    // A job that fails is left for the next hour, and the others go on.
    const cursor = await this.#withCourier(requests, async ({ discord }) =>
      UPKEEP[job]?.({ ...this.#services, discord, now: this.#now }, from),
    ).catch((error: unknown) => void logError("upkeep_failed", error, { job }));
    const next = cursor === undefined ? { job: job + 1 } : { job, cursor };
    this.#remember({ stale: true, upkeep: next.job < UPKEEP.length ? next : null });
  }

  async #probeToken(rejectedAt: Instant): Promise<void> {
    if (this.#now - rejectedAt < TOKEN_PROBE_EVERY_MS) return;
    const accepted = await this.#withCourier(1, ({ discord }) =>
      discord.call({ method: "GET", path: "/users/@me" }, v.unknown()).then(
        () => true,
        () => false,
      ),
    );
    if (accepted) this.#remember({ tokenRejectedAt: null, stale: true });
  }

  async #withCourier<T>(requests: number, work: (courier: Courier) => Promise<T>): Promise<T> {
    const courier = new Courier(this.#services, this.#limiter, requests);
    try {
      return await work(courier);
    } finally {
      this.#remember({ heldUntil: this.#limiter.heldUntil });
      if (courier.tokenRejected) {
        log("token_rejected");
        this.#remember({ tokenRejectedAt: this.#now });
      }
    }
  }

  #nextAlarm(): Instant | null {
    const { workAt, checkedAt, stale, unrecorded, tokenRejectedAt, heldUntil, retryAt } = this.#memory;
    // While the token is wrong, ticks do the probing.
    if (!this.#services.policy.enabled || (tokenRejectedAt !== null && !unrecorded)) return null;
    const earliest = Math.max(this.#now, heldUntil, retryAt);
    if (stale || unrecorded || this.#upkeepMayRun()) return earliest;
    if (workAt === null) return null;
    return Math.max(earliest, workAt - checkedAt > MAYBE_ASLEEP_AFTER_MS ? workAt - WARM_UP_MS : workAt);
  }

  #workDueBy(at: Instant): boolean {
    return (this.#memory.workAt ?? Number.POSITIVE_INFINITY) <= at;
  }

  #upkeepMayRun(): boolean {
    const { upkeep, upkeepStartedAt } = this.#memory;
    const clearanceMs = this.#now - upkeepStartedAt < UPKEEP_PATIENCE_MS ? UPKEEP_CLEARANCE_MS : 0;
    return upkeep !== null && !this.#workDueBy(this.#now + clearanceMs);
  }

  #remember(change: Partial<Memory>): void {
    Object.assign(this.#memory, change);
  }

  #saveAndSetAlarm(): Promise<void> {
    this.#store.write(this.#memory);
    return this.#store.setAlarm(this.#nextAlarm());
  }

  get #now(): Instant {
    return this.#services.clock.now();
  }
}
