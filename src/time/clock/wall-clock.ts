import { DAY_MS, type Instant, SECOND_MS } from "../../base/instant.ts";
import { memo } from "../../base/memo.ts";
import {
  clockText,
  type Day,
  isoDate,
  longDate,
  modulo,
  monthName,
  partsOf,
  weekdayName,
  weekdayOf,
} from "./calendar.ts";
import { offsetMs } from "./offset.ts";

/** What a calendar and a clock on the wall show. `timeMs` counts from midnight, and may be a whole day. */
export interface WallClock {
  day: Day;
  timeMs: number;
}

/** A time that a clock change skips moves forward by the gap. One that happens twice is its first pass. */
export function toInstant(wall: WallClock, zone: string): Instant {
  const asUtc = wall.day * DAY_MS + wall.timeMs;
  return passes(wall, zone)[0] ?? asUtc - offsetMs(asUtc - DAY_MS, zone);
}

export function toWallClock(at: Instant, zone: string): WallClock {
  const asUtc = at + offsetMs(at, zone);
  return { day: Math.floor(asUtc / DAY_MS), timeMs: modulo(asUtc, DAY_MS) };
}

/** Each instant at which the clocks show this: one as a rule, but none or two at a clock change. */
export function passes(wall: WallClock, zone: string): Instant[] {
  const asUtc = wall.day * DAY_MS + wall.timeMs;
  const beforeMs = offsetMs(asUtc - DAY_MS, zone);
  const afterMs = offsetMs(asUtc + DAY_MS, zone);
  if (beforeMs === afterMs) return [asUtc - beforeMs];
  return [asUtc - beforeMs, asUtc - afterMs].filter((at) => at + offsetMs(at, zone) === asUtc);
}

/** The time that a clock change skipped, if this is the instant that it moves forward to. */
export function skippedFor(at: Instant, zone: string): WallClock | undefined {
  const asUtc = at + offsetMs(at - DAY_MS, zone);
  const wall = { day: Math.floor(asUtc / DAY_MS), timeMs: modulo(asUtc, DAY_MS) };
  return passes(wall, zone).length === 0 ? wall : undefined;
}

/** Whether no clock change is on or next to this day, so that its times are plain sums. */
export function isSteady(day: Day, zone: string): boolean {
  return offsetMs((day - 1) * DAY_MS, zone) === offsetMs((day + 2) * DAY_MS, zone);
}

const BLOCK_DAYS = 128;
const unsteadyDaysOf = memo(100, (zone: string) =>
  memo(100, (block: number) =>
    Array.from({ length: BLOCK_DAYS }, (_, index) => block * BLOCK_DAYS + index).filter(
      (day) => !isSteady(day, zone),
    ),
  ),
);

/** The first day from `day` on that is not steady, or `limit` if that comes first. */
export function nextUnsteadyDay(day: Day, limit: Day, zone: string): Day {
  for (let block = Math.floor(day / BLOCK_DAYS); day < limit && block * BLOCK_DAYS < limit; block++) {
    const found = unsteadyDaysOf(zone)(block).find((each) => each >= day);
    if (found !== undefined) return Math.min(found, limit);
  }
  return limit;
}

export function startOfDay(day: Day, zone: string): Instant {
  return toInstant({ day, timeMs: 0 }, zone);
}

export function lastSecondOf(day: Day, zone: string): Instant {
  return startOfDay(day + 1, zone) - SECOND_MS;
}

export function roundUpToSecond(at: Instant): Instant {
  return Math.ceil(at / SECOND_MS) * SECOND_MS;
}

/** What to tell someone who chose a time that a clock change skips or repeats. */
export function clockChangeWarning(wall: WallClock, zone: string): string | undefined {
  const count = passes(wall, zone).length;
  if (count === 1) return undefined;
  const [time, date] = [clockText(wall.timeMs), longDate(wall.day)];
  if (count > 1) return `${time} happens twice on ${date}, as the clocks go back. The first is used.`;
  const moved = clockText(toWallClock(toInstant(wall, zone), zone).timeMs);
  return `${time} is skipped on ${date}, as the clocks go forward. ${moved} is used that day.`;
}

/** "Thu 14 Jan 2027, 09:00". */
export function formatLocal(at: Instant, zone: string): string {
  const { year, month, date } = partsOf(toWallClock(at, zone).day);
  const { weekday, time } = localParts(at, zone);
  return `${weekday.slice(0, 3)} ${date} ${monthName(month).slice(0, 3)} ${year}, ${time}`;
}

export function localParts(at: Instant, zone: string): { date: string; time: string; weekday: string } {
  const { day, timeMs } = toWallClock(at, zone);
  return { date: isoDate(day), time: clockText(timeMs).slice(0, 5), weekday: weekdayName(weekdayOf(day)) };
}
