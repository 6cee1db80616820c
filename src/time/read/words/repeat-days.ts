import { code, listed } from "../../../base/text.ts";
import { ALL_WEEK, modulo, monthName, WEEKEND, WORKING_WEEK } from "../../clock/calendar.ts";
import { MAX_FROM_END, type MonthDay, WORKDAYS_IN_EVERY_MONTH } from "../../schedule/schedule.ts";
import { ANY_CLOCK, CLOCK } from "./clock.ts";
import { bothOrders, DOTTED, noSuchDate } from "./date.ts";
import { Phrase, words } from "./phrase.ts";
import type { Scene } from "./scene.ts";
import { MONTH, monthNumber, NTH, placeNumber, TH, WEEKDAY, WORKDAY, weekdayNumber } from "./vocabulary.ts";

const AND = "(?: , and | , | and )(?:the )?";
const PLACES = new RegExp(`${NTH}|\\d+`, "g");
const NTH_WEEKDAYS = words`(${NTH}(?:${AND}${NTH})*) (?:(${WEEKDAY})s?|${WORKDAY})`;
/** The 15th of "15th and last working day" may be a date. */
const LISTED_WORKDAYS = words`(${NTH})${AND}(${NTH} ${WORKDAY})`;
/** "Last weekend" and "1st to 5th", which the readers below would take apart. */
const UNSUPPORTED = words`${NTH} weekends?|${NTH} weeks? (?:of|in)|(?![2-5]${TH}-last)${NTH}(?: ?- ?| (?:to|through) | (?=last))(?:the )?${NTH}`;
const DATE_IN_MONTH = words`(\d\d?) (?:of )?(${MONTH})|(${MONTH}) (\d\d?)`;
/** Without a last dot, "19.10" is a date only before a time of day. */
const NUMERIC_DATE = words`(\d\d?)/(\d\d?)|(?<!\bat )${DOTTED}(?:(?<=\.)|(?= (?:at ${ANY_CLOCK}|${CLOCK})))`;
const MONTH_NAME = words`(?:in )?(${MONTH})`;
const DATES = words`(?:${NTH}(?: day)?|(?:on(?: the)?|days?) \d\d?)(?:${AND}\d\d?)*|\d\d?(?:${AND}\d\d?)* of`;

const DAY_OR_RANGE = words`(${WEEKDAY})s?(?:(?:-| - | to | through )(?:the )?(${WEEKDAY})s?)?|(weekend)s?|${WORKDAY}s?`;
const DASHED_LIST = new RegExp(`${WEEKDAY}s?(?: ?- ?${WEEKDAY}s?){2,}\\b`, "g");
const EXCEPT = /\b(?:except|excluding|but not|but)\b(?: for)?(.*)/s;

/** Brings lists of days and dates in numbers to the forms that the readers below know. */
export function spellDays(text: string, scene: Scene): string {
  const phrase = new Phrase(text, scene);
  const [unsupported] = phrase.peek(UNSUPPORTED) ?? [];
  if (unsupported) {
    throw phrase.refusal(
      `${code(unsupported)} is not supported. List the days, as in \`every 1st and 15th of the month at 9am\`.`,
    );
  }
  return text
    .replace(DASHED_LIST, (days) => days.replace(/ ?- ?/g, " and "))
    .replace(LISTED_WORKDAYS, (_, first, rest) =>
      scene.choices.ask(`${code(first)} could be a date or a count of weekdays.`, [
        `${first} day and ${rest}`,
        `${first} weekday and ${rest}`,
      ]),
    )
    .replace(NUMERIC_DATE, (typed, first, second, date, month) => {
      const readings = first ? bothOrders(first, second, undefined, scene) : [{ date, month }];
      const dates = readings.map((each) => `${each.date} ${monthName(Number(each.month))}`);
      if (dates.length === 0) throw noSuchDate(typed, phrase);
      return scene.choices.ask(`${code(typed)} could be ${listed(dates, "or")}.`, dates).toLowerCase();
    });
}

/** "The 1st and 15th", "last friday", "1st working day", "July 24", "2nd sunday of May". */
export function takeMonthDays(phrase: Phrase): { days: MonthDay[]; month: number | undefined } {
  const days: MonthDay[] = phrase
    .takeAll(NTH_WEEKDAYS)
    .flatMap(([, list = "", name]) =>
      (list.match(PLACES) ?? []).map((nth) =>
        name
          ? { nth: readPlace(nth, 5, name, phrase), weekday: weekdayNumber(name) }
          : { workday: readPlace(nth, WORKDAYS_IN_EVERY_MONTH, "weekday", phrase) },
      ),
    );
  const [, dateBefore, monthAfter, monthBefore, dateAfter] = phrase.take(DATE_IN_MONTH) ?? [];
  const month = monthAfter ?? monthBefore ?? phrase.take(MONTH_NAME)?.[1];
  if (phrase.peek(MONTH_NAME)) {
    throw phrase.refusal(
      "A repeat in words can name only one month. For more, use a cron such as `0 9 1 jan,jul *`.",
    );
  }
  const dates = phrase.takeAll(DATES).flatMap(([typed = ""]) => typed.match(PLACES) ?? []);
  for (const date of [dateBefore ?? dateAfter ?? [], dates].flat()) {
    days.push({ date: readPlace(date, 31, "day", phrase) });
  }
  const distinct = new Map(days.map((day) => [JSON.stringify(day), day]));
  return { days: [...distinct.values()], month: month ? monthNumber(month) : undefined };
}

function readPlace(typed: string, max: number, noun: string, phrase: Phrase): number {
  const place = placeNumber(typed);
  if (place !== 0 && place >= -MAX_FROM_END && place <= max) return place;
  throw phrase.refusal(
    `${code(typed)} is out of range for a ${noun} of the month, which goes from 1 to ${max}.`,
  );
}

/** "Mon, wed and fri", "mon-fri", "weekends", "except sunday". Monday comes first. */
export function takeWeekdays(phrase: Phrase): number[] {
  const exception = phrase.take(EXCEPT);
  const excluded = exception ? readException(new Phrase(exception[1] ?? "", phrase.scene)) : [];
  const named = takeDays(phrase);
  if (named.length + excluded.length === 0) return [];
  const days = ALL_WEEK.filter(
    (day) => (named.length === 0 || named.includes(day)) && !excluded.includes(day),
  );
  if (days.length === 0) throw phrase.refusal("That leaves no day of the week. Name the days to post on.");
  return days;
}

function readException(phrase: Phrase): number[] {
  const advice = "Only weekdays can be left out, as in `every day except sunday at 9am`.";
  const days = takeDays(phrase);
  // "Except los domingos" comes here as "except every sunday".
  phrase.takeAll(words`every`);
  phrase.finish(advice);
  if (days.length === 0) throw phrase.refusal(advice);
  return days;
}

function takeDays(phrase: Phrase): number[] {
  return phrase.takeAll(DAY_OR_RANGE).flatMap(([, from, to = from, weekend]) => {
    if (!from || !to) return weekend ? WEEKEND : WORKING_WEEK;
    const first = weekdayNumber(from);
    return ALL_WEEK.filter((day) => modulo(day - first, 7) <= modulo(weekdayNumber(to) - first, 7));
  });
}
