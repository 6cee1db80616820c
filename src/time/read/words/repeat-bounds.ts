// The words in a repeat that say when it begins and ends.
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { modulo, monthName } from "../../clock/calendar.ts";
import { ANY_CLOCK, CLOCK } from "./clock.ts";
import { DOTTED, YEAR } from "./date.ts";
import { splitDateRange } from "./date-range.ts";
import { LENGTH } from "./length.ts";
import { words } from "./phrase.ts";
import { DAY_WORDS, ELAPSED, HAS_CLOCK, ONLY_CLOCK, splitWindow } from "./repeat-times.ts";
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

const SURE_DATE = String.raw`(?:the )?(?:${MONTH}\b|\d\d?(?:${TH}| (?:of )?${MONTH}\b|/\d|\.\d\d?\.)|\d{4}-|(?:next|this) week)`;
const WEEKDAY_RANGE = new RegExp(
  `(?<!(?:starting|starts|beginning|next|this)(?: from| on)? )(?:\\bbetween (${WEEKDAY})s? and|(?:\\bfrom (?:the )?)?\\b(${WEEKDAY})s?(?: ?- ?| (?:to|through|until)\\b))(?: the)? ?(${WEEKDAY})s?\\b(?! ${SURE_DATE})`,
  "g",
);
const DOTTED_BOUND = new RegExp(
  `(?<=\\b(?:from|starting|starts|beginning|to|${END_WORD}) (?:the )?)${DOTTED}(?!\\S)`,
  "g",
);
const WITHIN = words`(?:(?:in|during|throughout|for|of|all) (?:the month of )?(${MONTH}(?: (?:of )?${YEAR})?)(?: and (${MONTH}))?|(?:(?:in|during|for|of|all) )?(?:the )?((?:this|next) (?:week|month)))`;
const NAMES_DATES = new RegExp(
  `(?<!\\S)(?:${NTH}|\\d\\d?(?= of ${MONTH})|end|start|year|yearly|annually)(?!\\S)`,
);
const FOR_LENGTH = words`(?:for|during) (?:the )?(?:next )?(${LENGTH})`;
const COUNT = words`(?:(?:for|(?:ending|ends|stop|stopping) after) )?(?:(\d+) ?(?:times|x|posts|occurrences)|x ?(\d+))(?! (?:an?|1|per|every|of the|daily|weekly|monthly)\b)(?: only| in total| total)?`;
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
  let text = spellDottedDates(spellWeekdayRanges(rewrite(simple, REWRITES), scene), scene);
  const take = (pattern: RegExp): (string | undefined)[] => {
    const match = pattern.exec(text);
    if (match) text = text.replace(match[0], "").replace(/ +/g, " ").trim();
    return match ?? [];
  };
  const length = take(FOR_LENGTH)[1];
  text = text.replace(COUNT, (typed, times) => countOrFrequency(typed, times, simple, scene));
  const count = take(COUNT).slice(1).find(Boolean);

  const range = splitDateRange(text, scene);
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

/** "Until 15.03" is a date. Only an interval could begin or end at a time such as 18.10. */
function spellDottedDates(text: string, { choices }: Scene): string {
  return text.replace(DOTTED_BOUND, (typed: string, date: string, month: string) => {
    const named = `${date} ${monthName(Number(month)).toLowerCase()}`;
    const mayBeClock = ELAPSED.test(text) && /^(?:[01]?\d|2[0-3])\.(?:05|10)$/.test(typed);
    return mayBeClock
      ? choices.settle(`${code(typed)} could be a date or a time of day.`, [named, typed])
      : named;
  });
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
