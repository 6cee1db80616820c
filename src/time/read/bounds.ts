// When a repeat begins and ends. That comes from options, or from its words.
import { DAY_MS, type Instant, SECOND_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import { addMonths, type Day, longDate } from "../clock/calendar.ts";
import { formatLocal, lastSecondOf, toInstant, toWallClock } from "../clock/wall-clock.ts";
import { catchUp, nextRun, nextRuns } from "../schedule/next-run.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { interpret, meansOnly } from "./interpret.ts";
import { momentKind } from "./meanings.ts";
import { parseLength } from "./words/length.ts";
import { type Moment, parseMoment, refuseBeyondLimit } from "./words/moment.ts";
import { Phrase } from "./words/phrase.ts";
import type { BoundWords } from "./words/repeat-bounds.ts";
import type { ReadContext, Scene } from "./words/scene.ts";

export interface Bounds {
  starts?: string | undefined;
  ends?: string | undefined;
}

export interface Frame extends Pick<BoundWords, "length" | "count"> {
  start: Moment | undefined;
  end: Moment | undefined;
}

const NO_END = /^(?:never|none|forever|no end|further notice)$/;
/** Words that mean another day when they are read on another day. */
const TOLD_FROM_TODAY = /\b(?:today|tomorrow|yesterday|now|this|next|in|after)\b/;
const RECENT_MS = 60 * DAY_MS;
const HALF_YEAR_MS = 184 * DAY_MS;
const MAX_COUNT = 1000;

export function frame(words: BoundWords, bounds: Bounds, scene: Scene): Frame {
  const typed = boundsInWords(words, scene);
  const context = { zone: scene.zone, now: scene.now, home: scene.home, locales: scene.locales };
  const start = bounds.starts?.trim()
    ? agreed(
        interpret(bounds.starts, context, momentKind("starts", context, parseStart)),
        words.starts && typed,
        "start",
      )
    : typed.start;
  const end = bounds.ends?.trim()
    ? agreed(readEnd(bounds.ends, context), words.ends && typed, "end")
    : typed.end;
  return { start, end, length: words.length, count: words.count };
}

/** A bare date ends with its last second. */
export function readEnd(text: string, context: ReadContext): Moment | undefined {
  if (meansOnly(text, context.locales, (typed) => NO_END.test(typed))) return undefined;
  return interpret(
    text,
    context,
    momentKind("ends", context, (typed, scene) => parseEnd(typed, scene, false)),
  );
}

function parseStart(text: string, scene: Scene): Moment {
  return parseMoment(text, scene, "bound");
}

function parseEnd(text: string, scene: Scene, isIncluded: boolean): Moment {
  const { lastDay, ...end } = parseMoment(text, scene, "bound");
  const onDay = (day: Day): Moment => ({ ...end, wholeDay: day, at: lastSecondOf(day, end.zone) });
  if (lastDay === undefined) return end.wholeDay === undefined ? end : onDay(end.wholeDay);
  if (end.wholeDay === undefined)
    throw new Refusal(`${code(text)} names no single day. Give a weekday or a date.`, scene);
  if (isIncluded) return onDay(lastDay);
  const cause = `${code(text)} could end on ${longDate(end.wholeDay - 1)} or on ${longDate(lastDay)}.`;
  return onDay(scene.choices.ask(cause, [end.wholeDay - 1, lastDay]));
}

/** Dates with no year are each the next such date, unless that puts the end before the start. */
export function boundsInWords(
  { starts, ends, includesEnd = false }: BoundWords,
  scene: Scene,
): Pick<Frame, "start" | "end"> {
  const start = starts ? parseStart(starts, scene) : undefined;
  const end = ends && !NO_END.test(ends) ? parseEnd(ends, scene, includesEnd) : undefined;
  if (!starts || !ends || !start || !end || start.at <= end.at) return { start, end };
  // "From jan 10 to jan 20", typed on the 13th, is under way.
  const isDate = /\d/.test(starts) && !TOLD_FROM_TODAY.test(starts) && start.at > scene.now + HALF_YEAR_MS;
  const earlier = isDate ? parseStart(starts, { ...scene, now: scene.now - RECENT_MS }) : start;
  if (earlier.at <= end.at) return { start: { ...earlier, warnings: [] }, end };
  const later = TOLD_FROM_TODAY.test(ends) ? end : parseEnd(ends, { ...scene, now: start.at }, includesEnd);
  return { start, end: later.at < start.at + HALF_YEAR_MS ? { ...later, warnings: [] } : end };
}

function agreed(
  given: Moment | undefined,
  typed: Pick<Frame, "start" | "end"> | "" | undefined,
  which: "start" | "end",
): Moment | undefined {
  if (!typed || typed[which]?.at === given?.at) return given;
  const field = `${which}s`;
  throw new Refusal(`The text and ${code(field)} give different times. Keep one of them.`, { field });
}

/** "For 6 weeks" and "10 times" count from the first run, and become an end. */
export function withLimits(
  schedule: Schedule,
  { length, count }: Frame,
  firstRun: Instant,
  scene: Scene,
): Schedule {
  const { zone, endsAt } = schedule;
  const limits = [length, count, endsAt].filter((each) => each !== undefined);
  if (length === undefined && count === undefined) return schedule;
  if (limits.length > 1) throw new Refusal("That says when to end in two ways. Keep one.", scene);
  if (count !== undefined && (count < 1 || count > MAX_COUNT)) {
    throw new Refusal(
      `In words, a repeat can post from 1 to ${MAX_COUNT} times. For more, give \`max_sends\`.`,
      scene,
    );
  }
  const last = length
    ? catchUp(schedule, firstRun, endOfLength(length, firstRun, scene)).latest
    : (nextRuns(schedule, firstRun - 1, count ?? 1).at(-1) ?? firstRun);
  if (length && last === firstRun) {
    throw new Refusal(
      `${code(`for ${length}`, 40)} leaves only one post. It says how long the repeat lasts, so leave it out, or make it longer.`,
      scene,
    );
  }
  refuseBeyondLimit(last, scene, scene.field);
  // A whole last day still holds its post once the time of day is changed.
  const endOfDay = lastSecondOf(toWallClock(last, zone).day, zone);
  const ended = (nextRun(schedule, last) ?? Infinity) > endOfDay ? endOfDay : last;
  return { ...schedule, endsAt: ended };
}

/** Its last second. */
function endOfLength(typed: string, from: Instant, scene: Scene): Instant {
  const { months, days, elapsedMs } = parseLength(typed, new Phrase(typed, scene));
  const { day, timeMs } = toWallClock(from, scene.zone);
  const base =
    months + days === 0 ? from : toInstant({ day: addMonths(day, months) + days, timeMs }, scene.zone);
  return base + elapsedMs - SECOND_MS;
}

/** The next run, or a refusal that says why there is none. */
export function requireRun(schedule: Schedule, now: Instant, field: string): Instant {
  const run = nextRun(schedule, now);
  if (run !== undefined) return run;
  const { endsAt, ...endless } = schedule;
  const first = nextRun(endless, now);
  if (first === undefined || endsAt === undefined)
    throw new Refusal("That never posts. Pick other days.", { field });
  const cause = endsAt <= now ? "in the past" : `before the next post, ${formatLocal(first, schedule.zone)}`;
  throw new Refusal(`The end, ${formatLocal(endsAt, schedule.zone)}, is ${cause}. Pick a later end.`, {
    field: "ends",
  });
}
