// Words that change a time rather than state one. What they leave out stays as it was.

import { HOUR_MS, type Instant } from "../../../base/instant.ts";
import { code } from "../../../base/text.ts";
import { addMonths, type Day } from "../../clock/calendar.ts";
import { toInstant, toWallClock } from "../../clock/wall-clock.ts";
import type { Clock } from "./clock.ts";
import { HOURS_AND_MINUTES, LENGTH, parseLength } from "./length.ts";
import type { Phrase } from "./phrase.ts";

export interface Adjustment {
  /** "9pm" names a clock, "friday" a day, and "an hour later" a shift. */
  names: "clock" | "day" | "shift";
  /** Where it puts a post that is at `was`. That may have passed. */
  from(was: Instant): Instant;
  /** The first post that it is meant for, if that is not the next. */
  since?: Instant;
}

const SIZE = `(${HOURS_AND_MINUTES}|${LENGTH})`;
const WAY = "later|earlier|sooner";
const PUT_OFF = "postponed?|delay(?:ed)?|defer(?:red)?|put off|push(?:ed)? back";
const SHIFTS = [
  `(${PUT_OFF}|bring forward)(?: it)?(?: by| for)? ${SIZE}`,
  `([+-]) ?${SIZE}`,
  `(?:(${WAY}) )?by ${SIZE}`,
  `()(?:by )?${SIZE} (${WAY}|before|after)`,
].map((form) => new RegExp(`^${form}$`));
const NIGHT_ENDS_MS = 5 * HOUR_MS;
const HALF_DAY_MS = 12 * HOUR_MS;

export function readShift(phrase: Phrase): Adjustment | undefined {
  const [, before, size, after] = SHIFTS.map((form) => phrase.peek(form)).find(Boolean) ?? [];
  if (!size) return undefined;
  const { zone, choices } = phrase.scene;
  const way = before || after || choices.settle(`${code(size)} could be later or earlier.`, ["+", "-"]);
  const sign = ["-", "earlier", "sooner", "before", "bring forward"].includes(way) ? -1 : 1;
  const { months, days, elapsedMs } = parseLength(size, phrase);
  return {
    names: "shift",
    from(was) {
      const { day, timeMs } = toWallClock(was, zone);
      const moved = { day: addMonths(day, sign * months) + sign * days, timeMs };
      return (months + days === 0 ? was : toInstant(moved, zone)) + sign * elapsedMs;
    },
  };
}

/** An evening and the small hours after it are one night, so "1am" does not move a post back to that morning. */
export function toClock({ timeMs, mayBeNextDay }: Clock, zone: string): Adjustment {
  return {
    names: "clock",
    from(was) {
      const old = toWallClock(was, zone);
      const isLateEnough = old.timeMs - timeMs >= (mayBeNextDay ? NIGHT_ENDS_MS : HALF_DAY_MS);
      const isNightAfter = timeMs < NIGHT_ENDS_MS && isLateEnough;
      const isEveBefore = old.timeMs < NIGHT_ENDS_MS && timeMs - old.timeMs > HALF_DAY_MS + NIGHT_ENDS_MS;
      return toInstant({ day: old.day + Number(isNightAfter) - Number(isEveBefore), timeMs }, zone);
    },
  };
}

export function toDay(day: Day, zone: string): Adjustment {
  return { names: "day", from: (was) => toInstant({ day, timeMs: toWallClock(was, zone).timeMs }, zone) };
}
