import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { formatLocal } from "../../src/time/clock/wall-clock.ts";
import { describeDuration } from "../../src/time/describe/duration.ts";
import { withEnd, withZone } from "../../src/time/edit/change.ts";
import { readDurationMs } from "../../src/time/read/duration.ts";
import { readWhen } from "../../src/time/read/read.ts";
import { readIanaZone, readZone, suggestZones } from "../../src/time/read/zone.ts";
import { catchUp } from "../../src/time/schedule/next-run.ts";
import { scheduleSchema } from "../../src/time/schedule/schedule.ts";
import { berlin, localRuns, now, refusalOf } from "./support.ts";

const scheduleOf = (text: string) => readWhen(text, berlin).schedule;

const daily = { kind: "daily", every: 1, anchorDay: 0, timesMs: [0] };

describe("after downtime", () => {
  test("a run that is merely late has missed nothing", () => {
    const dueAt = now + HOUR_MS;
    expect(catchUp(scheduleOf("in 1h"), dueAt, now + DAY_MS)).toEqual({
      latest: dueAt,
      missedCount: 0,
    });
  });

  test.each(["* * * * *", "every minute"])("%s counts a year of missed runs", (text) => {
    const dueAt = now + MINUTE_MS;
    const { latest, missedCount } = catchUp(scheduleOf(text), dueAt, dueAt + 365 * DAY_MS + 30_000);
    expect([latest, missedCount]).toEqual([dueAt + 365 * DAY_MS, 365 * 24 * 60]);
  });

  test("skipped and moved posts count where they are, however many were missed", () => {
    const at = (minutes: number) => now + minutes * MINUTE_MS;
    const exceptions = [
      { from: at(300), to: null },
      { from: at(400), to: at(400) + 30_000 },
      { from: at(500), to: at(5000) + 30_000 },
    ];
    expect(catchUp({ ...scheduleOf("* * * * *"), exceptions }, at(1), at(1000))).toEqual({
      latest: at(1000),
      missedCount: 997,
    });
  });

  test("nothing past the end counts", () => {
    const schedule = scheduleOf("every hour until today 15:00");
    expect(catchUp(schedule, now + HOUR_MS, now + DAY_MS)).toEqual({
      latest: now + 2 * HOUR_MS,
      missedCount: 1,
    });
  });
});

describe("changing a schedule", () => {
  test.each([
    ["tomorrow 9am", "2027-01-14 09:00"],
    ["every day at 9am until tomorrow", "2027-01-13 09:00, 2027-01-14 09:00"],
    ["every 4 hours", "2027-01-13 09:00, 2027-01-13 13:00, 2027-01-13 17:00"],
    ["every 24 hours starting feb 1 9am until feb 1", "2027-02-01 09:00"],
  ])("%s keeps its wall-clock times in a new zone", (text, runs) => {
    expect(localRuns(withZone(scheduleOf(text), "America/New_York", now), 3)).toBe(runs);
  });

  test("a zone in which the time has passed is refused", () => {
    expect(refusalOf(() => withZone(scheduleOf("14:00"), "Asia/Tokyo", now)).message).toContain(
      "in the past",
    );
  });

  test("an end can be set and taken away", () => {
    const endless = scheduleOf("daily at 9am");
    const ended = withEnd(endless, "friday", { zone: endless.zone, now });
    expect(localRuns(ended, 5)).toBe("2027-01-14 09:00, 2027-01-15 09:00");
    expect(withEnd(ended, "Never", { zone: ended.zone, now })).toStrictEqual(endless);
  });
});

test.each([
  { version: 2 },
  { zone: "Mars/Olympus" },
  { rule: { kind: "lunar" } },
  { rule: { kind: "cron", expression: "0 9 * *" } },
  { rule: { kind: "cron", expression: "H 9 * * *" } },
  { rule: { kind: "interval", everyMs: 0, anchor: now } },
  { rule: { kind: "daily", every: 1, anchorDay: 0, timesMs: [] } },
  { rule: { ...daily, timesMs: [0, 59_000] } },
  { rule: { ...daily, timesMs: [0, DAY_MS - 1000] } },
  { rule: { ...daily, timesMs: [HOUR_MS, 0] } },
  { rule: { ...daily, timesMs: [500] } },
  { rule: { kind: "combined", rules: [daily, { ...daily, timesMs: [1000] }] } },
  { rule: { kind: "window", everyMs: 1000, fromMs: 0, toMs: HOUR_MS, weekdays: [1] } },
  { rule: { kind: "window", everyMs: MINUTE_MS, fromMs: 30_000, toMs: 0, weekdays: [1] } },
])("a stored schedule with %j is unreadable", (damage) => {
  expect(v.is(scheduleSchema, { ...scheduleOf("in 1h"), ...damage })).toBe(false);
});

test("a time for each second of the day is refused for its length, naming the minute", () => {
  const timesMs = Array.from({ length: 86_400 }, (_, index) => index * 1000);
  const { issues } = v.safeParse(scheduleSchema, { version: 1, zone: "UTC", rule: { ...daily, timesMs } });
  expect(issues?.map(({ message }) => message)).toEqual([expect.stringContaining("a minute apart")]);
});

describe("zones", () => {
  test.each([
    ["asia/calcutta", "Asia/Kolkata"],
    ["Mumbai", "Asia/Kolkata"],
    ["kiev", "Europe/Kyiv"],
    ["São Paulo", "America/Sao_Paulo"],
    ["San Francisco", "America/Los_Angeles"],
    ["us/eastern", "America/New_York"],
    ["BST", "Europe/London"],
    ["Central European Summer Time", "Europe/Berlin"],
    ["gmt + 2", "UTC+2"],
    ["−03:30", "UTC-3:30"],
    ["Etc/UTC", "UTC"],
  ])("%s is %s", (text, zone) => {
    expect(readZone(text)).toBe(zone);
  });

  test.each(["IST", "Georgia", "UTC+15", "UTC+5:75", "Europe/Atlantis", "constructor", ""])(
    "%j is refused",
    (text) => {
      expect(refusalOf(() => readZone(text)).field).toBe("timezone");
    },
  );

  test("where an IANA name is required, nothing else will do", () => {
    expect(readIanaZone("EUROPE/KIEV")).toBe("Europe/Kyiv");
    expect(formatLocal(Date.UTC(2027, 6, 1), readIanaZone("CET"))).toBe("Thu 1 Jul 2027, 02:00");
    expect(refusalOf(() => readIanaZone("EST")).message).toMatch(/summer time.*America\/New_York/);
    expect(refusalOf(() => readIanaZone("Asia/Mumbai")).message).toContain("Asia/Kolkata");
    for (const text of ["Berlin", "BST", "UTC+2", "GMT+2", "+02:00"]) {
      expect(refusalOf(() => readIanaZone(text)).message).toContain("not an IANA");
    }
  });

  test("suggestions put the likeliest first, and each can be picked", () => {
    expect(suggestZones("berl")[0]).toBe("Europe/Berlin");
    expect(suggestZones("IST").slice(0, 3)).toEqual(["Asia/Kolkata", "Europe/Dublin", "Asia/Jerusalem"]);
    for (const zones of ["", "a"].map(suggestZones)) {
      expect(zones).toHaveLength(25);
      expect(zones.map((zone) => readZone(zone))).toEqual(zones);
    }
  });

  test("a time is shown on the zone's clock", () => {
    expect(formatLocal(now, "UTC+14")).toBe("Thu 14 Jan 2027, 02:00");
  });
});

describe("lengths", () => {
  test.each([
    ["0m", "0 minutes"],
    ["90 mins", "1 hour 30 minutes"],
    ["1h30", "1 hour 30 minutes"],
    ["1.5 days", "1 day 12 hours"],
    ["a week", "7 days"],
  ])("%s is %s", (text, description) => {
    expect(describeDuration(readDurationMs(text, "before"))).toBe(description);
  });

  test.each(["30", "-5m", "1 month", "soon", "1h or so", ""])("%j is refused", (text) => {
    expect(refusalOf(() => readDurationMs(text, "before")).field).toBe("before");
  });
});
