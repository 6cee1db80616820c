import { type Instant, SECOND_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { addMonths, type Day } from "../calendar.ts";
import { MAX_YEARS_AHEAD } from "../schedule.ts";
import { clockChangeWarning, roundUpToSecond, toInstant, toWallClock } from "../wall-clock.ts";
import { offsetZone, splitZone } from "../zone.ts";
import {
  BARE_HOUR,
  CLOCK,
  type Clock,
  LOOSE_CLOCK,
  parseClock,
  takePartOfDay,
  unclearNight,
} from "./clock.ts";
import { type TypedDay, takeDay } from "./date.ts";
import { HOURS_AND_MINUTES, LENGTH, type Length, parseLength } from "./length.ts";
import { Phrase, words } from "./phrase.ts";
import { MONTH, simplify } from "./vocabulary.ts";

export interface ReadContext {
  zone: string;
  now: Instant;
  /** The server's own zone, if it has set one. Its day counts too where "tomorrow" is typed for another zone. */
  home?: string | null | undefined;
  /** Discord locales or language codes, the member's first and then the server's. English is always read. */
  locales?: readonly (string | null | undefined)[] | undefined;
}

/** A point in time, or a whole day. */
export interface Moment {
  /** For a whole day, its start. */
  at: Instant;
  wholeDay?: Day;
  /** The zone that was typed, else the context's. */
  zone: string;
  warnings: string[];
}

const TIME_ADVICE = "Type a time such as `in 2h`, `tomorrow 9am`, `friday 18:00` or `2027-04-01 14:00`.";

const TIMESTAMP = /^<t:(\d{1,13})(?::[a-z])?>$|^(\d{10})$/;
const ISO_BASIC = /^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)?/;
const ISO_DATE_TIME = /^(\d{4}-\d\d-\d\d)t(?=\d)/;
/** "9:00-10:00" and "9:00 -10:00" are ranges, so a minus counts only in ISO form, after seconds, or as "-05:00". */
const ISO_OFFSET =
  /(?<=\d:\d\d(?:\.\d+)?|\d ?[ap]m)(?: ?z| ?\+\d\d(?::?\d\d)?| -(?:\d{4}|0\d:\d\d)|(?<=-\d\d [\d:]+) -\d\d:\d\d|(?<=\dt[\d:.]+|:\d\d:[\d.]+) ?-\d\d(?::?\d\d)?)$/;
const UNCLEAR_HOURS = /^(?:(?:\dh|(?:1\d|2[0-3])h(?!00))[0-5]\d|(?:[01]\d|2[0-3])[0-5]\d ?(?:h|hrs|hours))$/;
/** Much of the world writes 20:00 as "20h". */
const HOURS_OR_CLOCK = /^(?:0?[7-9]|1\d|2[0-3]) ?h$/;
const WAIT = words`(?:^(?!\d+h\d\d\b)|in |after |\+)(${HOURS_AND_MINUTES}|${LENGTH})(?: time| from now| later)?`;
const SPAN_OF_DAYS = words`(?:this|next) (?:week|weekend|month|year)|${MONTH}(?: \d{4})?`;
const SURE_CLOCK = words`(${CLOCK})`;
const CLOCK_AFTER_AT = words`at (${LOOSE_CLOCK}|${BARE_HOUR})`;
const CLOCK_BESIDE_DATE = words`(${LOOSE_CLOCK})`;
const CLOCK_BESIDE_WORD = words`(${LOOSE_CLOCK}|${BARE_HOUR})`;
const CLOCK_ALONE = words`(\d\d?[.h]\d\d|0\d{3})`;

/** Reads tidied text. The moment may be in the past, but not beyond the limit. */
export function readMoment(text: string, context: ReadContext, field: string): Moment {
  const { rest, zone } = splitZone(text, context.zone, field);
  const moment = { zone, ...readInZone(rest, { zone, now: context.now }, field) };
  if (moment.at < 0) throw new Refusal(`That is far in the past. ${TIME_ADVICE}`, { field });
  refuseBeyondLimit(moment.at, context, field);
  return moment;
}

export function refuseBeyondLimit(at: Instant, { zone, now }: ReadContext, field: string): void {
  const dayAfterLimit = addMonths(toWallClock(now, zone).day, 12 * MAX_YEARS_AHEAD) + 1;
  if (at <= toInstant({ day: dayAfterLimit, timeMs: 0 }, zone)) return;
  throw new Refusal(`That is beyond the limit of ${MAX_YEARS_AHEAD} years ahead. Pick an earlier time.`, {
    field,
  });
}

function readInZone(text: string, context: ReadContext, field: string): Omit<Moment, "zone"> {
  const [, seconds, bareSeconds] = TIMESTAMP.exec(text) ?? [];
  if (seconds ?? bareSeconds) return { at: Number(seconds ?? bareSeconds) * SECOND_MS, warnings: [] };
  if (text === "now") return { at: context.now, warnings: [] };

  const extended = text.replace(ISO_BASIC, (_, y, mo, d, h, m, s = "00") => `${y}-${mo}-${d}t${h}:${m}:${s}`);
  const offset = ISO_OFFSET.exec(extended)?.[0].trim();
  const zone = offset ? offsetZone(offset.replace("z", "+0"), field) : context.zone;
  const simple = simplify(extended.replace(ISO_OFFSET, "").replace(ISO_DATE_TIME, "$1 at "));
  const phrase = new Phrase(simple, field);
  if (/^(?:in )?\d+$/.test(simple)) {
    throw phrase.refusal(`${code(simple, 30)} has no unit, and is no time of day. ${TIME_ADVICE}`);
  }
  if (UNCLEAR_HOURS.test(simple)) {
    throw phrase.refusal(
      `${code(simple)} could be a time of day or a wait. Type \`at ${simple}\` or \`in ${simple}\`.`,
    );
  }
  if (HOURS_OR_CLOCK.test(simple)) {
    phrase.warnings.push(`${code(simple)} was read as a wait. For the time of day, type \`at ${simple}\`.`);
  }
  return { ...readPhrase(phrase, { zone, now: context.now }), warnings: phrase.warnings };
}

function readPhrase(phrase: Phrase, context: ReadContext): Pick<Moment, "at" | "wholeDay"> {
  const { zone, now } = context;
  const start = toWallClock(roundUpToSecond(now), zone);
  // Sure forms go first, so that the 6 of "6 pm" is never taken for a date.
  const partOfDay = takePartOfDay(phrase);
  let typedClock = (phrase.take(SURE_CLOCK) ?? phrase.take(CLOCK_AFTER_AT))?.[1];
  const typedLength = phrase.take(WAIT)?.[1];
  const named = takeDay(phrase, toWallClock(now, zone).day);
  if (named?.isRelative || partOfDay) typedClock ??= phrase.take(CLOCK_BESIDE_WORD)?.[1];
  typedClock ??= phrase.take(named ? CLOCK_BESIDE_DATE : CLOCK_ALONE)?.[1];
  const clock = typedClock === undefined ? undefined : parseClock(typedClock, partOfDay, phrase);
  const [span] = (named ? undefined : phrase.take(SPAN_OF_DAYS)) ?? [];
  if (span) {
    throw phrase.refusal(`${code(span)} names no single day. Type one, as in \`monday\` or \`1 March\`.`);
  }
  phrase.finish(TIME_ADVICE);
  if (partOfDay && !clock)
    throw phrase.refusal(`The ${partOfDay} is no exact time of day. Add an hour, as in \`at 6:30\`.`);

  if (typedLength) {
    const length = parseLength(typedLength, phrase);
    if (named || (clock && length.elapsedMs > 0)) {
      throw phrase.refusal(
        `That is both a wait, ${code(typedLength, 30)}, and a set time. Keep one. ${TIME_ADVICE}`,
      );
    }
    const day = dayAfter(length, clock ? toWallClock(now, zone).day : start.day);
    if (clock) return { at: atClock({ day }, clock, context, phrase) };
    const base = day === start.day ? roundUpToSecond(now) : toInstant({ ...start, day }, zone);
    return { at: length.elapsedMs === 0 && day === start.day ? now : base + length.elapsedMs };
  }
  if (clock) return { at: atClock(named, clock, context, phrase) };
  if (!named) throw phrase.refusal(`No time was given. ${TIME_ADVICE}`);
  return { at: toInstant({ day: named.day, timeMs: 0 }, zone), wholeDay: named.day };
}

function dayAfter({ months, days }: Length, from: Day): Day {
  return addMonths(from, months) + days;
}

function atClock(
  named: TypedDay | undefined,
  clock: Clock,
  { zone, now }: ReadContext,
  phrase: Phrase,
): Instant {
  const today = toWallClock(now, zone).day;
  const isTonight = clock.mayBeNextDay && named?.isRelative === true && named.day === today;
  if (clock.mayBeNextDay && named && !isTonight) throw unclearNight(clock, phrase);
  const { day, fallback = day } = named && !isTonight ? named : { day: today, fallback: today + 1 };
  const { timeMs } = clock;
  const wall = { day: toInstant({ day, timeMs }, zone) > now ? day : fallback, timeMs };
  const warning = clockChangeWarning(wall, zone);
  if (warning) phrase.warnings.push(warning);
  return toInstant(wall, zone);
}
