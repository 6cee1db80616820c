import { DAY_MS, MINUTE_MS } from "../../../base/instant.ts";
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { describeInterval } from "../../describe/duration.ts";
import { HOURS_AND_MINUTES, LENGTH, parseLength } from "./length.ts";
import { type Phrase, words } from "./phrase.ts";
import type { Scene } from "./scene.ts";
import { MONTH, NTH, rewrite, TH, WEEKDAY, WORKDAY } from "./vocabulary.ts";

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
  [/\bduring the week\b/g, "weekdays"],
  [/\bduring (?=(?:the )?week(?:end|day))/g, ""],
  [/\bweek (days?)\b/g, "week$1"],
  [new RegExp(`\\bevery (${UNIT})s\\b`, "g"), "every $1"],
  [/\bend of\b/g, "last day of"],
  [/\b(?:start|beginning) of\b/g, "1st of"],
  [/\bonce (?:an?|per|every)\b/g, "every"],
  [/\b(?:of (?:the |every |1 )?|in (?:the|every) )(?=(?:other |\d+ )?(?:month|quarter|year))/g, "of every "],
  [/(?<=^|every )day (?=\d\d?(?: (?:and|,) \d\d?)* of every)/g, ""],
  [/\balternat(?:e|ing)\b/g, "other"],
  // "Every 3rd day" counts days, but "3rd day of the month" is a date.
  [new RegExp(`^(?:every )?(?!1st)(\\d+)${TH} (${UNIT})\\b(?! of|.* (?:month|quarter|year))`), "every $1 $2"],
  [new RegExp(`\\bother (${UNIT})\\b`, "g"), "2 $1"],
  [new RegExp(`\\bother (?=${WEEKDAY}|weekend)`, "g"), "2 weeks on "],
  [new RegExp(`(?<=^|every )(?=${UNIT}\\b)(?!night)`, "g"), "1 "],
  [/(?<=^|every )(\d+) nights?\b/g, "$1 days night"],
];

const TWICE_OR_EVERY_TWO = /\b(bi|semi)[ -]?(week|month|year|annual)(?:ly)?\b/;
const SEVERAL_TIMES =
  /\b(twice|thrice|\d+ ?(?:times|x)) (?:(?:an?|1|per|every|of the) (\w+)|(dai|week|month)ly)\b/;
const TWO_PERIODS = new RegExp(`${WEEKDAY}s? (?:and|,) (?:every )?(?:other|alternate|\\d+ weeks)\\b`);
const LONE_NTH = new RegExp(
  `^(?:every )?([2-5])${TH} (${WEEKDAY})s?\\b(?! (?:and|of|in) )(?!.*(?:month|quarter|year))`,
);
const LONE_NTH_WORKDAY = new RegExp(`\\b${NTH} ${WORKDAY}\\b`);
const NAMES_MONTHS = new RegExp(`\\b(?:month|quarter|year|annual|${MONTH}\\b)`);
const NAMES_DAYS = new RegExp(`\\b(?:${WEEKDAY}s?|${NTH})\\b`);
const QUARTER = words`1 quarter`;
const PERIOD = words`(?:^|every )(${HOURS_AND_MINUTES})|(${LENGTH})`;

export const DIFFERENT_RATES = "Those days repeat at different rates. Make an announcement for each.";

/** "Twice a day", which the listed times must bear out. */
export interface Frequency {
  typed: string;
  count: number;
  unit: string;
}

/** Brings each way to name a period to the form "2 weeks". */
export function spellPeriod(text: string): string {
  return rewrite(text, REWRITES);
}

/** Chooses where words name two periods, and takes "twice a day" down to its period. */
export function settlePeriod(text: string, scene: Scene): { text: string; frequency: Frequency | undefined } {
  if (TWO_PERIODS.test(text)) throw new Refusal(DIFFERENT_RATES, scene);
  const [nthWorkday] = LONE_NTH_WORKDAY.exec(text) ?? [];
  if (nthWorkday && !NAMES_MONTHS.test(text)) {
    scene.choices.confirm(`${code(nthWorkday)} does not say of what.`, scene.field);
  }
  const settled = text
    .replace(TWICE_OR_EVERY_TWO, (typed, prefix, named) => {
      const unit = named.replace("annual", "year");
      const cause = `${code(typed)} could be twice a ${unit} or every two ${unit}s.`;
      if (unit === "year" || !NAMES_DAYS.test(text)) {
        const advice =
          unit === "week"
            ? "`every mon and thu at 9am` or `every 2 weeks on monday at 9am`"
            : "`every 1st and 15th at 9am` or `every 6 months on the 1st at 9am`";
        throw new Refusal(`${cause} Name the days, as in ${advice}.`, scene);
      }
      return prefix === "semi"
        ? `twice a ${unit}`
        : scene.choices.settle(cause, [`every 2 ${unit}s`, `twice a ${unit}`]);
    })
    .replace(LONE_NTH, (typed, nth, weekday) =>
      scene.choices.ask(`${code(typed)} could be monthly or every ${nth} weeks.`, [
        typed,
        `every ${nth} weeks on ${weekday}`,
      ]),
    );
  const [typed, times = "", unit = "", stem] = SEVERAL_TIMES.exec(settled) ?? [];
  if (!typed) return { text: settled, frequency: undefined };
  const frequency = {
    typed,
    count: { twice: 2, thrice: 3 }[times] ?? Number.parseInt(times, 10),
    unit: stem?.replace("dai", "day") ?? unit,
  };
  const rest = settled.replace(typed, ",");
  const namesPeriod = /\b(?:daily|day|weekly|week|monthly|month)\b/.test(rest) || NAMES_DAYS.test(rest);
  return { text: namesPeriod ? rest : settled.replace(typed, `every ${frequency.unit}`), frequency };
}

/** A period of the calendar, or elapsed milliseconds. */
export function takePeriod(phrase: Phrase): Period | number | undefined {
  if (phrase.take(QUARTER)) return { unit: "quarterly", every: 3 };
  const typed = phrase.take(PERIOD)?.slice(1).find(Boolean);
  if (!typed) return undefined;
  const { months, days, elapsedMs } = parseLength(typed, phrase);
  if ([months, days, elapsedMs].filter(Boolean).length > 1) {
    const example = months ? "every 6 weeks on monday at 9am" : describeInterval(days * DAY_MS + elapsedMs);
    throw phrase.refusal(
      `${code(typed, 30)} mixes units that a calendar counts differently. Type \`${example}\`, or give a time of day, as in \`every 2 days at 20:00\`.`,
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
  throw phrase.refusal("That is under a minute, the shortest repeat. Type `every minute`, or a longer gap.");
}
