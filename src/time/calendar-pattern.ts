import {
  type Day,
  dayOf,
  daysInMonth,
  modulo,
  partsOf,
  startOfWeek,
  WORKING_WEEK,
  weekdayOf,
  weekdayOnOrAfter,
} from "./calendar.ts";
import type { Pattern } from "./pattern.ts";
import { type CalendarRule, LAST, type MonthDay } from "./schedule.ts";

/** The rarest day, a fifth Monday in February, comes within 40 years. */
const MAX_MONTHS_TRIED = 100;

export function calendarPattern(rule: CalendarRule): Pattern {
  return { dayOnOrAfter: (day) => dayOnOrAfter(rule, day), timesMs: rule.timesMs, bothPasses: false };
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
    const found = days
      .flatMap((each) => dayInMonth(each, year, firstMonth + tried * everyMonths) ?? [])
      .filter((day) => day >= from);
    if (found.length > 0) return Math.min(...found);
  }
  return undefined;
}

/** A date past the month's end is its last day. A fifth Monday that the month lacks is nothing. */
function dayInMonth(monthDay: MonthDay, year: number, month: number): Day | undefined {
  const first = dayOf(year, month, 1);
  const last = first + daysInMonth(year, month) - 1;
  if ("date" in monthDay) return monthDay.date === LAST ? last : Math.min(first + monthDay.date - 1, last);
  if ("workday" in monthDay) {
    const days = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    const workdays = days.filter((day) => WORKING_WEEK.includes(weekdayOf(day)));
    return workdays.at(monthDay.workday === LAST ? -1 : monthDay.workday - 1);
  }
  const earliest = monthDay.nth === LAST ? last - 6 : first + 7 * (monthDay.nth - 1);
  const day = weekdayOnOrAfter(earliest, monthDay.weekday);
  return day <= last ? day : undefined;
}
