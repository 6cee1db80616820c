import { addMonths, type Day, partsOf, startOfWeek } from "../../time/clock/calendar.ts";
import { FIRST_WEEKDAY, monthTitle, spanTitle } from "../shell/format.ts";
import type { Place } from "../shell/place.ts";

export const WEEK = 7;
const LIST_DAYS = 4 * WEEK;

/** The days that a view shows, from `first` up to but not including `end`. */
export interface Range {
  first: Day;
  end: Day;
  title: string;
  /** A day of the range before it, and one of the range after. */
  earlier: Day;
  later: Day;
}

export function rangeOf(view: Place["view"], day: Day): Range {
  if (view === "month") {
    const start = day - partsOf(day).date + 1;
    const later = addMonths(start, 1);
    const [first, end] = [startOfWeek(start, FIRST_WEEKDAY), startOfWeek(later - 1, FIRST_WEEKDAY) + WEEK];
    return { first, end, title: monthTitle(day), earlier: addMonths(start, -1), later };
  }
  const [first, length] = view === "week" ? [startOfWeek(day, FIRST_WEEKDAY), WEEK] : [day, LIST_DAYS];
  const end = first + length;
  return { first, end, title: spanTitle(first, end - 1), earlier: day - length, later: day + length };
}
