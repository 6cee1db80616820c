import { logError } from "../base/log.ts";

/** Jobs of one lane run one after another, and the lanes side by side. */
export class Lanes {
  readonly #last = new Map<string, Promise<void>>();

  /** How many have a job under way. */
  get busy(): number {
    return this.#last.size;
  }

  has(lane: string): boolean {
    return this.#last.has(lane);
  }

  /** Resolves when the job is over, and its lane no longer counts it. */
  add(lane: string, job: () => Promise<void>): Promise<void> {
    const over: Promise<void> = (this.#last.get(lane) ?? Promise.resolve())
      .then(job)
      .catch((error: unknown) => logError("delivery_fault", error))
      .then(() => {
        if (this.#last.get(lane) === over) this.#last.delete(lane);
      });
    this.#last.set(lane, over);
    return over;
  }
}
