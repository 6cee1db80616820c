import { type Instant, MINUTE_MS } from "../base/instant.ts";

export const MAX_REQUESTS_A_MINUTE = 120;

/** Each token's requests of the last minute, in the memory of its server's object. */
export class RequestCounter {
  /** The token that was heard from longest ago comes first. */
  readonly #times = new Map<string, Instant[]>();
  #stopTimer = (): void => {};

  /** Counts a request and returns 0, or refuses it and returns the milliseconds until there is room. */
  count(tokenHash: string, now: Instant, limit = MAX_REQUESTS_A_MINUTE): number {
    const isRecent = (at: Instant): boolean => at > now - MINUTE_MS;
    const recent = this.#times.get(tokenHash)?.filter(isRecent) ?? [];
    if (recent.length >= limit) return Math.min(now, ...recent) + MINUTE_MS - now;

    this.#times.delete(tokenHash);
    this.#times.set(tokenHash, [...recent, now]);
    for (const [idle, times] of this.#times) {
      if (times.some(isRecent)) break;
      this.#times.delete(idle);
    }
    // An object with no timer pending loses its memory after ten idle seconds, which would cut the minute short.
    this.#stopTimer();
    const timer = setTimeout(() => this.#times.clear(), MINUTE_MS);
    this.#stopTimer = () => clearTimeout(timer);
    return 0;
  }
}
