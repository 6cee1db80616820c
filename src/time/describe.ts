import cronstrue from "cronstrue";
import type { Instant } from "../base/instant.ts";
import { code, listed } from "../base/text.ts";
import {
  clockText,
  type Day,
  isoDate,
  longDate,
  monthName,
  ordinal,
  startOfWeek,
  WORKING_WEEK,
  weekdayName,
  weekdayOf,
} from "./calendar.ts";
import { cronPattern } from "./cron-pattern.ts";
import { describeDuration } from "./duration.ts";
import { offsetMs } from "./offset.ts";
import { type CalendarRule, LAST, type MonthDay, type Schedule } from "./schedule.ts";
import { lastSecondOf, roundUpToSecond, toInstant, toWallClock } from "./wall-clock.ts";

const MAX_CRON_TIMES_LISTED = 4;
const ANY_DAY: Day = 7;

/** The rule in plain words, without its zone or bounds: "every weekday at 09:00". */
export function describeSchedule({ rule, zone }: Schedule): string {
  switch (rule.kind) {
    case "once": {
      const { day, timeMs } = toWallClock(rule.at, zone);
      return `once on ${weekdayName(weekdayOf(day))} ${longDate(day)} at ${clockText(timeMs)}`;
    }
    case "cron":
      return describeCron(rule.expression);
    case "interval":
      return `every ${describeDuration(rule.everyMs, "hour").replace(/^1 (?=\w+$)/, "")}`;
    case "event":
      return `${rule.leadMs === 0 ? "at the start of" : `${describeDuration(rule.leadMs)} before`} ${code(rule.name)}`;
    default:
      return describeCalendar(rule);
  }
}

/**
 * Text that `readWhen`, given the schedule's zone, reads back to the same runs. It includes the bounds.
 * A reminder has only its lead, which `readLeadMs` reads.
 */
export function scheduleText(schedule: Schedule): string {
  const { rule, zone, endsAt } = schedule;
  if (rule.kind === "once") return momentText(rule.at, zone);
  if (rule.kind === "event")
    return rule.leadMs === 0 ? "at the start" : `${describeDuration(rule.leadMs)} before`;
  const start = startText(schedule);
  return [
    rule.kind === "cron" ? rule.expression : describeSchedule(schedule),
    start && `starting ${start}`,
    endsAt !== undefined && `until ${boundText(endsAt, zone, lastSecondOf)}`,
  ]
    .filter(Boolean)
    .join(" ");
}

function startText({ rule, zone, startsAt }: Schedule): string | undefined {
  if (rule.kind === "interval") return momentText(rule.anchor, zone);
  // "Every 2 weeks" needs its anchor to say which weeks.
  const anchorDay = "anchorDay" in rule && rule.every > 1 ? rule.anchorDay : undefined;
  if (anchorDay !== undefined && (startsAt ?? 0) <= startOf(anchorDay, zone)) return isoDate(anchorDay);
  return startsAt === undefined ? undefined : boundText(startsAt, zone, startOf);
}

function startOf(day: Day, zone: string): Instant {
  return toInstant({ day, timeMs: 0 }, zone);
}

/** Just the date, where that alone means this instant. */
function boundText(at: Instant, zone: string, meaningOfDate: typeof startOf): string {
  const { day } = toWallClock(at, zone);
  return meaningOfDate(day, zone) === at ? isoDate(day) : momentText(roundUpToSecond(at), zone);
}

function momentText(at: Instant, zone: string): string {
  const wall = toWallClock(at, zone);
  const text = `${isoDate(wall.day)} ${clockText(wall.timeMs)}`;
  if (toInstant(wall, zone) === at) return text;
  // Only its offset tells the second pass of a repeated hour from the first.
  const ms = offsetMs(at, zone);
  return `${text} ${ms < 0 ? "-" : "+"}${clockText(Math.abs(ms))}`;
}

function describeCron(expression: string): string {
  const { dayOnOrAfter, timesMs, bothPasses } = cronPattern(expression);
  // The commonest crons, a few times on set weekdays, read better in our own words.
  if (/^\S+ \S+ [*?] \* [^#L]+$/.test(expression) && timesMs.length <= MAX_CRON_TIMES_LISTED && !bothPasses) {
    const week = Array.from({ length: 7 }, (_, index) => startOfWeek(ANY_DAY) + index);
    const weekdays = week.filter((day) => dayOnOrAfter(day) === day).map(weekdayOf);
    return describeCalendar({
      kind: "weekly",
      every: 1,
      anchorDay: ANY_DAY,
      weekdays,
      timesMs: [...timesMs],
    });
  }
  const text = cronstrue.toString(expression, {
    use24HourTimeFormat: true,
    throwExceptionOnParseError: false,
  });
  return text.replace(/^./, (first) => first.toLowerCase());
}

function describeCalendar(rule: CalendarRule): string {
  return `every ${describeDays(rule)} at ${listed(rule.timesMs.map(clockText))}`;
}

export function describeDays(rule: CalendarRule): string {
  const period = (unit: string): string => (rule.every === 1 ? unit : `${rule.every} ${unit}s`);
  switch (rule.kind) {
    case "daily":
      return period("day");
    case "weekly": {
      if (rule.every === 1 && rule.weekdays.length === 7) return "day";
      if (rule.every === 1 && rule.weekdays.join() === WORKING_WEEK.join()) return "weekday";
      const names = listed(rule.weekdays.map(weekdayName));
      return rule.every === 1 ? names : `${period("week")} on ${names}`;
    }
    case "monthly":
      return `${period("month")} on ${listed(rule.days.map(describeMonthDay))}`;
    case "yearly":
      return `${period("year")} on ${listed(rule.days.map(describeMonthDay))} of ${monthName(rule.month)}`;
  }
}

function describeMonthDay(day: MonthDay): string {
  if ("date" in day) return day.date === LAST ? "the last day" : `the ${ordinal(day.date)}`;
  return `the ${day.nth === LAST ? "last" : ordinal(day.nth)} ${weekdayName(day.weekday)}`;
}
