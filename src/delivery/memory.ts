import type { Instant } from "../base/instant.ts";
import type { BatchResults, Outlook } from "../db/batches.ts";
import type { LostClaim } from "../db/runs/claim.ts";

/** What the Dispatcher keeps between invocations. All of it can be lost: Postgres has the truth. */
export interface Memory extends Outlook {
  startedAt: Instant;
  lastTickAt: Instant | null;
  /** When Postgres last gave the outlook. */
  checkedAt: Instant;
  /** Something has been written since. */
  stale: boolean;
  /** A write may commit until then with no wake-up to follow, so ticks ask Postgres. */
  watchUntil: Instant;
  /** The end of a global rate limit. */
  heldUntil: Instant;
  /** When Discord last rejected the bot token, while it still does. */
  tokenRejectedAt: Instant | null;
  /** Turns that failed in a row, and the earliest alarm after a turn that failed or found nothing. */
  failures: number;
  retryAt: Instant;
  /** Results that Postgres has yet to take. Keeping them spares a search for each post. */
  unrecorded: BatchResults | null;
  /** For the next survey to undo. */
  lostClaim: LostClaim | null;
  upkeepStartedAt: Instant;
  /** Where the hourly upkeep has got to, while it is under way. */
  upkeep: { job: number; cursor?: string | undefined } | null;
}

export interface MemoryStore {
  read(): Partial<Memory> | undefined;
  write(memory: Memory): void;
  setAlarm(at: Instant | null): Promise<void>;
}

/** A field that an earlier release did not store gets its blank value. */
export function recall(store: MemoryStore, now: Instant): Memory {
  return {
    workAt: null,
    dueAt: null,
    startedAt: now,
    lastTickAt: null,
    checkedAt: 0,
    stale: true,
    watchUntil: 0,
    heldUntil: 0,
    tokenRejectedAt: null,
    failures: 0,
    retryAt: 0,
    unrecorded: null,
    lostClaim: null,
    upkeepStartedAt: 0,
    upkeep: null,
    ...store.read(),
  };
}
