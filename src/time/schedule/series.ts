// The occurrences of a Discord event.
import type { Instant } from "../../base/instant.ts";
import { calendarPattern } from "./calendar-pattern.ts";
import { nextInPattern } from "./pattern.ts";
import type { Series } from "./schedule.ts";

/** The first occurrence that starts strictly after `after`. */
export function nextStart(series: Series, after: Instant): Instant | undefined {
  const exceptions = series.exceptions.filter(({ from }) => from >= series.start);
  let regular = nextRegular(series, after);
  while (regular !== undefined && exceptions.some(({ from }) => from === regular)) {
    regular = nextRegular(series, regular);
  }
  const starts = [regular, ...exceptions.map(({ to }) => to)].flatMap((at) => (at && at > after ? at : []));
  return starts.length > 0 ? Math.min(...starts) : undefined;
}

/** The occurrences after `after`, in order. Those of a repeat never end. */
export function* startsAfter(series: Series, after: Instant): Generator<Instant, undefined> {
  for (let at = nextStart(series, after); at !== undefined; at = nextStart(series, at)) yield at;
}

export function hasStart(series: Series, at: Instant): boolean {
  return nextStart(series, at - 1) === at;
}

/** The occurrence that is under way, or else the next. */
export function currentStart(series: Series): Instant {
  return nextStart(series, 0) ?? series.start;
}

function nextRegular({ start, repeat }: Series, after: Instant): Instant | undefined {
  if (start > after) return start;
  return repeat ? nextInPattern(calendarPattern(repeat), "UTC", after) : undefined;
}
