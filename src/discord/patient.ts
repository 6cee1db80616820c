import { SECOND_MS } from "../base/instant.ts";
import { sleep } from "../base/timers.ts";
import { failedAs } from "./errors.ts";
import type { Discord } from "./rest.ts";

const LONGEST_WAIT_MS = 2 * SECOND_MS;

/** Waits out one short rate limit a request. That is safe for any method, since nothing was carried out. */
export function patient(discord: Discord): Discord {
  return {
    ...discord,
    async call(request, answer) {
      try {
        return await discord.call(request, answer);
      } catch (error) {
        if (!failedAs(error, "rate-limited") || error.retryAfterMs > LONGEST_WAIT_MS) throw error;
        await sleep(error.retryAfterMs);
        return discord.call(request, answer);
      }
    },
  };
}
