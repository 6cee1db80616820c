// Dates that are written out, in words or in numbers.

import { code, listed } from "../../../base/text.ts";
import { type Day, dayOf, isRealDate, LEAP_YEAR, longDate, partsOf } from "../../clock/calendar.ts";
import { toWallClock } from "../../clock/wall-clock.ts";
import { MAX_YEARS_AHEAD } from "../../schedule/schedule.ts";
import { type Phrase, words } from "./phrase.ts";
import type { Scene } from "./scene.ts";
import { MONTH, monthNumber, TH, WEEKDAY } from "./vocabulary.ts";

/** With no year or month, the next such date is meant. */
interface DateParts {
  year?: number | undefined;
  month?: number | undefined;
  date: number;
}

export const YEAR = String.raw`(?:19[7-9]\d|2[01]\d\d|[3-9]\d{3})`;
export const DOTTED = String.raw`(\d\d?)\.(0?[1-9]|1[0-2])\.?`;

const YEAR_FIRST = words`(\d{4})([-/.])(\d\d?|${MONTH})\2(\d\d?)|(\d{4}) (${MONTH}) (\d\d?)${TH}?`;
const DATE_FIRST = words`(\d\d?)(?:${TH}|\.)?(?: of |[ /-]|)(${MONTH})(?:(?: , | of (?:the )?|[ /-]|)(${YEAR})(?! ?(?:h|hrs?|hours)\b)|[/-](\d\d))?`;
const MONTH_FIRST = words`(${MONTH})(?: the |[ /-]|)(\d\d?)${TH}?(?:(?: , |[ /-])(${YEAR})(?! ?(?:h|hrs?|hours)\b))?`;
const NUMERIC = words`(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)|(\d\d?)(/)(\d\d?)`;
const DOTTED_DATE = words`${DOTTED}`;
const DOTTED_AFTER_WEEKDAY = words`(?<=${WEEKDAY} )${DOTTED}`;
const DATE_ALONE = words`(\d\d?)${TH}`;
const DATE_AFTER_WEEKDAY = words`(?<=${WEEKDAY} (?:the )?)(\d\d?)`;
const RECENT_DAYS = 60;

interface Beside {
  /** Whether something else in the text can rule a reading out, as the weekday does in "fri 2/5". */
  canSettle: boolean;
  /** Whether "19.10" is a date. */
  takesDots: boolean;
  /** Whether the 15 of "friday 15" is. */
  takesNumber: boolean;
}

export function takeDate(phrase: Phrase, today: Day, beside: Beside): Day | undefined {
  const resolve = (typed: string, ...readings: DateParts[]): Day =>
    resolveDate(typed, readings, today, phrase, beside.canSettle);
  let match = phrase.take(YEAR_FIRST);
  if (match) {
    const [typed = "", year = match[5], , month = match[6], date = match[7]] = match;
    return resolve(typed, dateParts(year, month, date));
  }
  match = phrase.take(DATE_FIRST);
  if (match) {
    const [typed = "", date, month, year = match[4]] = match;
    return resolve(typed, dateParts(year, month, date));
  }
  match = phrase.take(MONTH_FIRST);
  if (match) {
    const [typed = "", month, date, year] = match;
    return resolve(typed, dateParts(year, month, date));
  }
  match = phrase.take(NUMERIC);
  if (match) {
    const [typed = "", first = match[5], separator, second = match[7], last] = match;
    if (separator === ".") return resolve(typed, dateParts(last, second, first));
    const readings = bothOrders(first, second, last, phrase.scene);
    // 27/04/30 may begin with its year, if that is a year that can be scheduled.
    const yearsAhead = 2000 + Number(first) - partsOf(today).year;
    if (
      last?.length === 2 &&
      yearsAhead >= 0 &&
      yearsAhead <= MAX_YEARS_AHEAD &&
      !phrase.scene.language.dayFirst
    ) {
      readings.push(dateParts(first, second, last));
    }
    return resolve(typed, ...readings);
  }
  match = beside.takesDots ? (phrase.take(DOTTED_AFTER_WEEKDAY) ?? phrase.take(DOTTED_DATE)) : undefined;
  if (match) return resolve(match[0] ?? "", dateParts(undefined, match[2], match[1]));
  match = phrase.take(DATE_ALONE) ?? (beside.takesNumber ? phrase.take(DATE_AFTER_WEEKDAY) : undefined);
  if (!match) return undefined;
  const date = Number(match[1]);
  const was = oldDay(phrase);
  const inItsMonth = was === undefined ? [] : [{ ...partsOf(was), date }];
  return resolve(
    match[0] ?? "",
    { date },
    ...inItsMonth.filter((parts) => nextSuchDate(parts, today) >= today),
  );
}

/** The day of the time that the text replaces. */
export function oldDay({ scene: { was, zone } }: Phrase): Day | undefined {
  return was === undefined ? undefined : toWallClock(was, zone).day;
}

/** The real dates that "4/3" could be. A language that puts the day first leaves one. */
export function bothOrders(
  first = "",
  second = "",
  year: string | undefined,
  { language }: Scene,
): DateParts[] {
  const real = [dateParts(year, second, first), dateParts(year, first, second)].filter(isReal);
  return language.dayFirst || Number(first) === Number(second) ? real.slice(0, 1) : real;
}

function dateParts(year: string | undefined, month = "", date = ""): DateParts {
  return {
    year: year === undefined ? undefined : Number(year.length === 2 ? `20${year}` : year),
    month: /\d/.test(month) ? Number(month) : monthNumber(month),
    date: Number(date),
  };
}

function isReal({ year = LEAP_YEAR, month = 1, date }: DateParts): boolean {
  return isRealDate(year, month, date);
}

function resolveDate(
  typed: string,
  readings: DateParts[],
  today: Day,
  phrase: Phrase,
  canSettle: boolean,
): Day {
  const real = readings.filter(isReal);
  if (!real[0]) throw noSuchDate(typed, phrase);
  const days = real.map((parts) => nextSuchDate(parts, today));
  const day = chooseDay(typed, days, phrase, canSettle);
  if (
    real[0].year === undefined &&
    day - today > 365 - RECENT_DAYS &&
    partsOf(day).year > partsOf(today).year
  ) {
    phrase.warnings.push(`${code(typed)} does not come again this year, so it means ${longDate(day)}.`);
  }
  return day;
}

export function noSuchDate(typed: string, phrase: Phrase): Error {
  return phrase.refusal(`There is no such date as ${code(typed)}. Check the day and the month.`);
}

function nextSuchDate({ year, month, date }: DateParts, today: Day): Day {
  if (year !== undefined && month !== undefined) return dayOf(year, month, date);
  const now = partsOf(today);
  for (let each = month ?? now.month; ; each += month ? 12 : 1) {
    const day = dayOf(now.year, each, date);
    if (day >= today && partsOf(day).date === date) return day;
  }
}

export function chooseDay(typed: string, readings: Day[], { scene }: Phrase, canSettle = false): Day {
  const days = [...new Set(readings)].sort((a, b) => a - b);
  const cause = `${code(typed)} could be ${listed(days.map(longDate), "or")}.`;
  return canSettle ? scene.choices.settle(cause, days) : scene.choices.ask(cause, days);
}
