import { log } from "../base/log.ts";
import type { Batch, BatchResults } from "../db/batches.ts";
import type { ClaimedRun } from "../db/runs/claim.ts";
import type { RunResult } from "../db/runs/record.ts";
import { attemptNotice, attemptStep } from "./attempt-chore.ts";
import { attemptRun } from "./attempt-run.ts";
import type { Courier } from "./courier.ts";

/** A Worker may have six connections waiting for an answer. */
const LANES = 6;

/** Tries each piece of work once. */
export async function sendBatch(courier: Courier, batch: Batch): Promise<Omit<BatchResults, "token">> {
  const results: Omit<BatchResults, "token"> = { runs: [], steps: [], notices: [] };
  const jobs = [
    ...byChannel(batch.runs).map((runs) => async () => {
      results.runs.push(...(await postInOrder(courier, runs)));
    }),
    ...byChannel(batch.steps).map((steps) => async () => {
      for (const step of steps) results.steps.push(await attemptStep(courier, step));
    }),
    ...byChannel(batch.notices).map((notices) => async () => {
      for (const notice of notices) results.notices.push(await attemptNotice(courier, notice));
    }),
  ].values();

  // The lanes share one iterator, so each takes the next job when it comes free.
  const lane = async (): Promise<void> => {
    for (const job of jobs) await job();
  };
  await Promise.all(Array.from({ length: LANES }, lane));
  return results;
}

/** Once a run has not been posted, those behind it in its channel go back untried. */
async function postInOrder(courier: Courier, runs: readonly ClaimedRun[]): Promise<RunResult[]> {
  const results: RunResult[] = [];
  for (const run of runs) {
    if (results.some(holdsUpChannel)) {
      results.push({ id: run.id, status: "pending", at: courier.now(), unsureSince: run.unsureSince });
      continue;
    }
    const takenIds = [...run.takenIds, ...results.flatMap(({ post }) => post?.messageId ?? [])];
    const result = await attemptRun(courier, { ...run, takenIds });
    results.push(result);
    if (result.status === "pending" && !result.trouble) continue;
    const { id, announcementId: announcement, guildId: guild, dueAt } = run;
    log("run", {
      id,
      announcement,
      guild,
      status: result.status,
      reason: result.reason,
      late_ms: courier.now() - dueAt,
    });
  }
  return results;
}

/**
 * An ending is final only once recorded. After a crash the run is tried again, and could then land behind a
 * later post, or take that post for its own. One with no target or no readable message can do neither.
 */
function holdsUpChannel({ status, pause }: RunResult): boolean {
  return status !== "sent" && !pause;
}

function byChannel<T extends { channelId: string }>(items: readonly T[]): T[][] {
  return [...Map.groupBy(items, (item) => item.channelId).values()];
}
