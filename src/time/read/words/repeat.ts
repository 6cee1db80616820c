import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { MAX_COMBINED_RULES, type MonthDay } from "../../schedule/schedule.ts";
import type { Clock } from "./clock.ts";
import { Phrase, words } from "./phrase.ts";
import { spellDays, takeMonthDays, takeWeekdays } from "./repeat-days.ts";
import {
  DIFFERENT_RATES,
  type Frequency,
  type Period,
  settlePeriod,
  spellPeriod,
  takePeriod,
} from "./repeat-period.ts";
import { hasDaysOnBothSides, parseWindow, spellClocks, splitByTimes, takeClocks } from "./repeat-times.ts";
import type { Scene } from "./scene.ts";

export interface TypedInterval {
  phrase: Phrase;
  unit: "interval";
  everyMs: number;
  /** Past the hour. */
  minute: number | undefined;
  /** Given where it keeps to some hours or days. No weekdays are all of them. */
  within: { weekdays: number[]; fromMs?: number; toMs?: number } | undefined;
}

export interface TypedCalendar extends Period {
  phrase: Phrase;
  clocks: Clock[];
  weekdays: number[];
  days: MonthDay[];
  month: number | undefined;
}

/** What the words say: an interval, or some days for each list of times. The start may yet supply a missing day or time. */
export type TypedRepeat = TypedInterval | TypedCalendar[];

/** A repeat's simplified text, with its zone, its bounds and any range of hours taken off. */
export interface RepeatText {
  rest: string;
  hours: string[];
  namesZone: boolean;
}

const REPEAT_ADVICE =
  "Type a repeat such as `every day at 9am`, `every mon and fri at 18:00`, `every month on the 1st at noon` or `every 90 minutes`.";

const PAST_THE_HOUR = words`(?:on|at the top of) the hour|at (?:xx)?:([0-5]\d)|at ([0-5]?\d)(?: minutes)? past(?: the hour|(?! \d))|(at half past(?! \d)|on the 0.5 hour)`;
const EVERY = words`every`;

export function parseRepeat({ rest, hours, namesZone }: RepeatText, scene: Scene): TypedRepeat {
  const { text, frequency } = settlePeriod(spellDays(rest, scene), scene);
  const texts = splitByTimes(spellClocks(text, scene, namesZone && hours.length === 0));
  if (texts.length > MAX_COMBINED_RULES) {
    throw new Refusal(
      `That has more than ${MAX_COMBINED_RULES} sets of days and times. Split it between two announcements.`,
      scene,
    );
  }
  const parts: TypedCalendar[] = [];
  for (const each of texts) {
    if ((parts.length > 0 && /^(?:except|excluding|but)\b/.test(each)) || hasDaysOnBothSides(each)) {
      throw new Refusal(
        "Name the days of each time, as in `every mon-sat at 9am and sunday at 11am`.",
        scene,
      );
    }
    const part = parsePart(new Phrase(spellPeriod(each), scene), hours, parts[0]);
    if (part.unit === "interval") {
      if (frequency || texts.length > 1)
        throw new Refusal(frequency ? notWhen(frequency) : DIFFERENT_RATES, scene);
      return part;
    }
    parts.push(part);
  }
  if (frequency && !bearsOut(parts, frequency)) throw new Refusal(notWhen(frequency), scene);
  return parts;
}

/** In "every 2 weeks on mon 7pm and sat 2pm", the second part has the period of the `first`. */
function parsePart(
  phrase: Phrase,
  hours: string[],
  first: Period | undefined,
): TypedInterval | TypedCalendar {
  const pastTheHour = phrase.take(PAST_THE_HOUR);
  const window = hours.length > 0 ? parseWindow(hours, phrase) : undefined;
  const { clocks, partOfDay } = takeClocks(phrase);
  const periods = [takePeriod(phrase), takePeriod(phrase)];
  const { days, month } = takeMonthDays(phrase);
  const weekdays = takeWeekdays(phrase);
  const saysEvery = phrase.takeAll(EVERY).length > 0;
  phrase.finish(REPEAT_ADVICE);

  const [everyMs, otherMs] = periods.filter((each) => typeof each === "number");
  const [period, other] = periods.filter((each) => typeof each === "object");
  if (other || otherMs) throw phrase.refusal(`That says how often in two ways. ${REPEAT_ADVICE}`);
  if (everyMs) {
    const isEachDay = period?.every === 1 && (period.unit === "daily" || weekdays.length > 0);
    if (month || days.length > 0 || (period && !isEachDay)) {
      throw phrase.refusal(
        "A repeat in hours or minutes can keep to weekdays, but to no other days. For those, use a cron such as `0 9-17 1 * *`.",
      );
    }
    if (partOfDay || clocks.length > 0) {
      throw phrase.refusal(
        "Give the hours of a repeat in hours or minutes as in `every 6 hours from 6pm` or `every hour from 9am to 5pm`.",
      );
    }
    const minute = pastTheHour && (pastTheHour[3] ? 30 : Number(pastTheHour[1] ?? pastTheHour[2] ?? 0));
    const within = window || period || weekdays.length > 0 ? { weekdays, ...window } : undefined;
    return { phrase, unit: "interval", everyMs, minute, within };
  }
  if (window) {
    throw phrase.refusal(
      "That gives hours, but not how often to post in them. Type `every hour from 9am to 5pm`, or one time, as in `every day at 9am`.",
    );
  }
  if (pastTheHour)
    throw phrase.refusal("That names a minute but no hour. Give a time of day, as in `every day at 09:30`.");
  const implied = month ? "yearly" : days.length > 0 ? "monthly" : weekdays.length > 0 ? "weekly" : undefined;
  const inherited = first && first.every > 1 && implied && !saysEvery ? first : undefined;
  const isDaily = partOfDay || (saysEvery && clocks.length > 0);
  const { unit = implied ?? (isDaily ? "daily" : undefined), every = 1 } = period ?? inherited ?? {};
  if (!unit) throw phrase.refusal(`That does not say how often. ${REPEAT_ADVICE}`);
  // "Daily on weekdays" and "every 14 days on monday" are weekly patterns.
  const isByWeek = unit === "daily" && weekdays.length > 0 && (every === 1 || every % 7 === 0);
  const rate: Period = isByWeek ? { unit: "weekly", every: Math.ceil(every / 7) } : { unit, every };
  return { phrase, ...rate, clocks, weekdays, days, month };
}

function bearsOut(parts: TypedCalendar[], { count, unit }: Frequency): boolean {
  if (unit === "day") return parts.every(({ clocks }) => clocks.length === count);
  const posts = parts.map((part) =>
    part.unit === `${unit}ly` && part.every === 1
      ? (part.weekdays.length + part.days.length) * Math.max(1, part.clocks.length)
      : 0,
  );
  return posts.reduce((sum, each) => sum + each) === count;
}

function notWhen({ typed }: Frequency): string {
  return `${code(typed, 30)} says how many times but not when. List each one, as in \`every mon and thu at 9am\` or \`every day at 9am and 5pm\`.`;
}
