import { Refusal } from "../../src/base/refusal.ts";
import { localParts } from "../../src/time/clock/wall-clock.ts";
import { nextRuns } from "../../src/time/schedule/next-run.ts";
import type { Schedule } from "../../src/time/schedule/schedule.ts";

/** Wednesday 13 January 2027, 13:00 in Berlin. */
export const now = Date.parse("2027-01-13T12:00:00Z");
export const berlin = { zone: "Europe/Berlin", now };

/** The coming runs on the schedule's own clock, as "2027-01-14 09:00, 2027-01-15 09:00". */
export function localRuns(schedule: Schedule, count: number, after = now) {
  return nextRuns(schedule, after, count)
    .map((run) => localParts(run, schedule.zone))
    .map(({ date, time }) => `${date} ${time}`)
    .join(", ");
}

export function refusalOf(read: () => unknown) {
  let result: unknown;
  try {
    result = read();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
  throw new Error(`Expected a refusal, got ${JSON.stringify(result)}`);
}

/** A table of meanings, each with its texts, as rows of a text and its meaning. */
export function rows(meanings: Record<string, string[]>) {
  return Object.entries(meanings).flatMap(([meaning, texts]) => texts.map((text) => [text, meaning]));
}
