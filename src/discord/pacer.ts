// https://docs.discord.com/developers/topics/rate-limits#global-rate-limit
import { type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";

export const REQUESTS_PER_SECOND = 50;
/** A little over a second, because requests do not arrive as evenly as they leave. */
const WINDOW_MS = 1028;
/** Enough that the requests of a bunch do not queue behind one another, which would hide a slow trip. */
const GAP_MS = 1;
/** Requests that leave within this of one another are one bunch. */
const BUNCH_MS = 250;
const TRIPS_KEPT = 250;
/** Forty a second, which leaves ten for commands. */
const ROOM = { gapMs: 25, forMs: 5 * MINUTE_MS };

export interface Ticket {
  answered(): void;
  /** Discord turned it away at the global limit, so another may take its place. */
  turnedAway(): void;
}

export interface Clock {
  now(): Instant;
  sleep(ms: number): Promise<void>;
}

/**
 * Lets requests go in the order they came, and no more than 50 reach Discord in any second. Each takes one of
 * 50 slots for a window. They leave together rather than evenly: where trips differ in length, the edges of
 * a bunch blur much less than the count of an even stream does.
 */
export class Pacer {
  readonly #clock: Clock;
  readonly #slots = Array.from({ length: REQUESTS_PER_SECOND }, () => ({ takenAt: 0, opensAt: 0 }));
  readonly #tripsMs: number[] = [];
  #line: Promise<unknown> = Promise.resolve();
  #sleptUntil: Instant = 0;
  #lastStart: Instant = 0;
  #roomUntil: Instant = 0;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Waits for a request's turn. `notBefore` is asked until then, and may refuse it by throwing. */
  admit(notBefore: () => Instant): Promise<Ticket> {
    const turn = this.#line.then(() => this.#takeSlot(notBefore));
    this.#line = turn.catch(() => {});
    return turn;
  }

  /** When a request could leave that had `ahead` others before it. */
  freeAt(ahead: number): Instant {
    const now = this.#clock.now();
    const opensAt = this.#slots.map((slot) => slot.opensAt).sort((a, b) => a - b)[
      ahead % REQUESTS_PER_SECOND
    ];
    const bySlot = Math.max(now, opensAt ?? 0) + Math.floor(ahead / REQUESTS_PER_SECOND) * WINDOW_MS;
    return Math.max(bySlot, now + ahead * this.#gapMs);
  }

  /** For a while, goes slower and evenly, so that requests which it does not see get through too. */
  makeRoom(): void {
    this.#roomUntil = this.#clock.now() + ROOM.forMs;
  }

  async #takeSlot(notBefore: () => Instant): Promise<Ticket> {
    for (;;) {
      const slot = this.#slots.reduce((first, each) => (each.opensAt < first.opensAt ? each : first));
      const startAt = Math.max(slot.opensAt, notBefore(), this.#lastStart + this.#gapMs);
      if (startAt <= this.#now) return this.#occupy(slot);
      await this.#clock.sleep(startAt - this.#now);
      this.#sleptUntil = startAt;
    }
  }

  /** An answer that is slower than usual may have been slow on the way out, so its slot stays shut for longer. */
  #occupy(slot: { takenAt: Instant; opensAt: Instant }): Ticket {
    const [startedAt, isFirst, usualMs] = [this.#clock.now(), slot.opensAt === 0, this.#longestUsualTripMs()];
    this.#lastStart = this.#now;
    slot.takenAt = startedAt;
    slot.opensAt = this.#now + WINDOW_MS;
    const answered = (): void => {
      const now = this.#clock.now();
      const tripMs = now - startedAt;
      // That one was held up at Discord.
      if (tripMs >= WINDOW_MS) return;
      if (this.#tripsMs.push(tripMs) > TRIPS_KEPT) this.#tripsMs.shift();
      if (!isFirst) {
        slot.opensAt += Math.max(0, tripMs - usualMs);
        return;
      }
      // Over new connections nothing is usual yet, so the first bunch counts a second from its last answer.
      for (const each of this.#slots) {
        if (each.takenAt > startedAt - BUNCH_MS) each.opensAt = Math.max(each.opensAt, now + SECOND_MS);
      }
    };
    const turnedAway = (): void => {
      if (this.#clock.now() - startedAt < WINDOW_MS) slot.opensAt = this.#now;
    };
    return { answered, turnedAway };
  }

  /** Judged by the spread of the quickest quarter, since the slow ones are what is to be found. */
  #longestUsualTripMs(): number {
    const trips = this.#tripsMs.toSorted((a, b) => a - b);
    const [quickest = 0] = trips;
    return quickest + 4 * ((trips[Math.floor(trips.length / 4)] ?? 0) - quickest);
  }

  get #gapMs(): number {
    return this.#clock.now() < this.#roomUntil ? ROOM.gapMs : GAP_MS;
  }

  /** A timer can fire a moment before the clock says that it should. */
  get #now(): Instant {
    return Math.max(this.#clock.now(), this.#sleptUntil);
  }
}
