// The page is in English, but writes dates and clocks as the reader's own kind of English does.

import { DAY_MS, type Instant } from "../../base/instant.ts";
import { memo } from "../../base/memo.ts";
import type { Day } from "../../time/clock/calendar.ts";
import { toInstant, toWallClock } from "../../time/clock/wall-clock.ts";

export const LOCALE = navigator.language.startsWith("en") ? navigator.language : "en-GB";
export const MY_ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone;
/** Sunday is 0. */
export const FIRST_WEEKDAY = /-(US|CA|BR|MX|JP|IN|PH)$/.test(navigator.language) ? 0 : 1;

const NEAR_MS = 150 * DAY_MS;

/** A reading of the wall clock, counted as if it were UTC. */
export type Wall = number;

export function wallOf(at: Instant, zone: string): Wall {
  const { day, timeMs } = toWallClock(at, zone);
  return day * DAY_MS + timeMs;
}

export function instantOf(wall: Wall, zone: string): Instant {
  const day = Math.floor(wall / DAY_MS);
  return toInstant({ day, timeMs: wall - day * DAY_MS }, zone);
}

/** 2027-01-14T09:00, as date and time inputs have it. */
export function wallText(wall: Wall): string {
  return new Date(wall).toISOString().slice(0, 16);
}

export function readWall(text: string): Wall {
  return Date.parse(`${text}Z`);
}

export function today(zone: string): Day {
  return toWallClock(Date.now(), zone).day;
}

function format(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  return new Intl.DateTimeFormat(LOCALE, { ...options, timeZone: "UTC" });
}

const CLOCK = format({ timeStyle: "short" });
const SHORT_DAY = format({ weekday: "short", day: "numeric", month: "short" });
const DAY_AND_YEAR = format({ weekday: "short", day: "numeric", month: "short", year: "numeric" });
const LONG_DAY = format({ weekday: "long", day: "numeric", month: "long" });
const MONTH = format({ month: "long", year: "numeric" });
const SPAN = format({ day: "numeric", month: "short" });
const SPAN_AND_YEAR = format({ day: "numeric", month: "short", year: "numeric" });
const WEEKDAY = format({ weekday: "short" });

/** "09:00", or "9am" where clocks have twelve hours. */
export const shortClock = (wall: Wall): string =>
  CLOCK.format(wall).replace(/(?::00)?\s([ap])\.?m\.?$/i, (_, half: string) => `${half.toLowerCase()}m`);
export const longDay = memo(100, (day: Day) => LONG_DAY.format(day * DAY_MS));
export const monthTitle = (day: Day): string => MONTH.format(day * DAY_MS);
export const weekdayTitle = (day: Day): string => WEEKDAY.format(day * DAY_MS);

export function spanTitle(from: Day, to: Day): string {
  const ends = [from * DAY_MS, to * DAY_MS] as const;
  return isNear(ends[0]) ? ends.map((at) => SPAN.format(at)).join(" – ") : SPAN_AND_YEAR.formatRange(...ends);
}

/** So near that its year goes without saying. */
function isNear(at: Instant): boolean {
  return Math.abs(at - Date.now()) < NEAR_MS;
}

/** "Thu 14 Jan", with the year if it is far off. */
export function dayText(at: Instant, zone: string): string {
  return (isNear(at) ? SHORT_DAY : DAY_AND_YEAR).format(wallOf(at, zone));
}

/** "Thu 14 Jan at 09:00". */
export function moment(at: Instant | string, zone: string): string {
  const instant = new Date(at).getTime();
  return `${dayText(instant, zone)} at ${shortClock(wallOf(instant, zone))}`;
}

export function zoneName(zone: string): string {
  return zone.replaceAll("_", " ");
}
