// One point in time, or one day.

import { DAY_MS, HOUR_MS, type Instant, SECOND_MS } from "../../../base/instant.ts";
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import {
  addMonths,
  clockText,
  type Day,
  longDate,
  startOfWeek,
  weekdayOf,
  weekdayOnOrAfter,
} from "../../clock/calendar.ts";
import {
  clockChangeWarning,
  roundUpToSecond,
  startOfDay,
  toInstant,
  toWallClock,
  type WallClock,
} from "../../clock/wall-clock.ts";
import { MAX_YEARS_AHEAD } from "../../schedule/schedule.ts";
import { offsetZone } from "../zone.ts";
import type { Adjustment } from "./adjustment.ts";
import { readShift, toClock, toDay } from "./adjustment.ts";
import { BARE_HOUR, CLOCK, type Clock, daysLater, LOOSE_CLOCK, parseClock, takePartOfDay } from "./clock.ts";
import { chooseDay, DOTTED } from "./date.ts";
import { type TypedDay, takeDay, takeSpan } from "./day.ts";
import { HOURS_AND_MINUTES, LENGTH, parseLength } from "./length.ts";
import { markClock } from "./loose-clock.ts";
import { Phrase, words } from "./phrase.ts";
import type { ReadContext, Scene } from "./scene.ts";
import { simplify, WEEKDAY } from "./vocabulary.ts";
import { splitZone } from "./zone-words.ts";

/** A point in time, or a whole day. */
export interface Moment {
  /** For a whole day, its start. */
  at: Instant;
  wholeDay?: Day;
  /** As it was typed, which is not what the clocks show at `at` if a clock change skips it. */
  wall?: WallClock | undefined;
  /** For "next week" or "February", which begin at `at`. */
  lastDay?: Day;
  /** Set where the words lean on the time that they replace. */
  adjustment?: Adjustment;
  /** The zone that was typed, else the context's. */
  zone: string;
  namesZone: boolean;
  warnings: string[];
}

/** A post needs a time of day. A bound can also be a day, a week or a month. */
type Use = "post" | "day" | "bound";
type Found = Pick<Moment, "wall" | "at" | "wholeDay" | "lastDay" | "adjustment">;

const TIMESTAMP = /^<t:(\d{1,13})(?::[a-z])?>$|^(\d{10})$/;
const ISO_BASIC = /^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)?/;
const ISO_DATE_TIME = /^(\d{4}-\d\d-\d\d)t(?=\d)/;
/** "9:00-10:00" and "9:00 -10:00" are ranges, so a minus counts only in ISO form, after seconds, or as "-05:00". */
const ISO_OFFSET =
  /(?<=\d:\d\d(?:\.\d+)?|\d ?[ap]m)(?: ?z| ?\+\d\d(?::?\d\d)?| -(?:\d{4}|0\d:\d\d)|(?<=-\d\d [\d:]+) -\d\d:\d\d|(?<=\dt[\d:.]+|:\d\d:[\d.]+) ?-\d\d(?::?\d\d)?)$/;
const WAIT = words`(?:^|in |after |\+)(${HOURS_AND_MINUTES}|${LENGTH})(?: time| from now| later)?`;
const SHIFT = words`(?:in )?(${LENGTH}) (from(?! now)|after|before|(?<=^\d+ weeks? )on(?= ${WEEKDAY}))`;
const BARE_LENGTH = new RegExp(`^(?:${HOURS_AND_MINUTES}|${LENGTH})$`);
const SAME_TIME = words`(?:at )?(?:the )?same time`;
const TOLD_FROM_TODAY = words`today|tomorrow|yesterday|this|next|in \d.*`;
const SURE_CLOCK = words`(${CLOCK})`;
const CLOCK_AFTER_AT = words`at (${LOOSE_CLOCK}|\d\d hours|${BARE_HOUR})`;
const CLOCK_BESIDE_DATE = words`(${LOOSE_CLOCK})`;
const CLOCK_BESIDE_WORD = words`(${LOOSE_CLOCK}|${BARE_HOUR})`;
const CLOCK_ALONE = words`(\d\d?[.h]\d\d|0\d{3})`;
/** In "24.12 18h" and "friday 15 18h", one number is the time of day and the other the date. */
const DATE_AND_CLOCK = words`\d\d?(?: ,)? (?:${LOOSE_CLOCK})|(?:${LOOSE_CLOCK}|${DOTTED}) (?:.* )?(?:${LOOSE_CLOCK}|${DOTTED})`;

/** Reads tidied text. The moment may be in the past, but not beyond the limit. */
export function parseMoment(text: string, scene: Scene, use: Use): Moment {
  const { rest, zone } = splitZone(text, scene);
  const namesZone = rest !== text;
  const moment = { zone, namesZone, ...parseInZone(rest, { ...scene, zone }, use, namesZone) };
  if (moment.at < 0) throw new Refusal(`That is far in the past. ${advice(scene)}`, scene);
  refuseBeyondLimit(moment.at, scene, scene.field);
  return moment;
}

export function refuseBeyondLimit(at: Instant, { zone, now }: ReadContext, field: string): void {
  const dayAfterLimit = addMonths(toWallClock(now, zone).day, 12 * MAX_YEARS_AHEAD) + 1;
  if (at <= startOfDay(dayAfterLimit, zone)) return;
  throw new Refusal(`That is beyond the limit of ${MAX_YEARS_AHEAD} years ahead. Pick an earlier time.`, {
    field,
  });
}

function parseInZone(
  text: string,
  scene: Scene,
  use: Use,
  namesZone: boolean,
): Found & { warnings: string[] } {
  const [, seconds, bareSeconds] = TIMESTAMP.exec(text) ?? [];
  if (seconds ?? bareSeconds) return { at: Number(seconds ?? bareSeconds) * SECOND_MS, warnings: [] };
  if (text === "now") return { at: scene.now, warnings: [] };

  const extended = text.replace(ISO_BASIC, (_, y, mo, d, h, m, s = "00") => `${y}-${mo}-${d}t${h}:${m}:${s}`);
  const offset = ISO_OFFSET.exec(extended)?.[0].trim();
  const zone = offset ? offsetZone(offset.replace("z", "+0"), scene.field) : scene.zone;
  const simple = simplify(extended.replace(ISO_OFFSET, "").replace(ISO_DATE_TIME, "$1 at "));
  const was = use === "post" ? scene.was : undefined;
  const said = was === undefined ? simple : simple.replace(SAME_TIME, "").trim();
  const shift = was !== undefined && readShift(new Phrase(said.replace(/^the /, "1 "), scene));
  if (shift) return { at: shift.from(was), adjustment: shift, warnings: [] };

  const phrase = new Phrase(markClock(said, scene, use === "post", namesZone), { ...scene, zone, was });
  if (phrase.peek(/^(?:in )?\d+$/)) {
    throw phrase.refusal(`${code(simple, 30)} has no unit, and is no time of day. ${advice(scene)}`);
  }
  const [, hour] = phrase.peek(/^([7-9]|1\d|2[0-3]) ?(?:h|hrs?)$/) ?? [];
  if (hour) {
    phrase.warnings.push(
      `I took ${code(simple)} to mean ${hour} hours from now. For the time of day, type \`${hour}:00\`.`,
    );
  }
  if (was !== undefined && !hour && phrase.peek(BARE_LENGTH)) {
    phrase.warnings.push(
      `I counted ${code(simple)} from now. To move it by that much, type ${code(`${simple} later`)}.`,
    );
  }
  return { ...readPhrase(phrase, use), wall: phrase.wall, warnings: phrase.warnings };
}

function readPhrase(phrase: Phrase, use: Use): Found {
  const { zone, was } = phrase.scene;
  const today = chooseToday(phrase);
  // Sure forms go first, so that the 6 of "6 pm" is never taken for a date.
  const partOfDay = takePartOfDay(phrase);
  let typedClock = (phrase.take(SURE_CLOCK) ?? phrase.take(CLOCK_AFTER_AT))?.[1];
  const [, typedShift, direction] = phrase.take(SHIFT) ?? [];
  const typedLength = typedShift ?? phrase.take(WAIT)?.[1];
  const named = takeDay(phrase, today, {
    hasClock: Boolean(typedClock ?? phrase.peek(DATE_AND_CLOCK)),
    needsClock: use === "post" && !(partOfDay && phrase.peek(words`${BARE_HOUR}`)),
  });
  if (named?.isRelative || partOfDay) typedClock ??= phrase.take(CLOCK_BESIDE_WORD)?.[1];
  typedClock ??= phrase.take(named || typedLength ? CLOCK_BESIDE_DATE : CLOCK_ALONE)?.[1];
  const span = named ? undefined : takeSpan(phrase, today);
  if (span && (use !== "bound" || !span.days || typedLength)) {
    throw phrase.refusal(`${code(span.typed)} names no single day. Give a weekday or a date.`);
  }
  phrase.finish(advice(phrase.scene));
  const clock = typedClock === undefined ? undefined : parseClock(typedClock, partOfDay, phrase);
  if (partOfDay && !clock) throw phrase.refusal(`The ${partOfDay} is no exact time of day. Add the hour.`);

  if (typedLength && !clock && !named && !typedShift) return { at: afterWait(typedLength, phrase) };
  const base = span?.days ? { day: span.days[0] } : named;
  const day = typedLength ? { day: dayAfter(typedLength, direction, base, today, phrase) } : base;
  const lastDay = span?.days && { lastDay: span.days[1] };
  if (clock && !day && was !== undefined) return onOldDay(was, clock, today, phrase);
  if (clock) return { at: atClock(day, clock, today, phrase), ...lastDay };
  if (!day) throw phrase.refusal(`No time was given. ${advice(phrase.scene)}`);
  if (was !== undefined) {
    const at = atClock(day, { timeMs: toWallClock(was, zone).timeMs, mayBeNextDay: false }, today, phrase);
    return { at, adjustment: toDay(toWallClock(at, zone).day, zone) };
  }
  return { at: startOfDay(day.day, zone), wholeDay: day.day, ...lastDay };
}

/** With "18:00 UTC" typed in Los Angeles on Wednesday evening, "tomorrow" is Thursday there and Friday in UTC. */
function chooseToday(phrase: Phrase): Day {
  const { zone, home, now, choices } = phrase.scene;
  const [there, here] = [toWallClock(now, zone).day, toWallClock(now, home ?? zone).day];
  if (there === here || !phrase.peek(TOLD_FROM_TODAY)) return there;
  return choices.ask(`It is ${longDate(here)} in ${home}, but ${longDate(there)} in ${zone}.`, [here, there]);
}

function afterWait(typed: string, phrase: Phrase): Instant {
  const { zone, now } = phrase.scene;
  const { months, days, elapsedMs } = parseLength(typed, phrase);
  if (months + days === 0) return elapsedMs === 0 ? now : roundUpToSecond(now) + elapsedMs;
  const { day, timeMs } = toWallClock(roundUpToSecond(now), zone);
  return toInstant({ day: addMonths(day, months) + days, timeMs }, zone) + elapsedMs;
}

/** "In 2 weeks", "a week from friday", "tomorrow in a week". */
function dayAfter(
  typed: string,
  direction: string | undefined,
  base: TypedDay | undefined,
  today: Day,
  phrase: Phrase,
): Day {
  const { months, days, elapsedMs } = parseLength(typed, phrase);
  if (direction && !base)
    throw phrase.refusal(
      `${code(`${typed} ${direction}`, 40)} needs a day after it. ${advice(phrase.scene)}`,
    );
  const isWeekday = base?.fallback !== undefined && months === 0 && days % 7 === 0;
  if (elapsedMs > 0 || (base && !direction && !base.isRelative && !isWeekday)) {
    throw phrase.refusal(
      `That has both a set time and ${code(typed, 30)} from now. Keep one. ${advice(phrase.scene)}`,
    );
  }
  const sign = direction === "before" ? -1 : 1;
  const day = addMonths(base?.day ?? today, sign * months) + sign * days;
  if (direction || !isWeekday) return day;
  // "Monday in 2 weeks" counts from the coming Monday, or from this week.
  const inThatWeek = weekdayOnOrAfter(startOfWeek(today + days), weekdayOf(day));
  return chooseDay(`in ${typed}`, [day, inThatWeek], phrase);
}

function atClock(named: TypedDay | undefined, clock: Clock, today: Day, phrase: Phrase): Instant {
  const { zone, now } = phrase.scene;
  const isTonight = clock.mayBeNextDay && named?.isRelative === true && named.day === today;
  const later = named && !isTonight ? daysLater(clock, phrase) : 0;
  const { day, fallback = day } = named && !isTonight ? named : { day: today, fallback: today + 1 };
  const timeMs = named ? clock.timeMs : amOrPm(clock, phrase);
  const wall = {
    day: later + (toInstant({ day: day + later, timeMs }, zone) > now ? day : fallback),
    timeMs,
  };
  const warning = clockChangeWarning(wall, zone);
  if (warning) phrase.warnings.push(warning);
  phrase.wall = wall;
  return toInstant(wall, zone);
}

/** A time of day alone is for the day of the post that it moves, unless it has passed on that day. */
function onOldDay(was: Instant, clock: Clock, today: Day, phrase: Phrase): Found {
  const { zone, now, choices } = phrase.scene;
  const pmMs = clock.timeMs + 12 * HOUR_MS;
  const isNearerPm = clock.mayBePm && toWallClock(was, zone).timeMs > pmMs - 6 * HOUR_MS;
  const cause = `That could be ${clockText(pmMs)} or ${clockText(clock.timeMs)}.`;
  const timeMs = isNearerPm ? choices.ask(cause, [pmMs, clock.timeMs]) : clock.timeMs;
  const adjustment = toClock({ ...clock, timeMs }, zone);
  const at = adjustment.from(was);
  const named = at > now ? { day: toWallClock(at, zone).day } : undefined;
  return { at: atClock(named, { timeMs: timeMs % DAY_MS, mayBeNextDay: false }, today, phrase), adjustment };
}

/** "11:30", typed when that has gone by but 23:30 has not. */
function amOrPm({ timeMs, mayBePm }: Clock, phrase: Phrase): number {
  const { zone, now, choices } = phrase.scene;
  const pmMs = timeMs + 12 * HOUR_MS;
  const untilPmMs = pmMs - toWallClock(now, zone).timeMs;
  if (!mayBePm || untilPmMs <= 0 || untilPmMs > 12 * HOUR_MS) return timeMs;
  const [am, pm] = [clockText(timeMs), clockText(pmMs)];
  if (untilPmMs < HOUR_MS) return choices.ask(`That could be ${pm} today or ${am} tomorrow.`, [pmMs, timeMs]);
  if (phrase.warnings.length === 0)
    phrase.warnings.push(`I took that to mean ${am} tomorrow morning. For today, type \`${pm}\`.`);
  return timeMs;
}

/** Within a repeat, the moment is its start or its end. */
function advice({ field }: Scene): string {
  if (field === "date")
    return "Type a date such as `7 january`, a range such as `15 feb to 28 feb`, or a list of them.";
  if (field === "until" || field === "from")
    return "Type a date such as `7 january`, or a length such as `2 weeks`.";
  return field === "repeat" || field === "cron"
    ? "Give a start or an end as in `every day at 9am starting monday` or `every hour until tomorrow`."
    : "Type a time such as `in 2h`, `tomorrow 9am` or `friday 18:00`.";
}
