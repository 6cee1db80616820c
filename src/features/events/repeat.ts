// Between a repeat as people mean it, in their zone, and the few that Discord can hold, in UTC.

import { DAY_MS, type Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import {
  ALL_WEEK,
  clockText,
  type Day,
  isoDate,
  longDate,
  modulo,
  partsOf,
  weekdayOf,
} from "../../time/clock/calendar.ts";
import { offsetMs } from "../../time/clock/offset.ts";
import { toWallClock } from "../../time/clock/wall-clock.ts";
import { describeDays } from "../../time/describe/describe.ts";
import type { ReadContext } from "../../time/read/read.ts";
import { readRepeatFrom } from "../../time/read/read.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { CalendarRule, Rule, Schedule } from "../../time/schedule/schedule.ts";
import { startsAfter } from "../../time/schedule/series.ts";

/** Mon–Fri, Tue–Sat, Sun–Thu, Fri–Sat, Sat–Sun and Sun–Mon, in the order that Discord lists their days. */
const WEEKDAY_SETS = [
  [1, 2, 3, 4, 5],
  [2, 3, 4, 5, 6],
  [0, 1, 2, 3, 4],
  [5, 6],
  [6, 0],
  [0, 1],
];
const WARNING_AHEAD_MS = 366 * DAY_MS;

export interface Repeat {
  /** In UTC. */
  rule: CalendarRule;
  /** The first occurrence: the start, or the first day after it that the repeat names. */
  from: Instant;
}

export function readEventRepeat(
  text: string,
  start: Instant,
  zone: string,
  locales?: ReadContext["locales"],
): Repeat {
  const schedule = readRepeatFrom(text, start, zone, locales);
  const { rule } = schedule;
  const { timeMs } = toWallClock(start, zone);
  if ("timesMs" in rule && rule.timesMs.join() !== String(timeMs)) {
    throw new Refusal(
      `An event repeats at the time of its \`start\`, which is ${clockText(timeMs)}. Leave the time out of \`repeat\`.`,
      { field: "repeat" },
    );
  }
  return inUtc(rule, nextRun(schedule, start - 1) ?? start, zone);
}

/** The same kind of repeat from a new start. A set of weekdays stays; a single day becomes the start's. */
export function restartRepeat(repeat: CalendarRule, oldStart: Instant, start: Instant, zone: string): Repeat {
  const { rule } = inZone(repeat, oldStart, zone);
  const isSet = rule.kind === "weekly" && rule.weekdays.length > 1;
  if (isSet) return readEventRepeat(describeDays(rule), start, zone);
  return inUtc(onDay(repeat, toWallClock(start, zone).day), start, zone);
}

/** For reading. One that has no equal in the zone stays in UTC. */
export function inZone(repeat: CalendarRule, start: Instant, zone: string): Schedule {
  const { day, timeMs } = toWallClock(start, zone);
  const shift = toWallClock(start, "UTC").day - day;
  if (repeat.kind === "monthly" && shift !== 0) return { version: 1, zone: "UTC", rule: repeat };
  const days = repeat.kind === "weekly" ? { ...repeat, weekdays: shifted(repeat.weekdays, -shift) } : repeat;
  const rule = days.kind === "yearly" ? onDay(days, day) : days;
  return { version: 1, zone, rule: { ...rule, timesMs: [timeMs] } };
}

/** What someone who asked for a start at `asked` may not expect. */
export function repeatWarnings({ rule, from }: Repeat, asked: Instant, zone: string): string[] {
  const warnings =
    from === asked ? [] : ["The `start` is not a day of the repeat, so it begins on the next that is."];
  for (const start of startsAfter({ start: from, repeat: rule, exceptions: [] }, from)) {
    if (start > from + WARNING_AHEAD_MS) break;
    if (offsetMs(start, zone) === offsetMs(from, zone)) continue;
    const [usual, later] = [toWallClock(from, zone), toWallClock(start, zone)];
    return [
      ...warnings,
      `Discord repeats events in UTC, so the clock change in ${zone} moves this one from ${clockText(usual.timeMs)} to ${clockText(later.timeMs)} on ${longDate(later.day)}. Edit its \`start\` then.`,
    ];
  }
  return warnings;
}

function inUtc(asked: Rule, from: Instant, zone: string): Repeat {
  const { day } = toWallClock(from, zone);
  const utc = toWallClock(from, "UTC");
  const shift = utc.day - day;
  const nearest = nearestRule(asked, day, shift);
  const rule = { ...onDay(nearest, utc.day), anchorDay: utc.day, timesMs: [utc.timeMs] };
  if (rule.kind === "weekly" && nearest.kind === "weekly") rule.weekdays = shifted(nearest.weekdays, shift);

  const crossing = `It counts days in UTC, where your ${longDate(day)} is ${longDate(utc.day)} at that hour.`;
  if (shift !== 0 && !survivesShift(nearest, Math.min(day, utc.day))) {
    const start = `${isoDate(utc.day)} ${clockText(utc.timeMs)}`;
    throw refusal(
      `${crossing} The nearest that works is \`${describeDays(rule)}\` with \`start: ${start}\` and \`timezone: UTC\`, which at times falls on another date for you.`,
    );
  }
  if (isSameRule(asked, nearest)) return { rule, from };
  const why = shift !== 0 && isSameRule(asked, nearestRule(asked, day, 0)) ? `${crossing} ` : "";
  throw refusal(`${why}The nearest that works is ${code(`every ${describeDays(nearest)}`, 100)}.`);
}

function refusal(advice: string): Refusal {
  return new Refusal(`Discord cannot repeat an event like that. ${advice}`, { field: "repeat" });
}

/** In the user's own days. `shift` is how many days UTC is ahead of them when the event starts. */
function nearestRule(rule: Rule, day: Day, shift: number): CalendarRule {
  const common = { every: 1, anchorDay: day, timesMs: [] };
  const weekly = (every: number): CalendarRule => ({
    ...common,
    kind: "weekly",
    every,
    weekdays: [weekdayOf(day)],
  });
  switch (rule.kind) {
    case "daily":
      return rule.every < 4 ? { ...common, kind: "daily" } : weekly(rule.every < 11 ? 1 : 2);
    case "weekly": {
      if (rule.every > 1) return weekly(2);
      const misses = (set: number[]): number =>
        ALL_WEEK.filter((each) => set.includes(each) !== rule.weekdays.includes(each)).length;
      const sets = [[weekdayOf(day)], ...WEEKDAY_SETS.map((set) => shifted(set, -shift)), ALL_WEEK];
      const weekdays = sets.reduce((best, set) => (misses(set) < misses(best) ? set : best));
      return weekdays === ALL_WEEK ? { ...common, kind: "daily" } : { ...common, kind: "weekly", weekdays };
    }
    case "monthly": {
      const nearest = onDay({ ...rule, every: 1 }, day);
      // Most months have no fifth, so the fourth is nearer to "the last" or to a date.
      const isFifth = rule.days.some((each) => "nth" in each && each.nth === 5);
      return partsOf(day).date > 28 && !isFifth ? onDay(nearest, day - 7) : nearest;
    }
    case "yearly":
      return onDay({ ...rule, every: 1 }, day);
    default:
      return { ...common, kind: "daily" };
  }
}

/** The rule with that day's weekday, nth weekday or date as its only one. */
function onDay(rule: CalendarRule, day: Day): CalendarRule {
  const { month, date } = partsOf(day);
  switch (rule.kind) {
    case "daily":
      return rule;
    case "weekly":
      return { ...rule, weekdays: [weekdayOf(day)] };
    case "monthly":
      return { ...rule, days: [{ nth: Math.ceil(date / 7), weekday: weekdayOf(day) }] };
    case "yearly":
      return { ...rule, every: 1, month, days: [{ date }] };
  }
}

/** The day after the fourth Wednesday is not always the fourth Thursday, nor 1 March the day after 28 February. */
function survivesShift({ kind }: CalendarRule, earlierDay: Day): boolean {
  const { month, date } = partsOf(earlierDay);
  return kind !== "monthly" && !(kind === "yearly" && month === 2 && date >= 28);
}

function isSameRule(asked: Rule, held: CalendarRule): boolean {
  if (asked.kind === "daily" && held.kind === "weekly") return asked.every === 7 * held.every;
  const text = (rule: CalendarRule): string =>
    describeDays(rule.kind === "weekly" ? { ...rule, weekdays: rule.weekdays.toSorted() } : rule);
  return "timesMs" in asked && text(asked) === text(held);
}

function shifted(weekdays: readonly number[], days: number): number[] {
  return weekdays.map((weekday) => modulo(weekday + days, 7));
}
