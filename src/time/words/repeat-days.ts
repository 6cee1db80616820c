import { code } from "../../base/text.ts";
import { ALL_WEEK, modulo, WEEKEND, WORKING_WEEK } from "../calendar.ts";
import { LAST, type MonthDay, WORKDAYS_IN_EVERY_MONTH } from "../schedule.ts";
import { Phrase, words } from "./phrase.ts";
import { MONTH, monthNumber, TH, WEEKDAY, WORKDAY, weekdayNumber } from "./vocabulary.ts";

const AND = "(?: , and | , | and )(?:the )?";
const NTH = String.raw`(?:\d\d?${TH}|last)`;
const NTH_WEEKDAYS = words`(${NTH}(?:${AND}${NTH})*) (?:(${WEEKDAY})s?|${WORKDAY})`;
/** The 15th of "15th and last working day" may be a date. */
const LISTED_WORKDAYS = words`(${NTH})${AND}(${NTH} ${WORKDAY})`;
/** "Last weekend", "2nd last friday", "1st to 5th" and "mon - wed - fri", which the readers below would take apart. */
const UNSUPPORTED = words`${NTH} weekends?|(?:\d${TH}|second|next)(?:[ -]to)?[ -]last|${NTH}(?: ?- ?| (?:to|through) )(?:the )?${NTH}|[a-z]+ - [a-z]+ - ${WEEKDAY}`;
const DATE_IN_MONTH = words`(\d\d?) (?:of )?(${MONTH})|(${MONTH}) (\d\d?)`;
const NUMERIC_DATE = words`\d\d?[./]\d\d?\.?`;
const MONTH_NAME = words`(?:in )?(${MONTH})`;
const DATES = words`\d\d?${TH}(?: day)?|last(?: day)?|(?:on(?: the)?|days?) \d\d?(?:${AND}\d\d?)*|\d\d?(?:${AND}\d\d?)* of`;

const DAY_OR_RANGE = words`(${WEEKDAY})s?(?:(?:-| - | to | through | thru )(${WEEKDAY})s?)?|(weekend)s?|${WORKDAY}s?`;
const EXCEPT = /\b(?:except|excluding|but not|but)\b(?: for)?(.*)/s;

/** Why these words name days that no rule can hold, if they do. */
export function unclearDays(text: string): string | undefined {
  const [, first, rest] = LISTED_WORKDAYS.exec(text) ?? [];
  if (first) {
    return `${code(first)} could be a date or a count of weekdays. Type \`${first} day and ${rest}\` or \`${first} weekday and ${rest}\`.`;
  }
  const [typed] = UNSUPPORTED.exec(text) ?? [];
  return (
    typed &&
    `${code(typed)} is not supported. List the days, as in \`1st and 15th\` or \`last friday of the month\`.`
  );
}

/** "The 1st and 15th", "last friday", "1st working day", "July 24", "2nd sunday of May". */
export function takeMonthDays(phrase: Phrase): { days: MonthDay[]; month: number | undefined } {
  const days: MonthDay[] = phrase
    .takeAll(NTH_WEEKDAYS)
    .flatMap(([, list = "", name]) =>
      (list.match(/\d+|last/g) ?? []).map((nth) =>
        name
          ? { nth: readPlace(nth, 5, name, phrase), weekday: weekdayNumber(name) }
          : { workday: readPlace(nth, WORKDAYS_IN_EVERY_MONTH, "weekday", phrase) },
      ),
    );
  const [numeric] = phrase.take(NUMERIC_DATE) ?? [];
  if (numeric) {
    throw phrase.refusal(`If ${code(numeric)} is a date, name its month, as in \`year on 25 Dec at 9am\`.`);
  }
  const [, dateBefore, monthAfter, monthBefore, dateAfter] = phrase.take(DATE_IN_MONTH) ?? [];
  const month = monthAfter ?? monthBefore ?? phrase.take(MONTH_NAME)?.[1];
  if (phrase.has(MONTH_NAME)) {
    throw phrase.refusal(
      "A repeat in words can name only one month. For more, use a cron such as `0 9 1 jan,jul *`.",
    );
  }
  const dates = phrase.takeAll(DATES).flatMap(([typed = ""]) => typed.match(/\d+|last/g) ?? []);
  for (const date of [dateBefore ?? dateAfter ?? [], dates].flat()) {
    days.push({ date: readPlace(date, 31, "day", phrase) });
  }
  return { days, month: month ? monthNumber(month) : undefined };
}

function readPlace(typed: string, max: number, noun: string, phrase: Phrase): number {
  if (typed === "last") return LAST;
  if (Number(typed) >= 1 && Number(typed) <= max) return Number(typed);
  throw phrase.refusal(
    `${code(typed)} is out of range for a ${noun} of the month. Type 1 to ${max}, or \`last\`.`,
  );
}

/** "Mon, wed and fri", "mon-fri", "weekends", "except sunday". Monday comes first. */
export function takeWeekdays(phrase: Phrase): number[] {
  const exception = phrase.take(EXCEPT);
  const excluded = exception ? readException(exception[1] ?? "") : [];
  const named = takeDays(phrase);
  if (named.length + excluded.length === 0) return [];
  const days = ALL_WEEK.filter(
    (day) => (named.length === 0 || named.includes(day)) && !excluded.includes(day),
  );
  if (days.length === 0) throw phrase.refusal("That leaves no day of the week. Name the days to post on.");
  return days;
}

function readException(text: string): number[] {
  const phrase = new Phrase(text, "repeat");
  const advice = "Only weekdays can be left out, as in `day except sunday at 9am`.";
  const days = takeDays(phrase);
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
