import fc from "fast-check";
import { expect, test } from "vitest";
import { HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { newTimeReader } from "../../src/time/edit/change.ts";
import { withExceptions } from "../../src/time/edit/exceptions.ts";
import { everyMoveMeant, moveMeant } from "../../src/time/edit/move.ts";
import { afterShift } from "../../src/time/edit/shift.ts";
import { readWhen } from "../../src/time/read/read.ts";
import { nextRuns } from "../../src/time/schedule/next-run.ts";

const START = Date.parse("2027-01-04T00:00Z");
const REPEATS = [
  "every day at 23:30",
  "every day at 00:15 and 09:00 and 22:45",
  "every 3 days at 20:00",
  "every thursday at 20:00",
  "every other sunday at 23:00",
  "every weekday at 01:00",
  "every monday and thursday at 09:00 and 18:00",
  "every tuesday at 08:00 and saturday at 23:00",
  "every month on the 15th at 23:00",
  "every 7 hours",
  "30 23 * * *",
  "0 1 * * mon",
  "every friday at 20:00 starting 2027-01-10",
  "every day at 22:00 until 2027-02-05",
];

test("moving every post by a length moves each coming one by just that, and a skip with its post", () => {
  let offered = 0;
  const minutes = fc.oneof(fc.integer({ min: -300, max: 300 }), fc.integer({ min: -5000, max: 5000 }));
  const property = fc.property(
    fc.constantFrom(...REPEATS),
    minutes,
    fc.nat(500),
    fc.nat(4),
    (repeat, by, hours, skipped) => {
      const now = START + hours * HOUR_MS + 1000;
      const usual = readWhen(repeat, { zone: "UTC", now: START }).schedule;
      const old = withExceptions(usual, [{ from: nextRuns(usual, now, 5)[skipped], to: null }], now);
      const expected = nextRuns(old, now, 8).map((at) => at + by * MINUTE_MS);
      fc.pre(expected[0] > now);
      const text = `${Math.abs(by)} minutes ${by < 0 ? "earlier" : "later"}`;
      const { adjustment, schedule } = newTimeReader(old)(text, { zone: "UTC", now });
      const every = everyMoveMeant(
        old,
        moveMeant(old, { at: schedule.rule.at, adjustment }, now),
        adjustment,
        now,
      );
      if (!every) return;
      offered++;
      expect(nextRuns(afterShift(old, every.shifted, every.move, now).schedule, now, 8)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 2027, numRuns: 400 });
  expect(offered).toBeGreaterThan(280);
});
