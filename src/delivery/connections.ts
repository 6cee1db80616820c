import { SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { within } from "../base/timers.ts";
import { type Carry, type DiscordRequest, timeoutMsOf } from "../discord/rest.ts";

/** Of an object's 6 connections and 50 subrequests, the Dispatcher keeps the rest for Postgres. */
const OWN = { connections: 4, subrequests: 24 };
/** Each call is an event that tops up its subrequests, so only its connections are counted. */
const SENDER_CONNECTIONS = 6;
const SENDER_GRACE_MS = 2 * SECOND_MS;

/**
 * Finds each request a connection at once, so that none waits behind a slow one. When the Dispatcher's own are
 * taken, it borrows those of Senders, which are further Durable Objects. The first with room is used, since
 * each is paid for while it has a request open.
 */
export class Connections {
  readonly #own: Carry;
  readonly #sender: (index: number) => Carry;
  readonly #openAtSender: number[] = [];
  #openHere = 0;
  #subrequestsLeft = 0;

  constructor(own: Carry, sender: (index: number) => Carry) {
    this.#own = own;
    this.#sender = sender;
  }

  get open(): number {
    return this.#openAtSender.reduce((sum, open) => sum + open, this.#openHere);
  }

  /** An object's subrequests are topped up when an event arrives, whatever is under way. */
  eventArrived(): void {
    this.#subrequestsLeft = OWN.subrequests;
  }

  readonly carry: Carry = (request) =>
    this.#openHere < OWN.connections && this.#subrequestsLeft > 0
      ? this.#here(request)
      : this.#borrow(request);

  #here(request: DiscordRequest): ReturnType<Carry> {
    this.#subrequestsLeft--;
    this.#openHere++;
    return this.#own(request).finally(() => this.#openHere--);
  }

  async #borrow(request: DiscordRequest): ReturnType<Carry> {
    const open = this.#openAtSender;
    let index = 0;
    while (open[index] === SENDER_CONNECTIONS) index++;
    const count = (change: number): void => {
      open[index] = (open[index] ?? 0) + change;
    };
    count(1);
    try {
      return await within(timeoutMsOf(request) + SENDER_GRACE_MS, this.#sender(index)(request));
    } catch (error) {
      // It may have sent the request first, so this counts as no answer.
      logError("sender_failed", error, { sender: index });
      return undefined;
    } finally {
      count(-1);
    }
  }
}
