// Days as `skip` takes them: one, a range, a week or a month, or a list of those.

import { DAY_MS, HOUR_MS, type Instant, SECOND_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, timestamp } from "../../base/text.ts";
import { isoDate } from "../clock/calendar.ts";
import { startOfDay, toWallClock } from "../clock/wall-clock.ts";
import { describePeriod, momentText } from "../describe/describe.ts";
import { MAX_BREAKS, type Period } from "../schedule/schedule.ts";
import { boundsInWords } from "./bounds.ts";
import { interpret } from "./interpret.ts";
import type { Moment } from "./read.ts";
import { readDayOrTime } from "./read.ts";
import { splitDateRange } from "./words/date-range.ts";
import { ONLY_CLOCK } from "./words/repeat-times.ts";
import type { ReadContext, Scene } from "./words/scene.ts";
import { MONTH, simplify, TH, WEEKDAY } from "./words/vocabulary.ts";

const HALF_YEAR_MS = 184 * DAY_MS;
const RANGE = /^(?:between (.+?) and|(?:from |starting )?(.+?) (?:to|until|till|through|-)) (.+)$/;
const BARE_DATE = new RegExp(`^(?:the )?\\d\\d?${TH}?$`);
const BARE_WEEKDAY = new RegExp(`(?:^| )${WEEKDAY}$`);
const NAMED_MONTH = new RegExp(`\\b${MONTH}\\b(?: \\d{4}\\b)?`);

/** Both ends of a range count. A time alone is its one second. */
export function readPeriods(text: string, context: ReadContext, field: string): Period[] {
  const { zone } = context;
  const bound = (at: number, meant = at): string =>
    startOfDay(toWallClock(at, zone).day, zone) === at
      ? isoDate(toWallClock(meant, zone).day)
      : momentText(meant, zone);
  return interpret(text, context, {
    field,
    examples: "time",
    read: (typed, scene) => itemsOf(typed, scene).map((item) => parsePeriod(item, scene)),
    key: (periods) => JSON.stringify(periods),
    spellings: (periods) => [
      periods.map(({ from, until }) => `${bound(from)} to ${bound(until, until - SECOND_MS)}`).join(", "),
    ],
    traits: (periods) => [periods.map((each) => describePeriod(each, zone)).join(", ")],
  });
}

/** The commas of "thu, feb 15, 2027, 9am" part nothing, and the 25 of "25 and 27 jan" takes the month beside it. */
function itemsOf(typed: string, scene: Scene): string[] {
  const items: string[] = [];
  const pieces = typed.split(typed.startsWith("between") ? /;/ : /[,;&]| and /).map((each) => each.trim());
  for (const piece of pieces.filter(Boolean)) {
    const [last = "", simple] = [items.at(-1), simplify(piece)];
    const isRest =
      /^\d{4}(?![-/.\d])/.test(piece) ||
      (ONLY_CLOCK.test(simple) && !BARE_DATE.test(simple) && /[:a-z]/.test(piece)) ||
      (BARE_WEEKDAY.test(simplify(last)) && /\d/.test(piece));
    if (last && isRest) items.splice(-1, 1, `${last} ${piece}`);
    else items.push(piece);
  }
  if (items.length === 0 || items.length > MAX_BREAKS)
    throw new Refusal(`Give from 1 to ${MAX_BREAKS} dates, or a range such as \`15 feb to 28 feb\`.`, scene);
  return items.map((item, index) => {
    const near = [
      ...items
        .slice(0, index)
        .reverse()
        .filter((each) => /^\D/.test(each)),
      ...items.slice(index),
      ...items,
    ];
    const month = near.map((each) => NAMED_MONTH.exec(simplify(each))?.[0]).find(Boolean);
    return month && BARE_DATE.test(simplify(item)) ? `${item} ${month}` : item;
  });
}

function parsePeriod(item: string, scene: Scene): Period {
  const dates = splitDateRange(simplify(item).replace(/ until /, " to "), scene);
  const [, between, first, last] = RANGE.exec(item) ?? [];
  const { starts, ends } =
    dates && !/\w/.test(dates.rest) ? dates : { starts: between ?? first ?? item, ends: last };
  const { start, end } = boundsInWords({ rest: "", hours: [], starts, ends, includesEnd: true }, scene);
  if (!start || (ends && !end)) throw new Refusal(`${code(item)} needs a last day.`, scene);
  const lastDay = start.lastDay ?? start.wholeDay;
  const own = lastDay === undefined ? start.at + SECOND_MS : startOfDay(lastDay + 1, start.zone);
  const until = end ? end.at + SECOND_MS : own;
  if (until <= start.at) throw new Refusal(`${code(item)} ends before it begins.`, scene);
  return { from: start.at, until };
}

/** A date alone means its start, so a post on the day of `until` goes out. `from` may be a whole range, whose ends both count. */
export function readPause(
  typed: { from?: string | null | undefined; until?: string | null | undefined },
  context: ReadContext,
): { from?: Instant | undefined; until?: Instant | undefined; warnings: string[] } {
  const [period, other] = typed.from ? readPeriods(typed.from, context, "from") : [];
  const isRange =
    period &&
    / (?:to|until|till|through|bis|au|al?) |\d ?[-–] ?\d+ \p{L}|\p{L} \d+ ?[-–] ?\d| [-–] /iu.test(
      typed.from ?? "",
    ) &&
    period.until - period.from > DAY_MS + HOUR_MS;
  if (other || (isRange && typed.until))
    throw new Refusal(
      "`from` takes the day on which the pause begins. `/announce skip` takes several dates.",
      { field: "from" },
    );
  const from = period && period.from > context.now ? period.from : undefined;
  if (!typed.until) return { from, until: isRange ? period.until : undefined, warnings: [] };

  const text = typed.until;
  const told = readGoingOn(text, context, "until");
  // A length counts from the start, and so does a weekday or a date that would otherwise come before it.
  const later =
    from && !/\b(?:in|next|this|today|tomorrow)\b/i.test(text)
      ? readGoingOn(text, { ...context, now: from }, "until")
      : told;
  const { at, warnings } = from && later.at < from + HALF_YEAR_MS ? later : told;
  if (at <= (from ?? context.now))
    throw new Refusal(
      `${timestamp(at)} ${from ? "is not after the start of the pause" : "has passed"}. Pick a later time.`,
      { field: "until" },
    );
  return { from, until: at, warnings };
}

/** When a pause ends, with or without a word such as "until" before it. */
export function readGoingOn(text: string, context: ReadContext, field: string): Moment {
  return readDayOrTime(text.replace(/^\s*(?:until|till|for)\s+/i, ""), context, field);
}
