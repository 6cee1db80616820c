import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../base/instant.ts";
import { code } from "../../base/text.ts";
import { HOURS_AND_MINUTES, LENGTH, parseLength } from "./length.ts";
import { type Phrase, words } from "./phrase.ts";
import { MONTH, rewrite, TH, WEEKDAY, WORKDAY } from "./vocabulary.ts";

export interface Period {
  unit: "daily" | "weekly" | "monthly" | "quarterly" | "yearly";
  /** For a quarter, in months. */
  every: number;
}

const UNIT = "(?:second|minute|min|hour|day|night|week|fortnight|month|quarter|year)";
const REWRITES: [RegExp, string][] = [
  [/\bevery (?=[a-z]+ly\b)(?!july)/g, ""],
  [/\bdaily\b/g, "every day"],
  [/\bannually\b/g, "every year"],
  [new RegExp(`\\b(${UNIT})ly\\b`, "g"), "every $1"],
  [/\bweeknights?\b/g, "weekdays night"],
  [/\bweek (days?)\b/g, "week$1"],
  [/\bm-f\b/g, "mon-fri"],
  [/\bend of\b/g, "last day of"],
  [/\bstart of\b/g, "1st of"],
  // After the days, "18h", "9h30" and "1800" are times of day and no lengths.
  [
    new RegExp(
      `(?<=\\b(?:${WEEKDAY}|weekday|weekend)s? )(?=(?:\\d\\d?h(?:\\d\\d)?|\\d{4})\\b)|(?<=\\bday )(?=\\d\\d?h\\d\\d\\b)`,
      "g",
    ),
    "at ",
  ],
  [/\bonce (?:an?|per|every)\b/g, "every"],
  [/\bof (?:the |every |1 )?(?=(?:other |\d+ )?(?:month|quarter|year))/g, "of every "],
  [/\balternat(?:e|ing)\b/g, "other"],
  // "Every 3rd day" counts days, but "3rd day of the month" is a date.
  [new RegExp(`^(?:every )?(?!1st)(\\d+)${TH} (${UNIT})\\b(?! of|.* (?:month|quarter|year))`), "every $1 $2"],
  [new RegExp(`\\bother (${UNIT})\\b`, "g"), "2 $1"],
  [new RegExp(`\\bother (?=${WEEKDAY}|weekend)`, "g"), "2 weeks on "],
  [new RegExp(`(?<=^|every )(?=${UNIT}\\b)(?!night)`, "g"), "1 "],
  [/(?<=^|every )(\d+) nights?\b/g, "$1 days night"],
];

const TWICE_OR_EVERY_TWO = /\b(?:bi|semi)[ -]?(week|month|year|annual)(?:ly)?\b/;
const SEVERAL_TIMES = /\b(?:twice|thrice|\d+ times) (?:(?:an?|per|every) \w+|daily|weekly|monthly)\b/;
const HOW_LONG = new RegExp(`\\bfor (?:${LENGTH})\\b|\\b\\d+ times\\b`);
const TWO_PERIODS = new RegExp(`${WEEKDAY}s? (?:and|,) (?:every )?(?:other|alternate|\\d+ weeks)\\b`);
const LONE_NTH = new RegExp(
  `^(?:every )?([2-5])${TH} (${WEEKDAY})\\b(?! (?:and|of|in) )(?!.*(?:month|quarter|year))`,
);
const LONE_NTH_WORKDAY = new RegExp(`\\b(?:\\d+${TH}|last) ${WORKDAY}\\b`);
const NAMES_MONTHS = new RegExp(`\\b(?:month|quarter|year|annual|${MONTH}\\b)`);
const QUARTER = words`1 quarter`;
const PERIOD = words`(?:^|every )(${HOURS_AND_MINUTES})|(${LENGTH})`;

/** Brings each way to name a period to the form "2 weeks". */
export function spellPeriod(text: string): string {
  return rewrite(text, REWRITES);
}

/** Why these words name no single period, if they do not. */
export function unclearPeriod(text: string): string | undefined {
  const [typed, named = ""] = TWICE_OR_EVERY_TWO.exec(text) ?? [];
  if (typed) {
    const unit = named.replace("annual", "year");
    const twice = { week: "mon and thu", month: "1st and 15th of the month" }[unit] ?? "6 months";
    return `${code(typed)} could be twice a ${unit} or every two ${unit}s. Type \`${twice}\` or \`2 ${unit}s\`, with the day and time.`;
  }
  const [several] = SEVERAL_TIMES.exec(text) ?? [];
  if (several) {
    return `${code(several, 30)} says how many times but not when. Leave it out and list them, as in \`mon and thu at 9am and 5pm\`.`;
  }
  const [howLong] = HOW_LONG.exec(text) ?? [];
  if (howLong) return `Leave out ${code(howLong, 30)}, and stop the repeat with \`ends\` or \`max_sends\`.`;
  if (TWO_PERIODS.test(text)) return "Those days repeat at different rates. Make an announcement for each.";
  const [nthWorkday] = LONE_NTH_WORKDAY.exec(text) ?? [];
  if (nthWorkday && !NAMES_MONTHS.test(text)) {
    return `${code(nthWorkday)} does not say of what. Add \`of the month\`, or list days, as in \`mon, wed and fri\`.`;
  }
  const [nthWeekday, nth, weekday] = LONE_NTH.exec(text) ?? [];
  if (!nthWeekday) return undefined;
  return `${code(nthWeekday)} could be monthly or every ${nth} weeks. Add \`of the month\`, or type \`${nth} weeks on ${weekday}\`.`;
}

/** A period of the calendar, or elapsed milliseconds. */
export function takePeriod(phrase: Phrase): Period | number | undefined {
  if (phrase.take(QUARTER)) return { unit: "quarterly", every: 3 };
  const typed = phrase.take(PERIOD)?.slice(1).find(Boolean);
  if (!typed) return undefined;
  const { months, days, elapsedMs } = parseLength(typed, phrase);
  if ([months, days, elapsedMs].filter(Boolean).length > 1) {
    const example = months ? "6 weeks" : `${Math.round((days * DAY_MS + elapsedMs) / HOUR_MS)} hours`;
    throw phrase.refusal(
      `${code(typed, 30)} mixes units that a calendar counts differently. Use one, as in \`${example}\`.`,
    );
  }
  if (months > 0) {
    const inYears = /y/.test(typed) && months % 12 === 0;
    return inYears ? { unit: "yearly", every: months / 12 } : { unit: "monthly", every: months };
  }
  if (days > 0) {
    const inWeeks = /w|fortnight/.test(typed) && days % 7 === 0;
    return inWeeks ? { unit: "weekly", every: days / 7 } : { unit: "daily", every: days };
  }
  if (elapsedMs >= MINUTE_MS) return elapsedMs;
  throw phrase.refusal("That is under a minute, the shortest repeat. Type `1 minute` or more.");
}
