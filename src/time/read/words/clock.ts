import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../base/instant.ts";
import { code } from "../../../base/text.ts";
import { clockText, modulo } from "../../clock/calendar.ts";
import { type Phrase, words } from "./phrase.ts";

export interface Clock {
  timeMs: number;
  /** "Friday at midnight" and "Friday night at 1am" may well mean Saturday. */
  mayBeNextDay: boolean;
  /** "11:30" is read on the 24-hour clock, but its writer may have left out a "pm". */
  mayBePm?: boolean;
}

const FRACTION = String.raw`(?:(?:half|(?:a )?quarter|(?<!every )\d\d? minutes?) (?:past|to)|\d\d? past) `;
/** Forms that can only be a time of day. */
export const CLOCK = String.raw`(?:${FRACTION})?(?:\d{1,2}(?:[:.]?\d\d(?::\d\d)?)?(?: oclock)?(?: ?[ap]m|[ap])|noon|midnight|\d{1,2} oclock|\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?(?:h|hrs?|hours?))?)|${FRACTION}\d\d?h?`;
/** Forms that could also be a date, a year or a length: "9.30", "9h30", "18h", "0900". */
export const LOOSE_CLOCK = String.raw`\d{1,2}h\d\d|\d{1,2}\.\d\d(?: ?(?:h|hrs))?|\d{1,2} ?(?:h|hrs?)|\d{4}(?: ?(?:h|hrs?|hours))?`;
export const BARE_HOUR = String.raw`\d{1,2}`;
export const ANY_CLOCK = `(?:${CLOCK}|${LOOSE_CLOCK}|${BARE_HOUR})`;
export const PARTS_OF_DAY = "morning|afternoon|evening|night";

const PART_OF_DAY = words`(?:in the )?(${PARTS_OF_DAY})s?`;
/** From and until which hour. The night's run on past 24. */
const HOURS_OF: Record<string, [number, number]> = {
  morning: [0, 12],
  // Spanish and Portuguese have no word between this and the night.
  afternoon: [12, 22],
  evening: [15, 24],
  night: [16, 29],
};
const FRACTION_PARTS = /^(?:a )?(half|quarter|\d+)(?: minutes?)? (past|to) /;
const DIGITS = /^(\d{1,2}?)(?:[:.h]?(\d\d)(?::(\d\d(?:\.\d+)?))?)?(?![\d:.]|h\d)/;

export function takePartOfDay(phrase: Phrase): string | undefined {
  return phrase.take(PART_OF_DAY)?.[1];
}

/** Beside "17" or "17:00", a bare "9" is on the 24-hour clock too. */
export function onOneClock(texts: readonly string[]): string[] {
  const is24Hour = texts.some((text) => /^(?:1[3-9]|2[0-4])(?![ap\d]| [ap])/.test(text));
  return texts.map((text) => (is24Hour && /^\d\d?$/.test(text) ? `${text.padStart(2, "0")}:00` : text));
}

/** Reads text that matched one of the patterns above. */
export function parseClock(text: string, partOfDay: string | undefined, phrase: Phrase): Clock {
  const [fraction = "", size = "0", side] = FRACTION_PARTS.exec(text) ?? [];
  const shiftMs = Number({ half: 30, quarter: 15 }[size] ?? size) * (side === "to" ? -MINUTE_MS : MINUTE_MS);
  const plain = text.slice(fraction.length).replace("noon", "12pm");
  if (Math.abs(shiftMs) >= HOUR_MS) throw noSuchTime(text, phrase);
  if (plain === "midnight") return { timeMs: modulo(shiftMs, DAY_MS), mayBeNextDay: shiftMs >= 0 };

  const [hour = 0, minute = 0, second = 0] = (DIGITS.exec(plain) ?? [])
    .slice(1)
    .map((part) => Number(part ?? 0));
  const half = /([ap])m?$/.exec(plain)?.[1];
  const restMs = minute * MINUTE_MS + Math.ceil(second) * SECOND_MS;
  const hasNoSuchHour = (half === "a" && hour > 12) || (half === "p" && hour % 24 === 0);
  if (
    hasNoSuchHour ||
    minute > 59 ||
    second >= 60 ||
    hour * HOUR_MS + restMs > DAY_MS ||
    (fraction && restMs)
  ) {
    throw noSuchTime(text, phrase);
  }
  const at = (hours: number): number =>
    fraction ? modulo(hours * HOUR_MS + shiftMs, DAY_MS) : hours * HOUR_MS + restMs;
  const literalMs = at(half ? (hour % 12) + (half === "p" ? 12 : 0) : hour);
  const isOpen = !half && hour >= 1 && hour <= 12;
  const halvesMs = isOpen ? [at(hour % 12), at((hour % 12) + 12)] : [literalMs];
  if (partOfDay) return inPartOfDay(text, halvesMs, partOfDay, phrase);

  if (isOpen && /^[1-9]\d?(?: oclock)?$/.test(plain)) {
    const cause = fraction ? "in the morning or later in the day" : `${hour} am or ${hour} pm`;
    return {
      timeMs: phrase.scene.choices.settle(`${code(text)} could be ${cause}.`, halvesMs),
      mayBeNextDay: false,
    };
  }
  // Those who write "7h" keep to the 24-hour clock.
  if (
    /^[1-7](?:[:.h]\d\d| ?h| ?hrs?)$/.test(plain) &&
    !(phrase.scene.language.hourIsClock && plain.includes("h"))
  ) {
    phrase.warnings.push(
      `I took ${code(text)} to mean ${clockText(literalMs)}, in the morning. Add \`pm\` if it is later.`,
    );
  }
  return { timeMs: literalMs, mayBeNextDay: false, mayBePm: /^(?:[1-9]|1[01])[:.]\d\d$/.test(plain) };
}

function inPartOfDay(text: string, timesMs: number[], partOfDay: string, phrase: Phrase): Clock {
  const [from, until] = HOURS_OF[partOfDay] ?? [0, 24];
  const fitting = timesMs.filter(
    (ms) => (ms >= from * HOUR_MS && ms < until * HOUR_MS) || ms + DAY_MS < until * HOUR_MS,
  );
  if (fitting.length === 0)
    throw phrase.refusal(`${code(text)} is not in the ${partOfDay}. Keep one of the two.`);
  // "Las 12 de la mañana" is noon.
  const mayBeNoon =
    partOfDay === "morning" && /^(?:half past |quarter past )?12/.test(text) && phrase.scene.language.words;
  const timeMs = phrase.scene.choices.ask(
    "12 in the morning could be midnight or noon.",
    mayBeNoon ? timesMs : fitting,
  );
  return { timeMs, mayBeNextDay: partOfDay === "night" && timeMs < 12 * HOUR_MS };
}

function noSuchTime(text: string, phrase: Phrase): Error {
  return phrase.refusal(
    `There is no such time of day as ${code(text)}. Hours go up to 23, and minutes to 59.`,
  );
}

/** How many days after the named one a time in the night is meant to be. */
export function daysLater({ timeMs, mayBeNextDay }: Clock, { scene }: Phrase): number {
  if (!mayBeNextDay) return 0;
  const cause =
    timeMs === 0
      ? "Midnight could be the start or the end of that day."
      : `${clockText(timeMs)} at night could be on that day or the next.`;
  return scene.choices.ask(cause, [0, 1]);
}
