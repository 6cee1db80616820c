import * as v from "valibot";
import { DAY_MS, type Instant, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { isUsableCron } from "./cron-pattern.ts";
import { isUsableZone } from "./offset.ts";

export const MAX_YEARS_AHEAD = 10;
/** Stands for "last" among the days of a month, and among its Fridays. */
export const LAST = -1;
export const WORKDAYS_IN_EVERY_MONTH = 20;

const LATEST_INSTANT = Date.UTC(9999, 0);
export const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const some = <Item>(item: v.GenericSchema<Item>): v.GenericSchema<Item[]> =>
  v.pipe(v.array(item), v.minLength(1));

export const instant = between(0, LATEST_INSTANT);
const wholeSecond = v.pipe(instant, v.multipleOf(SECOND_MS));
const weekday = between(0, 6);

/** A date such as the 15th, a weekday such as the second Tuesday, or a count of the days from Monday to Friday. */
const monthDay = v.union([
  v.object({ date: v.union([v.literal(LAST), between(1, 31)]) }),
  v.object({ nth: v.union([v.literal(LAST), between(1, 5)]), weekday }),
  v.object({ workday: v.union([v.literal(LAST), between(1, WORKDAYS_IN_EVERY_MONTH)]) }),
]);

const calendar = {
  /** 2 is every other day, week, month or year. */
  every: between(1, 366 * MAX_YEARS_AHEAD),
  /** The day of the first run, from which `every` counts. Weeks begin on Monday. */
  anchorDay: between(0, LATEST_INSTANT / DAY_MS),
  /** Times of day, earliest first. */
  timesMs: some(between(0, DAY_MS)),
};

const calendarRuleSchema = v.variant("kind", [
  v.object({ kind: v.literal("daily"), ...calendar }),
  v.object({ kind: v.literal("weekly"), ...calendar, weekdays: some(weekday) }),
  v.object({ kind: v.literal("monthly"), ...calendar, days: some(monthDay) }),
  v.object({ kind: v.literal("yearly"), ...calendar, month: between(1, 12), days: some(monthDay) }),
]);

/** When a Discord event takes place. */
const seriesSchema = v.object({
  /** The current occurrence, before any exception. Discord moves it on as each one ends. */
  start: wholeSecond,
  /** In UTC, whatever the schedule's zone. */
  repeat: v.nullable(calendarRuleSchema),
  /** Single occurrences that were moved or, with no `to`, cancelled. */
  exceptions: v.array(v.object({ from: wholeSecond, to: v.nullable(wholeSecond) })),
});

/** A reminder. It holds its event as last seen, so that finding a run needs no request. */
const eventRuleSchema = v.object({
  kind: v.literal("event"),
  eventId: v.pipe(v.string(), v.digits()),
  name: v.string(),
  leadMs: wholeSecond,
  /** Null once there is nothing more to follow. */
  series: v.nullable(seriesSchema),
});

const ruleSchema = v.variant("kind", [
  v.object({ kind: v.literal("once"), at: wholeSecond }),
  v.object({ kind: v.literal("cron"), expression: v.pipe(v.string(), v.check(isUsableCron)) }),
  v.object({
    kind: v.literal("interval"),
    everyMs: v.pipe(wholeSecond, v.minValue(MINUTE_MS)),
    /** The first run. */
    anchor: wholeSecond,
  }),
  ...calendarRuleSchema.options,
  eventRuleSchema,
]);

/** One post of a repeat that differs from the rest. `from` is when the rule has it. */
const exceptionSchema = v.object({
  from: wholeSecond,
  /** Null skips it. */
  to: v.nullable(wholeSecond),
  /** Posted in place of the announcement's text. */
  text: v.exactOptional(v.string()),
});

export type Exception = v.InferOutput<typeof exceptionSchema>;
export type MonthDay = v.InferOutput<typeof monthDay>;
export type Rule = v.InferOutput<typeof ruleSchema>;
export type CalendarRule = v.InferOutput<typeof calendarRuleSchema>;
export type EventRule = v.InferOutput<typeof eventRuleSchema>;
export type Series = v.InferOutput<typeof seriesSchema>;

export interface Schedule {
  version: 1;
  zone: string;
  rule: Rule;
  /** A run may fall on either bound. */
  startsAt?: Instant;
  endsAt?: Instant;
  exceptions?: Exception[];
  /** A pause that ends by itself: there is no run before this. */
  pausedUntil?: Instant;
}

/** Whatever passes this can be given to `nextRun` and `describeSchedule`. */
export const scheduleSchema: v.GenericSchema<unknown, Schedule> = v.object({
  version: v.literal(1),
  zone: v.pipe(v.string(), v.check(isUsableZone)),
  rule: ruleSchema,
  startsAt: v.exactOptional(instant),
  endsAt: v.exactOptional(instant),
  exceptions: v.exactOptional(v.array(exceptionSchema)),
  pausedUntil: v.exactOptional(instant),
});
