// The first and last day of a repeat, where they are written as one range.
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { monthName } from "../../clock/calendar.ts";
import { YEAR } from "./date.ts";
import { words } from "./phrase.ts";
import { ELAPSED, HAS_CLOCK, ONLY_CLOCK } from "./repeat-times.ts";
import type { Scene } from "./scene.ts";
import { MONTH, monthNumber, TH, WEEKDAY } from "./vocabulary.ts";

interface DateRange {
  rest: string;
  starts: string;
  ends: string;
  includesEnd: boolean;
}

const DATE = String.raw`\d\d?${TH}?`;
const SIDE = String.raw`(?:${WEEKDAY} )?(?:the )?(?:${MONTH} ${DATE}(?:(?: ,)? ${YEAR})?|${DATE}(?: (?:of )?${MONTH}(?: (?:of )?${YEAR})?)?|\d\d?[./]\d\d?(?:[./]\d{2,4}|\.)?|\d{4}-\d\d-\d\d|${MONTH}(?: ${YEAR})?)`;
const DATE_RANGE = words`(?:between (${SIDE}) and |(?:from|starting) (${SIDE})(?: (?:to|until|through|-) |-)|(?:of )?(${SIDE})(?: (?:to|through|-) |-))(${SIDE})(?! ?(?:[ap]m|h)\b)`;
const HAS_MONTH = new RegExp(`\\b${MONTH}\\b|\\d/\\d|\\d\\.\\d+\\.|\\d{4}-`);
const NAMED_MONTH = new RegExp(`\\b${MONTH}\\b(?: (?:of )?${YEAR})?`);

/** "From feb 1 to feb 14", "feb 1-14", "between the 1st and the 14th of february". */
export function splitDateRange(text: string, scene: Scene): DateRange | undefined {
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
