import fc from "fast-check";
import * as v from "valibot";
import { expect, test } from "vitest";
import { Refusal } from "../../src/base/refusal.ts";
import { describeSchedule, scheduleText } from "../../src/time/describe/describe.ts";
import { readDurationMs } from "../../src/time/read/duration.ts";
import { LANGUAGES } from "../../src/time/read/languages/list.ts";
import { readCron, readOnce, readRepeat, readWhen } from "../../src/time/read/read.ts";
import { readIanaZone, readZone, suggestZones } from "../../src/time/read/zone.ts";
import { nextRun, nextRuns } from "../../src/time/schedule/next-run.ts";
import { scheduleSchema } from "../../src/time/schedule/schedule.ts";
import first from "./cases.json" with { type: "json" };
import everyday from "./cases-everyday.json" with { type: "json" };
import languages from "./cases-languages.json" with { type: "json" };
import { berlin, now, refusalOf } from "./support.ts";

const seed = 2027;
const numRuns = 300;

const TOKENS =
  `every other in at on the of and , - until starting next last day week month quarter year hour 2h 1m
  0 1 2 12 15 31 60 2027 99999999999999999999 0.5 1st 2nd 31st 9am 12pm 09:00 24:00 9.30 9h30 noon midnight tonight
  tomorrow night fri mon-fri weekdays feb may 4/3 25.12.27 2027-03-28 T +02:00 UTC+2 EST Asia/Tokyo <t:1814446800>
  from to between for times this twice biweekly MWF 1M 18h 0900 hrs 2nd-last IST / 9-5 except $& 8pmET
  * */5 ? L 5L 1#5 H @daily constructor`.split(/\s+/);

/** Words at random, and good texts with a word added, swapped or dropped. */
function noiseIn({ code, words = {} }: (typeof LANGUAGES)[number]) {
  const own = Object.values(words).flatMap((list) =>
    list.split(", ").map((each) => each.replace(/\{\w+\}/g, "9")),
  );
  const token = fc.oneof(fc.constantFrom(...TOKENS), fc.constantFrom("", ...own));
  const good = [...first, ...everyday, ...languages.filter(({ locale }) => locale.startsWith(code))];
  const changed = fc
    .tuple(fc.constantFrom(...good), fc.nat(8), fc.nat(1), fc.array(token, { maxLength: 2 }))
    .map(([{ text }, at, dropped, added]) =>
      text
        .split(" ")
        .toSpliced(at, dropped, ...added)
        .join(" "),
    );
  return fc.oneof(
    { weight: 6, arbitrary: changed },
    { weight: 3, arbitrary: fc.array(token, { maxLength: 6 }).map((all) => all.join(" ")) },
    fc.array(token, { maxLength: 4 }).map((all) => all.join("")),
    fc.string({ unit: "binary" }),
  );
}

/** Any other error fails the test. */
function orRefusal<Value>(read: () => Value) {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal && error.field && !/undefined|NaN/.test(error.message)) return error;
    throw error;
  }
}

/** What a refusal says to type: the code after such words, up to the end of the sentence. */
function suggestions({ message, meanings }: Refusal) {
  const advice = message.match(/\b(?:[Tt]ype|as in|such as)\b(?:[^.`]|`[^`]*`)*/g) ?? [];
  const texts = advice.flatMap((sentence) => sentence.split("`").filter((_, index) => index % 2 === 1));
  return [...texts, ...meanings.map(({ text }) => text)];
}

test.each(LANGUAGES)(
  "in $name, a text gives a sound schedule, or a refusal whose every suggestion is accepted",
  (language) => {
    const context = { ...berlin, locales: [language.code] };
    const accepted = new Set<string>();
    const property = fc.property(noiseIn(language), (typed) => {
      for (const read of [readOnce, readCron, readRepeat, readWhen]) {
        const result = orRefusal(() => read(typed, context));
        if (result instanceof Refusal) {
          for (const text of suggestions(result).filter((each) => !accepted.has(read.name + each))) {
            expect(
              orRefusal(() => read(text, context)),
              `${result.message} (${text})`,
            ).not.toBeInstanceOf(Refusal);
            accepted.add(read.name + text);
          }
          expect(new Set(result.meanings.map(({ label }) => label)).size).toBe(result.meanings.length);
          continue;
        }
        const { schedule } = result;
        expect(describeSchedule(schedule)).not.toMatch(/undefined|NaN| {2}/);
        expect(nextRun(v.parse(scheduleSchema, schedule), now)).toBeGreaterThan(now);
        const again = readWhen(scheduleText(schedule), { ...context, zone: schedule.zone }).schedule;
        expect(nextRuns(again, now, 4)).toEqual(nextRuns(schedule, now, 4));
      }
      for (const read of [readZone, readIanaZone, suggestZones]) orRefusal(() => read(typed));
      const ms = orRefusal(() => readDurationMs(typed, "before", context.locales));
      expect(ms instanceof Refusal || ms >= 0).toBe(true);
    });
    fc.assert(property, { seed, numRuns });
    expect(accepted.size).toBeGreaterThan(20);
  },
  30_000,
);

// A pattern that backtracked without bound would never finish here.
test("one word repeated up to the length limit is read to the end, and 6,000 characters are not read at all", () => {
  const context = { ...berlin, locales: ["es"] };
  for (const token of [...TOKENS, "mar", "de 9 a", "hourly 9", "mon at 5"]) {
    for (const glue of ["", " ", ",", " and "]) {
      const long = (token + glue).repeat(6000).slice(0, 6000);
      for (const read of [readOnce, readRepeat]) {
        expect(refusalOf(() => read(long, context)).message).toContain("too long");
        expect(refusalOf(() => read(`at ${long.slice(0, 490)}§`, context)).message).not.toContain("too long");
      }
    }
  }
}, 30_000);
