import { code, listed } from "../../base/text.ts";
import {
  type Day,
  dayOf,
  isoDate,
  isRealDate,
  LEAP_YEAR,
  longDate,
  MONDAY,
  partsOf,
  SUNDAY,
  startOfWeek,
  weekdayName,
  weekdayOf,
  weekdayOnOrAfter,
} from "../calendar.ts";
import { MAX_YEARS_AHEAD } from "../schedule.ts";
import { type Phrase, words } from "./phrase.ts";
import { MONTH, monthNumber, TH, WEEKDAY, weekdayNumber } from "./vocabulary.ts";

export interface TypedDay {
  day: Day;
  /** The day to use when the time has gone by on `day`: "friday 9am", typed on a Friday afternoon. */
  fallback?: Day;
  /** Given as "today" or "tomorrow". */
  isRelative?: boolean;
}

/** With no year or month, the next such date is meant. */
interface DateParts {
  year?: number | undefined;
  month?: number | undefined;
  date: number;
}

const YEAR = String.raw`(?:19[7-9]\d|2[01]\d\d|[3-9]\d{3})`;
const RELATIVE = words`(yesterday)|(today)|(day after )?tomorrow`;
const NAMED_WEEKDAY = words`(?:(this coming|this|coming|next week|next)(?: on)? )?(${WEEKDAY})(?: (?:of )?(next week))?`;
const YEAR_FIRST = words`(\d{4})([-/.])(\d\d?|${MONTH})\2(\d\d?)|(\d{4}) (${MONTH}) (\d\d?)${TH}?`;
const DATE_FIRST = words`(\d\d?)(?:${TH}|\.)?(?: of |[ /-]|)(${MONTH})(?:(?: , |[ /-]|)(${YEAR})|[/-](\d\d))?`;
const MONTH_FIRST = words`(${MONTH})(?: the |[ /-]|)(\d\d?)${TH}?(?:(?: , |[ /-])(${YEAR}))?`;
const NUMERIC = words`(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)|(\d\d?)(/)(\d\d?)`;
const DOTTED = words`(\d\d?)\.(0?[1-9]|1[0-2])\.?`;
const DATE_ALONE = words`(\d\d?)${TH}`;
const END_OF = words`end of (?:(?:the |this )?(?:month|(year))|(${MONTH})(?: (${YEAR}))?)`;
/** The readers below would take "2nd tuesday" for Tuesday the 2nd. */
const NTH_WEEKDAY = words`(?<!${MONTH} (?:the )?)(?:[1-5]${TH}|last) ${WEEKDAY}`;
const RECENT_DAYS = 60;

export function takeDay(phrase: Phrase, today: Day): TypedDay | undefined {
  const [nthWeekday] = phrase.take(NTH_WEEKDAY) ?? [];
  if (nthWeekday) {
    throw phrase.refusal(
      `${code(nthWeekday)} works only in a repeat. Type the date itself, as in \`${isoDate(today)}\`.`,
    );
  }
  const relative = takeRelativeDay(phrase, today);
  const date = takeLastDay(phrase, today) ?? takeDate(phrase, today, relative !== undefined);
  if (relative !== undefined && date !== undefined && relative !== date) {
    throw phrase.refusal(`That names two days, ${longDate(relative)} and ${longDate(date)}. Keep one.`);
  }
  const day = date ?? relative;
  const [, before, name, after] = phrase.take(NAMED_WEEKDAY) ?? [];
  if (day === undefined) return name ? weekdayAhead(name, after ?? before, today, phrase) : undefined;
  if (name && weekdayNumber(name) !== weekdayOf(day)) {
    const [actual, typed] = [weekdayOf(day), weekdayNumber(name)].map(weekdayName);
    throw phrase.refusal(
      `${longDate(day)} is a ${actual}, not a ${typed}. Correct one, or leave the weekday out.`,
    );
  }
  return { day, isRelative: date === undefined };
}

function takeRelativeDay(phrase: Phrase, today: Day): Day | undefined {
  const [match, isYesterday, isToday, isDayAfter] = phrase.take(RELATIVE) ?? [];
  if (!match) return undefined;
  if (isYesterday) return today - 1;
  return isToday ? today : today + (isDayAfter ? 2 : 1);
}

/** "End of the month", "end of March", "end of the year". */
function takeLastDay(phrase: Phrase, today: Day): Day | undefined {
  const [match, isYear, name = isYear && "december", typedYear] = phrase.take(END_OF) ?? [];
  if (!match) return undefined;
  const now = partsOf(today);
  const month = name ? monthNumber(name) : now.month;
  const year = Number(typedYear ?? (month < now.month ? now.year + 1 : now.year));
  return dayOf(year, month + 1, 1) - 1;
}

function weekdayAhead(name: string, which: string | undefined, today: Day, phrase: Phrase): TypedDay {
  const weekday = weekdayNumber(name);
  const coming = weekdayOnOrAfter(today, weekday);
  if (which === "this") return { day: coming };
  if (!which?.startsWith("next")) return { day: coming, fallback: coming + 7 };
  // People differ on whether a week begins on Sunday, and on whether "next" skips the rest of this one.
  const readings = [MONDAY, SUNDAY].map((first) => weekdayOnOrAfter(startOfWeek(today, first) + 7, weekday));
  if (which === "next") readings.push(weekdayOnOrAfter(today + 1, weekday));
  return { day: onlyReading(`${which} ${name}`, readings, phrase) };
}

function takeDate(phrase: Phrase, today: Day, hasDay: boolean): Day | undefined {
  const resolve = (typed: string, readings: DateParts[]): Day => resolveDate(typed, readings, today, phrase);
  let match = phrase.take(YEAR_FIRST);
  if (match) {
    const [typed = "", year = match[5], , month = match[6], date = match[7]] = match;
    return resolve(typed, [dateParts(year, month, date)]);
  }
  match = phrase.take(DATE_FIRST);
  if (match) {
    const [typed = "", date, month, year = match[4]] = match;
    return resolve(typed, [dateParts(year, month, date)]);
  }
  match = phrase.take(MONTH_FIRST);
  if (match) {
    const [typed = "", month, date, year] = match;
    return resolve(typed, [dateParts(year, month, date)]);
  }
  match = phrase.take(NUMERIC);
  if (match) {
    const [typed = "", first = match[5], separator, second = match[7], last] = match;
    const readings = [dateParts(last, second, first)];
    if (separator === ".") return resolve(typed, readings);
    readings.push(dateParts(last, first, second));
    // 27/04/30 may begin with its year, if that is a year that can be scheduled.
    const yearsAhead = 2000 + Number(first) - partsOf(today).year;
    if (last?.length === 2 && yearsAhead >= 0 && yearsAhead <= MAX_YEARS_AHEAD) {
      readings.push(dateParts(first, second, last));
    }
    return resolve(typed, readings);
  }
  // Beside another day, "10.05" is a time.
  match = hasDay ? undefined : phrase.take(DOTTED);
  if (match) return resolve(match[0] ?? "", [dateParts(undefined, match[2], match[1])]);
  match = phrase.take(DATE_ALONE);
  return match && resolve(match[0] ?? "", [{ date: Number(match[1]) }]);
}

function dateParts(year: string | undefined, month = "", date = ""): DateParts {
  return {
    year: year === undefined ? undefined : Number(year.length === 2 ? `20${year}` : year),
    month: /\d/.test(month) ? Number(month) : monthNumber(month),
    date: Number(date),
  };
}

function resolveDate(typed: string, readings: DateParts[], today: Day, phrase: Phrase): Day {
  const real = readings.filter(({ year = LEAP_YEAR, month = 1, date }) => isRealDate(year, month, date));
  const [first] = real;
  if (!first) {
    throw phrase.refusal(
      `There is no such date as ${code(typed)}. Type year, month and day, as in \`${isoDate(today)}\`.`,
    );
  }
  const day = onlyReading(
    typed,
    real.map((parts) => nextSuchDate(parts, today)),
    phrase,
  );
  if (
    first.year === undefined &&
    day - today > 365 - RECENT_DAYS &&
    partsOf(day).year > partsOf(today).year
  ) {
    phrase.warnings.push(`${code(typed)} does not come again this year, so it means ${longDate(day)}.`);
  }
  return day;
}

function nextSuchDate({ year, month, date }: DateParts, today: Day): Day {
  if (year !== undefined && month !== undefined) return dayOf(year, month, date);
  const now = partsOf(today);
  for (let each = month ?? now.month; ; each += month ? 12 : 1) {
    const day = dayOf(now.year, each, date);
    if (day >= today && partsOf(day).date === date) return day;
  }
}

function onlyReading(typed: string, readings: Day[], phrase: Phrase): Day {
  const days = [...new Set(readings)].sort((a, b) => a - b);
  const [only, other] = days;
  if (only !== undefined && other === undefined) return only;
  const dates = listed(days.map(longDate), "or");
  const spellings = listed(
    days.map((day) => code(isoDate(day))),
    "or",
  );
  throw phrase.refusal(`${code(typed)} could be ${dates}. Type ${spellings} instead.`);
}
