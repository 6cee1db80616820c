import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { code } from "../../base/text.ts";
import { clockText } from "../calendar.ts";
import { type Phrase, words } from "./phrase.ts";

export interface Clock {
  timeMs: number;
  /** "Friday at midnight" and "Friday night at 1am" may well mean Saturday. */
  mayBeNextDay: boolean;
}

/** Forms that can only be a time of day. */
export const CLOCK = String.raw`(?:(?:half past|(?:a )?quarter (?:past|to)) )?(?:\d{1,2}(?:[:.]?\d\d(?::\d\d)?)?(?: oclock)?(?: ?[ap]m|[ap])|noon|midnight|\d{1,2} oclock)|\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?(?: ?(?:h|hrs))?`;
/** Forms that could also be a date, a year or a length: "9.30", "9h30", "18h", "0900". */
export const LOOSE_CLOCK = String.raw`\d{1,2}[.h]\d\d|\d{1,2} ?h|\d{4}(?: ?(?:h|hrs|hours))?`;
export const BARE_HOUR = String.raw`(?:(?:half past|(?:a )?quarter (?:past|to)) )?\d{1,2}`;

const PART_OF_DAY = words`(?:in the )?(morning|afternoon|evening|night)s?`;
/** From and until which hour. The night's run on past 24. */
const HOURS_OF: Record<string, [number, number]> = {
  morning: [0, 12],
  afternoon: [12, 19],
  evening: [16, 24],
  night: [17, 29],
};
const FRACTION = /^(?:(half past)|(?:a )?quarter (past|to)) /;
const DIGITS = /^(\d{1,2}?)(?:[:.h]?(\d\d)(?::(\d\d(?:\.\d+)?))?)?(?![\d:.]|h\d)/;

export function takePartOfDay(phrase: Phrase): string | undefined {
  return phrase.take(PART_OF_DAY)?.[1];
}

/** Reads text that matched one of the patterns above. */
export function parseClock(text: string, partOfDay: string | undefined, phrase: Phrase): Clock {
  const [fraction, half, side] = FRACTION.exec(text) ?? [];
  if (fraction) {
    const { timeMs, mayBeNextDay } = parseClock(text.slice(fraction.length), partOfDay, phrase);
    const shiftMs = (half ? 30 : side === "past" ? 15 : -15) * MINUTE_MS;
    if (timeMs % HOUR_MS !== 0 || timeMs % DAY_MS === 0) throw noSuchTime(text, phrase);
    return { timeMs: timeMs + shiftMs, mayBeNextDay };
  }
  if (text === "midnight") return { timeMs: 0, mayBeNextDay: true };

  const spelled = text === "noon" ? "12pm" : text;
  const [, hour = "", minute = "0", second = "0"] = DIGITS.exec(spelled) ?? [];
  if (Number(minute) > 59 || Number(second) >= 60) throw noSuchTime(text, phrase);
  const hours = readHours(spelled, hour, partOfDay, phrase);
  const timeMs = hours * HOUR_MS + Number(minute) * MINUTE_MS + Math.ceil(Number(second)) * SECOND_MS;
  if (timeMs > DAY_MS) throw noSuchTime(text, phrase);
  if (!partOfDay && /^[1-7](?:[:.h]\d\d| ?h)$/.test(text)) {
    phrase.warnings.push(
      `${code(text)} was read as ${clockText(timeMs)}, in the morning. Add \`pm\` if not.`,
    );
  }
  return { timeMs, mayBeNextDay: partOfDay === "night" && hours < 12 };
}

function readHours(text: string, hour: string, partOfDay: string | undefined, phrase: Phrase): number {
  const typed = Number(hour);
  const half = /([ap])m?$/.exec(text)?.[1];
  if (typed > 24 || (half === "a" && typed > 12) || (half === "p" && typed % 24 === 0)) {
    throw noSuchTime(text, phrase);
  }
  const isOpen = !half && typed >= 1 && typed <= 12;
  const hours = half ? (typed % 12) + (half === "p" ? 12 : 0) : typed;
  if (!partOfDay) {
    if (isOpen && /^[1-9]\d?(?: oclock)?$/.test(text)) {
      throw phrase.refusal(
        `${code(text)} could be ${typed} am or ${typed} pm. Type \`${typed}am\`, \`${typed}pm\` or a 24-hour time such as \`17:00\`.`,
      );
    }
    return hours;
  }
  const [from, until] = HOURS_OF[partOfDay] ?? [0, 24];
  const fitting = (isOpen ? [typed % 12, (typed % 12) + 12] : [hours]).find(
    (each) => (each >= from && each < until) || each + 24 < until,
  );
  if (fitting !== undefined) return fitting;
  throw phrase.refusal(`${code(text)} is not in the ${partOfDay}. Type just the time, as in \`8pm\`.`);
}

function noSuchTime(text: string, phrase: Phrase): Error {
  return phrase.refusal(
    `There is no such time of day as ${code(text)}. Hours go up to 23 and minutes to 59, as in \`17:30\` or \`5:30pm\`.`,
  );
}

export function unclearNight(clock: Clock, phrase: Phrase): Error {
  if (clock.timeMs === 0) {
    return phrase.refusal(
      "Midnight could be the start or the end of that day. Type `00:00` for its start or `24:00` for its end.",
    );
  }
  const time = clockText(clock.timeMs);
  return phrase.refusal(
    `${time} at night could be on that day or the next. Name the day it falls on, with just \`${time}\`.`,
  );
}
