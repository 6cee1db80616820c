import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { describePeriod } from "../../src/time/describe/describe.ts";
import { withBreaks } from "../../src/time/edit/breaks.ts";
import { readPause, readPeriods } from "../../src/time/read/periods.ts";
import { readOnce, readWhen } from "../../src/time/read/read.ts";
import { afterEarlier } from "../../src/time/schedule/earlier.ts";
import { countRuns, nextRuns } from "../../src/time/schedule/next-run.ts";

const now = Date.parse("2027-01-13T12:00:00Z");
const context = { zone: "Europe/Berlin", now, locales: ["en", "de"] };
const said = (period) => describePeriod(period, context.zone).replaceAll(/uary| 2027/g, "");

test.each([
  ...[
    "15 feb to 28 feb",
    "Feb 15-28",
    "15–28 February",
    "from feb 15 until feb 28",
    "between 15 and 28 feb",
    "2027-02-15 to 2027-02-28",
    "15 feb - 28 feb",
    "15. bis 28. Februar",
    "Mon, Feb 15, 2027 to Feb 28, 2027",
  ].map((text) => [text, "from 15 Febr to 28 Febr"]),
  ...["25 jan, 27 jan", "25 and 27 jan", "jan 25, 27", "25 jan; 27 jan"].map((text) => [
    text,
    "on 25 Jan | on 27 Jan",
  ]),
  ["next week", "from 18 Jan to 24 Jan"],
  ["february", "from 1 Febr to 28 Febr"],
  ["monday to thursday", "from 18 Jan to 21 Jan"],
  ["20 dec to 3 jan", "from 20 December to 3 Jan 2028"],
  ["10 jan to 20 jan", "from 10 Jan to 20 Jan"],
  ["25 jan, 15 feb to 28 feb", "on 25 Jan | from 15 Febr to 28 Febr"],
])("%s is %s", (text, meant) => {
  expect(readPeriods(text, context, "date").map(said).join(" | ")).toBe(meant);
});

test.each([
  ["28 feb to 15 feb", /ends before it begins/],
  ["15 feb to whenever", /did not understand/],
  [",", /Give from 1/],
])("%s is refused", (text, cause) => {
  expect(() => readPeriods(text, context, "date")).toThrow(cause);
});

test.each([
  [{ from: "15 feb", until: "1 march" }, "from 15 Febr to 28 Febr"],
  [{ from: "15 feb", until: "for 2 weeks" }, "from 15 Febr to 28 Febr"],
  [{ from: "15 feb", until: "friday" }, "from 15 Febr to 18 Febr"],
  [{ from: "15 feb to 28 feb" }, "from 15 Febr to 28 Febr"],
  [{ from: "february" }, "from 1 Febr on"],
])("a pause of %o is %s", (typed, meant) => {
  const { from, until = Infinity } = readPause(typed, context);
  expect(said({ from, until })).toBe(meant);
});

test.each(["postpone 2h", "delay by 2 hours", "Postpone by 2h", "push back 2 hours"])(
  "%s is two hours later",
  (text) => {
    expect(readOnce(text, { ...context, was: now + DAY_MS }).schedule.rule.at).toBe(
      now + DAY_MS + 2 * HOUR_MS,
    );
  },
);

test("counting agrees with walking, through breaks and a change of rule", () => {
  const repeat = fc
    .constantFrom("every 7 hours", "daily at 2:30", "mon and thu at 20:00", "0 */5 * * *")
    .map((text) => readWhen(text, context).schedule);
  const instant = fc.nat(90 * 24).map((hours) => now + hours * HOUR_MS);
  const period = fc
    .tuple(instant, fc.integer({ min: 1, max: 300 }))
    .map(([from, hours]) => ({ from, until: from + hours * HOUR_MS }));
  fc.assert(
    fc.property(
      repeat,
      repeat,
      instant,
      fc.array(period, { maxLength: 4 }),
      instant,
      (old, fresh, cut, breaks, to) => {
        const whole = afterEarlier(old, { ...fresh, startsAt: cut }, cut, now);
        const before = (schedule) => nextRuns(schedule, now, 500).filter((at) => at < to);
        const meant = [
          ...before(old).filter((at) => at < cut),
          ...before(fresh).filter((at) => at >= cut),
        ].filter((at) => !breaks.some(({ from, until }) => at >= from && at < until));
        const schedule = withBreaks(whole, breaks, now);
        expect([before(schedule), countRuns(schedule, now + 1, to)]).toEqual([meant, meant.length]);
      },
    ),
    { seed: 1, numRuns: 40 },
  );
});
