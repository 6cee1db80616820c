import type { Instant } from "../../base/instant.ts";
import { SECOND_MS } from "../../base/instant.ts";
import { code, listed } from "../../base/text.ts";
import {
  clockText,
  isoDate,
  longDate,
  monthName,
  ordinal,
  weekdayName,
  weekdayOf,
  weekdaysText,
} from "../clock/calendar.ts";
import { offsetMs } from "../clock/offset.ts";
import {
  formatLocal,
  lastSecondOf,
  roundUpToSecond,
  startOfDay,
  toInstant,
  toWallClock,
} from "../clock/wall-clock.ts";
import { comingRules } from "../schedule/earlier.ts";
import type { Period } from "../schedule/schedule.ts";
import {
  type CalendarRule,
  LAST,
  type MonthDay,
  type Schedule,
  type WindowRule,
} from "../schedule/schedule.ts";
import { describeCron } from "./describe-cron.ts";
import { describeDuration, describeInterval } from "./duration.ts";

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
    case "window":
      return describeWindow(rule);
    case "combined":
      return listed(rule.rules.map(describeCalendar));
    case "event":
      return `${rule.leadMs === 0 ? "at the start of" : `${describeDuration(rule.leadMs)} before`} ${code(rule.name)}`;
    default:
      return describeCalendar(rule);
  }
}

/** With any change of rule that lies ahead: "every Thursday at 20:00, and from 4 February 2027 every Thursday at 21:00". */
export function describeComing(schedule: Schedule, now: Instant): string {
  if (!schedule.earlier) return describeSchedule(schedule);
  return comingRules(schedule, now)
    .map(
      ({ schedule: each, first }, index) =>
        (index > 0 ? `from ${longDate(toWallClock(first, each.zone).day)} ` : "") +
        describeSchedule(each) +
        (each.zone === schedule.zone ? "" : ` (${each.zone})`),
    )
    .join(", and ");
}

/** Whole days are named with both ends counted: "from 15 February 2027 to 28 February 2027". */
export function describePeriod({ from, until }: Period, zone: string): string {
  const isMidnight = (at: Instant): boolean => startOfDay(toWallClock(at, zone).day, zone) === at;
  const date = (at: Instant): string => longDate(toWallClock(at, zone).day);
  const start = isMidnight(from) ? date(from) : formatLocal(from, zone);
  if (until === Infinity) return `from ${start} on`;
  if (until - from <= SECOND_MS || (isMidnight(until) && start === date(until - 1))) return `on ${start}`;
  return `from ${start} ${isMidnight(until) ? `to ${date(until - 1)}` : `until ${formatLocal(until, zone)}`}`;
}

function describeCalendar(rule: CalendarRule): string {
  return `every ${describeDays(rule)} at ${listed(rule.timesMs.map(clockText))}`;
}

function describeWindow({ everyMs, fromMs, toMs, weekdays }: WindowRule): string {
  const days = weekdaysText(weekdays).replace(/^weekday$/, "weekdays");
  const hours = `from ${clockText(fromMs)} to ${clockText(toMs)}`;
  return `${describeInterval(everyMs)} ${hours}${days === "day" ? "" : ` on ${days}`}`;
}

/**
 * Text that `readWhen`, given the schedule's zone, reads back to the same runs. It includes the bounds.
 * A reminder has only its lead, which `readLeadMs` reads.
 */
export function scheduleText(schedule: Schedule): string {
  return scheduleWords(schedule).filter(Boolean).join(" ");
}

/** The parts of that text. A bound that it does not need is empty. */
export function scheduleWords(schedule: Schedule): [rule: string, start: string, end: string] {
  const { rule, zone, endsAt } = schedule;
  if (rule.kind === "once") return [momentText(rule.at, zone), "", ""];
  if (rule.kind === "event")
    return [rule.leadMs === 0 ? "at the start" : `${describeDuration(rule.leadMs)} before`, "", ""];
  const start = startText(schedule);
  return [
    rule.kind === "cron" ? rule.expression : describeSchedule(schedule),
    start ? `starting ${start}` : "",
    endsAt === undefined ? "" : `until ${boundText(endsAt, zone, lastSecondOf)}`,
  ];
}

function startText({ rule, zone, startsAt }: Schedule): string | undefined {
  if (rule.kind === "interval") return momentText(rule.anchor, zone);
  // "Every 2 weeks" needs its anchor to say which weeks.
  const [first = rule] = rule.kind === "combined" ? rule.rules : [];
  const anchorDay = "anchorDay" in first && first.every > 1 ? first.anchorDay : undefined;
  if (anchorDay !== undefined && (startsAt ?? 0) <= startOfDay(anchorDay, zone)) return isoDate(anchorDay);
  return startsAt === undefined ? undefined : boundText(startsAt, zone, startOfDay);
}

/** Just the date, where that alone means this instant. */
function boundText(at: Instant, zone: string, meaningOfDate: typeof startOfDay): string {
  const { day } = toWallClock(at, zone);
  return meaningOfDate(day, zone) === at ? isoDate(day) : momentText(roundUpToSecond(at), zone);
}

/** Read back as that instant, even in an hour that happens twice. */
export function momentText(at: Instant, zone: string): string {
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
  const place = (nth: number): string =>
    nth === LAST ? "the last" : `the ${ordinal(Math.abs(nth))}${nth < 0 ? " to last" : ""}`;
  if ("date" in day) return `${place(day.date)}${day.date < 0 ? " day" : ""}`;
  return "workday" in day ? `${place(day.workday)} weekday` : `${place(day.nth)} ${weekdayName(day.weekday)}`;
}
