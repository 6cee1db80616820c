import { HOUR_MS, type Instant, MINUTE_MS } from "../base/instant.ts";
import {
  COMMON_YEAR,
  type Day,
  dayOf,
  daysInMonth,
  LEAP_YEAR,
  modulo,
  monthName,
  ordinal,
  partsOf,
  weekdayOf,
} from "./calendar.ts";
import { calendarPattern } from "./calendar-pattern.ts";
import { type CalendarRule, LAST, type MonthDay, type Rule } from "./schedule.ts";
import { roundUpToSecond, toInstant, toWallClock } from "./wall-clock.ts";
import { unclearNight } from "./words/clock.ts";
import type { Moment, ReadContext } from "./words/moment.ts";
import type { Phrase } from "./words/phrase.ts";
import type { TypedRepeat } from "./words/repeat.ts";

const [JANUARY, FEBRUARY, MARCH] = [1, 2, 3];

type Start = Pick<Moment, "at" | "wholeDay"> | undefined;
type TypedInterval = Extract<TypedRepeat, { unit: "interval" }>;
type TypedCalendar = Exclude<TypedRepeat, TypedInterval>;

/** Fills in from the start what the words left open, and anchors the rule on its first run. */
export function repeatRule(typed: TypedRepeat, start: Start, context: ReadContext): Rule {
  if (typed.unit === "interval") return intervalRule(typed, start, context);
  const { zone, now } = context;
  const from = start?.at ?? now + 1;
  const rule = calendarRule(typed, timesOf(typed, start, zone), start && toWallClock(start.at, zone).day);
  if (typed.unit === "quarterly" && typed.days.length > 0)
    return { ...rule, anchorDay: quarterAnchor(typed, rule, from, zone) };
  return { ...rule, anchorDay: firstDay({ ...rule, every: 1 }, from, zone) };
}

function intervalRule(
  { everyMs, minute, phrase }: TypedInterval,
  start: Start,
  { zone, now }: ReadContext,
): Rule {
  if (minute === undefined) {
    const anchor = start && start.at !== now ? roundUpToSecond(start.at) : roundUpToSecond(now) + everyMs;
    return { kind: "interval", everyMs, anchor };
  }
  if (everyMs % HOUR_MS !== 0) {
    throw phrase.refusal(
      "Only whole hours can keep to one minute of the hour. Use `starts` to set the first run.",
    );
  }
  const from = roundUpToSecond(start?.at ?? now + 1);
  const anchor = from + modulo(minute * MINUTE_MS - toWallClock(from, zone).timeMs, HOUR_MS);
  return { kind: "interval", everyMs, anchor };
}

function timesOf({ clocks, unit, every, phrase }: TypedCalendar, start: Start, zone: string): number[] {
  const unclear = clocks.find((clock) => clock.mayBeNextDay);
  if (unclear && !(unit === "daily" && every === 1)) throw unclearNight(unclear, phrase);
  if (clocks.length > 0) return [...new Set(clocks.map((clock) => clock.timeMs))].sort((a, b) => a - b);
  if (start && start.wholeDay === undefined) return [toWallClock(roundUpToSecond(start.at), zone).timeMs];
  throw phrase.refusal("That has no time of day. Add one, as in `monday at 9am` or `day at 18:00`.");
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
      "Those days do not fit that period. A week takes weekdays, a month `the 15th` or `the 1st monday`, and a year `July 24`. For other mixes, use a cron.",
    );
  }
  const fromStart = (what: string, example: string): Day => {
    if (startDay !== undefined) return startDay;
    throw phrase.refusal(
      `That does not say which ${what}. Add it, as in \`${example}\`, or give \`starts\`.`,
    );
  };
  const common = { every, timesMs, anchorDay: 0 };
  if (unit === "daily") return { kind: unit, ...common };
  if (unit === "weekly") {
    const named = weekdays.length > 0 ? weekdays : [weekdayOf(fromStart("weekday", "week on monday at 9am"))];
    return { kind: unit, ...common, weekdays: named };
  }
  const example = unit === "yearly" ? "year on July 24 at noon" : "month on the 1st at 9am";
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
      `There is no such date as ${latest} ${monthName(month)}. Pick another, or \`last day of ${monthName(month)}\`.`,
    );
  }
  if (latest > daysInMonth(COMMON_YEAR, month ?? FEBRUARY)) {
    phrase.warnings.push(`In a month with no ${ordinal(latest)}, this posts on the last day.`);
  }
  if (days.some((day) => "nth" in day && day.nth === 5)) {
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
  const lasts = days.filter((day) => Object.values(day).includes(LAST)).length;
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
