import type { Instant } from "../../base/instant.ts";
import type { Period, Schedule } from "../schedule/schedule.ts";

/** In order. Those that touch are one, and so are those between which `isEmpty` finds nothing. */
export function joined(
  periods: readonly Period[],
  isEmpty?: (from: Instant, until: Instant) => boolean,
): Period[] {
  const all: Period[] = [];
  for (const { from, until } of periods.toSorted((a, b) => a.from - b.from)) {
    const last = all.at(-1);
    if (last && (from <= last.until || isEmpty?.(last.until, from))) last.until = Math.max(last.until, until);
    else all.push({ from, until });
  }
  return all;
}

/** These take the place of its breaks. Those that are over by `after` are dropped. */
export function withBreaks(
  { breaks: _, ...schedule }: Schedule,
  given: readonly Period[],
  after: Instant,
): Schedule {
  const breaks = joined(given.filter(({ until }) => until > after));
  return breaks.length > 0 ? { ...schedule, breaks } : schedule;
}

/** Those that are not over. A pause that begins later is one with no end. */
export function comingBreaks({ breaks = [], pausedFrom }: Schedule, now: Instant): Period[] {
  return [
    ...breaks.filter(({ until }) => until > now),
    ...(pausedFrom ? [{ from: pausedFrom, until: Infinity }] : []),
  ];
}
