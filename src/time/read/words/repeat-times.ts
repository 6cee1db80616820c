// The times of day in a repeat: lists of them, and the hours that an interval keeps to.
import { code } from "../../../base/text.ts";
import {
  ANY_CLOCK,
  BARE_HOUR,
  CLOCK,
  type Clock,
  LOOSE_CLOCK,
  onOneClock,
  PARTS_OF_DAY,
  parseClock,
  takePartOfDay,
} from "./clock.ts";
import { LENGTH, UNIT_NAMES } from "./length.ts";
import { type Phrase, words } from "./phrase.ts";
import type { Scene } from "./scene.ts";
import { MONTH, NTH, WEEKDAY } from "./vocabulary.ts";

export const ELAPSED =
  /(?:^|every )(?:other |[\d.]+ ?)?(?:h|hrs?|hours?|m|mins?|minutes?|s|secs?|seconds?)(?![a-z])|\b(?:hour|minute)ly\b/;
export const DAY_WORDS = new RegExp(
  `\\b(?:(?:${WEEKDAY}|week ?day|work ?day|weekend|weeknight|day|week|month|year|${PARTS_OF_DAY})s?|dai(?=ly)|\\d+[dw]|${NTH}|${MONTH})(?:ly)?\\b`,
);

export const ONLY_CLOCK = new RegExp(`^(?!20[23]\\d$)(?:at )?(${ANY_CLOCK})(?: ,)?$`);
export const HAS_CLOCK = words`${CLOCK}|${LOOSE_CLOCK}|at \d\d?`;

const AND = "(?: , and| ,| and)(?: again)?(?: at)? ";
const OWN_PART = `(?: in the (?:${PARTS_OF_DAY}))`;
const AFTER_AT = `${ANY_CLOCK}${OWN_PART}?`;
const SURE = `(?:(?:${CLOCK})${OWN_PART}?|${BARE_HOUR}${OWN_PART})`;
const CLOCKS = words`at ${AFTER_AT}(?:${AND}${AFTER_AT})*|${SURE}(?:${AND}(?:(?<= at )${AFTER_AT}|${SURE}))*`;
const LOOSE = new RegExp(
  `(?<!\\S|\\bat )(?:${LOOSE_CLOCK})(?!\\S| (?:${UNIT_NAMES})\\b|(?: and| ,)? [\\d.]+ ?(?:m|mins?|minutes?|s|secs?|seconds?)(?!\\S))`,
  "g",
);
const ENDS_IN_LENGTH = new RegExp(`(?:${LENGTH})(?<!weeks?|months?|years?)(?: and| ,)? $`);
const YEAR_AFTER_DATE = new RegExp(`(?:${MONTH}|${MONTH} \\d\\d?\\w*(?: ,)?) 20[2-3]\\d$`);
const HOURS = `(${AFTER_AT})`;
const UNTIL = "(?: (?:to|until|through|-) |-)(?:at )?";
/** With no "from" or "between", the first time of day may belong to a start: "starting feb 1 9am until 5pm". */
const NO_LEAD = String.raw`(?<!every |\b(?:starting|starts|beginning|from) (?:\S+ ){0,3}|-\d\d )`;
const WINDOW = words`(?:between (?:at )?${HOURS} and (?:at )?|(?:(?:between|from) (?:at )?|${NO_LEAD})${HOURS}${UNTIL})${HOURS}(?! (?:(?:of )?${MONTH}|of (?:the|every) month|${UNIT_NAMES})\b)`;

/** Marks "19.30", "20h" and "1800" with an "at" where they are times of day and no lengths. */
export function spellClocks(text: string, scene: Scene, namesZone: boolean): string {
  return text.replace(LOOSE, (typed, offset: number) => {
    const before = text.slice(0, offset);
    const isTaken =
      /(?:h|hrs?|hours)$/.test(typed) &&
      ENDS_IN_LENGTH.test(before) &&
      !/\bat \S+(?: hrs?| h)?(?: and| ,)? $/.test(before);
    if (isTaken || YEAR_AFTER_DATE.test(before + typed)) return typed;
    if (before !== "" && !before.endsWith("every ")) return DAY_WORDS.test(text) ? `at ${typed}` : typed;

    const ask = (): string =>
      scene.choices.ask(`${code(typed)} could be a time of day or how often.`, [`every at ${typed}`, typed]);
    const hour = Number.parseInt(typed, 10);
    if (/^(?:0\d|(?:1\d|2[0-3])[0-5]\d)/.test(typed))
      return /^[12].*hours$/.test(typed) ? ask() : `at ${typed}`;
    if (hour > 24) return typed;
    if (/^[\d.]+$/.test(typed)) return `at ${typed}`;
    // "2h on weekdays" may be every 2 hours, but hardly "20h on weekdays".
    if (before === "" && DAY_WORDS.test(text) && !WINDOW.test(text)) return hour > 12 ? `at ${typed}` : ask();
    const looksLikeClock = namesZone || /h\d/.test(typed) || (before === "" && scene.language.hourIsClock);
    return looksLikeClock && hour >= 7 && 24 % hour !== 0 ? ask() : typed;
  });
}

/** Cuts "mon 7pm and sat 2pm", or "7pm on mon and 2pm on sat", into parts with one list of times each. */
export function splitByTimes(text: string): string[] {
  const lists = [...text.matchAll(new RegExp(CLOCKS, "g"))];
  if (lists.length < 2 || ELAPSED.test(text)) return [text];
  const timesComeFirst = !DAY_WORDS.test(text.slice(0, lists[0]?.index));
  const cuts = timesComeFirst
    ? lists.slice(1).map(({ index }) => index)
    : lists.slice(0, -1).map((list) => list.index + list[0].length);
  return [0, ...cuts].map((from, index) =>
    text.slice(from, cuts[index]).replace(/^(?: (?:and|,))* | (?:(?:and|,) )*$/g, ""),
  );
}

/** In "mon 7pm and 2pm sat", each time has its own day. */
export function hasDaysOnBothSides(text: string): boolean {
  const [list = ""] = CLOCKS.exec(text) ?? [];
  const sides = text.replace(/\b(?:except|excluding|but)\b.*/, "").split(list);
  return (
    new RegExp(AND).test(list) &&
    sides.length === 2 &&
    sides.every((side) => new RegExp(`\\b${WEEKDAY}s?\\b`).test(side))
  );
}

/** A part of the day holds for each time of the list that has none of its own. */
export function takeClocks(phrase: Phrase): { clocks: Clock[]; partOfDay: string | undefined } {
  const [list] = phrase.take(CLOCKS) ?? [];
  const items = list?.replace(/^at /, "").split(new RegExp(AND)) ?? [];
  const partOfDay = takePartOfDay(phrase);
  return { clocks: parseClocks(items, partOfDay, phrase), partOfDay };
}

/** "Between 9am and 5pm", "9-17". It is taken out of the text early, since it looks like a start and an end. */
export function splitWindow(text: string): { rest: string; hours: string[] } {
  const [typed, ...hours] = WINDOW.exec(text) ?? [];
  const rest = typed ? text.replace(typed, ",") : text;
  return ELAPSED.test(rest) ? { rest, hours: hours.filter(Boolean) } : { rest: text, hours: [] };
}

export function parseWindow(hours: string[], phrase: Phrase): { fromMs: number; toMs: number } {
  const [fromMs = 0, toMs = 0] = parseClocks(hours, takePartOfDay(phrase), phrase).map(
    ({ timeMs }) => timeMs,
  );
  // This is what settles "9 to 5".
  if (toMs <= fromMs && toMs > 0 && onOneClock(hours).some((hour) => /^(?:[1-9]|1[0-2])$/.test(hour))) {
    throw phrase.refusal(
      "Those hours end before they begin. Add am and pm, as in `every hour from 10pm to 2am`.",
    );
  }
  return { fromMs, toMs };
}

function parseClocks(items: string[], partOfDay: string | undefined, phrase: Phrase): Clock[] {
  const split = items.map((item) => item.split(" in the "));
  const shared = partOfDay ?? split.at(-1)?.[1];
  const texts = onOneClock(split.map(([text = ""]) => text));
  return texts.map((text, index) => parseClock(text, split[index]?.[1] ?? shared, phrase));
}
