import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import {
  ALL_WEEK,
  COMMON_YEAR,
  clockText,
  type Day,
  dayOf,
  daysInMonth,
  LEAP_YEAR,
  modulo,
  monthName,
  ordinal,
  partsOf,
  weekdayOf,
} from "../clock/calendar.ts";
import { roundUpToSecond, toInstant, toWallClock } from "../clock/wall-clock.ts";
import { calendarPattern } from "../schedule/calendar-pattern.ts";
import {
  allTimesMs,
  areMinuteApart,
  type CalendarRule,
  type MonthDay,
  type Rule,
} from "../schedule/schedule.ts";
import { daysLater } from "./words/clock.ts";
import type { Moment } from "./words/moment.ts";
import type { Phrase } from "./words/phrase.ts";
import type { TypedCalendar, TypedInterval, TypedRepeat } from "./words/repeat.ts";
import { DIFFERENT_RATES } from "./words/repeat-period.ts";
import type { ReadContext, Scene } from "./words/scene.ts";

const [JANUARY, FEBRUARY, MARCH] = [1, 2, 3];

type Start = Pick<Moment, "at" | "wholeDay" | "lastDay"> | undefined;

/** Fills in from the start what the words left open, and anchors the rule on its first run. */
export function repeatRule(
  typed: TypedRepeat,
  start: Start,
  scene: Scene,
): { rule: Rule; warnings: string[] } {
  const rule = Array.isArray(typed)
    ? anchoredRule(typed, start, scene)
    : typed.within
      ? windowRule(typed)
      : intervalRule(typed, start, scene);
  return { rule, warnings: [typed].flat().flatMap(({ phrase }) => phrase.warnings) };
}

function anchoredRule(parts: TypedCalendar[], start: Start, scene: Scene): Rule {
  const { zone, now } = scene;
  const from = start?.at ?? now + 1;
  // "Starting next week" picks no day of that week.
  const startDay = start && start.lastDay === undefined ? toWallClock(start.at, zone).day : undefined;
  const anchored = parts.map((part) => {
    const rule = calendarRule(part, timesOf(part, start, zone), startDay);
    const isQuarterly = part.unit === "quarterly" && part.days.length > 0;
    return {
      ...rule,
      anchorDay: isQuarterly
        ? quarterAnchor(part, rule, from, zone)
        : firstDay({ ...rule, every: 1 }, from, zone),
    };
  });
  if (!areMinuteApart(allTimesMs(anchored))) {
    throw new Refusal(
      "Those times are under a minute apart, which is the shortest gap between posts.",
      scene,
    );
  }
  const [first, second] = anchored;
  if (first && !second) return first;
  const rates = new Set(anchored.map(({ kind, every }) => (every === 1 ? "each" : `${every} ${kind}`)));
  if (rates.size > 1 || parts.some(({ unit }) => unit === "quarterly"))
    throw new Refusal(DIFFERENT_RATES, scene);
  const anchorDay = Math.min(...anchored.map((rule) => rule.anchorDay));
  return { kind: "combined", rules: anchored.map((rule) => ({ ...rule, anchorDay })) };
}

function intervalRule(typed: TypedInterval, start: Start, { zone, now }: ReadContext): Rule {
  const { everyMs, minute } = typed;
  if (minute === undefined) {
    const anchor = start && start.at !== now ? roundUpToSecond(start.at) : roundUpToSecond(now) + everyMs;
    return { kind: "interval", everyMs, anchor };
  }
  const from = roundUpToSecond(start?.at ?? now + 1);
  return { kind: "interval", everyMs, anchor: from + untilMinuteMs(typed, toWallClock(from, zone).timeMs) };
}

function windowRule(typed: TypedInterval): Rule {
  const { everyMs, within, phrase } = typed;
  const { weekdays = [], fromMs = 0, toMs = fromMs } = within ?? {};
  const waitMs = untilMinuteMs(typed, fromMs);
  // Hours that end where they begin are a whole day.
  const spanMs = Math.min(modulo(toMs - fromMs, DAY_MS) || DAY_MS, DAY_MS - MINUTE_MS) - waitMs;
  if (spanMs < everyMs) {
    throw phrase.refusal(
      "That gap leaves only one post in those hours. Give its time, as in `weekdays at 9am`.",
    );
  }
  const firstMs = modulo(fromMs + waitMs, DAY_MS);
  const lastMs = modulo(firstMs + spanMs - (spanMs % everyMs), DAY_MS);
  return {
    kind: "window",
    everyMs,
    fromMs: firstMs,
    toMs: lastMs,
    weekdays: weekdays.length > 0 ? weekdays : ALL_WEEK,
  };
}

/** From a time of day until the minute of "every hour at :15". */
function untilMinuteMs({ everyMs, minute, phrase }: TypedInterval, timeMs: number): number {
  if (minute === undefined) return 0;
  if (everyMs % HOUR_MS !== 0 && HOUR_MS % everyMs !== 0) {
    throw phrase.refusal(
      "That gap cannot keep to one minute of the hour. Give the first post, as in `every 90 minutes from 6pm`.",
    );
  }
  return modulo(minute * MINUTE_MS - timeMs, Math.min(everyMs, HOUR_MS));
}

function timesOf({ clocks, unit, every, phrase }: TypedCalendar, start: Start, zone: string): number[] {
  const timesMs = clocks.map((clock) => {
    if (!clock.mayBeNextDay || (unit === "daily" && every === 1)) return clock.timeMs;
    if (clock.timeMs === 0) return daysLater(clock, phrase) * DAY_MS;
    throw phrase.refusal(
      `${clockText(clock.timeMs)} at night could be on that day or the next. Name the day that it falls on, as in \`every saturday at ${clockText(clock.timeMs)}\`.`,
    );
  });
  if (timesMs.length > 0) return allTimesMs([{ timesMs }]);
  if (start && start.wholeDay === undefined) return [toWallClock(roundUpToSecond(start.at), zone).timeMs];
  if (phrase.scene.wereTimesMs) return phrase.scene.wereTimesMs;
  throw phrase.refusal("That has no time of day. Add one, as in `every day at 9am`.");
}

function calendarRule(typed: TypedCalendar, timesMs: number[], startDay: Day | undefined): CalendarRule {
  const { unit, every, weekdays, days, month, phrase } = typed;
  const byWeek = unit === "daily" || unit === "weekly";
  if (
    (weekdays.length > 0 && unit !== "weekly") ||
    (days.length > 0 && byWeek) ||
    (month && unit !== "yearly")
  ) {
    throw phrase.refusal(
      "Those days do not fit that period. Type them as in `every week on monday at 9am`, `every month on the 15th at 9am` or `every year on July 24 at 9am`.",
    );
  }
  const fromStart = (what: string, example: string): Day => {
    if (startDay !== undefined) return startDay;
    throw phrase.refusal(
      `That does not say which ${what}. Give \`starts\`, or add it, as in \`${example}\`.`,
    );
  };
  const common = { every, timesMs, anchorDay: 0 };
  if (unit === "daily") return { kind: unit, ...common };
  if (unit === "weekly") {
    const named =
      weekdays.length > 0 ? weekdays : [weekdayOf(fromStart("weekday", "every week on monday at 9am"))];
    return { kind: unit, ...common, weekdays: named };
  }
  const example = unit === "yearly" ? "every year on July 24 at noon" : "every month on the 1st at 9am";
  if (month && days.length === 0)
    throw phrase.refusal(`That names a month but no day. Add it, as in \`${example}\`.`);
  const named = days.length > 0 ? days : [{ date: partsOf(fromStart("day", example)).date }];
  if (unit !== "yearly") {
    checkMonthDays(named, undefined, phrase);
    return { kind: "monthly", ...common, days: named };
  }
  if (!month && days.length > 0)
    throw phrase.refusal(`That names a day but no month. Add it, as in \`${example}\`.`);
  const namedMonth = month ?? partsOf(fromStart("date", example)).month;
  checkMonthDays(named, namedMonth, phrase);
  return { kind: unit, ...common, month: namedMonth, days: named };
}

function checkMonthDays(days: MonthDay[], month: number | undefined, phrase: Phrase): void {
  const latest = Math.max(...days.map((day) => ("date" in day ? day.date : 0)));
  if (month && latest > daysInMonth(LEAP_YEAR, month)) {
    throw phrase.refusal(
      `There is no such date as ${latest} ${monthName(month)}. Pick another, or type \`every last day of ${monthName(month)} at 9am\`.`,
    );
  }
  if (latest > daysInMonth(COMMON_YEAR, month ?? FEBRUARY)) {
    phrase.warnings.push(`In a month with no ${ordinal(latest)}, this posts on the last day.`);
  }
  if (days.some((day) => "nth" in day && Math.abs(day.nth) === 5)) {
    phrase.warnings.push("Most months have no fifth such weekday, and are skipped.");
  }
  if (days.some((day) => "workday" in day)) {
    phrase.warnings.push("Every day from Monday to Friday counts, public holidays too.");
  }
}

/** Quarters are the calendar's: their first days are in January, and their last in March. */
function quarterAnchor(
  { days, phrase }: TypedCalendar,
  rule: CalendarRule,
  from: Instant,
  zone: string,
): Day {
  const lasts = days.filter((day) => Object.values(day).some((place) => place < 0)).length;
  if (lasts > 0 && lasts < days.length) {
    throw phrase.refusal(
      "A quarter's first and last days are in different months. Make an announcement for each.",
    );
  }
  const months = lasts > 0 ? "March, June, September and December" : "January, April, July and October";
  phrase.warnings.push(`Quarters follow the calendar, so this posts in ${months}.`);
  return firstDay({ ...rule, anchorDay: dayOf(LEAP_YEAR, lasts > 0 ? MARCH : JANUARY, 1) }, from, zone);
}

/** The first day with a run at or after `from`. A run at 24:00 belongs to the day that it ends. */
function firstDay(rule: CalendarRule, from: Instant, zone: string): Day {
  const { dayOnOrAfter, timesOn } = calendarPattern(rule);
  const today = toWallClock(from, zone).day;
  const hasRunLeft = timesOn(today).some((timeMs) => toInstant({ day: today, timeMs }, zone) >= from);
  return dayOnOrAfter(hasRunLeft ? today : today + 1) ?? today;
}
