import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../base/instant.ts";
import { code } from "../../../base/text.ts";
import { MAX_YEARS_AHEAD } from "../../schedule/schedule.ts";
import type { Phrase } from "./phrase.ts";

/** Months and days follow the calendar. The rest is elapsed time, in whole seconds. */
export interface Length {
  months: number;
  days: number;
  elapsedMs: number;
}

/** Largest first. */
const UNITS: ({ names: string } & Partial<Length>)[] = [
  { names: "years?|yrs?|y", months: 12 },
  { names: "months?|mos?|mths?", months: 1 },
  { names: "fortnights?", days: 14 },
  { names: "weeks?|wks?|w", days: 7 },
  { names: "days?|d", days: 1 },
  { names: "hours?|hrs?|h", elapsedMs: HOUR_MS },
  { names: "minutes?|mins?|m", elapsedMs: MINUTE_MS },
  { names: "seconds?|secs?|s", elapsedMs: SECOND_MS },
];
export const UNIT_NAMES = UNITS.map((unit) => unit.names).join("|");
const NUMBER = String.raw`(?:\d+(?:\.\d+)?|\.\d+)`;
const PART = `${NUMBER} ?(?:${UNIT_NAMES})`;
const PARTS = new RegExp(`(${NUMBER}) ?([a-z]*)`, "g");
const THOUSANDS = /(?<![\d.])[1-9]\d{0,2}\.\d{3}(?!\d)/;
const M_AFTER_YEARS = /[\d ]y[a-z]*[ ,]*(?:and )?[\d.]+ ?m(?![a-z])/;

/** "90 minutes", "1h30m", "1 day, 2 hours and 5 minutes". */
export const LENGTH = `${PART}(?:(?: ,)?(?: and)? ?${PART})*`;
/** "1h30", which is a length only where it cannot be a time of day. */
export const HOURS_AND_MINUTES = String.raw`\d+h[0-5]\d`;

/** Adds up text that matched one of the patterns above. */
export function parseLength(text: string, phrase: Phrase): Length {
  if (M_AFTER_YEARS.test(text)) {
    throw phrase.refusal("After years, an m could be months or minutes. Write the word out.");
  }
  if (THOUSANDS.test(text)) {
    throw phrase.refusal(
      "That number could be thousands or a fraction. Leave out the dot, or the zeros after it.",
    );
  }
  let [months, days, elapsedMs, previous] = [0, 0, 0, -1];
  for (const [, amount, name] of text.matchAll(PARTS)) {
    const index = UNITS.findIndex((unit) => new RegExp(`^(?:${unit.names})$`).test(name || "minutes"));
    if (index <= previous) {
      throw phrase.refusal(
        `The units in ${code(text, 30)} repeat or are out of order. Put the largest first: days, then hours, then minutes.`,
      );
    }
    previous = index;
    months += Number(amount) * (UNITS[index]?.months ?? 0);
    days += Number(amount) * (UNITS[index]?.days ?? 0);
    elapsedMs += Number(amount) * (UNITS[index]?.elapsedMs ?? 0);
  }
  if (months / 12 + (days + elapsedMs / DAY_MS) / 366 > MAX_YEARS_AHEAD) {
    throw phrase.refusal(`${code(text, 30)} is beyond the limit of ${MAX_YEARS_AHEAD} years.`);
  }
  if (!Number.isInteger(months)) {
    throw phrase.refusal("Part of a month has no fixed length. Give it in weeks or days.");
  }
  const wholeMs = Math.round(elapsedMs + (days % 1) * DAY_MS);
  return { months, days: Math.floor(days), elapsedMs: Math.ceil(wholeMs / SECOND_MS) * SECOND_MS };
}
