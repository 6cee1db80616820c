import { expect, test } from "vitest";
import { readOnce, readWhen } from "../../src/time/read/read.ts";
import { nextRun } from "../../src/time/schedule/next-run.ts";
import { berlin, localRuns, now, refusalOf, rows } from "./support.ts";

const MEANINGS = {
  "2027-01-13 13:01": ["1m"],
  "2027-01-13 13:25": ["in twenty-five minutes"],
  "2027-01-13 13:30": ["half an hour", "in 30 mins", "+30m", "0.5h from now"],
  "2027-01-13 14:30": [
    "in an hour and a half",
    "in 1h30",
    "in one hour and thirty minutes",
    "in 1,5 hours",
    "1½h",
  ],
  "2027-01-13 17:00": ["tonight at 5", "17h00", "17 Uhr", "**5pm**"],
  "2027-01-13 20:00": ["tonight at 8", "8 in the evening", "today 20h", "8 P.M.", "at 2000"],
  "2027-01-13 21:30": ["9.30pm", "930pm", "21.30", "half past 9pm", "tonight 9:30"],
  "2027-01-14 00:00": ["12am", "midnight", "24:00", "tonight at midnight", "tonight at 12"],
  "2027-01-14 01:00": ["tonight at 1"],
  "2027-01-14 09:30": ["at 9h30", "tomorrow 9h30", "“Tomorrow, 0930”", "ｔｏｍｏｒｒｏｗ　０９：３０"],
  "2027-01-14 12:00": ["noon tomorrow", "12pm", "tomorrow 12 noon", "thu midday"],
  "2027-01-15 18:00": ["this friday 6pm", "Fri. the 15th at 18", "day after tomorrow 6pm"],
  "2027-01-16 00:00": ["friday 24:00"],
  "2027-01-18 18:00": ["next monday 6pm"],
  "2027-01-20 09:00": ["wednesday 9am", "in a week at 9am", "wed next week 9am"],
  "2027-01-31 17:00": ["end of the month 5pm"],
  "2027-02-02 19:00": ["feb 2nd tuesday 7pm", "2. 2. 2027 19:00", "2027. 2. 2. 19:00", "2027年2月2日 19:00"],
  "2027-02-13 13:00": ["1mo", "in a month"],
  "2027-05-01 18:00": ["1st of May 6pm", "May 1st, 2027 at 6 p.m.", "2027/05/01 18:00", "1.5. 18:00"],
  "2027-07-01 17:00": [
    "2027-07-01T15:00Z",
    "20270701T150000Z",
    "2027-07-01 10:00:00-05",
    "july 1 10am -05:00",
  ],
  "2027-12-12 12:00": ["dec 12 noon", "12/12 noon"],
  "2027-12-25 18:00": ["25/12/27 18:00", "25-Dec-27 6pm", "Saturday, December 25, 2027 6:00 PM"],
  "2028-02-29 09:00": ["feb 29 9am"],
  "2037-01-13 13:00": ["in 10 years"],
};

test.each(rows(MEANINGS))("%s is %s", (text, run) => {
  expect(localRuns(readOnce(text, berlin).schedule, 2)).toBe(run);
});

test.each([
  ["next friday 6pm", "15 January 2027 or 22 January 2027"],
  ["friday midnight", "start or the end of that day"],
  ["friday night at 1", "that day or the next"],
  ["tonight 9am", "not in the night"],
  ["9h30", "time of day or a wait"],
  ["27/12/28 18:00", "28 December 2027 or 27 December 2028"],
  ["friday dec 25 6pm", "is a Saturday, not a Friday"],
  ["tomorrow jan 20 6pm", "two days"],
  ["jan 13 9am", "in the past"],
  ["dec 25 2030", "no time of day"],
  ["tomorrow morning", "no exact time of day"],
  ["24:01", "no such time"],
  ["15am", "no such time"],
  ["in 5", "no unit"],
  ["in 1y 2m", "months or minutes"],
  ["in 1m 2d", "out of order"],
  ["in 1m at 9am", "both a set time"],
  ["in 1.5 months", "no fixed length"],
  ["in 1.000 minutes", "thousands or a fraction"],
  ["2h ago", "in the past"],
  ["yesterday", "12 January 2027 is in the past"],
  ["last friday 5pm", "in the past"],
  ["2nd tuesday 7pm", "which month"],
  ["next week 9am", "no single day"],
  ["tomorrow 9am AT", "did not understand `at`"],
  ["tomorrow 9:00 -10:00", "did not understand `-10:00`"],
  ["2027-07-01 09:00-10:00", "did not understand"],
  ["9am christmas", "did not understand `christmas`"],
  ["2037-01-14 09:00", "beyond the limit"],
  ["every friday 6pm", "a repeat"],
  ["", "No time"],
])("%s is refused: %s", (text, cause) => {
  const refusal = refusalOf(() => readOnce(text, berlin));
  expect(refusal.message.slice(0, 100)).toContain(cause);
  expect(refusal.field).toBe("time");
});

test.each([
  ["2027-03-28 02:30", "02:30 is skipped on 28 March 2027"],
  ["2027-10-31 02:30", "02:30 happens twice on 31 October 2027"],
  ["tomorrow 5:30", "in the morning"],
  ["20h", "20 hours from now"],
  ["jan 12 9am", "12 January 2028"],
])("%s is accepted with a warning", (text, warning) => {
  expect(readOnce(text, berlin).warnings).toEqual([expect.stringContaining(warning)]);
});

test("a wait rounds up to a whole second, so it is never early", () => {
  const { schedule } = readOnce("in 5s", { ...berlin, now: now + 1 });
  expect(nextRun(schedule, now)).toBe(now + 6000);
});

test.each([
  ["tomorrow 9am in Tokyo", "Asia/Tokyo"],
  ["tomorrow 9am (PST)", "America/Los_Angeles"],
  ["tomorrow 9am New York time", "America/New_York"],
  ["tomorrow 9am GMT+5:30", "UTC+5:30"],
  ["9am ET on thursday", "America/New_York"],
  ["Thu Jan 14 2027 09:00:00 GMT+0900 (Japan Standard Time)", "UTC+9"],
])("%s takes its zone from the text", (text, zone) => {
  const { schedule } = readOnce(text, berlin);
  expect([schedule.zone, localRuns(schedule, 1)]).toEqual([zone, "2027-01-14 09:00"]);
});

test.each([
  ["CST", "Asia/Shanghai", "America/Chicago"],
  ["EST", "America/Jamaica", "America/New_York"],
])("%s is asked about on a server in %s", (name, zone, usual) => {
  const refusal = refusalOf(() => readOnce(`july 3 9am ${name}`, { zone, now }));
  expect(refusal.message).toContain(`${usual} or ${zone}`);
});

test.each([
  ["90 minutes", "once"],
  ["friday 18:00", "once"],
  ["every 90 minutes", "interval"],
  ["fridays 18:00", "weekly"],
  ["mon-fri 9am", "weekly"],
  ["daily at 9am", "daily"],
  ["0 9 1 jan mon", "cron"],
  ["`0 9 ? * MON`", "cron"],
  ["@daily", "cron"],
])("when editing, %s is read as %s", (text, kind) => {
  expect(readWhen(text, berlin).schedule.rule.kind).toBe(kind);
});

test("an end is refused for one time, not ignored", () => {
  expect(refusalOf(() => readWhen("in 2h", berlin, { ends: "friday" })).field).toBe("ends");
});
