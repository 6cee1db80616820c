// Repeats that Bellman will post, but that ask more of Discord or of a free database than they give.
import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS } from "../../base/instant.ts";
import type { PostOptions } from "../../message/post-options.ts";
import { nextRun, nextRuns } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";

/** Discord's limit for one channel. */
const PUBLISHED_AN_HOUR = 10;
/** Enough to meet the busy hour of a repeat that is quiet for the rest of the day. */
const RUNS_LOOKED_AT = 200;
/** Neon stays awake this long after each post. */
const AWAKE_MS = 5 * MINUTE_MS;
/** The Free plan's 100 CU-hours are 400 hours awake, of which the hourly check takes 60. */
const AWAKE_MS_A_MONTH = 340 * HOUR_MS;
const WEEK_MS = 7 * DAY_MS;

export interface Repeat {
  schedule: Schedule;
  options: PostOptions;
  /** How many more times it may post. */
  sendsLeft: number | null;
}

export function tooOftenWarnings(repeat: Repeat, now: Instant): string[] {
  return [
    ...(repeat.options.publish && publishesTooOften(repeat, now)
      ? [
          `Discord publishes about ${PUBLISHED_AN_HOUR} posts an hour from one channel, and this posts more often. All will be posted, but some will not reach the servers that follow it.`,
        ]
      : []),
    ...(keepsDatabaseAwake(repeat, now)
      ? [
          "Posting this often keeps the bot's database awake. On a free plan that uses up its monthly quota, and then nothing is posted until the next month. Every 15 minutes is safe.",
        ]
      : []),
  ];
}

function publishesTooOften({ schedule, sendsLeft }: Repeat, now: Instant): boolean {
  const runs = nextRuns(schedule, now, Math.min(RUNS_LOOKED_AT, sendsLeft ?? Infinity));
  return runs.some((at, index) => (runs[index + PUBLISHED_AN_HOUR] ?? Infinity) - at < HOUR_MS);
}

/** Judged by its first week, unless it ends before it could do harm. */
function keepsDatabaseAwake({ schedule, sendsLeft }: Repeat, now: Instant): boolean {
  const first = nextRun(schedule, now);
  if (first === undefined || nextRun(schedule, first + AWAKE_MS_A_MONTH) === undefined) return false;
  if ((sendsLeft ?? Infinity) * AWAKE_MS < AWAKE_MS_A_MONTH) return false;

  let leftMs = AWAKE_MS_A_MONTH * (WEEK_MS / (30 * DAY_MS));
  // Posts within five minutes of one another count as one, which errs on the quiet side.
  for (
    let at: Instant | undefined = first;
    at !== undefined && at < first + WEEK_MS;
    at = nextRun(schedule, at + AWAKE_MS - 1)
  ) {
    leftMs -= AWAKE_MS;
    if (leftMs < 0) return true;
  }
  return false;
}
