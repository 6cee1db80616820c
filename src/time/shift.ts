// Moving every post of a repeat as one of them was moved.

import * as v from "valibot";
import { HOUR_MS, type Instant, MINUTE_MS } from "../base/instant.ts";
import { type Day, daysInMonth, partsOf, weekdayOf } from "./calendar.ts";
import { nextRegularRun } from "./next-run.ts";
import { type CalendarRule, type MonthDay, type Rule, type Schedule, scheduleSchema } from "./schedule.ts";
import { toInstant, toWallClock } from "./wall-clock.ts";

type Wall = ReturnType<typeof toWallClock>;

/** The schedule whose post of `from` is at `to`, and the others likewise. Undefined where that has no one meaning. */
export function shiftSchedule(schedule: Schedule, from: Instant, to: Instant): Schedule | undefined {
  const { zone, startsAt, endsAt } = schedule;
  const [was, is] = [toWallClock(from, zone), toWallClock(to, zone)];
  const rule = shiftRule(schedule, from, to, was, is);
  if (!rule) return undefined;
  const shifted = { ...schedule, rule };
  const follow = (at: Instant): Instant => {
    const { day, timeMs } = toWallClock(at, zone);
    return toInstant({ day: day + is.day - was.day, timeMs: timeMs + is.timeMs - was.timeMs }, zone);
  };
  // A bound gives way only as far as it must to keep its first or last post.
  const first = startsAt === undefined ? undefined : nextRegularRun(schedule, startsAt - 1);
  if (startsAt !== undefined && first !== undefined) shifted.startsAt = Math.min(startsAt, follow(first));
  if (endsAt !== undefined) {
    const reachMs = Math.max(0, to - from) + HOUR_MS;
    for (
      let at = nextRegularRun(schedule, endsAt - reachMs);
      at !== undefined;
      at = nextRegularRun(schedule, at)
    ) {
      shifted.endsAt = Math.max(endsAt, follow(at));
    }
  }
  return v.is(scheduleSchema, shifted) && nextRegularRun(shifted, to - 1) === to ? shifted : undefined;
}

function shiftRule(schedule: Schedule, from: Instant, to: Instant, was: Wall, is: Wall): Rule | undefined {
  const { rule } = schedule;
  switch (rule.kind) {
    case "once":
    case "event":
    case "window":
      return undefined;
    case "interval":
      return { ...rule, anchor: rule.anchor + to - from };
    case "cron": {
      const [minute = "", hour = "", ...days] = rule.expression.split(" ");
      if (!/^\d+ \d+$/.test(`${minute} ${hour}`)) return undefined;
      if (is.day !== was.day && !/^\* \* \w+$/.test(days.join(" "))) return undefined;
      if (is.day !== was.day) days[2] = String(weekdayOf(is.day));
      const minutes = Math.floor(is.timeMs / MINUTE_MS);
      return { kind: "cron", expression: [minutes % 60, Math.floor(minutes / 60), ...days].join(" ") };
    }
    case "combined": {
      const hasIt = (each: Rule): boolean => nextRegularRun({ ...schedule, rule: each }, from - 1) === from;
      const rules = rule.rules.map((each) => (hasIt(each) ? shiftCalendar(each, was, is) : each));
      return rules.every((each) => each !== undefined)
        ? {
            ...rule,
            rules: rules.map((each, index) => ({ ...each, anchorDay: rule.rules[index]?.anchorDay ?? 0 })),
          }
        : undefined;
    }
    default:
      return shiftCalendar(rule, was, is);
  }
}

function shiftCalendar(old: CalendarRule, was: Wall, is: Wall): CalendarRule | undefined {
  const others = old.timesMs.length === 1 ? [] : old.timesMs.filter((timeMs) => timeMs !== was.timeMs);
  if (others.length === old.timesMs.length || others.includes(is.timeMs)) return undefined;
  const rule = { ...old, timesMs: [...others, is.timeMs].sort((a, b) => a - b) };
  if (is.day === was.day) return rule;
  if (others.length > 0) return undefined;

  const anchorDay = rule.anchorDay + is.day - was.day;
  if (rule.kind === "daily") return rule.every > 1 ? { ...rule, anchorDay } : undefined;
  if (rule.kind === "weekly") {
    return rule.weekdays.length === 1 ? { ...rule, anchorDay, weekdays: [weekdayOf(is.day)] } : undefined;
  }
  const day = rule.days.length === 1 && rule.days[0] && likeDay(rule.days[0], is.day);
  if (!day) return undefined;
  return rule.kind === "yearly"
    ? { ...rule, days: [day], month: partsOf(is.day).month }
    : { ...rule, days: [day] };
}

/** The day, counted in its month the way that the old one was. */
function likeDay(old: MonthDay, day: Day): MonthDay | undefined {
  const { year, month, date } = partsOf(day);
  const fromEnd = daysInMonth(year, month) - date + 1;
  if ("date" in old) return { date: old.date < 0 ? -fromEnd : date };
  if ("nth" in old)
    return { nth: old.nth < 0 ? -Math.ceil(fromEnd / 7) : Math.ceil(date / 7), weekday: weekdayOf(day) };
  return undefined;
}
