/** Recurrence rules. They have no zone, so days and times are read in UTC. */
import { DAY_MS, type Instant } from "../../../../src/base/instant.ts";
import { demand } from "../errors.ts";
import { isoTime } from "../protocol.ts";
import { Frequency, type RecurrenceRule, type StoredRule } from "./protocol.ts";

/** Mon–Fri, Tue–Sat, Sun–Thu, Fri–Sat, Sat–Sun and Sun–Mon, each sorted. */
const DAILY_SETS = ["01234", "12345", "01236", "45", "56", "06"];
/** Far enough to find 29 February across a century year. */
const SEARCH_DAYS = 8 * 366;

/** Checks a rule against Discord's limits, and returns it as Discord stores it. */
export function acceptRule(rule: RecurrenceRule): StoredRule {
  const { frequency, by_weekday = null, by_n_weekday = null, by_month = null, by_month_day = null } = rule;
  const interval = rule.interval ?? 1;
  const check = (holds: unknown, field: string, message: string): void =>
    demand(holds, `recurrence_rule.${field}`, message);

  for (const field of ["count", "end", "by_year_day"] as const) check(!rule[field], field, "Cannot be set.");
  check(
    interval === 1 || (interval === 2 && frequency === Frequency.weekly),
    "interval",
    "Must be 1, or 2 for a weekly event.",
  );
  if (by_weekday) {
    const isKnownSet = frequency === Frequency.daily && DAILY_SETS.includes(by_weekday.toSorted().join(""));
    const isOneDay = frequency === Frequency.weekly && by_weekday.length === 1;
    check(
      isKnownSet || isOneDay,
      "by_weekday",
      "Takes one day for a weekly event, or a known set for a daily one.",
    );
  }
  if (by_n_weekday) {
    const isOneDay = by_n_weekday.length === 1 && by_n_weekday.every(({ n }) => n >= 1 && n <= 5);
    check(
      frequency === Frequency.monthly && isOneDay,
      "by_n_weekday",
      "Takes one day, in week 1 to 5, for a monthly event.",
    );
  }
  if (by_month || by_month_day) {
    const isOneDate = by_month?.length === 1 && by_month_day?.length === 1;
    check(
      frequency === Frequency.yearly && isOneDate,
      "by_month",
      "Takes one month and one day, for a yearly event.",
    );
  }
  const start = isoTime(Date.parse(rule.start));
  return {
    start,
    frequency,
    interval,
    by_weekday,
    by_n_weekday,
    by_month,
    by_month_day,
    by_year_day: null,
    end: null,
    count: null,
  };
}

export function nextOccurrence(rule: RecurrenceRule, after: Instant): Instant | undefined {
  const start = Date.parse(rule.start);
  const firstDay = Math.max(0, Math.floor((after - start) / DAY_MS) + 1);
  for (let day = firstDay; day < firstDay + SEARCH_DAYS; day++) {
    if (fallsOn(rule, day)) return start + day * DAY_MS;
  }
  return undefined;
}

/** What a rule leaves open is taken from its start, as in iCalendar. */
function fallsOn(rule: RecurrenceRule, daysFromStart: number): boolean {
  const start = new Date(rule.start);
  const date = new Date(start.getTime() + daysFromStart * DAY_MS);
  switch (rule.frequency) {
    case Frequency.daily:
      return rule.by_weekday?.includes(weekday(date)) ?? true;
    case Frequency.weekly: {
      const week = Math.floor((weekday(start) + daysFromStart) / 7);
      return week % (rule.interval ?? 1) === 0 && weekday(date) === (rule.by_weekday?.[0] ?? weekday(start));
    }
    case Frequency.monthly:
      return (
        rule.by_n_weekday?.some(
          ({ n, day }) => day === weekday(date) && n === Math.ceil(date.getUTCDate() / 7),
        ) ?? date.getUTCDate() === start.getUTCDate()
      );
    default:
      return (
        date.getUTCMonth() + 1 === (rule.by_month?.[0] ?? start.getUTCMonth() + 1) &&
        date.getUTCDate() === (rule.by_month_day?.[0] ?? start.getUTCDate())
      );
  }
}

function weekday(date: Date): number {
  return (date.getUTCDay() + 6) % 7;
}
