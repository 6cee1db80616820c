import { type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { within } from "../base/timers.ts";
import { claimBatch, survey } from "../db/batches.ts";
import { databaseFault } from "../db/faults.ts";
import { DUE_AT_ONCE, type DueAnnouncement } from "../db/runs/advance.ts";
import type { LastIds } from "../db/timeline.ts";
import { type Application, ownApplication } from "../discord/application.ts";
import { REQUESTS_PER_SECOND } from "../discord/pacer.ts";
import { planAdvance } from "./advance.ts";
import { type Health, healthOf, sharedProblems } from "./health.ts";
import { jobsOf } from "./jobs.ts";
import { Lanes } from "./lanes.ts";
import { type Memory, recall, type StoredMemory } from "./memory.ts";
import { noteOutage, tellOfOutage, untold } from "./outage.ts";
import { type DeliveryServices, LEASE_MS, Outlet } from "./outlet.ts";
import { backoffMs } from "./retry.ts";
import { restamp, stampOf } from "./stamps.ts";
import { beginUpkeep, keepUp } from "./upkeep.ts";

/** A request that has announced a write is over by then: `waitUntil` ends after 30 seconds. */
const WRITE_WINDOW_MS = 45 * SECOND_MS;
/** Results that Postgres will never take must not block delivery. Dropped, they count as a crash. */
const MAX_RECORD_TRIES = 60;
const PROBE_EVERY_MS = 5 * MINUTE_MS;
const HEALTH_PATIENCE_MS = 2 * SECOND_MS;
/** Neon sleeps after five idle minutes and can take seconds to wake, so it is woken ahead of a run. */
const MAYBE_ASLEEP_AFTER_MS = 4 * MINUTE_MS;
const WARM_UP_MS = 5 * SECOND_MS;
/** In a burst, the next batch is claimed this long before the rate limit has room for it. */
const CLAIM_AHEAD_MS = 400;
/** While more results are on their way, those that have come wait this long for company. */
const GATHER_MS = 250;
const UPKEEP_LANE = "upkeep";

/** What the Dispatcher needs of the Durable Object that it runs in. */
export interface Host {
  read(): StoredMemory | undefined;
  write(memory: Memory): void;
  setAlarm(at: Instant | null): Promise<void>;
  waitUntil(work: Promise<void>): void;
}

/**
 * Decides when to ask Postgres and what to start. Each tick or alarm takes one turn: it records what has finished,
 * claims what is due, and starts a job for each channel. No turn waits for a job, so none waits for Discord.
 */
export class DispatcherCore {
  readonly #services: DeliveryServices;
  readonly #host: Host;
  /** Saved at the end of a call, and not along the way: a request cannot leave while a write is under way. */
  readonly #memory: Memory;
  readonly #outlet: Outlet;
  readonly #lanes = new Lanes();
  #turns: Promise<void> = Promise.resolve();
  #alarmAt: Instant | null = null;
  /** Not stored, so that it is asked for again when a setting changes. */
  #application: Application | undefined;
  #probedAt: Instant = 0;

  constructor(services: DeliveryServices, host: Host) {
    this.#services = services;
    this.#host = host;
    this.#memory = recall(host.read() ?? {}, services.clock.now());
    this.#outlet = new Outlet(services, this.#memory);
  }

  tick(): Promise<void> {
    const { checkedAt, watchUntil } = this.#memory;
    this.#remember({ lastTickAt: this.#now });
    if (beginUpkeep(this.#memory, this.#now) || checkedAt < watchUntil) this.#remember({ stale: true });
    return this.#queueTurn();
  }

  alarm(): Promise<void> {
    this.#remember({ stale: true });
    return this.#queueTurn();
  }

  expectWrite(): LastIds {
    this.#remember({ watchUntil: this.#now + WRITE_WINDOW_MS });
    this.#host.write(this.#memory);
    return this.#memory.lastIds;
  }

  /** After a write in that server. */
  wake(guildId: string): Promise<void> {
    restamp(this.#memory, [guildId]);
    this.#remember({ stale: true, retryAt: 0 });
    return this.#saveAndSetAlarm();
  }

  look(guildId: string): { stamp: string; problems: string[] } {
    // Unless it is stored, an object that starts afresh would give another.
    if (!this.#host.read()?.sharedStamp) this.#host.write(this.#memory);
    return {
      stamp: stampOf(this.#memory, guildId),
      problems: sharedProblems(this.#memory, this.#services.policy.enabled, this.#now),
    };
  }

  makeRoom(): void {
    this.#outlet.pacer.makeRoom();
  }

  async health(publicKey: string): Promise<Health> {
    const { policy, discord } = this.#services;
    // The first call starts the wait for a first tick.
    if (!this.#host.read()) this.#host.write(this.#memory);
    const mayAsk = this.#now >= Math.max(this.#memory.heldUntil, this.#probedAt + PROBE_EVERY_MS);
    if (!this.#application && mayAsk) {
      this.#outlet.connections.eventArrived();
      await within(HEALTH_PATIENCE_MS, this.#probe());
    }
    const settings = { enabled: policy.enabled, applicationId: discord.applicationId, publicKey };
    return healthOf(this.#memory, settings, this.#application, this.#now);
  }

  /** Ticks and alarms interleave at every `await`, so their turns are put in a line. */
  #queueTurn(): Promise<void> {
    this.#outlet.connections.eventArrived();
    const turn = async (): Promise<void> => {
      try {
        await this.#takeTurn();
      } catch (error) {
        logError("turn_failed", error, { fault: databaseFault(error) });
        const { failures } = this.#memory;
        const retryAt = this.#now + backoffMs(failures, this.#services.random());
        this.#remember({ stale: true, failures: failures + 1, fault: databaseFault(error) ?? null, retryAt });
        noteOutage(this.#memory, true, this.#now);
      }
      this.#tellOfOutage();
      await this.#saveAndSetAlarm();
    };
    this.#turns = this.#turns.then(turn, turn);
    return this.#turns;
  }

  async #takeTurn(): Promise<void> {
    const memory = this.#memory;
    if (!this.#services.policy.enabled) return;
    // Only another 401 starts the wait afresh, so a probe that learnt nothing is made again at the next tick.
    const probeAt = Math.max((memory.tokenRejectedAt ?? Infinity) + PROBE_EVERY_MS, memory.heldUntil);
    if (this.#now >= probeAt) await this.#probe();
    const maySend = memory.tokenRejectedAt === null && this.#now >= memory.heldUntil;
    const mayHaveWork = memory.stale || memory.upkeep !== null || this.#workDueBy(this.#now);
    if (memory.finished.length === 0 && !(maySend && mayHaveWork)) return;

    const due = await this.#survey();
    if (maySend && this.#workDueBy(memory.checkedAt)) {
      if (this.#roomAt() <= this.#now) await this.#claim(due);
    } else if (maySend && memory.upkeep && !this.#lanes.has(UPKEEP_LANE)) {
      this.#start(UPKEEP_LANE, async () => {
        await keepUp(this.#outlet.forClaim(), memory);
        this.#remember({ stale: true });
      });
    }
    // Not sooner: a database that can be read but not written would never be backed off from.
    this.#remember({ failures: 0 });
    noteOutage(memory, false, this.#now);
  }

  async #survey(): Promise<DueAnnouncement[]> {
    const { db, policy } = this.#services;
    const { finished, failures, lostClaim } = this.#memory;
    const scope = { now: this.#now, allowedGuildIds: policy.allowedGuildIds, seen: this.#memory };
    const count = finished.length;
    // Cleared before asking: a wake-up that comes while we wait may be about a write that we miss.
    this.#remember({ stale: false });
    const { due, ...outlook } = await survey(
      db,
      scope,
      failures < MAX_RECORD_TRIES ? finished : [],
      lostClaim,
    );
    restamp(
      this.#memory,
      finished.splice(0, count).flatMap(({ guildId, runs }) => (runs[0] && guildId) || []),
    );
    this.#remember({ ...outlook, checkedAt: scope.now, lostClaim: null });
    return due;
  }

  /** Creates the runs that have fallen due, leases a second's worth of work, and starts it. */
  async #claim(due: readonly DueAnnouncement[]): Promise<void> {
    const { db, policy } = this.#services;
    const [now, token, context] = [this.#now, crypto.randomUUID(), this.#outlet.forClaim()];
    // One request is enough to learn whether a block is over.
    const limit = this.#memory.blockedSince === null ? REQUESTS_PER_SECOND : 1;
    const claim = {
      now,
      allowedGuildIds: policy.allowedGuildIds,
      seen: this.#memory,
      token,
      limit,
      leaseUntil: now + LEASE_MS,
    };
    const advances = due.map((announcement) => planAdvance(announcement, now));
    const { outlook, ...batch } = await claimBatch(db, advances, claim).catch((error: unknown) => {
      this.#remember({ lostClaim: { token, now } });
      throw error;
    });

    restamp(
      this.#memory,
      due.map(({ guildId }) => guildId),
    );
    const jobs = jobsOf(context, batch);
    // Work that is due but cannot be claimed must not make the alarm spin.
    const wasDue = (outlook.workAt ?? Infinity) <= this.#memory.checkedAt;
    const isStalled = wasDue && jobs.length === 0 && due.length < DUE_AT_ONCE;
    this.#remember({ ...outlook, retryAt: isStalled && !this.#memory.stale ? now + SECOND_MS : 0 });
    for (const { lane, guildId, run } of jobs) {
      this.#start(lane, async () => {
        const results = await run();
        this.#memory.finished.push({ token, guildId, runs: [], steps: [], notices: [], ...results });
      });
    }
  }

  #tellOfOutage(): void {
    const memory = this.#memory;
    const maySend = memory.tokenRejectedAt === null && this.#now >= memory.heldUntil;
    for (const channelId of maySend ? untold(memory, this.#now) : []) {
      const lane = `outage ${channelId}`;
      if (!this.#lanes.has(lane))
        this.#start(lane, () => tellOfOutage(this.#outlet.forClaim().discord, memory, channelId));
    }
  }

  #start(lane: string, job: () => Promise<void>): void {
    const over = this.#lanes.add(lane, job).then(async () => {
      // Writes are rationed, so most results go by an alarm that is set already. An idle object forgets, though.
      const isCovered = (this.#alarmAt ?? Infinity) <= (this.#nextAlarm() ?? Infinity) + GATHER_MS;
      if (!isCovered || this.#lanes.busy === 0) await this.#saveAndSetAlarm();
    });
    this.#host.waitUntil(over);
  }

  /** Asks Discord whose token this is, which also shows whether it works. */
  async #probe(): Promise<void> {
    this.#probedAt = this.#now;
    this.#application = await ownApplication(this.#outlet.probe).catch(() => undefined);
    if (this.#application && this.#memory.tokenRejectedAt !== null) {
      this.#remember({ tokenRejectedAt: null, stale: true });
    }
  }

  /** A lane with no request open is waiting for the rate limit, or is about to. */
  #roomAt(): Instant {
    const { pacer, connections } = this.#outlet;
    const { busy } = this.#lanes;
    return busy === 0 ? 0 : pacer.freeAt(Math.max(0, busy - connections.open)) - CLAIM_AHEAD_MS;
  }

  #nextAlarm(): Instant | null {
    const { workAt, checkedAt, stale, finished, tokenRejectedAt, heldUntil, retryAt } = this.#memory;
    if (!this.#services.policy.enabled) return null;
    const times: Instant[] = [];
    const recordAt = this.#lanes.busy > 0 ? Math.max(this.#roomAt(), checkedAt + GATHER_MS) : 0;
    if (finished.length > 0) times.push(recordAt);
    // While the token is wrong, ticks do the probing.
    if (tokenRejectedAt === null && stale) times.push(heldUntil);
    if (tokenRejectedAt === null && workAt !== null) {
      const aheadMs = workAt - checkedAt > MAYBE_ASLEEP_AFTER_MS ? WARM_UP_MS : 0;
      times.push(Math.max(workAt - aheadMs, heldUntil, this.#roomAt()));
    }
    return times.length > 0 ? Math.max(Math.min(...times), retryAt, this.#now) : null;
  }

  #workDueBy(at: Instant): boolean {
    return (this.#memory.workAt ?? Number.POSITIVE_INFINITY) <= at;
  }

  #remember(change: Partial<Memory>): void {
    Object.assign(this.#memory, change);
  }

  #saveAndSetAlarm(): Promise<void> {
    this.#host.write(this.#memory);
    this.#alarmAt = this.#nextAlarm();
    return this.#host.setAlarm(this.#alarmAt);
  }

  get #now(): Instant {
    return this.#services.clock.now();
  }
}
