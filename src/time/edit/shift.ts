// Moving every post of a repeat as one of them was moved.

import * as v from "valibot";
import { DAY_MS, HOUR_MS, type Instant, MINUTE_MS } from "../../base/instant.ts";
import { type Day, daysInMonth, modulo, partsOf, weekdayOf } from "../clock/calendar.ts";
import { skippedFor, toInstant, toWallClock, type WallClock } from "../clock/wall-clock.ts";
import { afterEarlier, withOneRule } from "../schedule/earlier.ts";
import { isRegularRun, nextRegularRun, nextRuns } from "../schedule/next-run.ts";
import type { Exception } from "../schedule/schedule.ts";
import {
  type CalendarRule,
  type MonthDay,
  type Rule,
  regular,
  type Schedule,
  scheduleSchema,
} from "../schedule/schedule.ts";
import { POSTS_COMPARED } from "./change.ts";
import { carryExceptions } from "./exceptions.ts";

/** `from` is the time that the rule gives the post. */
export interface PostMove {
  from: Instant;
  to: Instant;
  /** `to` as it was asked for. A clock change may skip that time on this one night, and on no other. */
  wall?: WallClock | undefined;
  /** What goes along, where the words leave no doubt: the rule's other days, or its other times of day as well. */
  along?: "days" | "all" | undefined;
}

type WallMove = { was: WallClock; is: WallClock; along: PostMove["along"] };

/** The schedule whose post of `from` is at `to`, and the others likewise. Undefined where that has no one meaning. */
export function shiftSchedule(given: Schedule, move: PostMove): Schedule | undefined {
  const { from, to } = move;
  const schedule = withOneRule(given, from);
  const { startsAt, endsAt } = schedule;
  const rule = shiftRule(schedule, move);
  if (!rule) return undefined;
  const shifted = { ...schedule, rule };
  const follow = follower(schedule, move);
  // The start and the end are widened just enough to keep the first and the last post.
  const first = startsAt === undefined ? undefined : nextRegularRun(schedule, startsAt - 1);
  if (startsAt !== undefined && first !== undefined) shifted.startsAt = Math.min(startsAt, follow(first));
  if (endsAt !== undefined) {
    const reachMs = Math.max(0, to - from) + HOUR_MS;
    for (
      let at = nextRegularRun(schedule, endsAt - reachMs);
      at !== undefined;
      at = nextRegularRun(schedule, at)
    ) {
      shifted.endsAt = Math.max(shifted.endsAt ?? endsAt, follow(at));
    }
  }
  if (!v.is(scheduleSchema, shifted) || !isRegularRun(shifted, to)) return undefined;
  // A weekly repeat that is moved by a week is where it was.
  const isSame = isRegularRun(shifted, from) && isRegularRun(schedule, to);
  return isSame && from !== to ? undefined : shifted;
}

/** What `shifted` makes of the old schedule: its exceptions follow their posts, and none that is out comes again. */
export function afterShift(
  old: Schedule,
  shifted: Schedule,
  move: PostMove,
  now: Instant,
): { schedule: Schedule; lost: Exception[] } {
  const follow = follower(old, move);
  const heirOf = (at: Instant): Instant | undefined =>
    [follow(at), at].find((each) => isRegularRun(shifted, each));
  const { schedule, lost } = carryExceptions(old, shifted, now, heirOf);

  const owed = nextRuns(regular(old), now, POSTS_COMPARED).map(
    (at) => heirOf(at) ?? (at < move.from ? now : Infinity),
  );
  const startsAt = Math.min(move.to, ...owed);
  const isEarly = (nextRegularRun(shifted, now) ?? Infinity) < startsAt;
  return { schedule: isEarly ? { ...schedule, startsAt } : schedule, lost };
}

/** The same for the post of `from` and those after it. Undefined too if it would pass an earlier post. */
export function shiftFollowing(
  old: Schedule,
  move: PostMove,
  now: Instant,
): { schedule: Schedule; lost: Exception[] } | undefined {
  const { from, to } = move;
  const tail = { ...regular(withOneRule(old, from)), startsAt: from };
  const shifted = shiftSchedule(tail, move);
  if (!shifted) return undefined;
  const follow = follower(tail, move);
  const heirOf = (at: Instant): Instant | undefined =>
    at < from ? at : [follow(at), at].find((each) => isRegularRun(shifted, each));
  const startsAt = Math.min(to, ...nextRuns(tail, from - 1, POSTS_COMPARED).map((at) => heirOf(at) ?? to));
  if ((nextRegularRun(old, startsAt - MINUTE_MS) ?? from) < from && startsAt < from) return undefined;
  return carryExceptions(
    old,
    afterEarlier(old, { ...shifted, startsAt }, Math.min(from, startsAt), now),
    now,
    heirOf,
  );
}

/** Where the move takes each of the other posts. */
export function follower(given: Schedule, move: PostMove): (at: Instant) => Instant {
  const schedule = withOneRule(given, move.from);
  const [{ rule, zone }, { from, to }] = [schedule, move];
  const { was, is, along } = onTheWall(schedule, move);
  const hasOneTime = "timesMs" in rule ? rule.timesMs.length === 1 : rule.kind === "cron";
  return (at) => {
    if (rule.kind === "interval") return at + to - from;
    const { day, timeMs } = wallOfPost(schedule, at);
    if (hasOneTime) return toInstant({ day: day + is.day - was.day, timeMs: is.timeMs }, zone);
    if (along !== "all" && timeMs !== was.timeMs) return at;
    return toInstant({ day: day + is.day - was.day, timeMs: timeMs + is.timeMs - was.timeMs }, zone);
  };
}

/** As the rule has it, even on the night when that time is skipped. */
function wallOfPost({ rule, zone }: Schedule, at: Instant): WallClock {
  const skipped = skippedFor(at, zone);
  // In a zone with no clock changes, the rule shows which times it names.
  const isNamed =
    skipped && isRegularRun({ version: 1, zone: "UTC", rule }, skipped.day * DAY_MS + skipped.timeMs);
  return isNamed ? skipped : toWallClock(at, zone);
}

function onTheWall(schedule: Schedule, { from, to, wall, along }: PostMove): WallMove {
  const { zone } = schedule;
  const was = wallOfPost(schedule, from);
  // Where only a day was named, the post keeps its time of day.
  const asked = wall ?? { day: toWallClock(to, zone).day, timeMs: was.timeMs };
  return { was, is: toInstant(asked, zone) === to ? asked : toWallClock(to, zone), along };
}

function shiftRule(schedule: Schedule, asked: PostMove): Rule | undefined {
  const [{ rule }, { from, to, along }] = [schedule, asked];
  const move = onTheWall(schedule, asked);
  switch (rule.kind) {
    case "once":
    case "event":
    case "window":
      return undefined;
    case "interval":
      return { ...rule, anchor: rule.anchor + to - from };
    case "cron":
      return shiftCron(rule.expression, move);
    case "combined": {
      if (along === "all" && rule.rules.some(({ kind }) => kind !== "weekly")) return undefined;
      const hasIt = (each: Rule): boolean => isRegularRun({ ...schedule, rule: each }, from);
      const rules = rule.rules.map((each) =>
        along === "all" || hasIt(each) ? shiftCalendar(each, move) : each,
      );
      return rules.every((each) => each !== undefined)
        ? {
            ...rule,
            rules: rules.map((each, index) => ({ ...each, anchorDay: rule.rules[index]?.anchorDay ?? 0 })),
          }
        : undefined;
    }
    default:
      return shiftCalendar(rule, move);
  }
}

function shiftCron(expression: string, { was, is, along }: WallMove): Rule | undefined {
  const [minute = "", hour = "", ...days] = expression.split(" ");
  if (!/^\d+ \d+$/.test(`${minute} ${hour}`)) return undefined;
  if (is.day !== was.day && !(along && days.every((each) => each === "*"))) {
    if (!/^\* \* \w+$/.test(days.join(" "))) return undefined;
    days[2] = String(weekdayOf(is.day));
  }
  const minutes = Math.floor(is.timeMs / MINUTE_MS);
  return { kind: "cron", expression: [minutes % 60, Math.floor(minutes / 60), ...days].join(" ") };
}

function shiftCalendar(old: CalendarRule, { was, is, along }: WallMove): CalendarRule | undefined {
  const byMs = (is.day - was.day) * DAY_MS + is.timeMs - was.timeMs;
  const moves = (timeMs: number): boolean => along === "all" || timeMs % DAY_MS === was.timeMs;
  const movedMs = old.timesMs.map((timeMs) => (moves(timeMs) ? timeMs + byMs : timeMs));
  const timesMs = [...new Set(movedMs.map((ms) => modulo(ms, DAY_MS)))].sort((a, b) => a - b);
  if (!old.timesMs.some(moves) || timesMs.length < movedMs.length) return undefined;
  const rule = { ...old, timesMs };
  const [days = 0, otherDays] = new Set(movedMs.map((ms) => Math.floor(ms / DAY_MS)));
  if (rule.kind === "daily" && rule.every === 1) return along || is.day === was.day ? rule : undefined;
  if (otherDays !== undefined) return undefined;
  if (days === 0) return rule;

  const anchorDay = rule.anchorDay + days;
  if (rule.kind === "daily") return { ...rule, anchorDay };
  if (rule.kind === "weekly") {
    const weekdays = rule.weekdays.map((weekday) => modulo(weekday + days, 7)).sort();
    return weekdays.length === 1 || (along && rule.every === 1)
      ? { ...rule, anchorDay, weekdays }
      : undefined;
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
