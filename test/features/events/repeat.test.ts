import fc from "fast-check";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { acceptRule, nextOccurrence } from "../../../scripts/stand-ins/discord/events/recurrence.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { Refusal } from "../../../src/base/refusal.ts";
import { fromRecurrence, recurrenceSchema, toRecurrence } from "../../../src/discord/recurrence.ts";
import { readEventRepeat, repeatWarnings, restartRepeat } from "../../../src/features/events/repeat.ts";
import { readLeadsMs } from "../../../src/time/read/lead.ts";
import { readRepeatFrom } from "../../../src/time/read/read.ts";
import { nextRuns } from "../../../src/time/schedule/next-run.ts";
import { startsAfter } from "../../../src/time/schedule/series.ts";

const at = (text) => Date.parse(text);
const wire = ({ rule, from }) => toRecurrence(rule, from);
const sent = (words, start, zone = "UTC") => wire(readEventRepeat(words, at(start), zone));

function occurrences(rule, count, exceptions = []) {
  const repeat = fromRecurrence(v.parse(recurrenceSchema, rule));
  const starts = startsAfter({ start: at(rule.start), repeat, exceptions }, 0);
  return Array.from({ length: count }, () => starts.next().value);
}
const dates = (...args) => occurrences(...args).map((start) => new Date(start).toISOString().slice(0, 10));

describe("the five examples in Discord's documentation", () => {
  test.each([
    [
      "every weekday",
      { frequency: 3, interval: 1, by_weekday: [0, 1, 2, 3, 4] },
      ["2027-01-14", "2027-01-15", "2027-01-18"],
    ],
    [
      "every Wednesday",
      { frequency: 2, interval: 1, by_weekday: [2] },
      ["2027-01-20", "2027-01-27", "2027-02-03"],
    ],
    [
      "every other Wednesday",
      { frequency: 2, interval: 2, by_weekday: [2] },
      ["2027-01-20", "2027-02-03", "2027-02-17"],
    ],
    [
      "monthly on the fourth Wednesday",
      { frequency: 1, interval: 1, by_n_weekday: [{ n: 4, day: 2 }] },
      ["2027-01-27", "2027-02-24", "2027-03-24"],
    ],
    [
      "annually on July 24",
      { frequency: 0, interval: 1, by_month: [7], by_month_day: [24] },
      ["2027-07-24", "2028-07-24", "2029-07-24"],
    ],
  ])("%s: words to rule, and rule to occurrences", (words, fields, days) => {
    const rule = { start: `${days[0]}T19:00:00.000Z`, ...fields };
    expect(sent(words, "2027-01-14T19:00Z")).toEqual(rule);
    expect(occurrences(rule, 3)).toEqual(days.map((day) => at(`${day}T19:00Z`)));
  });
});

describe("when the local day is not UTC's", () => {
  const losAngeles = ["2027-01-13T19:00-08:00", "America/Los_Angeles"];
  const tokyo = ["2027-01-13T07:00+09:00", "Asia/Tokyo"];

  test.each([
    ["weekly", losAngeles, { by_weekday: [3] }],
    ["weekdays", losAngeles, { by_weekday: [1, 2, 3, 4, 5] }],
    ["weekends", losAngeles, { by_weekday: [6, 0] }],
    ["weekdays", tokyo, { by_weekday: [6, 0, 1, 2, 3] }],
    ["weekends", tokyo, { by_weekday: [4, 5] }],
    ["other monday", tokyo, { by_weekday: [6], interval: 2 }],
    ["yearly on 31 december", losAngeles, { by_month: [1], by_month_day: [1] }],
  ])("%s from %s names UTC's days", (words, [start, zone], fields) => {
    expect(sent(words, start, zone)).toMatchObject(fields);
  });

  test("a rule that Discord cannot hold once shifted is refused with one that it can", () => {
    expect(() => sent("tue-sat", ...losAngeles)).toThrow(/counts days in UTC.*`every weekday`/);
    expect(() => sent("monthly on the 4th wednesday", ...losAngeles)).toThrow(
      "`month on the 4th Thursday` with `start: 2027-01-28 03:00` and `timezone: UTC`",
    );
    expect(sent("month on the 4th Thursday", "2027-01-28T03:00Z").by_n_weekday).toEqual([{ n: 4, day: 3 }]);
    expect(() => sent("yearly on 1 march", ...tokyo)).toThrow("the 28th of February");
  });

  test("a new start keeps a set of local weekdays, and moves a single day", () => {
    const restart = (words, start) => {
      const { rule, from } = readEventRepeat(words, at(losAngeles[0]), losAngeles[1]);
      return wire(restartRepeat(rule, from, at(start), losAngeles[1]));
    };
    expect(restart("weekdays", "2027-01-14T09:00-08:00").by_weekday).toEqual([0, 1, 2, 3, 4]);
    expect(restart("other week", "2027-01-15T09:00-08:00")).toMatchObject({ by_weekday: [4], interval: 2 });
  });

  test("whatever is accepted falls, by Discord's rules and by ours, where the words say", () => {
    const words = fc.constantFrom(
      ...["daily", "weekly", "other week", "every 14 days", "weekdays", "weekends", "sun-thu", "tue-sat"],
      ...[
        "fri and sat",
        "sun and mon",
        "mon and wed",
        "2nd monday of the month",
        "5th friday of the month",
        "yearly",
      ],
    );
    const start = fc.integer({ min: 0, max: 365 * 24 }).map((hours) => at("2027-01-01") + hours * HOUR_MS);
    let accepted = 0;
    const property = fc.property(
      words,
      start,
      fc.constantFrom("UTC", "UTC-8", "UTC+9"),
      (text, start, zone) => {
        let rule = null;
        try {
          rule = acceptRule(wire(readEventRepeat(text, start, zone)));
        } catch (error) {
          return error instanceof Refusal;
        }
        accepted++;
        const meant = nextRuns(readRepeatFrom(text, start, zone), 0, 8);
        expect(occurrences(rule, 8)).toEqual(meant);
        expect(meant.slice(0, -1).map((each) => nextOccurrence(rule, each))).toEqual(meant.slice(1));
      },
    );
    fc.assert(property, { seed: 7, numRuns: 300 });
    expect(accepted).toBeGreaterThan(200);
  });
});

test.each([
  ["mon, wed and fri", "every Friday"],
  ["mon-thu", "every weekday"],
  ["every 3 weeks", "every 2 weeks on Friday"],
  ["every other day", "every day"],
  ["every 6 hours", "every day"],
  ["monthly", "every month on the 3rd Friday"],
  ["last friday of the month", "every month on the 4th Friday"],
  ["every 2 years", "every year on the 15th of January"],
])("%s is refused with the nearest rule, which works", (words, nearest) => {
  expect(() => sent(words, "2027-01-15T19:00Z")).toThrow(`The nearest that works is \`${nearest}\``);
  expect(() => acceptRule(sent(nearest, "2027-01-15T19:00Z"))).not.toThrow();
});

test("a repeat takes its time of day from the start, and warns of a clock change", () => {
  const start = at("2027-01-15T19:00+01:00");
  const warnings = (words, zone) => repeatWarnings(readEventRepeat(words, start, zone), start, zone);
  expect(() => warnings("friday at 8pm", "Europe/Berlin")).toThrow("which is 19:00");
  expect(warnings("friday at 7pm", "Europe/Berlin")).toEqual([
    expect.stringContaining("from 19:00 to 20:00 on 2 April 2027"),
  ]);
  expect(warnings("weekly", "Africa/Lagos")).toEqual([]);
  expect(warnings("monday", "Africa/Lagos")).toEqual([expect.stringContaining("not a day of the repeat")]);
});

test("occurrences allow for exceptions, and for leap years", () => {
  const start = "2027-01-20T19:00:00Z";
  const exceptions = [
    { from: at(start), to: at(start) + 15 * DAY_MS },
    { from: at(start) + 7 * DAY_MS, to: null },
  ];
  expect(dates({ start, frequency: 2 }, 3, exceptions)).toEqual(["2027-02-03", "2027-02-04", "2027-02-10"]);
  expect(dates({ start: "2028-02-29T19:00:00Z", frequency: 0 }, 2)).toEqual(["2028-02-29", "2032-02-29"]);
});

test("leads are read from a list, and a doubtful list is refused", () => {
  expect(readLeadsMs("0m,1D; 1h 30m before and 24h,", "before")).toEqual([DAY_MS, 90 * MINUTE_MS, 0]);
  expect(() => readLeadsMs("1,5h", "before")).toThrow("1.5h");
  expect(() => readLeadsMs("1h, 30", "before")).toThrow("no unit");
  expect(() => readLeadsMs(",", "before")).toThrow("from 1 to 10");
  expect(() => readLeadsMs("400d", "before")).toThrow("365 days");
});
