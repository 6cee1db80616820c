// The fields that say when, read into a schedule and shown from one.
import * as v from "valibot";
import { DAY_MS, MINUTE_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listed } from "../../base/text.ts";
import { fault } from "../../message/fault.ts";
import { clockText, ordinal, weekdayName } from "../../time/calendar.ts";
import { scheduleText } from "../../time/describe.ts";
import { type ReadContext, type Reading, readCron, readRepeat } from "../../time/read.ts";
import { LAST, type Schedule } from "../../time/schedule.ts";
import { formatLocal } from "../../time/wall-clock.ts";
import { readMoment } from "../../time/words/moment.ts";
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

export const timingFields = v.object({
  schedule_type: v.nullish(oneOf(TYPES)),
  scheduled_at: v.nullish(matching(ISO_TIME, "an ISO 8601 date and time, such as 2027-06-01T18:00:00")),
  recurrence_pattern: v.nullish(patternField),
  cron: v.nullish(described(text, "Five fields, such as 0 9 * * 1-5")),
  repeat: v.nullish(described(text, "In words, such as: other friday at 19:00")),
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
});

export type Timing = v.InferOutput<typeof timingFields>;

/** A schedule is given in exactly one of these. */
export const WHEN_FIELDS = ["scheduled_at", "recurrence_pattern", "cron", "repeat"] as const;

export async function readTiming(timing: Timing, context: ReadContext): Promise<Reading> {
  const { schedule_type: type, scheduled_at, recurrence_pattern, cron, repeat } = timing;
  const given = WHEN_FIELDS.filter((name) => timing[name]);
  const fitting = given.filter((name) => !type || (name === "scheduled_at") === (type === "once"));
  const [field] = fitting;
  if (!field && type === "recurring")
    throw fault("recurrence_pattern", "is required, or else `cron` or `repeat`.");
  if (!field)
    throw fault(
      "scheduled_at",
      `is required${type ? " when `schedule_type` is once" : ", or else `recurrence_pattern`, `cron` or `repeat`"}.`,
    );
  const extra = given.find((name) => name !== field);
  if (extra) throw fault(extra, `cannot go with \`${field}\`. Give one of them.`);

  return blaming(field, ["repeat", "starts", "ends"], () => {
    if (scheduled_at) return readInstant(scheduled_at, context);
    if (recurrence_pattern) return readRepeat(inWords(recurrence_pattern), context);
    return cron ? readCron(cron, context) : readRepeat(repeat ?? "", context);
  });
}

function readInstant(iso: string, context: ReadContext): Reading {
  const field = "scheduled_at";
  const { zone, now } = context;
  const { at, warnings } = readMoment(iso.toLowerCase().replace(" ", "t"), context, field);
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
  if (rule.kind !== "monthly" || otherDays.length > 0 || !day || !("date" in day)) return undefined;
  return { frequency: rule.kind, time, day_of_month: day.date === LAST ? 31 : day.date };
}
