import { oneLine } from "../../../base/text.ts";
import { ALL_WEEK, MONTHS, WEEKDAYS, weekdayName } from "../../clock/calendar.ts";

export const WEEKDAY =
  "(?:sun(?:day)?|mon(?:day)?|tue(?:s|sday)?|wed(?:s|nesday)?|thu(?:rs?|rsday)?|fri(?:day)?|sat(?:urday)?)";
export const WORKDAY = "(?:week ?|work ?|working |business )day";
export const MONTH =
  "(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)";
export const TH = "(?:st|nd|rd|th)";
/** "3rd", "last", and "2nd-last" as `simplify` spells it. */
export const NTH = String.raw`(?:\d\d?${TH}(?:-last)?|last)`;

/** Negative when it counts from the end. */
export function placeNumber(nth: string): number {
  const number = nth === "last" ? 1 : Number.parseInt(nth, 10);
  return nth.endsWith("last") ? -number : number;
}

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
    sixth: "6th",
    seventh: "7th",
    eighth: "8th",
    ninth: "9th",
    tenth: "10th",
    fifteenth: "15th",
    twentieth: "20th",
    penultimate: "2nd to last",
    midday: "noon",
    tonight: "today night",
    tonite: "today night",
    tmr: "tomorrow",
    tmrw: "tomorrow",
    tmw: "tomorrow",
    tmrrw: "tomorrow",
    tomoz: "tomorrow",
    tomoro: "tomorrow",
    tomorro: "tomorrow",
    tomrw: "tomorrow",
    tdy: "today",
    nxt: "next",
    til: "until",
    till: "until",
    untill: "until",
    thru: "through",
    tomorow: "tomorrow",
    tommorow: "tomorrow",
    tommorrow: "tomorrow",
    each: "every",
    everyday: "every day",
  }),
);

const TENS_AND_UNITS = /\b(twenty|thirty|forty|fifty)[ -](one|two|three|four|five|six|seven|eight|nine)\b/g;

/** Dots that are part of a time or a date, and end no word. */
export const DOTTED_FORMS: [RegExp, string][] = [
  [/(?<![a-z])([ap])\. ?m\b\.?/g, "$1m"],
  // Dates as other countries' software prints them: "14. 1. 2027", "2027. 1. 14.", "2027年1月14日".
  [/(?<!\S)(\d\d?)\. ?(\d\d?)\. ?(20\d\d)\.?(?![^\s,])/g, "$1.$2.$3"],
  [/(?<!\S)(\d{4})[.年년] ?(\d\d?)[.月월] ?(\d\d?)[.日일]/g, "$1-$2-$3 "],
  [/(?<!\S)(\d\d?)\. (\d\d?)\.(?![^\s,])/g, "$1.$2."],
];

/** "MWF", "TuTh", "M/W/F". A T is Thursday only after a T or a W. */
const DAY_LETTERS = [
  "mo?",
  "tu|t(?!h)",
  "we?",
  "th|r|(?<=[tw]\\W{0,3})t",
  "fr?",
  "sa|s(?=\\W?su?$)",
  "su|(?<=s\\W?)s",
];
const LETTERED_DAYS = new RegExp(`^${DAY_LETTERS.map((letters) => `(?:(${letters})\\W*)?`).join("")}$`);
const LETTERS = /(?<!\S)[mtwfs][a-z]*(?:(?: ?[/,&] ?|-)[mtwrfs][aehoru]?\b)*(?![^\s,])/g;

const REWRITES: [RegExp, string][] = [
  ...DOTTED_FORMS,
  // "18 h 30" and "18 Uhr 30", unless the 30 is a date or a count.
  [
    new RegExp(
      `(?<!\\S)(\\d\\d?) ?h ([0-5]\\d)(?!\\S| (?:${MONTH}|of|times|m|s|mins?|minutes?|secs?|seconds?)\\b)`,
      "g",
    ),
    "$1h$2",
  ],
  [new RegExp(`(?<!\\S)(\\d\\d?) ?uhr ([0-5]\\d)(?!\\S| (?:${MONTH}|of|times)\\b)`, "g"), "$1:$2"],
  [/\b(at \d\d?h\d\d) ?m(?:in|inute)?\b/g, "$1"],
  [/(?<![^\s-])(\d\d?) ?uhr\b/g, "$1:00"],
  [/(?<=\d)[:.](\d\d) ?uhr\b/g, ":$1"],
  [new RegExp(`(?<!\\S|${MONTH} )(1[0-2]|[1-9]) (15|30|45) ?([ap]m)\\b`, "g"), "$1:$2$3"],
  // "1,5 hours", "1 1/2 hours", and "1½ hours" as `tidy` leaves it.
  [/(?<=^|\bin |every )(\d+),(\d+)(?= ?[hmdw])/g, "$1.$2"],
  [/(?<!\S)(?:(\d+)(?: |(?=1⁄)))?1[/⁄]2(?= ?(?:h|day|week))/g, "$1.5"],
  [/(?<=[a-z])\.(?= |,|$)|[.!]$|[()]/g, " "],
  [/[,;]/g, " , "],
  [/@/g, " at "],
  [/&|(?<=[a-z]) ?[/+|] ?(?=[a-z])|(?<=\d(?:[ap]m|st|nd|rd|th|:\d\d)) ?\/ ?(?=\d)/g, " and "],
  [/ [/|] /g, " , "],
  [/ +/g, " "],
  // The 12 of "dec 12 noon" is the date.
  [new RegExp(`(?<!\\S|${MONTH} (?:the )?)12 (?=noon|midnight)|\\b12:00 (?=noon|midnight)`, "g"), ""],
  [/\b(2nd|second|next|3rd|4th|5th)(?:[ -](?:to|from))?(?: the)?[ -]last\b/g, "$1-last"],
  [/\b(2nd|second|3rd|4th|5th) ((?:working |business )?[a-z]+) from the end\b/g, "$1-last $2"],
  [/\b(?:second|next)-last\b/g, "2nd-last"],
  [/^(?=week from )/g, "1 "],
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
    .replace(LETTERS, spellDays)
    .replace(TENS_AND_UNITS, (_, tens, units) => String(Number(spell(tens)) + Number(spell(units))))
    .replace(/[a-z]+/g, spell);
  return oneLine(rewrite(spelled, REWRITES));
}

function spellDays(letters: string): string {
  const [, ...found] = LETTERED_DAYS.exec(letters) ?? [];
  const days = ALL_WEEK.filter((_, index) => found[index]).map(weekdayName);
  // "Mth" is a month, "MT" a zone, and "MF" may be two days or five.
  if (days.length < 2 || /^(?:mth|mt|mf)$/.test(letters)) return letters;
  return days.join(days.length === 2 && letters.includes("-") ? "-" : " and ").toLowerCase();
}

/** Applies the replacements in order. */
export function rewrite(text: string, replacements: readonly [RegExp, string][]): string {
  return replacements.reduce((result, [from, to]) => result.replace(from, to), text);
}
