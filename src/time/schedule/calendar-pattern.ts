import { DAY_MS, HOUR_MS } from "../../base/instant.ts";
import { memo } from "../../base/memo.ts";
import {
  type Day,
  dayOf,
  modulo,
  partsOf,
  startOfWeek,
  WEEKDAYS,
  WEEKEND,
  weekdayOf,
  weekdayOnOrAfter,
} from "../clock/calendar.ts";
import type { Pattern } from "./pattern.ts";
import { allTimesMs, type CalendarRule, type MonthDay, type WindowRule } from "./schedule.ts";

/** The rarest day, a fifth Monday in February, comes within 40 years. */
const MAX_MONTHS_TRIED = 100;

export function calendarPattern(rule: CalendarRule): Pattern {
  return {
    dayOnOrAfter: memo(100, (day: Day) => dayOnOrAfter(rule, day)),
    timesOn: () => rule.timesMs,
    periodDays: periodOf([rule]),
    bothPasses: false,
  };
}

export function combinedPattern(rules: readonly CalendarRule[]): Pattern {
  return {
    dayOnOrAfter: memo(100, (day: Day) => {
      const days = rules.flatMap((rule) => dayOnOrAfter(rule, day) ?? []);
      return days.length > 0 ? Math.min(...days) : undefined;
    }),
    timesOn: memo(100, (day: Day) => allTimesMs(rules.filter((rule) => dayOnOrAfter(rule, day) === day))),
    periodDays: periodOf(rules),
    bothPasses: false,
  };
}

export function windowPattern({ everyMs, fromMs, toMs, weekdays }: WindowRule): Pattern {
  const length = Math.floor(modulo(toMs - fromMs, DAY_MS) / everyMs) + 1;
  const timesMs = Array.from({ length }, (_, index) => fromMs + index * everyMs);
  const ownMs = timesMs.filter((timeMs) => timeMs < DAY_MS);
  const overnightMs = timesMs.slice(ownMs.length).map((timeMs) => timeMs - DAY_MS);
  const week = WEEKDAYS.map((_, weekday) =>
    (weekdays.includes(modulo(weekday - 1, 7)) ? overnightMs : []).concat(
      weekdays.includes(weekday) ? ownMs : [],
    ),
  );
  const timesOn = (day: Day): number[] => week[weekdayOf(day)] ?? [];
  return {
    dayOnOrAfter: (from) => week.map((_, ahead) => from + ahead).find((day) => timesOn(day).length > 0),
    timesOn,
    periodDays: 7,
    // A short interval goes on through a repeated hour. A longer one would come an hour early.
    bothPasses: everyMs <= HOUR_MS,
  };
}

/** Combined rules have one `every`. */
function periodOf(rules: readonly CalendarRule[]): number | undefined {
  if (rules.some(({ kind }) => kind !== "daily" && kind !== "weekly")) return undefined;
  return Math.max(...rules.map(({ kind, every }) => (kind === "weekly" ? 7 * every : every)));
}

function dayOnOrAfter(rule: CalendarRule, from: Day): Day | undefined {
  switch (rule.kind) {
    case "daily":
      return from + modulo(rule.anchorDay - from, rule.every);
    case "weekly": {
      const anchorWeek = startOfWeek(rule.anchorDay);
      const anchors = rule.weekdays.map((weekday) => weekdayOnOrAfter(anchorWeek, weekday));
      return Math.min(...anchors.map((anchor) => from + modulo(anchor - from, 7 * rule.every)));
    }
    case "monthly":
      return searchMonths(rule.days, partsOf(rule.anchorDay), rule.every, from);
    case "yearly":
      return searchMonths(
        rule.days,
        { ...partsOf(rule.anchorDay), month: rule.month },
        12 * rule.every,
        from,
      );
  }
}

function searchMonths(
  days: readonly MonthDay[],
  anchor: { year: number; month: number },
  everyMonths: number,
  from: Day,
): Day | undefined {
  const { year, month } = partsOf(from);
  const firstMonth = month + modulo((anchor.year - year) * 12 + anchor.month - month, everyMonths);
  for (let tried = 0; tried < MAX_MONTHS_TRIED; tried++) {
    const inMonth = firstMonth + tried * everyMonths;
    const [first, last] = [dayOf(year, inMonth, 1), dayOf(year, inMonth + 1, 1) - 1];
    const found = days.flatMap((each) => dayInMonth(each, first, last) ?? []).filter((day) => day >= from);
    if (found.length > 0) return Math.min(...found);
  }
  return undefined;
}

/** A date past the month's end is its last day. A fifth Monday that the month lacks is nothing. */
export function dayInMonth(monthDay: MonthDay, first: Day, last: Day): Day | undefined {
  if ("date" in monthDay)
    return monthDay.date < 0 ? last + 1 + monthDay.date : Math.min(first + monthDay.date - 1, last);
  if ("workday" in monthDay) {
    const step = Math.sign(monthDay.workday);
    let day = step > 0 ? first - 1 : last + 1;
    for (let left = Math.abs(monthDay.workday); left > 0; left--) {
      do day += step;
      while (WEEKEND.includes(weekdayOf(day)));
    }
    return day;
  }
  const earliest = monthDay.nth < 0 ? last + 1 + 7 * monthDay.nth : first + 7 * (monthDay.nth - 1);
  const day = weekdayOnOrAfter(earliest, monthDay.weekday);
  return day >= first && day <= last ? day : undefined;
}
