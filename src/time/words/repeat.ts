import { DAY_MS, MINUTE_MS } from "../../base/instant.ts";
import { code } from "../../base/text.ts";
import type { MonthDay } from "../schedule.ts";
import { BARE_HOUR, CLOCK, type Clock, LOOSE_CLOCK, parseClock, takePartOfDay } from "./clock.ts";
import { HOURS_AND_MINUTES, LENGTH, parseLength } from "./length.ts";
import { Phrase, words } from "./phrase.ts";
import { takeMonthDays, takeWeekdays } from "./repeat-days.ts";
import { simplify, TH, WEEKDAY } from "./vocabulary.ts";

export type Period = { unit: "daily" | "weekly" | "monthly" | "quarterly" | "yearly"; every: number };

/** What the words say. The start may yet supply a missing day or time. */
export type TypedRepeat = { phrase: Phrase } & (
  | { unit: "interval"; everyMs: number; minute: number | undefined }
  | (Period & { clocks: Clock[]; weekdays: number[]; days: MonthDay[]; month: number | undefined })
);

export const REPEAT_ADVICE =
  "Type a repeat such as `day at 9am`, `mon and fri at 18:00`, `month on the 1st at noon` or `90 minutes`.";

const UNIT = "(?:second|minute|min|hour|day|night|week|fortnight|month|quarter|year)";
/** Applied in order, these bring each way to name a period to the form "every 2 week". */
const REWRITES: [RegExp, string][] = [
  [/\bevery (?=[a-z]+ly\b)/g, ""],
  [/\bdaily\b/g, "every day"],
  [/\bannually\b/g, "every year"],
  [new RegExp(`\\b(${UNIT})ly\\b`, "g"), "every $1"],
  [
    /\bonce (?:an?|per|every)\b|\bof (?:the|every|1)(?= (?:other |\d+ )?(?:week|month|quarter|year))/g,
    "every",
  ],
  [/\bof (?=month\b)/g, "every "],
  [/\balternat(?:e|ing)\b/g, "other"],
  [
    new RegExp(
      `^(?:every )?(\\d+)${TH} (day|week|month|year|hour|minute)\\b(?!.* (?:month|quarter|year)| of)`,
    ),
    "every $1 $2",
  ],
  [new RegExp(`\\bother (${UNIT})\\b`, "g"), "2 $1"],
  [/\bother (?=[a-z])/g, "2 weeks on "],
  [new RegExp(`(^|every )(${UNIT})\\b`, "g"), "$11 $2"],
  [/\b1 night\b/g, "night"],
  [/\b(\d+) nights?\b/g, "$1 days night"],
];

const UNCLEAR = /\b(?:bi|semi)[ -]?(week|month|year|annual)(?:ly)?\b/;
const SEVERAL_TIMES = /\b(?:twice|thrice|\d+ times) (?:an?|per|every|daily|weekly|monthly)\b/;
const ANY_CLOCK = `${CLOCK}|${LOOSE_CLOCK}|${BARE_HOUR}`;
const CLOCK_LIST = words`at ((?:${ANY_CLOCK})(?:(?: , and| ,| and)(?: at)? (?:${ANY_CLOCK}))*)`;
const SURE_CLOCK = words`${CLOCK}|\d\d?\.\d\d(?! [a-z])`;
const PAST_THE_HOUR = words`on the hour|at (?:xx)?:([0-5]\d)|at ([0-5]?\d)(?: minutes)? past(?: the hour)?`;
const QUARTERS = words`(\d) quarters?`;
const PERIOD = words`(?:^|every )(${HOURS_AND_MINUTES})|(${LENGTH})`;
const EVERY = words`every`;
const NIGHT_OF_WEEK = /\bweeknights?\b/;
const LONE_NTH = new RegExp(
  `^(?:every )?(2nd|3rd|4th|5th) (${WEEKDAY})\\b(?!.* (?:and|of|in) (?!\\d+[:ap]))`,
);

export function parseRepeat(text: string, field: string): TypedRepeat {
  const simple = simplify(text)
    .replace(NIGHT_OF_WEEK, "weekdays night")
    .replace(/\b12 (noon|midnight)/g, (all, word, at, whole) =>
      /(?:at|and|,) $/.test(whole.slice(0, at)) ? word : all,
    );
  const phrase = new Phrase(
    REWRITES.reduce((result, [from, to]) => result.replace(from, to), simple),
    field,
  );
  refuseUnclear(simple, phrase);

  const pastTheHour = phrase.take(PAST_THE_HOUR);
  const partOfDay = takePartOfDay(phrase);
  const clocks = takeClocks(phrase, partOfDay);
  const period = takePeriod(phrase);
  const { days, month } = takeMonthDays(phrase);
  const weekdays = takeWeekdays(phrase);
  phrase.takeAll(EVERY);

  if (typeof period === "number") {
    if (clocks.length + weekdays.length + days.length > 0 || month || partOfDay) {
      throw phrase.refusal(
        "A repeat in hours or minutes cannot be tied to days or times. Use `starts` to set its first run, or a cron such as `0 9-17 * * 1-5`.",
      );
    }
    phrase.finish(REPEAT_ADVICE);
    const minute = pastTheHour && Number(pastTheHour[1] ?? pastTheHour[2] ?? 0);
    return { phrase, unit: "interval", everyMs: period, minute };
  }
  phrase.finish(REPEAT_ADVICE);
  if (pastTheHour) throw phrase.refusal("That names a minute but no hour. Type a time such as `09:30`.");
  const implied = impliedUnit(month, days, weekdays, partOfDay);
  const { unit = implied, every = 1 } = period ?? {};
  if (!unit) throw phrase.refusal(`That does not say how often. ${REPEAT_ADVICE}`);
  // "Daily on weekdays" is a weekly pattern.
  const isSomeDays = unit === "daily" && every === 1 && weekdays.length > 0;
  return { phrase, unit: isSomeDays ? "weekly" : unit, every, clocks, weekdays, days, month };
}

function refuseUnclear(text: string, phrase: Phrase): void {
  const [typed, named = ""] = UNCLEAR.exec(text) ?? [];
  if (typed) {
    const unit = named.replace("annual", "year");
    const twice = { week: "mon and thu", month: "1st and 15th of the month" }[unit] ?? "6 months";
    throw phrase.refusal(
      `${code(typed)} could be twice a ${unit} or every two ${unit}s. Type \`${twice}\` or \`2 ${unit}s\`, with the day and time.`,
    );
  }
  if (SEVERAL_TIMES.test(text)) {
    throw phrase.refusal(
      "That says how many times but not when. List them, as in `mon and thu at 9am and 5pm`.",
    );
  }
  const [, nth = "", weekday] = LONE_NTH.exec(text) ?? [];
  if (weekday && !/month|quarter|year/.test(text)) {
    throw phrase.refusal(
      `\`${nth} ${weekday}\` could be monthly or every ${nth[0]} weeks. Type \`${nth} ${weekday} of the month\` or \`${nth[0]} weeks on ${weekday}\`.`,
    );
  }
}

/** One list of times serves all the days, so "mon at 9am and fri at 5pm" cannot be held. */
function takeClocks(phrase: Phrase, partOfDay: string | undefined): Clock[] {
  const [, list] =
    phrase.take(CLOCK_LIST) ?? phrase.take(words`((?:${CLOCK})(?:(?: , and| ,| and) (?:${CLOCK}))*)`) ?? [];
  const typed = list?.split(/(?: , and| ,| and)(?: at)? /) ?? phrase.take(SURE_CLOCK)?.slice(0, 1) ?? [];
  if (phrase.has(SURE_CLOCK)) {
    throw phrase.refusal(
      "Times must be in one list that holds for every day, as in `mon and fri at 9am and 5pm`. For a range of hours use a cron; for other times on other days, a second announcement.",
    );
  }
  return typed.map((each = "") => parseClock(each, partOfDay, phrase));
}

/** A period of the calendar, or elapsed milliseconds. */
function takePeriod(phrase: Phrase): Period | number | undefined {
  const [, quarters] = phrase.take(QUARTERS) ?? [];
  if (quarters)
    return quarters === "1"
      ? { unit: "quarterly", every: 3 }
      : { unit: "monthly", every: 3 * Math.max(1, Number(quarters)) };
  const typed = phrase.take(PERIOD)?.slice(1).find(Boolean);
  if (!typed) return undefined;
  const { months, days, elapsedMs } = parseLength(typed, phrase);
  if ([months, days, elapsedMs].filter(Boolean).length > 1) {
    const hours = Math.round((days * DAY_MS + elapsedMs) / MINUTE_MS / 60);
    throw phrase.refusal(
      `${code(typed, 30)} mixes units that a calendar counts differently. Use one, as in \`${months ? "6 weeks" : `${hours} hours`}\`.`,
    );
  }
  if (months > 0)
    return /y/.test(typed) && months % 12 === 0
      ? { unit: "yearly", every: months / 12 }
      : { unit: "monthly", every: months };
  if (days > 0)
    return /w|f/.test(typed) && days % 7 === 0
      ? { unit: "weekly", every: days / 7 }
      : { unit: "daily", every: days };
  if (elapsedMs < MINUTE_MS)
    throw phrase.refusal("That is under a minute, the shortest repeat. Type `1 minute` or more.");
  return elapsedMs;
}

function impliedUnit(
  month: number | undefined,
  days: MonthDay[],
  weekdays: number[],
  partOfDay: string | undefined,
): Period["unit"] | undefined {
  if (month) return "yearly";
  if (days.length > 0) return "monthly";
  if (weekdays.length > 0) return "weekly";
  return partOfDay ? "daily" : undefined;
}
