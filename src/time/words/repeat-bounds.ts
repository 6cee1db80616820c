// The words in a repeat that say when it begins and ends.
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { modulo, monthName } from "../calendar.ts";
import { ANY_CLOCK, CLOCK, LOOSE_CLOCK } from "./clock.ts";
import { YEAR } from "./date.ts";
import { LENGTH } from "./length.ts";
import { words } from "./phrase.ts";
import { DAY_WORDS, ELAPSED, splitWindow } from "./repeat-times.ts";
import type { Scene } from "./scene.ts";
import { MONTH, monthNumber, NTH, rewrite, TH, WEEKDAY, weekdayNumber } from "./vocabulary.ts";

export interface BoundWords {
  rest: string;
  /** The first and last time of day of an interval that keeps to some hours. */
  hours: string[];
  starts?: string | undefined;
  ends?: string | undefined;
  /** "Through March" and "from January to March" include it. "Until March" may not. */
  includesEnd?: boolean;
  /** Of "for 6 weeks". */
  length?: string | undefined;
  /** Of "10 times". */
  count?: number | undefined;
}

const REWRITES: [RegExp, string][] = [
  [/\b(?:as of|start(?: on)?(?! of))\b/g, "starting"],
  [/\bup (?:to|until)\b/g, "until"],
  [/\bfor the rest of\b/g, "until end of"],
  [new RegExp(`\\b(?:for )?(?:the )?next (\\d+) (${WEEKDAY}s)\\b`, "g"), "$2 for $1 times"],
];

/** The "from" of "a week from friday" begins nothing. */
const START_WORD = String.raw`starting(?: from)?|starts|beginning(?! of)|(?<!\b(?:starting|starts|until|ending|ends) (?:in )?\d+ (?:day|week|month)s? )from`;
const END_WORD = "until|till|ending|ends|through";
const REPEAT_WORD = `every|daily|weekly|monthly|except|(?:on )?(?:weekdays|weekends|[a-z]{3,6}days|${WEEKDAY}(?:-| to )${WEEKDAY})`;
const NEXT_CLAUSE = `(?: ,)?(?= (?:${START_WORD}|${END_WORD}|${REPEAT_WORD})\\b|$)`;
const STARTS = new RegExp(`(?<!\\S)(?:${START_WORD}) (.+?)${NEXT_CLAUSE}`);
const ENDS = new RegExp(`(?<!\\S)(${END_WORD}) (.+?)${NEXT_CLAUSE}`);

const DATE = String.raw`\d\d?${TH}?`;
const SIDE = String.raw`(?:${WEEKDAY} )?(?:the )?(?:${MONTH} ${DATE}(?:(?: ,)? ${YEAR})?|${DATE}(?: (?:of )?${MONTH}(?: (?:of )?${YEAR})?)?|\d\d?[./]\d\d?(?:[./]\d{2,4}|\.)?|\d{4}-\d\d-\d\d|${MONTH}(?: ${YEAR})?)`;
const DATE_RANGE = words`(?:between (${SIDE}) and |(?:from|starting) (${SIDE})(?: (?:to|until|through|-) |-)|(?:of )?(${SIDE})(?: (?:to|through|-) |-))(${SIDE})(?! ?(?:[ap]m|h)\b)`;
const HAS_MONTH = new RegExp(`\\b${MONTH}\\b|\\d/\\d|\\d\\.\\d+\\.|\\d{4}-`);
const NAMED_MONTH = new RegExp(`\\b${MONTH}\\b(?: (?:of )?${YEAR})?`);
const SURE_DATE = String.raw`(?:the )?(?:${MONTH}\b|\d\d?(?:${TH}| (?:of )?${MONTH}\b|/\d|\.\d\d?\.)|\d{4}-|(?:next|this) week)`;
const WEEKDAY_RANGE = new RegExp(
  `(?<!(?:starting|starts|beginning|next|this)(?: from| on)? )(?:\\bbetween (${WEEKDAY})s? and|(?:\\bfrom (?:the )?)?\\b(${WEEKDAY})s?(?: ?- ?| (?:to|through|until)\\b))(?: the)? ?(${WEEKDAY})s?\\b(?! ${SURE_DATE})`,
  "g",
);
const WITHIN = words`(?:(?:in|during|throughout|for|of|all) (?:the month of )?(${MONTH}(?: (?:of )?${YEAR})?)(?: and (${MONTH}))?|(?:(?:in|during|for|of|all) )?(?:the )?((?:this|next) (?:week|month)))`;
const NAMES_DATES = new RegExp(
  `(?<!\\S)(?:${NTH}|\\d\\d?(?= of ${MONTH})|end|start|year|yearly|annually)(?!\\S)`,
);
const FOR_LENGTH = words`(?:for|during) (?:the )?(?:next )?(${LENGTH})`;
const COUNT = words`(?:(?:for|(?:ending|ends|stop|stopping) after) )?(?:(\d+) ?(?:times|x|posts|occurrences)|x ?(\d+))(?! (?:an?|1|per|every|of the|daily|weekly|monthly)\b)(?: only| in total| total)?`;
const ONLY_CLOCK = new RegExp(`^(?!20[23]\\d$)(?:at )?(${ANY_CLOCK})(?: ,)?$`);
const HAS_CLOCK = words`${CLOCK}|${LOOSE_CLOCK}|at \d\d?`;
const LAST_CLOCKS = new RegExp(`(?: at ${ANY_CLOCK}| (?:${CLOCK}|\\d\\d?h(?:\\d\\d)?))(?: .*)?$`);

/** "Starting …" and "until …", which a cron can have too. */
export function splitStartAndEnd(text: string): BoundWords {
  const [endClause = "", endWord, ends] = ENDS.exec(text) ?? [];
  const withoutEnd = text.replace(endClause, "").trim();
  const [startClause = "", starts] = STARTS.exec(withoutEnd) ?? [];
  const rest = withoutEnd.replace(startClause, "").replace(/ +/g, " ").trim();
  const [, from, to] = (!ends && starts?.match(/^(.+) (?:to|-) (.+)$/)) || [];
  return {
    rest,
    hours: [],
    starts: from ?? starts,
    ends: to ?? ends,
    includesEnd: Boolean(to) || endWord === "through",
  };
}

/** Takes apart the simplified text of a repeat in words. */
export function splitBounds(simple: string, scene: Scene): BoundWords {
  let text = spellWeekdayRanges(rewrite(simple, REWRITES), scene);
  const take = (pattern: RegExp): (string | undefined)[] => {
    const match = pattern.exec(text);
    if (match) text = text.replace(match[0], "").replace(/ +/g, " ").trim();
    return match ?? [];
  };
  const length = take(FOR_LENGTH)[1];
  text = text.replace(COUNT, (typed, times) => countOrFrequency(typed, times, simple, scene));
  const count = take(COUNT).slice(1).find(Boolean);

  const range = dateRange(text, scene);
  const { rest, hours } = splitWindow(range?.rest ?? text);
  const clauses = splitStartAndEnd(rest);
  const within = monthOrWeek(clauses.rest);
  if ([range, clauses.starts ?? clauses.ends, within].filter(Boolean).length > 1) {
    throw new Refusal(
      "That gives its dates in two ways. Keep one, as in `every day at 9am for 2 weeks`.",
      scene,
    );
  }
  const bounds = { ...clauses, ...range, rest: clauses.rest, ...within, hours, length };
  return {
    ...placeClocks(bounds, /\bstarting [1-6] ?h/.test(text), scene),
    count: count === undefined ? undefined : Number(count),
  };
}

/** "Monday until friday" is five days of each week, and no end. */
export function spellWeekdayRanges(text: string, { choices }: Scene): string {
  return text.replace(
    WEEKDAY_RANGE,
    (typed: string, between: string, first: string, to: string, offset: number) => {
      const from = between ?? first;
      const range = `${from} to ${to}`;
      // The first two of "mon-wed-fri" are no range.
      if (!typed.includes("until")) return /^\w+ ?-/.test(typed) ? typed : range;
      if (weekdayNumber(from) === weekdayNumber(to)) return typed;
      const isListed = new RegExp(
        `(?:${WEEKDAY}s?(?: ?- ?| (?:to|through|and|,) | )|except .*|other |(?:weeks?|ly) on )$`,
      ).test(text.slice(0, offset));
      return isListed
        ? choices.ask(`${code(typed)} could be days of each week, or an end.`, [typed, range])
        : range;
    },
  );
}

/** In "daily 2 times at 9am and 9pm", the 2 may be for each day. */
function countOrFrequency(
  typed: string,
  times: string | undefined,
  text: string,
  { choices }: Scene,
): string {
  const unit = /\b(day|dai|week|month)(?:ly)?\b/.exec(text)?.[1]?.replace("dai", "day");
  if (!unit || !typed.startsWith(`${times}`) || times === "1") return typed;
  return choices.settle(`${code(typed)} could be in all, or each ${unit}.`, [
    typed,
    `${times} times per ${unit}`,
  ]);
}

/** "From feb 1 to feb 14", "feb 1-14", "between the 1st and the 14th of february". */
function dateRange(text: string, scene: Scene): Omit<BoundWords, "hours"> | undefined {
  const [typed, between, led, bare, to = ""] = DATE_RANGE.exec(text) ?? [];
  const from = between ?? led ?? bare ?? "";
  if (!typed) return undefined;
  if (!HAS_MONTH.test(typed)) {
    if (!new RegExp(`\\d${TH} .*\\d${TH}`).test(typed) || typed.includes("until")) return undefined;
    throw new Refusal(
      `${code(typed)} is not supported. Name the month, or list the days, as in \`every 1st, 2nd and 3rd of the month at 9am\`.`,
      scene,
    );
  }
  // "Monthly on the 1st through june" has only an end, and "from 9 until june 5" a time of day.
  const isDateFirst = /^(?:the )?\d/.test(to) && NAMED_MONTH.test(to);
  if (!HAS_MONTH.test(from) && !isDateFirst) return undefined;
  if (bare && /\b(?:month|year|annual)/.test(text)) return undefined;
  const [starts, ends] = inOneOrder([from, to], scene);
  const inMonthOf = (side: string, other: string): string =>
    HAS_MONTH.test(side) ? side : `${side} ${NAMED_MONTH.exec(other)?.[0] ?? ""}`;
  const includesEnd = !typed.includes("until") || NAMED_MONTH.exec(from)?.[0] === from;
  const [before = "", after = ""] = text.split(typed);
  // A time of day after the range is the repeat's, unless that has its own.
  const endClock =
    ONLY_CLOCK.test(after.trim()) && (HAS_CLOCK.test(before) || ELAPSED.test(before)) ? after : "";
  return {
    rest: `${before}, ,${endClock ? "" : after}`,
    starts: includesEnd ? inYearOf(inMonthOf(starts, ends), ends) : inMonthOf(starts, ends),
    ends: inMonthOf(ends, starts) + endClock,
    includesEnd,
  };
}

/** The year of "feb 1 to feb 14 2028" is that of both. */
function inYearOf(from: string, to: string): string {
  const [year] = /\b\d{4}$/.exec(to) ?? [];
  const [first, last] = [from, to].map((side) => monthNumber(NAMED_MONTH.exec(side)?.[0] ?? "none"));
  if (!year || !first || !last || /\d{4}/.test(from)) return from;
  return `${from} ${Number(year) - (first > last ? 1 : 0)}`;
}

/** The dates of "2/1 to 2/14" have their day and month in the same order. */
function inOneOrder(sides: [string, string], { language, choices }: Scene): [string, string] {
  const [from, to] = sides.map((side) => /^(\d\d?)\/(\d\d?)(?:\/(\d{4}))?$/.exec(side));
  if (!from || !to) return sides;
  const orders = [2, 1].filter((month) => [from, to].every((match) => monthName(Number(match[month]))));
  if (orders.length === 0) return sides;
  const month = choices.ask(
    `${code(sides.join(" to "))} could have the days first or the months.`,
    orders.slice(0, language.dayFirst ? 1 : 2),
  );
  const spell = (match: RegExpExecArray): string =>
    `${match[3 - month]} ${monthName(Number(match[month])).toLowerCase()} ${match[3] ?? ""}`.trim();
  return [spell(from), spell(to)];
}

/** "Every friday in february" is this February's. With a day of the month, as in "2nd sunday in may", it is every year. */
function monthOrWeek(text: string): Omit<BoundWords, "hours"> | undefined {
  const [day] = (ELAPSED.test(text) && words`today|tomorrow`.exec(text)) || [];
  const [typed = day, month, nextMonth, span = month ?? day] = WITHIN.exec(text) ?? [];
  if (!typed || (month && NAMES_DATES.test(text))) return undefined;
  if (month && nextMonth && modulo(monthNumber(nextMonth) - monthNumber(month), 12) !== 1) return undefined;
  return { rest: text.replace(typed, ","), starts: span, ends: nextMonth ?? span, includesEnd: true };
}

/** Gives a time of day that stands in a bound back to the repeat, where it belongs there. "Starting 2h" is a wait, but "from 2h" is not. */
function placeClocks(bounds: BoundWords, startsWithWait: boolean, scene: Scene): BoundWords {
  const { rest, starts = "", ends = "" } = bounds;
  const [from, to] = [starts, ends].map((text) => ONLY_CLOCK.exec(text)?.[1]);
  const isInterval = ELAPSED.test(rest);
  const hasDays = DAY_WORDS.test(rest);
  if (from && (to || (isInterval && hasDays))) {
    return { ...bounds, hours: [from, to ?? "23:59"], starts: undefined, ends: to ? undefined : bounds.ends };
  }
  // "Every 6 hours at 6pm".
  const [atClock] = (isInterval && !hasDays && !starts && words`at (?:${CLOCK})(?! past)`.exec(rest)) || [];
  if (atClock) return { ...bounds, rest: rest.replace(atClock, ","), starts: atClock };
  if (to && !starts && (hasDays || !isInterval)) {
    throw new Refusal(
      "An end needs its date. To keep to some hours of each day, give both, as in `every hour from 9am to 5pm`.",
      scene,
    );
  }
  // "Every day until friday at 9am".
  const [clocks] =
    (!isInterval &&
      !HAS_CLOCK.test(`${rest} ${starts.replace(new RegExp(YEAR), "")}`) &&
      LAST_CLOCKS.exec(ends)) ||
    [];
  if (clocks) return { ...bounds, rest: rest + clocks, ends: ends.replace(clocks, "") };
  return {
    ...bounds,
    starts: from && !startsWithWait ? `at ${from}` : bounds.starts,
    ends: to ? `at ${to}` : bounds.ends,
  };
}
