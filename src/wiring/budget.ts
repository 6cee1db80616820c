/** Of the Free plan's 50. The rest is for downloads of attachments, which are not counted here. */
const SUBREQUESTS_PER_EVENT = 20;

/**
 * All that runs in an object shares one budget of subrequests, which is topped up when an event arrives.
 * Each request fits a budget of its own, but several that arrive together would not fit one.
 */
export class Budget {
  readonly #sendEvent: () => Promise<void>;
  #spent = 0;
  #toppingUp: Promise<void> | undefined;

  constructor(sendEvent: () => Promise<void>) {
    this.#sendEvent = sendEvent;
  }

  eventArrived(): void {
    this.#spent = 0;
  }

  async spend(): Promise<void> {
    while (this.#spent >= SUBREQUESTS_PER_EVENT) {
      this.#toppingUp ??= this.#sendEvent().finally(() => {
        this.#toppingUp = undefined;
      });
      await this.#toppingUp;
    }
    this.#spent++;
  }
}
