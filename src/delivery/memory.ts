import type { Instant } from "../base/instant.ts";
import type { BatchResults, Outlook } from "../db/batches.ts";
import { NO_WORK } from "../db/batches.ts";
import type { DatabaseFault } from "../db/faults.ts";
import type { LostClaim } from "../db/runs/claim.ts";
import type { Holds } from "../discord/rate-limiter.ts";
import type { OutageState } from "./outage.ts";
import { newStamp, type Stamps } from "./stamps.ts";
import type { UpkeepState } from "./upkeep.ts";

/** What the Dispatcher keeps between invocations. All of it can be lost: Postgres has the truth. */
export interface Memory extends Outlook, Holds, UpkeepState, Stamps, OutageState {
  startedAt: Instant;
  lastTickAt: Instant | null;
  /** When Postgres last gave the outlook. */
  checkedAt: Instant;
  /** Something has been written since. */
  stale: boolean;
  /** A write may commit until then with no wake-up to follow, so ticks ask Postgres. */
  watchUntil: Instant;
  /** Turns that failed in a row, and what Postgres said of the last. */
  failures: number;
  fault: DatabaseFault | null;
  /** The earliest alarm after a turn that failed or found nothing. */
  retryAt: Instant;
  /** Results that Postgres has yet to take. Keeping them spares a search for each post. */
  finished: (BatchResults & { guildId?: string | undefined })[];
  /** For the next survey to undo. */
  lostClaim: LostClaim | null;
}

/** Version 0.1 kept the results of one batch at a time. */
export type StoredMemory = Partial<Memory> & { unrecorded?: BatchResults | null };

/** A field that an earlier release did not store gets its blank value. */
export function recall({ unrecorded, ...stored }: StoredMemory, now: Instant): Memory {
  return {
    ...NO_WORK,
    outage: null,
    startedAt: now,
    lastTickAt: null,
    checkedAt: 0,
    stale: true,
    watchUntil: 0,
    heldUntil: 0,
    blockedSince: null,
    tokenRejectedAt: null,
    failures: 0,
    fault: null,
    retryAt: 0,
    finished: unrecorded ? [unrecorded] : [],
    lostClaim: null,
    upkeepStartedAt: 0,
    upkeep: null,
    upkeepFailures: {},
    stamps: [],
    sharedStamp: newStamp(),
    ...stored,
  };
}
