import { FILES_PER_SWEEP, sweepFiles } from "../announcements/files.ts";
import { DAY_MS, HOUR_MS } from "../base/instant.ts";
import { pruneHistory } from "../db/runs/history.ts";
import type { Courier } from "./courier.ts";

const HISTORY_MS = 90 * DAY_MS;
const RUNS_PER_PRUNE = 10_000;
const AGAIN = "again";

/**
 * Does one invocation's share of a job: at most `UPKEEP_QUERIES` requests to Postgres, and what the
 * courier allows to Discord. It returns a cursor to be called again with, or undefined when it is done.
 */
type Job = (courier: Courier, cursor: string | undefined) => Promise<string | undefined>;

export const UPKEEP_QUERIES = 8;

async function forgetOldRuns(courier: Courier): Promise<string | undefined> {
  const deleted = await pruneHistory(courier.services.db, courier.now() - HISTORY_MS, RUNS_PER_PRUNE);
  return deleted === RUNS_PER_PRUNE ? AGAIN : undefined;
}

async function dropUnusedFiles(courier: Courier): Promise<string | undefined> {
  const now = courier.now();
  // A newer file may be about to be used by the request that stored it.
  const deleted = await sweepFiles({ ...courier.services, now }, { storedBefore: now - HOUR_MS / 2 });
  return deleted === FILES_PER_SWEEP ? AGAIN : undefined;
}

/** Run in this order once an hour, while the hourly check has Postgres awake anyway. */
export const UPKEEP: readonly Job[] = [forgetOldRuns, dropUnusedFiles];
