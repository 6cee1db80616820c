import type { Instant } from "../../base/instant.ts";
import { memo } from "../../base/memo.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { isoDate, longDate } from "../clock/calendar.ts";
import { clockChangeWarning, formatLocal, isSteady, toWallClock } from "../clock/wall-clock.ts";
import { patternOf } from "../schedule/next-run.ts";
import type { Rule, Schedule } from "../schedule/schedule.ts";
import { type Bounds, type Frame, frame, requireRun, withLimits } from "./bounds.ts";
import { interpret, meansOnly } from "./interpret.ts";
import { momentKind, scheduleKind } from "./meanings.ts";
import { repeatRule } from "./repeat-rule.ts";
import type { Adjustment } from "./words/adjustment.ts";
import { parseCron } from "./words/cron.ts";
import { type Moment, parseMoment, refuseBeyondLimit } from "./words/moment.ts";
import { tidy } from "./words/phrase.ts";
import { parseRepeat } from "./words/repeat.ts";
import { spellWeekdayRanges, splitBounds, splitStartAndEnd } from "./words/repeat-bounds.ts";
import type { Locales, ReadContext, Scene } from "./words/scene.ts";
import { simplify, WEEKDAY } from "./words/vocabulary.ts";
import { splitOnlyZone } from "./words/zone-words.ts";

export type { Bounds, Locales, Moment, ReadContext };

/** A schedule with a run in the future, and what its author should know about it. */
export interface Reading {
  schedule: Schedule;
  warnings: string[];
  /** Whether the text named the schedule's zone itself. */
  namesZone?: boolean;
  adjustment?: Moment["adjustment"] | undefined;
  wall?: Moment["wall"];
}

export type Reader = (text: string, context: ReadContext, bounds?: Bounds) => Reading;

/** A shorthand, an asterisk in the first three fields, or numbers too small to be a year followed by no clock. */
const CRON_LIKE =
  /^@(?!noon)[a-z]|^(?:\S+ ){0,2}\S*\*\S* |^(?:(?!\d{4})[\d/?lw-][\d,/?lw-]* ){3}(?!\S*(?::|[ap]m))\S/;
const REPEAT_LIKE = new RegExp(
  String.raw`\b(?:every|other|alternat(?:e|ing)|twice|(?:once|times) (?:an?|per)|daily|(?:bi|semi)?(?:hour|night|week|fortnight|month|quarter|year|annual)ly|week(?:days|day(?! of | in )|ends|nights)|workdays|(?:sun|mon|tues|wednes|thurs|fri|satur)days|${WEEKDAY}\b.+\b${WEEKDAY})\b`,
);
const OF_THE_PERIOD = /\bof (?:the )?(?:month|quarter|year)\b/;
const LOOKS_BACK = new RegExp(
  `\\bago$|^-\\d+ ?[a-z]|^last (?:night|week|month|year|${WEEKDAY})\\b(?! (?:of|in) )`,
);
const LATER = "Pick a later time, such as `in 5m`.";
const WARNING_DAYS_AHEAD = 366;
const MAX_ZONES = 50;

/** Whether a text is a repeat or a cron, rather than one time. */
export function looksLikeRepeat(text: string, locales?: Locales): boolean {
  return meansOnly(text, locales, isRepeat);
}

export function readOnce(text: string, context: ReadContext): Reading {
  return interpret(text, context, scheduleKind("time", context, once));
}

/** A length of time and its direction, for posts in any zone. */
export function readShiftBy(text: string, context: ReadContext, field: string): (zone: string) => Adjustment {
  const read = memo(MAX_ZONES, (zone: string): Adjustment => {
    const scene = { ...context, zone, was: context.now };
    const { adjustment } = interpret(
      text,
      scene,
      momentKind(field, scene, (typed, inner) => parseMoment(typed, inner, "post")),
    );
    if (adjustment?.names === "shift") return adjustment;
    throw new Refusal(
      "To move several posts, say how far and which way, as in `a week later` or `2h earlier`.",
      { field },
    );
  });
  read(context.zone);
  return read;
}

/** A day or a time, which may be in the past. */
export function readDayOrTime(text: string, context: ReadContext, field: string): Moment {
  return interpret(
    text,
    context,
    momentKind(field, context, (typed, scene) => parseMoment(typed, scene, "day")),
  );
}

/** Words are taken too, but a text that is neither is refused as a cron. */
export function readCron(text: string, context: ReadContext, bounds: Bounds = {}): Reading {
  const read = (typed: string, scene: Scene): Reading =>
    (/[a-z]{2}/.test(typed) ? repeat : cron)(typed, scene, bounds);
  return interpret(text, context, scheduleKind("cron", context, read));
}

/** Words, or a cron. */
export function readRepeat(text: string, context: ReadContext, bounds: Bounds = {}): Reading {
  return interpret(
    text,
    context,
    scheduleKind("repeat", context, (typed, scene) => repeat(typed, scene, bounds)),
  );
}

/** A time, a cron or a repeat. What could be a time or a repeat, such as "friday 18:00", is a time. */
export function readWhen(text: string, context: ReadContext, bounds: Bounds = {}): Reading {
  const read = (typed: string, scene: Scene): Reading => {
    const cause = "That could be one time or a repeat.";
    if (isRepeat(typed) || (OF_THE_PERIOD.test(typed) && scene.choices.settle(cause, [false, true]))) {
      return repeat(typed, scene, bounds);
    }
    const reading = once(typed, scene);
    const field = (["starts", "ends"] as const).find((name) => bounds[name]?.trim());
    if (!field) return reading;
    throw new Refusal(`${code(field)} is only for repeats, and this is one time. Leave it out.`, { field });
  };
  const field = CRON_LIKE.test(tidy(text, "time"))
    ? "cron"
    : looksLikeRepeat(text, context.locales)
      ? "repeat"
      : "time";
  return interpret(text, context, scheduleKind(field, context, read));
}

/** A repeat that counts from `start`, and takes from it the time of day and any day that the words leave open. */
export function readRepeatFrom(text: string, start: Instant, zone: string, locales?: Locales): Schedule {
  const context = { zone, now: start - 1, locales };
  const read = (typed: string, scene: Scene): Reading => {
    const parsed = parseRepeat(
      { rest: spellWeekdayRanges(simplify(typed), scene), hours: [], namesZone: false },
      scene,
    );
    return {
      schedule: { version: 1, zone, rule: repeatRule(parsed, { at: start }, scene).rule, startsAt: start },
      warnings: [],
    };
  };
  return interpret(text, context, scheduleKind("repeat", context, read)).schedule;
}

function isRepeat(typed: string): boolean {
  return CRON_LIKE.test(typed) || REPEAT_LIKE.test(simplify(typed));
}

function once(typed: string, scene: Scene): Reading {
  const { now } = scene;
  if (isRepeat(typed))
    throw new Refusal("That is a repeat, not one time. `/announce every` takes it.", scene);
  const isShift = scene.was !== undefined && typed.startsWith("-");
  if (LOOKS_BACK.test(typed) && !isShift)
    throw new Refusal(`${code(typed, 40)} is in the past. ${LATER}`, scene);
  const { at, wholeDay, zone, warnings, namesZone, adjustment, wall } = parseMoment(
    typed.replace(/^once /, ""),
    scene,
    "post",
  );
  if (wholeDay !== undefined && wholeDay >= toWallClock(now, zone).day) {
    const example =
      wholeDay > toWallClock(now, scene.zone).day ? `${isoDate(wholeDay)} 18:00` : "tomorrow 18:00";
    throw new Refusal(`That has no time of day. Add one, as in \`${example}\`.`, scene);
  }
  if (at <= now) {
    const when = wholeDay === undefined ? `${formatLocal(at, zone)} (${zone})` : longDate(wholeDay);
    const cause = at === now ? "That is now, not in the future" : `${when} is in the past`;
    throw new Refusal(`${cause}. ${LATER}`, scene);
  }
  return {
    schedule: { version: 1, zone, rule: { kind: "once", at } },
    warnings,
    namesZone,
    adjustment,
    wall,
  };
}

function cron(typed: string, scene: Scene, bounds: Bounds): Reading {
  // Discord's markdown makes people escape their asterisks.
  const { rest, zone, namesZone } = splitOnlyZone(typed.replaceAll("\\*", "*"), scene);
  const words = splitStartAndEnd(rest);
  const { expression, warnings } = parseCron(words.rest);
  const framed = frame(words, bounds, { ...scene, zone });
  return { ...finish({ kind: "cron", expression }, warnings, framed, { ...scene, zone }), namesZone };
}

function repeat(typed: string, outer: Scene, bounds: Bounds): Reading {
  if (CRON_LIKE.test(typed)) return cron(typed, outer, bounds);
  const { rest, zone, namesZone } = splitOnlyZone(typed, outer);
  const scene = { ...outer, zone };
  const words = splitBounds(simplify(rest), scene);
  const parsed = parseRepeat({ ...words, namesZone: namesZone && !words.starts && !words.ends }, scene);
  const framed = frame(words, bounds, scene);
  const { rule, warnings } = repeatRule(parsed, framed.start, scene);
  return { ...finish(rule, warnings, framed, scene), namesZone };
}

function finish(rule: Rule, warnings: string[], framed: Frame, scene: Scene): Reading {
  const { zone, now, field } = scene;
  const { start, end } = framed;
  const bounded: Schedule = {
    version: 1,
    zone,
    rule,
    ...(start && { startsAt: start.at }),
    ...(end && { endsAt: end.at }),
  };
  const firstRun = requireRun(bounded, now, field);
  refuseBeyondLimit(firstRun, scene, field);
  const schedule = withLimits(bounded, framed, firstRun, scene);
  const all = [warnings, start?.warnings, end?.warnings, clockChangeWarnings(schedule, firstRun)];
  return { schedule, warnings: [...new Set(all.flatMap((each) => each ?? []))] };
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
