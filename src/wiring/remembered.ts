import { DAY_MS, type Instant } from "../base/instant.ts";

/** In case Postgres was changed behind Bellman's back, as by restoring it. */
const MAX_AGE_MS = DAY_MS;

/**
 * Copies of what Postgres holds for one server, kept so that Neon can sleep through requests that change
 * nothing. Every change passes through the server's object, which drops the copies before making it.
 */
export class Remembered {
  readonly #storage: SyncKvStorage;
  #writers = 0;
  #writesBegun = 0;

  constructor(storage: SyncKvStorage) {
    this.#storage = storage;
  }

  async get<T>(key: string, now: Instant, read: () => Promise<T>): Promise<T> {
    const kept = this.#storage.get<{ at: Instant; value: T }>(key);
    if (kept && now - kept.at < MAX_AGE_MS) return kept.value;
    const quietAt = this.#writers === 0 ? this.#writesBegun : undefined;
    const value = await read();
    // What was read beside a write may be out of date already.
    if (quietAt === this.#writesBegun) this.#storage.put(key, { at: now, value });
    return value;
  }

  beginWrite(): void {
    this.#writers++;
    this.#writesBegun++;
    for (const [key] of [...this.#storage.list()]) this.#storage.delete(key);
  }

  /** True if that was the last one under way. */
  endWrite(): boolean {
    return --this.#writers === 0;
  }
}
