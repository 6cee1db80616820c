// Words for the values that a cron matches, not for how it is written: `*/45` is not "every 45 minutes".
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../base/instant.ts";
import { listed } from "../../base/text.ts";
import { clockText, monthName, ordinal, weekdayName, weekdaysText } from "../clock/calendar.ts";
import { cronFields, cronPattern } from "../schedule/cron-pattern.ts";
import { describeInterval } from "./duration.ts";

const MAX_TIMES_LISTED = 6;
const ANY = /^[*?]$/;

export function describeCron(expression: string): string {
  const timesMs = cronPattern(expression).timesOn(0);
  const days = describeDays(expression);
  if (timesMs.length <= MAX_TIMES_LISTED) return `${days} at ${listed(timesMs.map(clockText))}`;
  return days === "every day" ? describeManyTimes(timesMs) : `${days}, ${describeManyTimes(timesMs)}`;
}

function describeManyTimes(timesMs: readonly number[]): string {
  const [firstMs = 0, secondMs = 0] = timesMs;
  const gapMs = secondMs - firstMs;
  if (timesMs.every((ms, index) => ms === firstMs + index * gapMs)) {
    if (firstMs === 0 && timesMs.length * gapMs === DAY_MS) return describeInterval(gapMs);
    return `${describeInterval(gapMs)} from ${clockText(firstMs)} to ${clockText(timesMs.at(-1) ?? 0)}`;
  }
  const hours = [...new Set(timesMs.map((ms) => Math.floor(ms / HOUR_MS)))];
  const minutes = [...new Set(timesMs.map((ms) => (ms % HOUR_MS) / MINUTE_MS))];
  const whichHours = hours.length === 24 ? "every hour" : `hour ${listed(spans(hours, String))}`;
  return `at minute ${listed(spans(minutes, String))} of ${whichHours}`;
}

function describeDays(expression: string): string {
  const [, , date = "", month, weekday = ""] = expression.split(" ");
  const months = cronFields(`0 0 * ${month} *`).month.values;
  const someMonths = months.length < 12 ? listed(spans(months, monthName)) : undefined;
  const dates = ANY.test(date) ? [] : numbers(cronFields(`0 0 ${date} * *`).dayOfMonth.values);
  const monthDays = [...spans(dates, ordinal), ...(date.includes("L") ? ["last day"] : [])];
  const weekdays: number[] = [];
  for (const item of ANY.test(weekday) ? [] : weekday.split(",")) {
    const [, name = item, nth] = /^(.+)(?:#(\d)|L)$/.exec(item) ?? [];
    const named = numbers(cronFields(`0 0 * * ${name}`).dayOfWeek.values).map((each) => each % 7);
    if (name === item) weekdays.push(...named);
    else monthDays.push(`${nth ? ordinal(Number(nth)) : "last"} ${weekdayName(named[0] ?? 0)}`);
  }

  const weekly = `every ${weekdays.length > 0 ? weekdaysText(weekdays) : "day"}${someMonths ? ` in ${someMonths}` : ""}`;
  if (monthDays.length === 0) return weekly;
  const monthly = `on the ${listed(monthDays)} of ${someMonths ?? "the month"}`;
  return weekdays.length > 0 ? `${monthly} and also ${weekly}` : monthly;
}

function numbers(values: readonly (number | string)[]): number[] {
  return values.filter((value) => typeof value === "number");
}

/** Rising values, with three or more in a row as one: "1", "5 to 9". */
function spans(values: readonly number[], name: (value: number) => string): string[] {
  const has = (value: number): boolean => values.includes(value);
  const lasts = values.filter((value) => !has(value + 1));
  return values
    .filter((value) => !has(value - 1))
    .flatMap((first, index) => {
      const last = lasts[index] ?? first;
      return last - first > 1 ? `${name(first)} to ${name(last)}` : [...new Set([first, last])].map(name);
    });
}
