import { oneLine } from "../../base/text.ts";
import { MONTHS, WEEKDAYS } from "../calendar.ts";

export const WEEKDAY =
  "(?:sun(?:day)?|mon(?:day)?|tue(?:s|sday)?|wed(?:s|nesday)?|thu(?:rs?|rsday)?|fri(?:day)?|sat(?:urday)?)";
export const WORKDAY = "(?:week ?|work ?|working |business )day";
export const MONTH =
  "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)";
export const TH = "(?:st|nd|rd|th)";

export function weekdayNumber(name: string): number {
  return WEEKDAYS.findIndex((each) => each.toLowerCase().startsWith(name.slice(0, 3)));
}

export function monthNumber(name: string): number {
  return MONTHS.findIndex((each) => each.toLowerCase().startsWith(name.slice(0, 3))) + 1;
}

const SYNONYMS = new Map(
  Object.entries({
    one: "1",
    two: "2",
    three: "3",
    four: "4",
    five: "5",
    six: "6",
    seven: "7",
    eight: "8",
    nine: "9",
    ten: "10",
    eleven: "11",
    twelve: "12",
    fifteen: "15",
    twenty: "20",
    thirty: "30",
    forty: "40",
    fifty: "50",
    sixty: "60",
    ninety: "90",
    first: "1st",
    third: "3rd",
    fourth: "4th",
    fifth: "5th",
    midday: "noon",
    tonight: "today night",
    tonite: "today night",
    tmr: "tomorrow",
    tmrw: "tomorrow",
    tomorow: "tomorrow",
    tommorow: "tomorrow",
    tommorrow: "tomorrow",
    each: "every",
    everyday: "every day",
  }),
);

const TENS_AND_UNITS = /\b(twenty|thirty|forty|fifty)[ -](one|two|three|four|five|six|seven|eight|nine)\b/g;

const REWRITES: [RegExp, string][] = [
  [/(?<![a-z])([ap])\. ?m\b\.?/g, "$1m"],
  // Dates and times as other countries' software prints them: "14. 1. 2027", "2027. 1. 14.", "2027年1月14日", "18 Uhr".
  [/(?<!\S)(\d\d?)\. ?(\d\d?)\. ?(20\d\d)\.?(?![^\s,])/g, "$1.$2.$3"],
  [/(?<!\S)(\d{4})[.年년] ?(\d\d?)[.月월] ?(\d\d?)[.日일]/g, "$1-$2-$3 "],
  [/(?<!\S)(\d\d?) ?uhr\b/g, "$1:00"],
  [/(?<=\d[:.]\d\d) ?uhr\b/g, ""],
  // "1,5 hours", "1 1/2 hours", and "1½ hours" as `tidy` leaves it.
  [/(?<=^|\bin |every )(\d+),(\d+)(?= ?[hmdw])/g, "$1.$2"],
  [/(?<!\S)(?:(\d+)(?: |(?=1⁄)))?1[/⁄]2(?= ?(?:h|day|week))/g, "$1.5"],
  [/(?<=[a-z])\.(?= |,|$)|[.!]$|[()]/g, " "],
  [/[,;]/g, " , "],
  [/@/g, " at "],
  [/&|(?<=[a-z])[/+](?=[a-z])/g, " and "],
  [/ +/g, " "],
  // The 12 of "dec 12 noon" is the date.
  [new RegExp(`(?<!\\S|${MONTH} (?:the )?)12 (?=noon|midnight)|\\b12:00 (?=noon|midnight)`, "g"), ""],
  [/\bthis (morning|afternoon|evening)\b/g, "today $1"],
  [/\b(?:a )?quarter(?: of an | an |[ -])hour\b/g, "15 minutes"],
  [/\b(?:a )?half(?: an? |[ -])(hour|day|minute|year)\b/g, "0.5 $1"],
  [/(?<!once |twice |times )\ban? (second|sec|minute|min|hour|hr|day|week|fortnight|month|year)\b/g, "1 $1"],
  [/(?<=^|every )hour and a half\b/g, "1.5 hours"],
  [/(?<![\d.])(\d+) and a half\b/g, "$1.5"],
  [/(?<![\d.])(\d+) ?([a-z]+) and a half\b/g, "$1.5 $2"],
  [
    new RegExp(
      `\\bsecond(?= (?:${WEEKDAY}s?|${WORKDAY}|${MONTH}|day|week|month|of|and|,)(?: |$))(?<!\\d second)`,
      "g",
    ),
    "2nd",
  ],
];

/** Brings the many spellings of tidied text down to the few that the readers know. */
export function simplify(text: string): string {
  const spell = (word: string): string => SYNONYMS.get(word) ?? word;
  const spelled = text
    .replace(TENS_AND_UNITS, (_, tens, units) => String(Number(spell(tens)) + Number(spell(units))))
    .replace(/[a-z]+/g, spell);
  return oneLine(rewrite(spelled, REWRITES));
}

/** Applies the replacements in order. */
export function rewrite(text: string, replacements: readonly [RegExp, string][]): string {
  return replacements.reduce((result, [from, to]) => result.replace(from, to), text);
}
