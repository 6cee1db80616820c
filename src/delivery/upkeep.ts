import type { UpkeepJob } from "../access/context.ts";
import { DAY_MS, HOUR_MS } from "../base/instant.ts";
import { pruneHistory } from "../db/runs/history.ts";
import { dropAbandonedDrafts } from "../features/drafts/drafts.ts";
import { followEvents } from "../features/events/follow.ts";
import { forgetRemovedGuilds } from "../features/servers/erase.ts";
import { FILES_PER_SWEEP, sweepFiles } from "../features/servers/files.ts";
import { dropDeletedTemplates } from "../features/templates/templates.ts";

const HISTORY_MS = 90 * DAY_MS;
const RUNS_PER_PRUNE = 10_000;
const AGAIN = "again";

const forgetOldRuns: UpkeepJob = async ({ db, now }) => {
  const deleted = await pruneHistory(db, now - HISTORY_MS, RUNS_PER_PRUNE);
  return deleted === RUNS_PER_PRUNE ? AGAIN : undefined;
};

const dropUnusedFiles: UpkeepJob = async (services) => {
  // A newer file may be about to be used by the request that stored it.
  const deleted = await sweepFiles(services, { storedBefore: services.now - HOUR_MS / 2 });
  return deleted === FILES_PER_SWEEP ? AGAIN : undefined;
};

/** Run once an hour, while the hourly check has Postgres awake anyway. Files go last, after what held them. */
export const UPKEEP: readonly UpkeepJob[] = [
  followEvents,
  forgetRemovedGuilds,
  forgetOldRuns,
  dropAbandonedDrafts,
  dropDeletedTemplates,
  dropUnusedFiles,
];
