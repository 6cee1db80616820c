import { DAY_MS } from "../../base/instant.ts";
import { listed } from "../../base/text.ts";

/** A calendar date with no zone, as days since 1 January 1970. */
export type Day = number;

/** Weekdays count from Sunday as 0, as in cron. */
export const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
export const SUNDAY = 0;
export const MONDAY = 1;
/** The weekday of day 0. */
const THURSDAY = 4;
export const WORKING_WEEK = [1, 2, 3, 4, 5];
export const WEEKEND = [6, 0];
export const ALL_WEEK = [...WORKING_WEEK, ...WEEKEND];

/** Months count from January as 1. */
export const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];
export const LEAP_YEAR = 2000;
export const COMMON_YEAR = 2001;

/** A month or date past its end carries over, as with `Date.UTC`. */
export function dayOf(year: number, month: number, date: number): Day {
  return Date.UTC(year, month - 1, date) / DAY_MS;
}

export function partsOf(day: Day): { year: number; month: number; date: number } {
  const utc = new Date(day * DAY_MS);
  return { year: utc.getUTCFullYear(), month: utc.getUTCMonth() + 1, date: utc.getUTCDate() };
}

export function daysInMonth(year: number, month: number): number {
  return dayOf(year, month + 1, 1) - dayOf(year, month, 1);
}

export function isRealDate(year: number, month: number, date: number): boolean {
  return month >= 1 && month <= 12 && date >= 1 && date <= daysInMonth(year, month);
}

/** A month after 31 January is the last day of February. */
export function addMonths(day: Day, count: number): Day {
  const { year, month, date } = partsOf(day);
  return dayOf(year, month + count, Math.min(date, daysInMonth(year, month + count)));
}

export function weekdayOf(day: Day): number {
  return modulo(day + THURSDAY, 7);
}

export function weekdayOnOrAfter(day: Day, weekday: number): Day {
  return day + modulo(weekday - weekdayOf(day), 7);
}

export function startOfWeek(day: Day, firstWeekday = MONDAY): Day {
  return weekdayOnOrAfter(day - 6, firstWeekday);
}

/** Unlike `%`, never negative. */
export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

export function weekdayName(weekday: number): string {
  return WEEKDAYS[weekday] ?? "";
}

/** What follows "every": "day", "weekday", "Monday and Friday". */
export function weekdaysText(weekdays: readonly number[]): string {
  const days = ALL_WEEK.filter((day) => weekdays.includes(day));
  if (days.length === ALL_WEEK.length) return "day";
  return days.join() === WORKING_WEEK.join() ? "weekday" : listed(days.map(weekdayName));
}

export function monthName(month: number): string {
  return MONTHS[month - 1] ?? "";
}

export function ordinal(number: number): string {
  const isTeen = number >= 11 && number <= 13;
  return `${number}${(!isTeen && ["th", "st", "nd", "rd"][number % 10]) || "th"}`;
}

/** "2027-01-14". */
export function isoDate(day: Day): string {
  return new Date(day * DAY_MS).toISOString().slice(0, 10);
}

/** "14 January 2027". */
export function longDate(day: Day): string {
  const { year, month, date } = partsOf(day);
  return `${date} ${monthName(month)} ${year}`;
}

/** "09:00", or "09:00:30" where there are seconds. The end of a day is "24:00". */
export function clockText(timeMs: number): string {
  if (timeMs === DAY_MS) return "24:00";
  return new Date(timeMs).toISOString().slice(11, 19).replace(/:00$/, "");
}
