// https://docs.discord.com/developers/resources/guild-scheduled-event#guild-scheduled-event-recurrence-rule-object
// A rule has no zone: its days and its time of day are UTC's.
import type { APIGuildScheduledEventRecurrenceRule } from "discord-api-types/v10";
import * as v from "valibot";
import { type Instant, SECOND_MS } from "../base/instant.ts";
import { modulo, partsOf, weekdayOf } from "../time/clock/calendar.ts";
import { toWallClock } from "../time/clock/wall-clock.ts";
import type { CalendarRule } from "../time/schedule/schedule.ts";

const Frequency = { yearly: 0, monthly: 1, weekly: 2, daily: 3 } as const;

/** Cut to the second, as Discord's app does to name an occurrence. */
export const isoInstant = v.pipe(
  v.string(),
  v.transform((text): Instant => Math.floor(Date.parse(text) / SECOND_MS) * SECOND_MS),
  v.finite(),
);

const numbers = v.nullish(v.array(v.number()), []);

export const recurrenceSchema = v.object({
  start: isoInstant,
  frequency: v.number(),
  interval: v.nullish(v.number(), 1),
  by_weekday: numbers,
  by_n_weekday: v.nullish(v.array(v.object({ n: v.number(), day: v.number() })), []),
  by_month: numbers,
  by_month_day: numbers,
});

// Discord's weekday 0 is Monday, and ours is Sunday.
const ourWeekday = (day: number): number => modulo(day + 1, 7);
const theirWeekday = (weekday: number): number => modulo(weekday - 1, 7);

/** What a rule leaves open is taken from its start, as in iCalendar. */
export function fromRecurrence(rule: v.InferOutput<typeof recurrenceSchema>): CalendarRule {
  const { day, timeMs } = toWallClock(rule.start, "UTC");
  const common = { every: rule.interval, anchorDay: day, timesMs: [timeMs] };
  const weekdays = rule.by_weekday.map(ourWeekday);
  const [month = partsOf(day).month] = rule.by_month;
  const [date = partsOf(day).date] = rule.by_month_day;

  if (rule.frequency === Frequency.yearly) {
    // Our 29 February falls back on the 28th, where Discord's waits for a leap year.
    const every = month === 2 && date === 29 ? 4 : rule.interval;
    return { kind: "yearly", ...common, every, month, days: [{ date }] };
  }
  if (rule.frequency === Frequency.monthly) {
    const days = rule.by_n_weekday.map(({ n, day }) => ({ nth: n, weekday: ourWeekday(day) }));
    return { kind: "monthly", ...common, days: days.length > 0 ? days : [{ date }] };
  }
  if (weekdays.length > 0) return { kind: "weekly", ...common, weekdays };
  if (rule.frequency === Frequency.weekly) return { kind: "weekly", ...common, weekdays: [weekdayOf(day)] };
  return { kind: "daily", ...common };
}

/** discord-api-types asks for the fields that only Discord may set, too. */
export type Recurrence = Partial<APIGuildScheduledEventRecurrenceRule>;

/** The rule must be in UTC, and one that Discord can hold. */
export function toRecurrence(rule: CalendarRule, start: Instant): Recurrence {
  const common = { start: new Date(start).toISOString(), interval: 1 };
  const { day } = toWallClock(start, "UTC");
  const { month, date } = partsOf(day);
  switch (rule.kind) {
    case "daily":
      return { ...common, frequency: Frequency.daily };
    case "weekly": {
      const frequency = rule.weekdays.length > 1 ? Frequency.daily : Frequency.weekly;
      return { ...common, frequency, interval: rule.every, by_weekday: rule.weekdays.map(theirWeekday) };
    }
    case "monthly": {
      const by_n_weekday = [
        { n: ([1, 2, 3, 4, 5] as const).find((n) => date <= 7 * n) ?? 5, day: theirWeekday(weekdayOf(day)) },
      ];
      return { ...common, frequency: Frequency.monthly, by_n_weekday };
    }
    case "yearly":
      return { ...common, frequency: Frequency.yearly, by_month: [month], by_month_day: [date] };
  }
}
