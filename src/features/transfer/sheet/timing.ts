// When a row posts.

import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../base/instant.ts";
import { orRefusal, Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { type ReadContext, readDayOrTime, readWhen } from "../../../time/read/read.ts";
import { readZone } from "../../../time/read/zone.ts";
import type { Schedule } from "../../../time/schedule/schedule.ts";
import { type Entry, onlyRefusal } from "../contents.ts";
import { isNo } from "./cells.ts";

/** What some spreadsheets add to a date that has no time of its own, and to a time that has no date. */
const MIDNIGHT = /,?[ T](?:0?0:00(?::00(?:\.0+)?)?Z?|12:00(?::00)?\s?AM)$/i;
const FIRST_DAY = /^(?:1899-12-3[01]|12\/3[01]\/1899|3[01][/.]12[/.]1899|1900-01-0[01])[ T]/;
const DATE_SERIAL = /(?:^|starting )\d{5}(?:[.,]\d+)?(?: |$)|(?:^| )0[.,]\d{3,}$/;
const DAY_ALONE = /^\d\d?(?:st|nd|rd|th|\.)? \d\d?(?::\d\d|\s?[ap]m)/i;
const SAYS_YEAR = /\d{4}|\d[/.-]\w+[/.-]\d|^in /i;
/** A date with no year that is further off than this has more likely just passed. */
const FAR_DAYS = 183;

export interface TimingCells {
  /** What the columns of the day hold. */
  day: string;
  /** Undefined if the sheet has no column for it. */
  time: string | undefined;
  repeat: string;
}

/** The time columns as one text for `readWhen`. */
export function timingText({ day, time, repeat }: TimingCells, isDateAlone: boolean): string {
  const date = time || (time === "" && isDateAlone) ? day.replace(MIDNIGHT, "") : day;
  const moment = `${date} ${time?.replace(FIRST_DAY, "") ?? ""}`.trim();
  return isNo(repeat) ? moment : `${repeat} ${day && "starting "}${moment}`.trim();
}

/** `language` is that of the sheet's headings, which is tried where the caller's languages fail. */
export function readTiming(
  text: string,
  zone: string,
  given: ReadContext,
  language: string | undefined,
): Pick<Entry, "schedule" | "warnings"> {
  try {
    if (!text) throw new Refusal("It does not say when to post.");
    if (DATE_SERIAL.test(text)) {
      throw new Refusal(
        `${code(text)} has a spreadsheet's own number. Format the column as a date or a time.`,
      );
    }
    if (DAY_ALONE.test(text))
      throw new Refusal(`${code(text)} has a day, but no month. Put the whole date in one column.`);
    const context = zone ? { ...given, zone: readZone(zone, given.zone) } : given;
    const own = orRefusal(() => readWhen(text, context));
    // Headings do not say in which order 04/03 was typed.
    const mayRetry = own instanceof Refusal && own.meanings.length === 0 && language;
    const reading = mayRetry ? orRefusal(() => readWhen(text, { ...context, locales: [language] })) : own;
    if (reading instanceof Refusal) throw own;
    if (namesNoDay(text, reading.schedule, { ...context, locales: [...(context.locales ?? []), language] })) {
      throw new Refusal(`It has a time, ${code(text)}, but no date. Add one.`);
    }
    const { schedule, warnings } = reading;
    const isFar = schedule.rule.kind === "once" && schedule.rule.at - context.now > FAR_DAYS * DAY_MS;
    const mayHavePassed = isFar && warnings.length === 0 && !SAYS_YEAR.test(text);
    return {
      schedule,
      warnings: mayHavePassed ? [`${code(text)} has no year, so it means the next such day.`] : warnings,
    };
  } catch (error) {
    return { schedule: onlyRefusal(error), warnings: [] };
  }
}

/** The end of a pause, as an export writes it: "until 2027-01-07T09:00". */
export function readPauseEnd(text: string, context: ReadContext): number | undefined {
  const end = /^until (.+)$/i.exec(text)?.[1];
  return end === undefined ? undefined : readDayOrTime(end, context, "paused").at;
}

/**
 * A command takes "14:00" for the next 14:00, but in a sheet it is a row that has lost its date. In any
 * language, it is the only kind of text that means this time just before it, and a day later just after.
 */
function namesNoDay(text: string, { rule }: Schedule, context: ReadContext): boolean {
  if (rule.kind !== "once" || rule.at - context.now > DAY_MS + HOUR_MS) return false;
  const [before, after] = [-MINUTE_MS, MINUTE_MS].map((offset) => {
    const reading = orRefusal(() => readWhen(text, { ...context, now: rule.at + offset }));
    return reading instanceof Refusal || reading.schedule.rule.kind !== "once"
      ? undefined
      : reading.schedule.rule.at;
  });
  return before === rule.at && after !== undefined && after - rule.at <= DAY_MS + HOUR_MS;
}
