import { SECOND_MS } from "../base/instant.ts";
import { sleep } from "../base/timers.ts";
import { failedAs } from "./errors.ts";
import type { Discord } from "./rest.ts";

const LONGEST_WAIT_MS = 2 * SECOND_MS;
/** The posts that left before the Dispatcher made room can still use up the second that follows. */
const GLOBAL_WAITS = 3;

/**
 * Waits out a short rate limit. That is safe for any method, since nothing was carried out.
 * `askForRoom` is called when the limit is the whole bot's, which a burst of posts would use up again.
 */
export function patient(discord: Discord, askForRoom?: () => Promise<void>): Discord {
  return {
    ...discord,
    async call(request, answer) {
      for (let waits = 0; ; waits++) {
        try {
          return await discord.call(request, answer);
        } catch (error) {
          if (!failedAs(error, "rate-limited") || error.blocked || error.retryAfterMs > LONGEST_WAIT_MS)
            throw error;
          if (waits >= (error.global ? GLOBAL_WAITS : 1)) throw error;
          await Promise.allSettled([sleep(error.retryAfterMs), error.global && askForRoom?.()]);
        }
      }
    },
  };
}
