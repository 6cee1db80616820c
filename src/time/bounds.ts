import type { Instant } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { nextRun } from "./next-run.ts";
import type { Schedule } from "./schedule.ts";
import { formatLocal, lastSecondOf } from "./wall-clock.ts";
import { BARE_HOUR, CLOCK } from "./words/clock.ts";
import { type Moment, type ReadContext, readMoment } from "./words/moment.ts";
import { tidy } from "./words/phrase.ts";
import { WEEKDAY } from "./words/vocabulary.ts";
import { splitZone } from "./zone.ts";

export interface Bounds {
  starts?: string | undefined;
  ends?: string | undefined;
}

/** A cron or repeat with its zone and bounds taken off. */
export interface Framed {
  rest: string;
  zone: string;
  namesZone: boolean;
  start: Moment | undefined;
  end: Moment | undefined;
}

const NO_END = /^(?:never|none|forever|no end)$/;
/** The "from" of "from monday to friday" is no start. */
const FROM_WEEKDAY = new RegExp(`\\bfrom (?=${WEEKDAY}s?(?: ?- ?| (?:to|through|thru) )${WEEKDAY})`, "g");
const STARTS = / (?:starting(?: from)?|starts|beginning|from) (.+?)(?= (?:until|till|ending|ends) |$)/;
const ENDS = / (?:until|till|ending|ends) (.+?)(?= (?:starting|starts|beginning|from) |$)/;
const DAILY_WINDOW = new RegExp(
  ` (?:from|between|until|till) (?:${CLOCK}|${BARE_HOUR})(?= (?:to|and|until|till|-) |-\\d+(?:[ :ap]|$)|$)| (?:${CLOCK})(?:-| to )(?:${CLOCK})(?: |$)`,
);

/** Bounds come as options, or in the text as "starting …" and "until …". */
export function frame(text: string, bounds: Bounds, context: ReadContext, field: string): Framed {
  const typed = text.replace(FROM_WEEKDAY, "");
  const whole = splitZone(typed, context.zone, field);
  if (DAILY_WINDOW.test(whole.rest)) {
    throw new Refusal(
      "A repeat in words cannot keep to certain hours. Use a cron such as `0 9-17 * * *`, or add a date to mean a start or an end.",
      { field },
    );
  }
  const { rest, zone } = splitZone(whole.rest.replace(STARTS, "").replace(ENDS, ""), whole.zone, field);
  if (zone !== whole.zone && whole.rest !== typed) {
    throw new Refusal(`That names two zones, ${zone} and ${whole.zone}. Keep one.`, { field });
  }
  const local = { zone, now: context.now };
  const readStart = (start: string): Moment => readMoment(tidy(start, "starts"), local, "starts");
  return {
    rest,
    zone,
    namesZone: whole.rest !== typed || rest !== whole.rest.replace(STARTS, "").replace(ENDS, ""),
    start: agreed([STARTS.exec(whole.rest)?.[1], bounds.starts], readStart, "starts"),
    end: agreed([ENDS.exec(whole.rest)?.[1], bounds.ends], (end) => readEnd(end, local), "ends"),
  };
}

/** A bare date ends with its last second. */
export function readEnd(text: string, context: ReadContext): Moment | undefined {
  const typed = tidy(text, "ends");
  if (NO_END.test(typed)) return undefined;
  const end = readMoment(typed, context, "ends");
  return end.wholeDay === undefined ? end : { ...end, at: lastSecondOf(end.wholeDay, end.zone) };
}

function agreed(
  texts: (string | undefined)[],
  read: (text: string) => Moment | undefined,
  field: string,
): Moment | undefined {
  const moments = texts.flatMap((text) => (text?.trim() ? [read(text)] : []));
  if (moments.every((moment) => moment?.at === moments[0]?.at)) return moments[0];
  throw new Refusal(`The text and ${code(field)} give different times. Keep one of them.`, { field });
}

/** The next run, or a refusal that says why there is none. */
export function requireRun(schedule: Schedule, now: Instant, field: string): Instant {
  const run = nextRun(schedule, now);
  if (run !== undefined) return run;
  const { endsAt, ...endless } = schedule;
  const first = nextRun(endless, now);
  if (first === undefined || endsAt === undefined)
    throw new Refusal("That never fires. Pick other days.", { field });
  const cause = endsAt <= now ? "in the past" : `before the next run, ${formatLocal(first, schedule.zone)}`;
  throw new Refusal(`The end, ${formatLocal(endsAt, schedule.zone)}, is ${cause}. Pick a later end.`, {
    field: "ends",
  });
}
