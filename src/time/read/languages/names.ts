// The words that members see in a post. Intl has them in every language, so no word list needs them.
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../base/instant.ts";
import { type Day, monthName, partsOf, weekdayName, weekdayOf } from "../../clock/calendar.ts";
import { english } from "./en.ts";
import { languageOf } from "./list.ts";

const UNITS = [
  ["day", DAY_MS],
  ["hour", HOUR_MS],
  ["minute", MINUTE_MS],
] as const;

/** "Tuesday", "juin". */
export function dayName(part: "weekday" | "month", day: Day, locale: string | null | undefined): string {
  const language = languageOf(locale);
  // Intl is slow to start, and most posts can do without it.
  if (language === english)
    return part === "month" ? monthName(partsOf(day).month) : weekdayName(weekdayOf(day));
  return new Intl.DateTimeFormat(language.code, { [part]: "long", timeZone: "UTC" }).format(day * DAY_MS);
}

/** "in 3 days", "tomorrow", "today", "2 days ago". */
export function daysAhead(count: number, locale: string | null | undefined): string {
  return new Intl.RelativeTimeFormat(languageOf(locale).code, { numeric: "auto" }).format(count, "day");
}

/** "in 2 hours", rounded to its largest unit as Discord does. */
export function timeAhead(ms: number, locale: string | null | undefined): string {
  const { code } = languageOf(locale);
  const [unit, unitMs] = UNITS.find(([, size]) => ms >= size) ?? [];
  if (!unit || !unitMs) return new Intl.RelativeTimeFormat(code, { numeric: "auto" }).format(0, "second");
  return new Intl.RelativeTimeFormat(code).format(Math.round(ms / unitMs), unit);
}
