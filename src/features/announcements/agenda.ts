import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { nextRun } from "../../time/next-run.ts";
import { startOfDay, toInstant, toWallClock } from "../../time/wall-clock.ts";
import { postsLeft } from "../templates/pool.ts";
import { isReadable, listVisible } from "./find.ts";

const DAYS = 7;
/** Runs are counted this far, so that a repeat every minute costs no more than one every few hours. */
export const COUNTED_RUNS = 4;

export interface AgendaEntry {
  announcement: Announcement;
  /** Its first runs of the day. */
  runs: Instant[];
}

export interface AgendaDay {
  startsAt: Instant;
  entries: AgendaEntry[];
}

/** Seven days, `week` weeks from now, by the calendar of `zone`. They touch eight dates, since today has begun. */
export async function readAgenda(
  context: Context,
  zone: string,
  week = 0,
): Promise<{ days: AgendaDay[]; hidden: number }> {
  const { policy, now } = context;
  const { items, hidden } = await listVisible(context, { statuses: ["active"] }, { limit: policy.maxActive });
  const { day, timeMs } = toWallClock(now, zone);
  const today = { day: day + week * DAYS, timeMs };
  const start = week === 0 ? now : toInstant(today, zone) + 1;
  const horizon = toInstant({ ...today, day: today.day + DAYS }, zone);
  const midnight = (offset: number): Instant => startOfDay(today.day + offset, zone);
  const upcoming = items
    .filter((item) => (item.nextRunAt ?? horizon + 1) <= horizon && isReadable(item))
    .map((announcement) => ({ announcement, lastAt: lastRunBy(announcement, horizon) }));

  const days = Array.from({ length: DAYS + 1 }, (_, offset) => {
    const [startsAt, endsAt] = [midnight(offset), midnight(offset + 1) - 1];
    const entries = upcoming
      .map(({ announcement, lastAt }) => ({
        announcement,
        runs: runsBetween(announcement, Math.max(startsAt, start), Math.min(endsAt, lastAt), COUNTED_RUNS),
      }))
      .filter(({ runs }) => runs.length > 0);
    return { startsAt, entries: entries.sort((a, b) => Math.min(...a.runs) - Math.min(...b.runs)) };
  });
  return { days, hidden };
}

function lastRunBy(announcement: Announcement, horizon: Instant): Instant {
  const left = postsLeft(announcement);
  return left === Number.POSITIVE_INFINITY
    ? horizon
    : (runsBetween(announcement, 0, horizon, left).at(-1) ?? 0);
}

/** Both ends count. Runs before the announcement's next are left out, since they have been skipped. */
export function runsBetween(
  { schedule, nextRunAt }: Announcement,
  from: Instant,
  to: Instant,
  limit: number,
): Instant[] {
  const runs: Instant[] = [];
  if (nextRunAt === null || nextRunAt > to || from > to) return runs;
  let run = nextRunAt >= from ? nextRunAt : nextRun(schedule, from - 1);
  while (run !== undefined && run <= to && runs.length < limit) {
    runs.push(run);
    run = nextRun(schedule, run);
  }
  return runs;
}
