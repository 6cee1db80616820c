// Days that are told from today: "tomorrow", "next friday", "the first saturday of february", "next week".

import { code } from "../../../base/text.ts";
import {
  type Day,
  dayOf,
  longDate,
  MONDAY,
  partsOf,
  SUNDAY,
  startOfWeek,
  weekdayName,
  weekdayOf,
  weekdayOnOrAfter,
} from "../../clock/calendar.ts";
import { dayInMonth } from "../../schedule/calendar-pattern.ts";
import type { MonthDay } from "../../schedule/schedule.ts";
import { chooseDay, DOTTED, noSuchDate, oldDay, takeDate, YEAR } from "./date.ts";
import { type Phrase, words } from "./phrase.ts";
import { MONTH, monthNumber, NTH, placeNumber, TH, WEEKDAY, WORKDAY, weekdayNumber } from "./vocabulary.ts";

export interface TypedDay {
  day: Day;
  /** The day to use when the time has gone by on `day`: "friday 9am", typed on a Friday afternoon. */
  fallback?: Day;
  /** Given as "today" or "tomorrow". */
  isRelative?: boolean;
}

const RELATIVE = words`(yesterday)|(today)|(day after )?tomorrow`;
const NAMED_WEEKDAY = words`(?:(this coming|(?:this|next)(?: week)?|coming)(?: on| the)? )?(${WEEKDAY})(?: (?:of (?:the )?)?((?:this|next) week))?`;
const WHICH_MONTH = `(?:the )?(?:(?:(this|next) )?month|(${MONTH})(?: (?:of )?(${YEAR}))?)`;
const PLACE_IN_MONTH = words`(end|start|beginning|${NTH})(?: (day|${WEEKDAY}|${WORKDAY}))? (?:of|in) ${WHICH_MONTH}`;
const DATE_IN_MONTH = words`(\d\d?)${TH}? (?:of )?(?:the )?(this|next) month|(this|next) month (?:on )?(?:the )?(\d\d?)${TH}`;
const PLAIN_DATE = new RegExp(`^\\d+${TH} of ${MONTH}\\b`);
const END_OF_YEAR = words`end of (?:the |this )?year`;
/** The other readers would take "2nd tuesday" for Tuesday the 2nd. */
const NTH_WEEKDAY = words`(?<!${MONTH} (?:the )?)(?:[1-5]${TH}(?:-last)?|last) ${WEEKDAY}`;
const DOTTED_DATE = words`${DOTTED}`;
const SPAN = words`(?:in |during )?(?:(?:the )?(this|next) (week|weekend|month|year)|(${MONTH})(?: (?:of )?(${YEAR}))?)`;

/** A weekday that comes this long before the post that it moves may be meant for that post's week. */
const HALF_WEEK = 3;

interface Beside {
  hasClock: boolean;
  /** One post needs a time of day. A start or an end does not. */
  needsClock: boolean;
}

export function takeDay(phrase: Phrase, today: Day, { hasClock, needsClock }: Beside): TypedDay | undefined {
  const place = takePlaceInMonth(phrase, today);
  const [nthWeekday] = phrase.take(NTH_WEEKDAY) ?? [];
  if (nthWeekday)
    throw phrase.refusal(`${code(nthWeekday)} does not say of which month. Add the month, or give the date.`);

  const relative = takeRelativeDay(phrase, today);
  const hasWeekday = phrase.peek(NAMED_WEEKDAY) !== undefined;
  const date =
    place ??
    takeDate(phrase, today, {
      canSettle: hasWeekday || relative !== undefined,
      takesDots: relative === undefined && (hasClock || !needsClock || isDottedDate(phrase, today)),
      takesNumber: hasClock,
    });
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

/** Where no other time of day is given, "19.10" is that, unless it reads well as a date that lacks one. */
function isDottedDate(phrase: Phrase, today: Day): boolean {
  const [typed, date = "", month = ""] = phrase.peek(DOTTED_DATE) ?? [];
  if (!typed || !/^(?:[01]?\d|2[0-3])\.\d\d$/.test(typed)) return true;
  const [, , weekday] = phrase.peek(NAMED_WEEKDAY) ?? [];
  const day = dayOf(partsOf(today).year, Number(month), Number(date));
  const isThatWeekday = weekday && day === weekdayOnOrAfter(today, weekdayNumber(weekday));
  const hasOtherDate = phrase.peek(new RegExp(`${MONTH}|\\d${TH}|\\d[-/]\\d|\\.\\d+\\.|\\bin \\d`));
  if (isThatWeekday || !(weekday || hasOtherDate)) {
    phrase.scene.choices.confirm(`${code(typed)} could be a date or a time of day.`, phrase.scene.field);
  }
  return false;
}

function takeRelativeDay(phrase: Phrase, today: Day): Day | undefined {
  const [match, isYesterday, isToday, isDayAfter] = phrase.take(RELATIVE) ?? [];
  if (!match) return undefined;
  if (isYesterday) return today - 1;
  return isToday ? today : today + (isDayAfter ? 2 : 1);
}

/** "End of March", "the 15th of next month", "last friday of the month". */
function takePlaceInMonth(phrase: Phrase, today: Day): Day | undefined {
  const now = partsOf(today);
  if (phrase.take(END_OF_YEAR)) return dayOf(now.year, 12, 31);
  const dated = phrase.take(DATE_IN_MONTH);
  const [peeked = ""] = phrase.peek(PLACE_IN_MONTH) ?? [];
  const match = dated
    ? [dated[0], dated[1] ?? dated[4], undefined, dated[2] ?? dated[3]]
    : !PLAIN_DATE.test(peeked) && phrase.take(PLACE_IN_MONTH);
  if (!match) return undefined;

  const [typed = "", nth = "", noun = "day", which, name, year] = match;
  const number = { end: -1, start: 1, beginning: 1 }[nth] ?? placeNumber(nth);
  const place: MonthDay =
    noun === "day"
      ? { date: number }
      : noun.match(WORKDAY)
        ? { workday: number }
        : { nth: number, weekday: weekdayNumber(noun) };
  const inMonth = (month: number): Day | undefined => {
    const [first, next] = [month, month + 1].map((each) => dayOf(Number(year ?? now.year), each, 1));
    const day =
      first && next && number !== 0 && number <= next - first
        ? dayInMonth(place, first, next - 1)
        : undefined;
    return day && next && day < next ? day : undefined;
  };
  const month = name ? monthNumber(name) : now.month + (which === "next" ? 1 : 0);
  const day = inMonth(month);
  const isSpent = !year && !which && (day ?? dayOf(now.year, month + 1, 0)) < today;
  const found = isSpent ? inMonth(month + (name ? 12 : 1)) : day;
  if (found === undefined) throw noSuchDate(typed, phrase);
  return found;
}

function weekdayAhead(name: string, which: string | undefined, today: Day, phrase: Phrase): TypedDay {
  const weekday = weekdayNumber(name);
  const coming = weekdayOnOrAfter(today, weekday);
  if (which === "this") return { day: coming };
  if (!which || which.endsWith("coming")) {
    const was = which ? undefined : oldDay(phrase);
    const isFar = was !== undefined && was - coming > HALF_WEEK;
    const day = isFar
      ? chooseDay(name, [coming, weekdayOnOrAfter(startOfWeek(was), weekday)], phrase)
      : coming;
    return { day, fallback: day + 7 };
  }
  // People differ on whether a week begins on Sunday, and on whether "next" skips the rest of this one.
  const ahead = which === "this week" ? 0 : 7;
  const readings = [MONDAY, SUNDAY].map((first) =>
    weekdayOnOrAfter(startOfWeek(today, first) + ahead, weekday),
  );
  if (which === "next") readings.push(weekdayOnOrAfter(today + 1, weekday));
  const typed = which === "next" ? `next ${name}` : `${name} ${which}`;
  return { day: chooseDay(typed, readings, phrase, which === "this week") };
}

/** "Next week", "this month", "February". What is past of it is left out. A weekend or a year has no `days`. */
export function takeSpan(
  phrase: Phrase,
  today: Day,
): { typed: string; days?: [first: Day, last: Day] } | undefined {
  const [typed, which, unit, name, year] = phrase.take(SPAN) ?? [];
  if (!typed) return undefined;
  const ahead = which === "next" ? 1 : 0;
  if (unit === "week") {
    const monday = startOfWeek(today) + 7 * ahead;
    // On a Sunday, the week that begins tomorrow is "next week" to some and "this week" to others.
    const first = chooseDay(typed, weekdayOf(today) === SUNDAY ? [monday, monday + 7] : [monday], phrase);
    return { typed, days: [Math.max(first, today), first + 6] };
  }
  if (unit && unit !== "month") return { typed };
  const now = partsOf(today);
  const month = name ? monthNumber(name) : now.month + ahead;
  const inYear = Number(year ?? (month < now.month ? now.year + 1 : now.year));
  const [first, last] = [dayOf(inYear, month, 1), dayOf(inYear, month + 1, 0)];
  return { typed, days: [last < today ? first : Math.max(first, today), last] };
}
