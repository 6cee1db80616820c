import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { describeSchedule, scheduleText } from "../../src/time/describe/describe.ts";
import { readRepeat, readWhen } from "../../src/time/read/read.ts";
import { readZone } from "../../src/time/read/zone.ts";
import { catchUp, nextRun, nextRuns } from "../../src/time/schedule/next-run.ts";
import { scheduleSchema } from "../../src/time/schedule/schedule.ts";
import { now } from "./support.ts";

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
    fc.assert(property, { seed: seed + index, numRuns: 3 });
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
  "2nd to last friday and 3rd to last day",
  "2nd to last weekday",
);
const bounds = fc.constantFrom("", " starting 2027-01-02", " starting in 5h", " until in 9 years");
const words = fc.oneof(
  text`every ${between(1, 3)} days at ${clock} and ${clock}`,
  text`every ${between(1, 3)} weeks on ${weekdays} at ${fc.oneof(clock, fc.constant("24:00"))}`,
  text`every ${between(1, 3)} months on the ${monthDay} at ${clock}`,
  text`every ${between(1, 2)} years on the last sunday of ${fc.constantFrom("march", "october")} at ${clock}`,
  text`every ${between(1, 3000)} minutes`,
  text`every ${between(1, 180)} minutes from ${fc.constantFrom("00:00", "01:30", "21:15")} to ${fc.constantFrom("04:45", "12:00")} on ${weekdays}`,
  text`every ${between(1, 3)} weeks on ${weekdays} at ${clock} and ${weekdays} at ${clock}`,
  text`every ${weekdays} at ${clock} and the ${monthDay} of the month at ${clock}`,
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

test("different times on different days are the runs of each part together", () => {
  const part = text`every ${fc.oneof(weekdays, text`month on the ${monthDay}`)} at ${clock}`;
  forEverySituation(fc.tuple(part, part), (parts, context) => {
    const runsOf = (typed: string) => nextRuns(readRepeat(typed, context).schedule, context.now, 5);
    const together = [...new Set(parts.flatMap(runsOf))].sort((a, b) => a - b);
    expect(runsOf(parts.join(" and "))).toEqual(together.slice(0, 5));
  });
}, 30_000);

test("an interval within some hours posts when the cron for those hours does", () => {
  forEverySituation(fc.tuple(between(2, 4), between(0, 9), between(13, 23)), ([gap, from, to], context) => {
    const [words, cron] = [
      `every ${gap} hours from ${from}:00 to ${to}:00 on fri-mon`,
      `0 ${from}-${to}/${gap} * * fri-mon`,
    ].map((typed) => nextRuns(readRepeat(typed, context).schedule, context.now, 12));
    expect(words).toEqual(cron);
  });
}, 30_000);

test("a count in the words gives that many runs", () => {
  forEverySituation(fc.tuple(words, between(2, 8)), ([typed, count], context) => {
    if (typed.includes("years") || typed.includes("5th")) return;
    const runs = nextRuns(readRepeat(typed, context).schedule, context.now, count);
    expect(nextRuns(readRepeat(`${typed} for ${count} times`, context).schedule, context.now, 9)).toEqual(
      runs,
    );
  });
}, 30_000);
