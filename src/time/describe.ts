import type { Instant } from "../base/instant.ts";
import { code, listed } from "../base/text.ts";
import {
  clockText,
  type Day,
  isoDate,
  longDate,
  monthName,
  ordinal,
  weekdayName,
  weekdayOf,
  weekdaysText,
} from "./calendar.ts";
import { describeCron } from "./describe-cron.ts";
import { describeDuration, describeInterval } from "./duration.ts";
import { offsetMs } from "./offset.ts";
import { type CalendarRule, LAST, type MonthDay, type Schedule } from "./schedule.ts";
import { lastSecondOf, roundUpToSecond, toInstant, toWallClock } from "./wall-clock.ts";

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
      return describeInterval(rule.everyMs);
    case "event":
      return `${rule.leadMs === 0 ? "at the start of" : `${describeDuration(rule.leadMs)} before`} ${code(rule.name)}`;
    default:
      return `every ${describeDays(rule)} at ${listed(rule.timesMs.map(clockText))}`;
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

export function describeDays(rule: CalendarRule): string {
  const period = (unit: string): string => (rule.every === 1 ? unit : `${rule.every} ${unit}s`);
  switch (rule.kind) {
    case "daily":
      return period("day");
    case "weekly":
      if (rule.every === 1) return weekdaysText(rule.weekdays);
      return `${period("week")} on ${listed(rule.weekdays.map(weekdayName))}`;
    case "monthly":
      return `${period("month")} on ${listed(rule.days.map(describeMonthDay))}`;
    case "yearly":
      return `${period("year")} on ${listed(rule.days.map(describeMonthDay))} of ${monthName(rule.month)}`;
  }
}

function describeMonthDay(day: MonthDay): string {
  const place = (nth: number): string => (nth === LAST ? "the last" : `the ${ordinal(nth)}`);
  if ("date" in day) return day.date === LAST ? "the last day" : place(day.date);
  return "workday" in day ? `${place(day.workday)} weekday` : `${place(day.nth)} ${weekdayName(day.weekday)}`;
}
