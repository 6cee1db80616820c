import { type CronExpression, CronExpressionParser } from "cron-parser";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { memo } from "../../base/memo.ts";
import type { Day } from "../clock/calendar.ts";
import { modulo } from "../clock/calendar.ts";
import type { Pattern } from "./pattern.ts";

/** cron-parser mishandles clock changes, so it works in UTC, on wall-clock values. */
const WALL_CLOCK = { tz: "UTC", currentDate: 0 };

export const cronPattern = memo(500, (expression: string): Pattern => {
  const [minute, hour = "", date, month, weekday = ""] = expression.split(" ");
  const fields = cronFields(`${minute} ${hour} * * *`);
  // cron-parser takes `#` only outside a list, so `1#1,1#3` is asked item by item.
  const calendars = (weekday.includes("#") ? weekday.split(",") : [weekday]).map((item) =>
    CronExpressionParser.parse(`0 0 ${date} ${month} ${item}`, WALL_CLOCK),
  );
  const timesMs = fields.hour.values.flatMap((hours) =>
    fields.minute.values.map((minutes) => hours * HOUR_MS + minutes * MINUTE_MS),
  );
  const search = memo(100, (day: Day) => {
    const days = calendars.flatMap((calendar) => firstDay(calendar, day));
    return days.length > 0 ? Math.min(...days) : undefined;
  });
  // Most crons are the same each week, so the library, which is slow, is asked about one week only.
  const isWeekly = date === "*" && month === "*" && !/[#L]/i.test(weekday);
  return {
    dayOnOrAfter: isWeekly ? (day) => day - modulo(day, 7) + (search(modulo(day, 7)) ?? 0) : search,
    periodDays: isWeekly ? 7 : undefined,
    timesOn: () => timesMs,
    bothPasses: hour.startsWith("*"),
  };
});

export function cronFields(expression: string): CronExpression["fields"] {
  return CronExpressionParser.parse(expression, WALL_CLOCK).fields;
}

export function isUsableCron(expression: string): boolean {
  // cron-parser would fill in missing fields, and pick a new random value for `H` each time.
  if (expression.split(" ").length !== 5 || /\bH/.test(expression)) return false;
  try {
    cronPattern(expression);
    return true;
  } catch {
    return false;
  }
}

/** The first day from `day` on, or nothing. */
function firstDay(calendar: CronExpression, day: Day): Day[] {
  calendar.reset(new Date(day * DAY_MS - SECOND_MS));
  return calendar.take(1).map((date) => date.getTime() / DAY_MS);
}
