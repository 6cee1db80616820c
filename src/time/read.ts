import type { Instant } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { type Bounds, type Framed, frame, requireRun } from "./bounds.ts";
import { longDate } from "./calendar.ts";
import { patternOf } from "./next-run.ts";
import { repeatRule } from "./repeat-rule.ts";
import type { Rule, Schedule } from "./schedule.ts";
import { clockChangeWarning, formatLocal, isSteady, toWallClock } from "./wall-clock.ts";
import { parseCron } from "./words/cron.ts";
import { type Moment, type ReadContext, readMoment, refuseBeyondLimit } from "./words/moment.ts";
import { tidy } from "./words/phrase.ts";
import { parseRepeat, REPEAT_ADVICE } from "./words/repeat.ts";
import { WEEKDAY } from "./words/vocabulary.ts";
import { namesZone } from "./zone.ts";

export type { Bounds, ReadContext };

/** A schedule with a run in the future, and what its author should know about it. */
export interface Reading {
  schedule: Schedule;
  warnings: string[];
  /** Whether the text named the schedule's zone itself. */
  namesZone?: boolean;
}

/** A shorthand, an asterisk in the first three fields, or numbers too small to be a year followed by no clock. */
const CRON_LIKE = /^@(?!noon)[a-z]|^(?:\S+ ){0,2}\S*\*\S* |^(?:(?!\d{4})[\d,/?lw-]+ ){3}(?!\S*(?::|[ap]m))\S/;
const REPEAT_LIKE = new RegExp(
  String.raw`\b(?:every|everyday|each|other|alternate|twice|once (?:an?|per)|daily|(?:bi|semi)?(?:hour|night|week|fortnight|month|quarter|year|annual)ly|week(?:days|day(?! of )|ends|nights)|workdays|(?:sun|mon|tues|wednes|thurs|fri|satur)days|${WEEKDAY}(?: ?- ?| to | through )${WEEKDAY})\b`,
);
const LOOKS_BACK = new RegExp(
  `\\bago$|^-\\d+ ?[a-z]|^last (?:night|week|month|year|${WEEKDAY})\\b(?! (?:of|in) )`,
);
const LATER = "Pick a later time, such as `in 5m`.";
const WARNING_DAYS_AHEAD = 366;

/** Whether a text is a repeat or a cron, rather than one time. */
export function looksLikeRepeat(text: string, _locales?: ReadContext["locales"]): boolean {
  const typed = tidy(text, "time");
  return REPEAT_LIKE.test(typed) || CRON_LIKE.test(typed);
}

export function readOnce(text: string, context: ReadContext): Reading {
  const field = "time";
  const typed = tidy(text, field);
  if (looksLikeRepeat(typed)) {
    throw new Refusal(
      "That is a repeat, not one time. Use `/announce every` for words, or `/announce recurring` for a cron.",
      { field },
    );
  }
  if (LOOKS_BACK.test(typed)) throw new Refusal(`${code(text, 40)} is in the past. ${LATER}`, { field });
  const { at, wholeDay, zone, warnings } = readMoment(typed.replace(/^once /, ""), context, field);
  if (wholeDay !== undefined && wholeDay >= toWallClock(context.now, zone).day) {
    throw new Refusal(`${code(text, 40)} has no time of day. Add one, such as \`09:00\` or \`6pm\`.`, {
      field,
    });
  }
  if (at <= context.now) {
    const when = wholeDay === undefined ? `${formatLocal(at, zone)} (${zone})` : longDate(wholeDay);
    const cause = at === context.now ? "That is now, not in the future" : `${when} is in the past`;
    throw new Refusal(`${cause}. ${LATER}`, { field });
  }
  return {
    schedule: { version: 1, zone, rule: { kind: "once", at } },
    warnings,
    namesZone: namesZone(text, zone),
  };
}

/** A day or a time, which may be in the past. */
export function readDayOrTime(text: string, context: ReadContext, field: string): Moment {
  return readMoment(tidy(text, field), context, field);
}

export function readCron(text: string, context: ReadContext, bounds: Bounds = {}): Reading {
  const field = "cron";
  // Discord's markdown makes people escape their asterisks.
  const framed = frame(tidy(text, field).replaceAll("\\*", "*"), bounds, context, field);
  const { expression, warnings } = parseCron(framed.rest);
  return finish({ kind: "cron", expression }, warnings, framed, context.now, field);
}

export function readRepeat(text: string, context: ReadContext, bounds: Bounds = {}): Reading {
  const field = "repeat";
  const tidied = tidy(text, field);
  if (CRON_LIKE.test(tidied)) {
    throw new Refusal(`That is a cron, which \`/announce recurring\` takes. ${REPEAT_ADVICE}`, { field });
  }
  const framed = frame(tidied, bounds, context, field);
  const typed = parseRepeat(framed.rest);
  const rule = repeatRule(typed, framed.start, { zone: framed.zone, now: context.now });
  return finish(rule, typed.phrase.warnings, framed, context.now, field);
}

/** A time, a cron or a repeat. What could be a time or a repeat, such as "friday 18:00", is a time. */
export function readWhen(text: string, context: ReadContext, bounds: Bounds = {}): Reading {
  const typed = tidy(text, "time");
  if (CRON_LIKE.test(typed)) return readCron(text, context, bounds);
  if (REPEAT_LIKE.test(typed)) return readRepeat(text, context, bounds);
  if (/\bof the (?:month|quarter|year)\b/.test(typed)) {
    throw new Refusal("That could be one time or a repeat. Type a date, or begin with `every`.", {
      field: "time",
    });
  }
  const reading = readOnce(text, context);
  const field = (["starts", "ends"] as const).find((name) => bounds[name]?.trim());
  if (field)
    throw new Refusal(`${code(field)} is only for repeats, and this is one time. Leave it out.`, { field });
  return reading;
}

/** A repeat that counts from `start`, and takes from it the time of day and any day that the words leave open. */
export function readRepeatFrom(
  text: string,
  start: Instant,
  zone: string,
  _locales?: ReadContext["locales"],
): Schedule {
  const typed = parseRepeat(tidy(text, "repeat"));
  const rule = repeatRule(typed, { at: start }, { zone, now: start - 1 });
  return { version: 1, zone, rule, startsAt: start };
}

function finish(
  rule: Rule,
  warnings: string[],
  { zone, namesZone, start, end }: Framed,
  now: Instant,
  field: string,
): Reading {
  const schedule: Schedule = {
    version: 1,
    zone,
    rule,
    ...(start && { startsAt: start.at }),
    ...(end && { endsAt: end.at }),
  };
  const firstRun = requireRun(schedule, now, field);
  refuseBeyondLimit(firstRun, { zone, now }, field);
  const all = [warnings, start?.warnings, end?.warnings, clockChangeWarnings(schedule, firstRun)];
  return { schedule, warnings: [...new Set(all.flatMap((each) => each ?? []))], namesZone };
}

/** One warning for each clock change that touches a run in the first year. */
function clockChangeWarnings({ rule, zone, endsAt = Infinity }: Schedule, firstRun: Instant): string[] {
  const pattern = patternOf(rule);
  if (!pattern || pattern.bothPasses) return [];
  const firstDay = toWallClock(firstRun, zone).day;
  const lastDay = endsAt === Infinity ? Infinity : toWallClock(endsAt, zone).day;
  const warnings: string[] = [];
  for (let day = firstDay; day <= Math.min(lastDay, firstDay + WARNING_DAYS_AHEAD); day++) {
    if (isSteady(day, zone) || pattern.dayOnOrAfter(day) !== day) continue;
    const warning = pattern
      .timesOn(day)
      .map((timeMs) => clockChangeWarning({ day, timeMs }, zone))
      .find(Boolean);
    if (warning) warnings.push(warning);
  }
  return warnings;
}
