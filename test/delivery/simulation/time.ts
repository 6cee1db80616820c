/** A clock that jumps to the next thing to happen, but only once all real work has come to rest. */
export class VirtualTime {
  now = Date.parse("2027-03-13T12:00:00Z");
  #timers = [];
  #work = new Set();

  sleep(ms) {
    return new Promise((wake) => this.#timers.push({ at: this.now + ms, wake }));
  }

  /** Holds the clock still during real work, such as a query. */
  during(work) {
    const over = Promise.allSettled([work]).then(() => this.#work.delete(over));
    this.#work.add(over);
    return work;
  }

  async rest() {
    do {
      await Promise.all(this.#work);
      await new Promise(setImmediate);
    } while (this.#work.size > 0);
  }

  /** Goes on to the next timer, if there is one by `limit`, and otherwise to `limit`. True if it got there. */
  step(limit) {
    const nextAt = Math.min(...this.#timers.map(({ at }) => at));
    this.now = Math.max(this.now, Math.min(nextAt, limit));
    const due = this.#timers.filter(({ at }) => at <= this.now);
    this.#timers = this.#timers.filter(({ at }) => at > this.now);
    for (const { wake } of due) wake();
    return due.length === 0;
  }
}
