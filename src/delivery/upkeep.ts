import type { UpkeepJob } from "../access/context.ts";
import { DAY_MS, HOUR_MS, type Instant, SECOND_MS } from "../base/instant.ts";
import { logError } from "../base/log.ts";
import { pruneHistory } from "../db/runs/history.ts";
import { dropExpiredSessions } from "../features/credentials/sessions.ts";
import { markOldTokens } from "../features/credentials/tokens.ts";
import { dropAbandonedDrafts } from "../features/drafts/drafts.ts";
import { followEvents } from "../features/events/follow.ts";
import { FILES_PER_SWEEP, sweepFiles } from "../features/files/files.ts";
import { forgetRemovedGuilds } from "../features/settings/erase.ts";
import { dropDeletedTemplates } from "../features/templates/templates.ts";
import { dropOldQuestions } from "../interactions/kept-questions.ts";
import type { ClaimContext } from "./outlet.ts";
import { restamp, type Stamps } from "./stamps.ts";

/** Short of an hour, so that a tick that comes a moment early still counts. */
const EVERY_MS = HOUR_MS - 30 * SECOND_MS;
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
const JOBS = Object.entries<UpkeepJob>({
  followEvents,
  forgetRemovedGuilds,
  forgetOldRuns,
  dropAbandonedDrafts,
  dropOldQuestions,
  dropDeletedTemplates,
  dropExpiredSessions,
  markOldTokens,
  dropUnusedFiles,
});

export interface UpkeepState {
  upkeepStartedAt: Instant;
  /** Where it has got to, while it is under way. */
  upkeep: { job: number; cursor?: string | undefined } | null;
  /** How many hours in a row each job has failed. */
  upkeepFailures: Record<string, number>;
}

/** True if the hour is up. */
export function beginUpkeep(state: UpkeepState, now: Instant): boolean {
  if (now - state.upkeepStartedAt < EVERY_MS) return false;
  state.upkeepStartedAt = now;
  state.upkeep ??= { job: 0 };
  return true;
}

/** Does the next share of it. A job that fails is left for the next hour, and the others go on. */
export async function keepUp(
  { services, discord, now }: ClaimContext,
  state: UpkeepState & Stamps,
): Promise<void> {
  const { job = 0, cursor: from } = state.upkeep ?? {};
  const [name = "", work] = JOBS[job] ?? [];
  let cursor: string | undefined;
  try {
    const changed = (guildIds: string[]): void => restamp(state, guildIds);
    cursor = await work?.({ ...services, discord, now: now(), changed }, from);
    delete state.upkeepFailures[name];
  } catch (error) {
    logError("upkeep_failed", error, { job: name });
    state.upkeepFailures[name] = (state.upkeepFailures[name] ?? 0) + 1;
  }
  const next = cursor === undefined ? { job: job + 1 } : { job, cursor };
  state.upkeep = next.job < JOBS.length ? next : null;
}
