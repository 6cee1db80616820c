import type { Context } from "../../access/context.ts";
import { logError } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import type { LastIds } from "../../db/timeline.ts";
import { storeUploads } from "./files.ts";

/**
 * Runs a write that gives the Dispatcher work. It is told before as well as after: if this Worker dies
 * between the commit and the wake-up, the warning makes the next tick ask Postgres.
 */
export async function scheduling<T>(context: Context, write: (lastIds: LastIds) => Promise<T>): Promise<T> {
  await storeUploads(context);
  let lastIds: LastIds;
  try {
    lastIds = await context.dispatcher.expectWrite();
  } catch (error) {
    logError("dispatcher_unreachable", error);
    throw new Refusal(
      "Bellman could not reach its scheduler, so nothing was changed. Try again in a minute.",
      {
        kind: "unavailable",
      },
    );
  }
  return waking(context, () => write(lastIds));
}

/** Runs a write that only stops or changes posts. It must work even while the Dispatcher does not. */
export async function waking<T>(context: Context, write: () => Promise<T>): Promise<T> {
  await storeUploads(context);
  try {
    return await write();
  } finally {
    // After a failure too: a write whose reply was lost may have committed.
    await wake(context);
  }
}

/** Open calendars learn of a change by this too. */
export function wake({ dispatcher }: Context): Promise<void> {
  return dispatcher.wake().catch((error: unknown) => logError("wake_lost", error));
}
