import { log } from "../base/log.ts";
import type { Batch, BatchResults } from "../db/batches.ts";
import type { FollowUpResult } from "../db/follow-ups.ts";
import type { ClaimedRun } from "../db/runs/claim.ts";
import type { RunResult } from "../db/runs/record.ts";
import { attemptNotice, attemptStep } from "./attempt-follow-up.ts";
import { attemptRun } from "./attempt-run.ts";
import type { ClaimContext } from "./outlet.ts";

/** One channel's share of a batch. It tries each piece once, one after another. */
export interface Job {
  lane: string;
  guildId: string | undefined;
  run(): Promise<Partial<Omit<BatchResults, "token">>>;
}

/** In the order of the batch, in which servers take turns. A slow step or notice holds up no post. */
export function jobsOf(context: ClaimContext, { runs, steps, notices }: Batch): Job[] {
  return [
    ...byChannel("runs", runs, async (own) => ({ runs: await postInOrder(context, own) })),
    ...byChannel("steps", steps, async (own) => ({
      steps: await inTurn(own, (step) => attemptStep(context, step)),
    })),
    ...byChannel("notices", notices, async (own) => ({
      notices: await inTurn(own, (notice) => attemptNotice(context, notice)),
    })),
  ];
}

/** Once a run has not been posted, those behind it in its channel go back untried. */
async function postInOrder(context: ClaimContext, runs: readonly ClaimedRun[]): Promise<RunResult[]> {
  const results: RunResult[] = [];
  for (const run of runs) {
    if (results.some(holdsUpChannel)) {
      results.push({ id: run.id, status: "pending", at: context.now(), unsureSince: run.unsureSince });
      continue;
    }
    const takenIds = [...run.takenIds, ...results.flatMap(({ post }) => post?.messageId ?? [])];
    const result = await attemptRun(context, { ...run, takenIds });
    results.push(result);
    if (result.status === "pending" && !result.trouble) continue;
    const { id, announcementId: announcement, guildId: guild, dueAt } = run;
    log("run", {
      id,
      announcement,
      guild,
      status: result.status,
      reason: result.reason,
      late_ms: context.now() - dueAt,
    });
  }
  return results;
}

/**
 * A failure is final only once it is recorded. After a crash the run is tried again, and could then land behind a
 * later post, or take that post for its own. One with no target or no readable message can do neither.
 */
function holdsUpChannel({ status, pause }: RunResult): boolean {
  return status !== "sent" && !pause;
}

async function inTurn<T>(
  followUps: readonly T[],
  attempt: (followUp: T) => Promise<FollowUpResult>,
): Promise<FollowUpResult[]> {
  const results: FollowUpResult[] = [];
  for (const followUp of followUps) results.push(await attempt(followUp));
  return results;
}

function byChannel<T extends { channelId: string; guildId: string }>(
  kind: string,
  items: readonly T[],
  work: (own: T[]) => ReturnType<Job["run"]>,
): Job[] {
  return [...Map.groupBy(items, (item) => `${kind} ${item.channelId}`)].map(([lane, own]) => ({
    lane,
    guildId: own[0]?.guildId,
    run: () => work(own),
  }));
}
