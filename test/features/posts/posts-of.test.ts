import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../../src/base/instant.ts";
import { planAdvance } from "../../../src/delivery/advance.ts";
import { postsOf } from "../../../src/features/posts/posts-of.ts";
import { withExceptions } from "../../../src/time/edit/exceptions.ts";
import { readWhen } from "../../../src/time/read/read.ts";
import { countRuns, nextRun, nextRuns } from "../../../src/time/schedule/next-run.ts";

const NOW = Date.parse("2027-03-20T12:00:00Z");
const REPEATS = [
  "every day at 02:30",
  "every 3 days at 01:30 and 02:30 and 03:30",
  "every other monday and friday at 9am",
  "every thursday at 8pm and sunday at 2:15am",
  "every day at 00:00 and 24:00",
  "every 7 hours",
  "every 2 hours from 22:00 to 4:00 on weekdays",
  "every month on the last friday at 18:00",
  "30 */3 * * *",
  "30 1,2,3 * * 0,6",
  "0 9 1-20 * *",
  "0 9 * * 1#2",
];
const ZONES = ["UTC", "Europe/Berlin", "America/Havana", "Australia/Lord_Howe", "Africa/Casablanca"];
const schedules = fc
  .tuple(fc.constantFrom(...REPEATS), fc.constantFrom(...ZONES))
  .map(([text, zone]) => readWhen(text, { zone, now: NOW }).schedule);

test("counting the runs of a stretch gives what visiting each does", () => {
  fc.assert(
    fc.property(schedules, fc.nat(400 * 24), fc.nat(300 * 24), (schedule, startHours, hours) => {
      const [from, to] = [NOW + startHours * HOUR_MS, NOW + (startHours + hours) * HOUR_MS];
      let visited = 0;
      for (let at = nextRun(schedule, from - 1); at < to; at = nextRun(schedule, at)) visited++;
      expect(countRuns(schedule, from, to)).toBe(visited);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("any range has the posts that delivery makes when it gets there, folded or not", () => {
  const plans = fc.record({
    schedule: schedules,
    changes: fc.uniqueArray(fc.tuple(fc.nat(30), fc.constantFrom("skip", "move", "text")), {
      selector: ([index]) => index,
      maxLength: 6,
    }),
    rotation: fc.option(
      fc.record({
        size: fc.integer({ min: 1, max: 12 }),
        shuffle: fc.boolean(),
        seen: fc.constantFrom([], [1]),
      }),
    ),
    loop: fc.boolean(),
    maxSends: fc.option(fc.integer({ min: 1, max: 40 })),
    days: fc.tuple(fc.nat(12), fc.integer({ min: 1, max: 12 })),
  });
  fc.assert(
    fc.property(plans, ({ schedule: plain, changes, rotation, loop, maxSends, days }) => {
      const usual = nextRuns(plain, NOW, 31);
      const how = {
        skip: () => ({ to: null }),
        move: (from) => ({ to: from + 26 * HOUR_MS + 7000 }),
        text: (from) => ({ to: from, text: "Own" }),
      };
      const schedule = withExceptions(
        plain,
        changes.map(([index, kind]) => ({ from: usual[index], ...how[kind](usual[index]) })),
        NOW,
      );
      const plan = {
        status: "active",
        schedule,
        nextRunAt: nextRun(schedule, NOW),
        rotation,
        options: { loop },
        maxSends,
        sendCount: 0,
        underWay: [],
      };
      const [from, to] = [NOW + days[0] * DAY_MS, NOW + (days[0] + days[1]) * DAY_MS];

      const made = [];
      const messageIds = Array.from({ length: rotation?.size ?? 0 }, (_, index) => index + 1);
      for (
        let [dueAt, seen] = [plan.nextRunAt, rotation?.seen];
        dueAt < to && made.length < (maxSends ?? Infinity);
      ) {
        const due = {
          dueAt,
          schedule,
          messageIds,
          sendCount: 0,
          rotation: rotation && { ...rotation, name: "t", seen },
          isPool: !loop,
          seenAtLastTurn: seen,
        };
        const { runAt, nextRunAt, ownText, templateMessageId, rotationSeen = seen } = planAdvance(due, dueAt);
        if (runAt) made.push([runAt, made.length + 1, templateMessageId, ownText]);
        [dueAt, seen] = [nextRunAt, rotationSeen];
      }
      const listed = (fold) =>
        postsOf(plan, { now: NOW, from, to, fold }).map(({ at, count, entry, ownText }) => [
          at,
          count,
          entry,
          ownText,
        ]);
      expect(listed()).toEqual(made.filter(([at]) => at >= from));
      const dayEnds = Array.from({ length: 30 }, (_, day) => NOW + day * DAY_MS);
      expect(made).toEqual(expect.arrayContaining(listed({ dayEnds, above: 2 })));
    }),
    { seed: 1, numRuns: 400 },
  );
});
