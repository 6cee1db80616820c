import { Refusal } from "../../base/refusal.ts";
import type { MonthDay } from "../schedule.ts";
import { BARE_HOUR, CLOCK, type Clock, LOOSE_CLOCK, parseClock, takePartOfDay } from "./clock.ts";
import { Phrase, words } from "./phrase.ts";
import { takeMonthDays, takeWeekdays, unclearDays } from "./repeat-days.ts";
import { type Period, spellPeriod, takePeriod, unclearPeriod } from "./repeat-period.ts";
import { simplify } from "./vocabulary.ts";

/** What the words say. The start may yet supply a missing day or time. */
export type TypedRepeat = { phrase: Phrase } & (
  | { unit: "interval"; everyMs: number; minute: number | undefined }
  | (Period & { clocks: Clock[]; weekdays: number[]; days: MonthDay[]; month: number | undefined })
);

export const REPEAT_ADVICE =
  "Type a repeat such as `day at 9am`, `mon and fri at 18:00`, `month on the 1st at noon` or `90 minutes`.";

const AND = "(?: , and| ,| and)(?: at)? ";
const ANY_CLOCK = `(?:${CLOCK}|${LOOSE_CLOCK}|${BARE_HOUR})`;
const SURE_CLOCK = String.raw`(?:${CLOCK}|\d\d?\.\d\d(?! [a-z]))`;
const CLOCKS_AFTER_AT = words`at (${ANY_CLOCK}(?:${AND}${ANY_CLOCK})*)`;
const SURE_CLOCKS = words`(${SURE_CLOCK}(?:${AND}${SURE_CLOCK})*)`;
const PAST_THE_HOUR = words`on the hour|at (?:xx)?:([0-5]\d)|at ([0-5]?\d)(?: minutes)? past(?: the hour)?`;
const EVERY = words`every`;

export function parseRepeat(text: string): TypedRepeat {
  const simple = simplify(text);
  const unclear = unclearPeriod(simple) ?? unclearDays(simple);
  if (unclear) throw new Refusal(unclear, { field: "repeat" });

  const phrase = new Phrase(spellPeriod(simple), "repeat");
  const pastTheHour = phrase.take(PAST_THE_HOUR);
  const partOfDay = takePartOfDay(phrase);
  const clocks = takeClocks(phrase, partOfDay);
  const period = takePeriod(phrase);
  const { days, month } = takeMonthDays(phrase);
  const weekdays = takeWeekdays(phrase);
  phrase.takeAll(EVERY);
  phrase.finish(REPEAT_ADVICE);

  const implied = month ? "yearly" : days.length > 0 ? "monthly" : weekdays.length > 0 ? "weekly" : undefined;
  if (typeof period === "number") {
    if (implied || partOfDay || clocks.length > 0) {
      throw phrase.refusal(
        "A repeat in hours or minutes cannot be tied to days or times. Use `starts` to set its first run, or a cron such as `0 9-17 * * 1-5`.",
      );
    }
    const minute = pastTheHour && Number(pastTheHour[1] ?? pastTheHour[2] ?? 0);
    return { phrase, unit: "interval", everyMs: period, minute };
  }
  if (pastTheHour) throw phrase.refusal("That names a minute but no hour. Type a time such as `09:30`.");
  const { unit = implied ?? (partOfDay ? "daily" : undefined), every = 1 } = period ?? {};
  if (!unit) throw phrase.refusal(`That does not say how often. ${REPEAT_ADVICE}`);
  // "Daily on weekdays" is a weekly pattern.
  const isSomeDays = unit === "daily" && every === 1 && weekdays.length > 0;
  return { phrase, unit: isSomeDays ? "weekly" : unit, every, clocks, weekdays, days, month };
}

/** One list of times serves all the days, so "mon at 9am and fri at 5pm" cannot be held. */
function takeClocks(phrase: Phrase, partOfDay: string | undefined): Clock[] {
  const [, list] = phrase.take(CLOCKS_AFTER_AT) ?? phrase.take(SURE_CLOCKS) ?? [];
  if (phrase.has(SURE_CLOCKS)) {
    throw phrase.refusal(
      "Times must be in one list that holds for every day, as in `mon and fri at 9am and 5pm`. For a range of hours use a cron; for other times on other days, a second announcement.",
    );
  }
  return list?.split(new RegExp(AND)).map((each) => parseClock(each, partOfDay, phrase)) ?? [];
}
