// Much of the world writes 20:00 as "20h" or "2000", which could as well be a wait or a year.
import { code } from "../../../base/text.ts";
import { partsOf } from "../../clock/calendar.ts";
import { toWallClock } from "../../clock/wall-clock.ts";
import { MAX_YEARS_AHEAD } from "../../schedule/schedule.ts";
import { languageOf } from "../languages/list.ts";
import { LENGTH } from "./length.ts";
import type { Scene } from "./scene.ts";
import { MONTH, TH } from "./vocabulary.ts";

/** What could be a time of day or a wait: "20h", "9h30", "1800 hrs", "0900". */
const CLOCK_OR_WAIT =
  /^(?:([01]?\d|2[0-3])(?:h([0-5]\d)| ?h| ?hrs?|(?<=[7-9]|\d\d)\.([0-5]\d) ?(?:h|hrs))|(?:[01]\d|2[0-3])[0-5]\d(?: ?(?:h|hrs?|hours))?)$/;
/** Before a day, the same forms are a time of day: "18h tomorrow". */
const CLOCK_BEFORE_DAY = new RegExp(
  `^(?=(?:\\d\\d?h\\d\\d|(?:\\d\\d?|\\d{4}) ?(?:h|hrs?)|\\d{4} hours) (?!from|after|before|later|time|(?:, )?(?:and )?(?:${LENGTH})(?!\\S)))`,
);
const DATE_AND_NUMBER = new RegExp(
  `^([a-z ,]*(?:${MONTH} \\d\\d?${TH}?|\\d\\d?${TH}? (?:of )?${MONTH}))(?: ,)? (2[01](?:00|15|30|45))$`,
);

/** Puts an "at" or an "in" before such a number, where something tells which it is. */
export function markClock(simple: string, scene: Scene, needsClock: boolean, namesZone: boolean): string {
  const preposition = prepositionOf(simple, scene, needsClock, namesZone);
  if (preposition) return `${preposition} ${simple}`;
  if (needsClock && namesZone && /^\d\d?\.\d\d$/.test(simple)) return `at ${simple}`;

  // One post needs a time of day, so "jan 20 2000" has no year.
  const [, date, number] = (needsClock && DATE_AND_NUMBER.exec(simple)) || [];
  const yearsAhead = Number(number) - partsOf(toWallClock(scene.now, scene.zone).day).year;
  const mayBeYear = !namesZone && yearsAhead >= 0 && yearsAhead <= MAX_YEARS_AHEAD;
  return date && !mayBeYear ? `${date} at ${number}` : simple.replace(CLOCK_BEFORE_DAY, "at ");
}

/** For a text that is only such a number. With nothing to go by, "20h" stays a wait. */
function prepositionOf(
  simple: string,
  scene: Scene,
  needsClock: boolean,
  namesZone: boolean,
): string | undefined {
  const { language, locales = [], choices, field } = scene;
  const ask = (): string => choices.ask(`${code(simple)} could be a time of day or a wait.`, ["at", "in"]);
  if (namesZone && /^(?:1[3-9]|2[0-3]) hours$/.test(simple)) return ask();
  const [match, hour, minutes, dotted] = CLOCK_OR_WAIT.exec(simple) ?? [];
  if (!match || /^0 ?h(?!\d)/.test(simple)) return undefined;
  if (dotted || /^0\d/.test(simple)) return "at";

  if (hour === undefined) {
    // Four digits: "1800", "1800 hrs", "1800 hours".
    if (namesZone || /(?:h|hrs?)$/.test(simple)) return "at";
    if (simple.endsWith("hours")) return ask();
    if (!needsClock) return undefined;
    choices.confirm(`${code(simple)} has no unit, but could be a time of day.`, field);
    return "at";
  }
  // Few posts are set for the small hours, and many for a few hours ahead.
  const isLate = Number(hour) >= 7;
  if (namesZone) return isLate || minutes ? "at" : ask();
  if (language.hourIsClock) return isLate || hour === "0" ? "at" : ask();
  if (minutes) return minutes === "00" && isLate ? "at" : ask();
  return isLate && locales.some((locale) => languageOf(locale).hourIsClock) ? ask() : undefined;
}
