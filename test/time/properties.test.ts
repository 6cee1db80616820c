import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { Refusal } from "../../src/base/refusal.ts";
import { describeSchedule, scheduleText } from "../../src/time/describe.ts";
import { readDurationMs } from "../../src/time/duration.ts";
import { catchUp, nextRun, nextRuns } from "../../src/time/next-run.ts";
import { readCron, readOnce, readRepeat, readWhen } from "../../src/time/read.ts";
import { scheduleSchema } from "../../src/time/schedule.ts";
import { readIanaZone, readZone, suggestZones } from "../../src/time/zone.ts";
import { berlin, now, refusalOf } from "./support.ts";

const seed = 2027;

/** Every zone, just before each of its clock changes in 2027, as Intl tells them without our code. */
const SITUATIONS = Intl.supportedValuesOf("timeZone").flatMap((name) => {
  const offsets = new Intl.DateTimeFormat("en", { timeZone: name, timeZoneName: "longOffset" });
  const offsetAt = (at: number) => offsets.format(at).split(" ")[1];
  const changesWithin = (at: number, days: number) => offsetAt(at) !== offsetAt(at + days * DAY_MS);
  const steps = (from: number, length: number, days: number) =>
    Array.from({ length }, (_, index) => from + index * days * DAY_MS).filter((at) =>
      changesWithin(at, days),
    );
  const eves = steps(now, 26, 14).flatMap((fortnight) => steps(fortnight, 14, 1));
  return (eves.length > 0 ? eves : [now]).map((eve) => ({ zone: readZone(name), now: eve }));
});

function forEverySituation<Value>(
  values: fc.Arbitrary<Value>,
  check: (value: Value, context: { zone: string; now: number }) => void,
) {
  SITUATIONS.forEach((context, index) => {
    const property = fc.property(values, (value) => check(value, context));
    fc.assert(property, { seed: seed + index, numRuns: 4 });
  });
}

const between = (min: number, max: number) => fc.integer({ min, max });
const text = (parts: TemplateStringsArray, ...values: fc.Arbitrary<string | number>[]) =>
  fc.tuple(...values).map((picked) => String.raw(parts, ...picked));

/** The hours around which clocks change. */
const hour = fc.constantFrom("00", "01", "02", "03", "12", "22", "23");
const minute = fc.constantFrom("00", "15", "30", "59");
const clock = text`${hour}:${minute}`;
const weekdays = fc.constantFrom("sun", "sat and sun", "mon-fri", "thu-mon");
const monthDay = fc.constantFrom(
  "1st and 31st",
  "last day",
  "last sunday",
  "2nd sunday",
  "5th friday",
  "15th day and last weekday",
  "1st weekday and 3rd weekday",
);
const bounds = fc.constantFrom("", " starting 2027-01-02", " starting in 5h", " until in 9 years");
const words = fc.oneof(
  text`every ${between(1, 3)} days at ${clock} and ${clock}`,
  text`every ${between(1, 3)} weeks on ${weekdays} at ${fc.oneof(clock, fc.constant("24:00"))}`,
  text`every ${between(1, 3)} months on the ${monthDay} at ${clock}`,
  text`every ${between(1, 2)} years on the last sunday of ${fc.constantFrom("march", "october")} at ${clock}`,
  text`every ${between(1, 3000)} minutes`,
);
const cron = text`${fc.oneof(minute, fc.constant("*/20"))} ${fc.oneof(hour, fc.constantFrom("*", "*/2", "22-3"))} ${fc.constantFrom("* * *", "* * 0,6", "L * *", "* * 0L", "1 * 0")}`;
const repeat = text`${fc.oneof(words, cron)}${bounds}`;

test("runs strictly increase, and any instant between two runs gives the same next run", () => {
  forEverySituation(fc.tuple(repeat, fc.nat()), ([typed, random], context) => {
    const { schedule } = readWhen(typed, context);
    let previous = context.now;
    for (const run of nextRuns(schedule, previous, schedule.rule.kind === "cron" ? 30 : 6)) {
      const asked = [previous + (random % (run - previous)), run - 1].map((at) => nextRun(schedule, at));
      expect([run > previous, run % 1000, ...asked]).toEqual([true, 0, run, run]);
      previous = run;
    }
    expect(previous).toBeGreaterThan(context.now);
  });
}, 30_000);

test("a daily rule fires once a local day, at its time or just past a gap", () => {
  forEverySituation(fc.tuple(hour, minute, fc.boolean()), ([h, m, asCron], context) => {
    const { schedule } = readWhen(asCron ? `${m} ${h} * * *` : `daily at ${h}:${m}`, context);
    const shown = (at: number) => Date.parse(`${clockOf(context.zone).format(at).replace(" ", "T")}Z`);
    const runs = nextRuns(schedule, context.now - 2 * DAY_MS, 5);
    const firstDue = Date.parse(`${new Date(shown(runs[0] ?? 0)).toISOString().slice(0, 10)}T${h}:${m}Z`);
    expect(runs).toHaveLength(5);
    runs.forEach((run, index) => {
      const due = firstDue + index * DAY_MS;
      const gapMs = shown(run) - shown(run - 3 * HOUR_MS) - 3 * HOUR_MS;
      expect([due, due + Math.max(0, gapMs)]).toContain(shown(run));
    });
  });
}, 30_000);

const clocks = new Map<string, Intl.DateTimeFormat>();
function clockOf(timeZone: string) {
  const format =
    clocks.get(timeZone) ??
    new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "short" });
  clocks.set(timeZone, format);
  return format;
}

test("a schedule survives storage, and its text for editing reads back to the same runs", () => {
  forEverySituation(fc.oneof(repeat, text`in ${between(1, 48 * 60)} minutes`), (typed, context) => {
    const { schedule } = readWhen(typed, context);
    const stored = v.parse(scheduleSchema, JSON.parse(JSON.stringify(schedule)));
    const again = readWhen(scheduleText(stored), context).schedule;
    expect(nextRuns(again, context.now, 6)).toEqual(nextRuns(schedule, context.now, 6));
  });
}, 30_000);

test("a repeat's description reads back to the same runs", () => {
  forEverySituation(words, (typed, context) => {
    const { schedule } = readRepeat(typed, context);
    const again = readRepeat(describeSchedule(schedule), context).schedule;
    expect(nextRuns(again, context.now, 6)).toEqual(nextRuns(schedule, context.now, 6));
  });
}, 30_000);

test("catching up agrees with walking through every run", () => {
  const situations = fc.constantFrom(...SITUATIONS, { zone: "America/Nuuk", now: Date.UTC(2027, 2, 20) });
  const property = fc.property(repeat, situations, between(0, 30 * 24 * 60), (typed, context, minutes) => {
    const { schedule } = readWhen(typed, context);
    const runs = nextRuns(schedule, context.now - 10 * DAY_MS, 1);
    const until = (runs[0] ?? 0) + minutes * MINUTE_MS;
    for (let run = runs[0]; run !== undefined; ) {
      run = nextRun(schedule, run);
      if (run === undefined || run > until) break;
      runs.push(run);
    }
    expect(catchUp(schedule, runs[0] ?? 0, until)).toEqual({
      latest: runs.at(-1),
      missedCount: runs.length - 1,
    });
  });
  fc.assert(property, { seed, numRuns: 200 });
}, 30_000);

const TOKENS =
  `every other in at on the of and , - until starting next last day week month quarter year hour 2h 1m
  0 1 2 12 15 31 60 2027 99999999999999999999 0.5 1st 2nd 31st 9am 12pm 09:00 24:00 9.30 9h30 noon midnight tonight
  tomorrow night fri mon-fri weekdays feb may 4/3 25.12.27 2027-03-28 T +02:00 UTC+2 EST Asia/Tokyo <t:1814446800>
  * */5 ? L 5L 1#5 H @daily constructor`.split(/\s+/);
const noise = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.array(fc.constantFrom(...TOKENS), { maxLength: 6 }).map((all) => all.join(" ")),
  },
  fc.array(fc.constantFrom(...TOKENS), { maxLength: 4 }).map((all) => all.join("")),
  fc
    .tuple(repeat, fc.nat(40), fc.constantFrom(...TOKENS))
    .map(([all, at, token]) => `${all.slice(0, at)} ${token} ${all.slice(at)}`),
  fc.string({ unit: "binary" }),
);

/** Any other error fails the test. */
function unlessRefused<Value>(read: () => Value) {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal && error.field && !/undefined|NaN/.test(error.message)) return undefined;
    throw error;
  }
}

test("any text is either refused or gives a storable schedule with a future run", () => {
  const property = fc.property(noise, (typed) => {
    for (const read of [readOnce, readCron, readRepeat, readWhen]) {
      const schedule = unlessRefused(() => read(typed, berlin))?.schedule;
      if (!schedule) continue;
      expect(describeSchedule(schedule)).not.toMatch(/undefined|NaN| {2}/);
      expect(nextRun(v.parse(scheduleSchema, schedule), now)).toBeGreaterThan(now);
      expect(
        nextRuns(readWhen(scheduleText(schedule), { zone: schedule.zone, now }).schedule, now, 3),
      ).toEqual(nextRuns(schedule, now, 3));
    }
    for (const read of [readZone, readIanaZone, suggestZones]) unlessRefused(() => read(typed));
    expect(unlessRefused(() => readDurationMs(typed, "before")) ?? 0).toBeGreaterThanOrEqual(0);
  });
  fc.assert(property, { seed, numRuns: 4000 });
}, 30_000);

// A pattern that backtracked without bound would never finish here.
test("one word repeated up to the length limit is read to the end, and 6,000 characters are not read at all", () => {
  for (const token of TOKENS) {
    for (const glue of ["", " ", ",", " and "]) {
      const long = (token + glue).repeat(6000).slice(0, 6000);
      for (const read of [readOnce, readCron, readRepeat]) {
        expect(refusalOf(() => read(long, berlin)).message).toContain("too long");
        expect(refusalOf(() => read(`at ${long.slice(0, 490)}§`, berlin)).message).not.toContain("too long");
      }
    }
  }
}, 30_000);
