// The fields that say when, read into a schedule and shown from one.
import * as v from "valibot";
import { type Context, readContext, rememberedZone } from "../../access/context.ts";
import { DAY_MS, MINUTE_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listed } from "../../base/text.ts";
import { fault } from "../../message/fault.ts";
import { clockText, ordinal, weekdayName } from "../../time/clock/calendar.ts";
import { formatLocal } from "../../time/clock/wall-clock.ts";
import { scheduleText } from "../../time/describe/describe.ts";
import { LANGUAGE_CODES } from "../../time/read/languages/list.ts";
import {
  type ReadContext,
  type Reading,
  readCron,
  readDayOrTime,
  readRepeat,
  readWhen,
} from "../../time/read/read.ts";
import { readIanaZone } from "../../time/read/zone.ts";
import { LAST, type Schedule } from "../../time/schedule/schedule.ts";
import { blaming } from "../errors.ts";
import { countJson, described, matching, oneOf, showTime, text, timeJson, wholeNumber } from "./common.ts";

const TYPES = ["once", "recurring"] as const;
const FREQUENCIES = ["daily", "weekly", "monthly"] as const;
const ISO_TIME = /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:[Zz]|[+-]\d\d(?::?\d\d)?)?$/;

const patternField = v.strictObject(
  {
    frequency: oneOf(FREQUENCIES),
    time: matching(/^(?:[01]?\d|2[0-3]):[0-5]\d$/, "a time of day as HH:MM, from 00:00 to 23:59"),
    days: v.nullish(described(v.array(wholeNumber(0, 6), "must be a list"), "For weekly. Sunday is 0")),
    day_of_month: v.nullish(described(wholeNumber(1, 31), "For monthly. A short month uses its last day")),
  },
  "must be an object with `frequency` and `time`",
);

export const zoneField = described(text, "An IANA name, such as Europe/Berlin");
export const languageField = described(
  oneOf(LANGUAGE_CODES),
  "Of the words. English and the server's are read anyway",
);

export const timingFields = v.object({
  schedule_type: v.nullish(oneOf(TYPES)),
  scheduled_at: v.nullish(matching(ISO_TIME, "an ISO 8601 date and time, such as 2027-06-01T18:00:00")),
  recurrence_pattern: v.nullish(patternField),
  cron: v.nullish(described(text, "Five fields, such as 0 9 * * 1-5")),
  repeat: v.nullish(described(text, "In words, such as: other friday at 19:00")),
  when: v.nullish(described(text, "Any of these in words, such as: tomorrow 6pm")),
  language: v.nullish(languageField),
});

const patternJson = v.object({
  frequency: v.picklist(FREQUENCIES),
  time: v.string(),
  days: v.optional(v.array(countJson)),
  day_of_month: v.optional(countJson),
});

export const timingJson = v.object({
  schedule_type: v.picklist(TYPES),
  timezone: v.nullable(v.string()),
  scheduled_at: v.nullable(timeJson),
  recurrence_pattern: v.nullable(patternJson),
  cron: v.nullable(v.string()),
  repeat: v.nullable(v.string()),
  // Not called `when`, or an object that is sent back twice would bring its old time with it.
  words: v.pipe(v.nullable(v.string()), v.description("The schedule as `when` takes it")),
});

export type Timing = v.InferOutput<typeof timingFields>;

export const SHOWN_WHEN_FIELDS = ["scheduled_at", "recurrence_pattern", "cron", "repeat"] as const;
/** A schedule is given in exactly one of these. */
export const WHEN_FIELDS = [...SHOWN_WHEN_FIELDS, "when"] as const;

/** How a request's words are read. With no zone of its own, in `zone` or else the server's. */
export async function readingIn(
  context: Context,
  { timezone, language }: Pick<Timing, "language"> & { timezone?: string | undefined },
  zone?: string,
): Promise<ReadContext> {
  const caller = { ...context.caller, locale: language ?? undefined };
  const chosen = timezone === undefined ? (zone ?? (await rememberedZone(context))) : readIanaZone(timezone);
  return readContext({ ...context, caller }, chosen);
}

export async function readTimingFields(timing: Timing, context: ReadContext): Promise<Reading> {
  const { schedule_type: type, scheduled_at, recurrence_pattern, cron, repeat, when } = timing;
  const given = WHEN_FIELDS.filter((name) => timing[name]);
  const fitting = given.filter(
    (name) => !type || name === "when" || (name === "scheduled_at") === (type === "once"),
  );
  const [field] = fitting;
  if (!field && type === "recurring")
    throw fault("recurrence_pattern", "is required, or else `cron` or `repeat`.");
  if (!field)
    throw fault(
      "scheduled_at",
      `is required${type ? " when `schedule_type` is once" : ", or else `recurrence_pattern`, `cron`, `repeat` or `when`"}.`,
    );
  const extra = given.find((name) => name !== field);
  if (extra) throw fault(extra, `cannot go with \`${field}\`. Give one of them.`);

  const reading = await blaming(field, ["time", "cron", "repeat", "starts", "ends"], () => {
    if (when) return readWhen(when, context);
    if (scheduled_at) return readInstant(scheduled_at, context);
    if (recurrence_pattern) return readRepeat(inWords(recurrence_pattern), context);
    return cron ? readCron(cron, context) : readRepeat(repeat ?? "", context);
  });
  if (!type || (type === "once") === (reading.schedule.rule.kind === "once")) return reading;
  throw fault("when", `is ${type === "once" ? "a repeat" : "one time"}, but \`schedule_type\` is ${type}.`);
}

function readInstant(iso: string, context: ReadContext): Reading {
  const field = "scheduled_at";
  const { zone, now } = context;
  const { at, warnings } = readDayOrTime(iso.replace(" ", "T"), context, field);
  if (at <= now)
    throw new Refusal(`${formatLocal(at, zone)} (${zone}) is in the past. Give a later time.`, { field });
  return { schedule: { version: 1, zone, rule: { kind: "once", at } }, warnings };
}

/** A pattern is read as the repeat that says the same, and so gets the same warnings. */
function inWords({ frequency, time, days, day_of_month }: v.InferOutput<typeof patternField>): string {
  const weekdays = [...new Set(days)].map(weekdayName);
  for (const [name, isGiven, owner] of [
    ["days", weekdays.length > 0, "weekly"],
    ["day_of_month", Boolean(day_of_month), "monthly"],
  ] as const) {
    if (isGiven === (frequency === owner)) continue;
    throw fault(`recurrence_pattern.${name}`, `is ${isGiven ? "only" : "required"} for a ${owner} pattern.`);
  }
  const period = day_of_month ? `month on the ${ordinal(day_of_month)}` : listed(weekdays) || "day";
  return `every ${period} at ${time.padStart("HH:MM".length, "0")}`;
}

/** `schedule` is undefined for one that cannot be read. */
export function showTiming(
  isOnce: boolean,
  schedule: Schedule | undefined,
): v.InferOutput<typeof timingJson> {
  const rule = schedule?.rule;
  const words = schedule && !isOnce ? scheduleText(schedule) : null;
  return {
    schedule_type: isOnce ? "once" : "recurring",
    timezone: schedule?.zone ?? null,
    scheduled_at: rule?.kind === "once" ? showTime(rule.at) : null,
    recurrence_pattern: (schedule && showPattern(schedule)) ?? null,
    cron: rule?.kind === "cron" ? words : null,
    repeat: rule?.kind === "cron" ? null : words,
    words: schedule ? scheduleText(schedule) : null,
  };
}

/** Undefined unless a pattern says all of it. */
function showPattern({ rule, startsAt, endsAt }: Schedule): v.InferOutput<typeof patternJson> | undefined {
  if (!("timesMs" in rule) || rule.every > 1 || (startsAt ?? endsAt) !== undefined) return undefined;
  const [timeMs = DAY_MS, ...otherTimes] = rule.timesMs;
  if (otherTimes.length > 0 || timeMs === DAY_MS || timeMs % MINUTE_MS !== 0) return undefined;

  const time = clockText(timeMs);
  if (rule.kind === "daily") return { frequency: rule.kind, time };
  if (rule.kind === "weekly") return { frequency: rule.kind, time, days: rule.weekdays.toSorted() };
  const [day, ...otherDays] = rule.days;
  if (rule.kind !== "monthly" || otherDays.length > 0 || !day || !("date" in day) || day.date < LAST)
    return undefined;
  return { frequency: rule.kind, time, day_of_month: day.date === LAST ? 31 : day.date };
}
