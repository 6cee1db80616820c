import * as v from "valibot";
import { DAY_MS, type Instant, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { modulo } from "../clock/calendar.ts";
import { isUsableZone } from "../clock/offset.ts";
import { isUsableCron } from "./cron-pattern.ts";

export const MAX_YEARS_AHEAD = 10;
/** Stands for "last" among the days of a month, and among its Fridays. The one before that is -2. */
export const LAST = -1;
export const MAX_FROM_END = 5;
export const MAX_COMBINED_RULES = 12;
export const MAX_EXCEPTIONS = 500;
export const MAX_BREAKS = 50;
export const MAX_EARLIER_RULES = 12;
export const WORKDAYS_IN_EVERY_MONTH = 20;

const LATEST_INSTANT = Date.UTC(9999, 0);
export const between = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
/** Every list has a limit, so that no stored row can hold up the Dispatcher. The length is checked before the items are. */
const list = <Item>(
  item: v.GenericSchema<unknown, Item>,
  min: number,
  max: number,
  tooMany = `must hold ${max} at most`,
): v.GenericSchema<unknown, Item[]> =>
  v.pipe(
    v.unknown(),
    v.check((input) => !Array.isArray(input) || input.length <= max, tooMany),
    v.array(item),
    v.minLength(min),
  );

export const instant = between(0, LATEST_INSTANT);
const wholeSecond = v.pipe(instant, v.multipleOf(SECOND_MS));
const weekday = between(0, 6);
const weekdays = list(weekday, 1, 7);
const timeOfDay = v.pipe(between(0, DAY_MS), v.multipleOf(SECOND_MS));
const everyMs = v.pipe(
  wholeSecond,
  v.check((ms) => ms >= MINUTE_MS, "must be at least a minute"),
);
const place = (max: number): v.GenericSchema<number> => v.pipe(between(-MAX_FROM_END, max), v.notValue(0));

const MINUTE_APART = "must be in order, earliest first, and at least a minute apart";

/** Across midnight too, where 24:00 and 00:00 are one post. */
export function areMinuteApart(timesMs: readonly number[]): boolean {
  const overnightMs = DAY_MS + (timesMs[0] ?? 0) - (timesMs.at(-1) ?? 0);
  return (
    (overnightMs === 0 || overnightMs >= MINUTE_MS) &&
    timesMs.every((timeMs, index) => timeMs - (timesMs[index - 1] ?? -Infinity) >= MINUTE_MS)
  );
}

/** Each time of day that any of them has, earliest first. */
export function allTimesMs(rules: readonly { timesMs: readonly number[] }[]): number[] {
  return [...new Set(rules.flatMap(({ timesMs }) => timesMs))].sort((a, b) => a - b);
}

/** A date such as the 15th, a weekday such as the second Tuesday, or a count of the days from Monday to Friday. */
const monthDay = v.union([
  v.object({ date: place(31) }),
  v.object({ nth: place(5), weekday }),
  v.object({ workday: place(WORKDAYS_IN_EVERY_MONTH) }),
]);
const days = list(monthDay, 1, 100);

const calendar = {
  /** 2 is every other day, week, month or year. */
  every: between(1, 366 * MAX_YEARS_AHEAD),
  /** The day of the first run, from which `every` counts. Weeks begin on Monday. */
  anchorDay: between(0, LATEST_INSTANT / DAY_MS),
  /** Times of day, earliest first. */
  timesMs: v.pipe(
    list(timeOfDay, 1, DAY_MS / MINUTE_MS + 1, MINUTE_APART),
    v.check((timesMs) => areMinuteApart(timesMs), MINUTE_APART),
  ),
};

const calendarRuleSchema = v.variant("kind", [
  v.object({ kind: v.literal("daily"), ...calendar }),
  v.object({ kind: v.literal("weekly"), ...calendar, weekdays }),
  v.object({ kind: v.literal("monthly"), ...calendar, days }),
  v.object({ kind: v.literal("yearly"), ...calendar, month: between(1, 12), days }),
]);

/** When a Discord event takes place. */
const seriesSchema = v.object({
  /** The current occurrence, before any exception. Discord moves it on as each one ends. */
  start: wholeSecond,
  /** In UTC, whatever the schedule's zone. */
  repeat: v.nullable(calendarRuleSchema),
  /** Single occurrences that were moved or, with no `to`, cancelled. */
  exceptions: list(v.object({ from: wholeSecond, to: v.nullable(wholeSecond) }), 0, 2 * MAX_EXCEPTIONS),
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

/** An interval that begins afresh on each of some days. If `toMs` is the earlier, it goes on past midnight. */
const windowRuleSchema = v.pipe(
  v.object({ kind: v.literal("window"), everyMs, fromMs: timeOfDay, toMs: timeOfDay, weekdays }),
  v.check(
    ({ fromMs, toMs }) =>
      Math.max(fromMs, toMs) < DAY_MS && modulo(toMs - fromMs, DAY_MS) <= DAY_MS - MINUTE_MS,
    "must end at least a minute before it begins again",
  ),
);

/** Different times on different days. The rules have one `every` and one `anchorDay`, so that words can say them. */
const combinedRuleSchema = v.object({
  kind: v.literal("combined"),
  rules: v.pipe(
    list(calendarRuleSchema, 2, MAX_COMBINED_RULES),
    v.check((rules) => areMinuteApart(allTimesMs(rules)), "must have times at least a minute apart"),
    v.check(
      (rules) => new Set(rules.map(({ every, anchorDay }) => `${every} ${anchorDay}`)).size === 1,
      "must have the same `every` and `anchorDay`",
    ),
  ),
});

const ruleSchema = v.variant("kind", [
  v.object({ kind: v.literal("once"), at: wholeSecond }),
  v.object({ kind: v.literal("cron"), expression: v.pipe(v.string(), v.check(isUsableCron)) }),
  v.object({
    kind: v.literal("interval"),
    everyMs,
    /** The first run. */
    anchor: wholeSecond,
  }),
  ...calendarRuleSchema.options,
  windowRuleSchema,
  combinedRuleSchema,
  eventRuleSchema,
]);

/** One post of a repeat that differs from the rest. `from` is when the rule has it. */
const exceptionSchema = v.object({
  from: wholeSecond,
  /** Null skips it. */
  to: v.nullable(wholeSecond),
  /** Posted in place of the announcement's text. */
  text: v.exactOptional(v.string()),
  /** Where a skipped post had been moved to, and will be again if it is put back. */
  movedTo: v.exactOptional(wholeSecond),
});

export type Exception = v.InferOutput<typeof exceptionSchema>;
/** When the post is due, or would have been. */
export function timeOf({ from, to, movedTo }: Exception): Instant {
  return to ?? movedTo ?? from;
}

export type MonthDay = v.InferOutput<typeof monthDay>;
export type Rule = v.InferOutput<typeof ruleSchema>;
export type CalendarRule = v.InferOutput<typeof calendarRuleSchema>;
export type WindowRule = v.InferOutput<typeof windowRuleSchema>;
export type EventRule = v.InferOutput<typeof eventRuleSchema>;
export type Series = v.InferOutput<typeof seriesSchema>;

/** From `from` up to but not including `until`. */
export interface Period {
  from: Instant;
  until: Instant;
}

/** A rule that holds until a later one takes over. */
export interface EarlierRule extends Pick<Schedule, "zone" | "rule" | "startsAt"> {
  endsAt: Instant;
}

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
  /** Times with no run, in order and apart. */
  breaks?: Period[];
  /** A pause that begins later and has no end. The runs go on, and the announcement is paused before the first from then. */
  pausedFrom?: Instant;
  /** In order, and all before `startsAt`. */
  earlier?: EarlierRule[];
}

function isInOrder(instants: readonly Instant[]): boolean {
  return instants.every((at, index) => at >= (instants[index - 1] ?? 0));
}

const ruleEntries = {
  zone: v.pipe(v.string(), v.check(isUsableZone)),
  rule: ruleSchema,
  startsAt: v.exactOptional(instant),
};

/** Whatever passes this can be given to `nextRun` and `describeSchedule`. */
export const scheduleSchema: v.GenericSchema<unknown, Schedule> = v.pipe(
  v.object({
    version: v.literal(1),
    ...ruleEntries,
    endsAt: v.exactOptional(instant),
    exceptions: v.exactOptional(list(exceptionSchema, 0, MAX_EXCEPTIONS)),
    pausedUntil: v.exactOptional(instant),
    breaks: v.exactOptional(
      v.pipe(
        list(v.object({ from: instant, until: instant }), 0, MAX_BREAKS),
        v.check(
          (all) => isInOrder(all.flatMap(({ from, until }) => [from, until])),
          "must be in order, and must not overlap",
        ),
      ),
    ),
    pausedFrom: v.exactOptional(instant),
    earlier: v.exactOptional(list(v.object({ ...ruleEntries, endsAt: instant }), 1, MAX_EARLIER_RULES)),
  }),
  v.check(
    ({ earlier, rule, startsAt = 0 }) =>
      !earlier ||
      (isInOrder([...earlier.flatMap((each) => [each.startsAt ?? 0, each.endsAt + 1]), startsAt]) &&
        [rule, ...earlier.map((each) => each.rule)].every(({ kind }) => kind !== "once" && kind !== "event")),
    "must have `earlier` repeats in order, each ending before the next starts",
  ),
);

/** As its rules and bounds alone have it. */
export function regular({ exceptions, pausedUntil, breaks, pausedFrom, ...rest }: Schedule): Schedule {
  return rest;
}

export function breakAt({ breaks }: Schedule, at: Instant): Period | undefined {
  return breaks?.find(({ from, until }) => at >= from && at < until);
}

/** Each of its rules as a schedule of its own, within its bounds. */
export function rulesOf({ version, zone, rule, startsAt, endsAt, earlier = [] }: Schedule): Schedule[] {
  const last = {
    version,
    zone,
    rule,
    ...(startsAt && { startsAt }),
    ...(endsAt !== undefined && { endsAt }),
  };
  return [
    ...earlier.map((each) => ({ version, ...each, endsAt: Math.min(each.endsAt, endsAt ?? Infinity) })),
    last,
  ];
}
