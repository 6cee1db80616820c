import { describe, expect, test } from "vitest";
import { describeSchedule } from "../../src/time/describe/describe.ts";
import { readCron, readRepeat, readRepeatFrom } from "../../src/time/read/read.ts";
import { berlin, localRuns, refusalOf } from "./support.ts";

describe("repeats in words", () => {
  test.each([
    ["mon-fri at 9am and 5pm", "every weekday at 09:00 and 17:00", "2027-01-13 17:00"],
    ["from monday to friday at 9am", "every weekday at 09:00", "2027-01-14 09:00"],
    ["weekends at 10am", "every Saturday and Sunday at 10:00", "2027-01-16 10:00"],
    ["tues & thurs @ 7pm", "every Tuesday and Thursday at 19:00", "2027-01-14 19:00"],
    ["day except tue-sun at 9am", "every Monday at 09:00", "2027-01-18 09:00"],
    ["day except sat at 9am and sun", "every weekday at 09:00", "2027-01-14 09:00"],
    ["friday at 24:00", "every Friday at 24:00", "2027-01-16 00:00"],
    ["friday 18h", "every Friday at 18:00", "2027-01-15 18:00"],
    ["M-F 9h30", "every weekday at 09:30", "2027-01-14 09:30"],
    ["9am EST every monday", "every Monday at 09:00", "2027-01-18 09:00"],
    ["start of the month at 9am", "every month on the 1st at 09:00", "2027-02-01 09:00"],
    ["hour and a half", "every 1 hour 30 minutes", "2027-01-13 14:30"],
    ["night at 10", "every day at 22:00", "2027-01-13 22:00"],
    ["daily at midnight", "every day at 00:00", "2027-01-14 00:00"],
    ["other day at 9am", "every 2 days at 09:00", "2027-01-14 09:00"],
    ["fortnight on monday at 9am", "every 2 weeks on Monday at 09:00", "2027-01-18 09:00"],
    ["1st and 15th of the month at 9am", "every month on the 1st and the 15th at 09:00", "2027-01-15 09:00"],
    ["last day of the month at 5pm", "every month on the last day at 17:00", "2027-01-31 17:00"],
    ["second tuesday of each month 7pm", "every month on the 2nd Tuesday at 19:00", "2027-02-09 19:00"],
    ["quarter on the 1st at 9am", "every 3 months on the 1st at 09:00", "2027-04-01 09:00"],
    ["last day of the quarter at 9am", "every 3 months on the last day at 09:00", "2027-03-31 09:00"],
    ["2nd sunday in may at 9am", "every year on the 2nd Sunday of May at 09:00", "2027-05-09 09:00"],
    ["every july 4 at noon", "every year on the 4th of July at 12:00", "2027-07-04 12:00"],
    ["half hour", "every 30 minutes", "2027-01-13 13:30"],
    ["hour at :15", "every hour", "2027-01-13 13:15"],
    ["48h", "every 48 hours", "2027-01-15 13:00"],
  ])("%s is %s", (text, description, firstRun) => {
    const { schedule } = readRepeat(text, berlin);
    expect([describeSchedule(schedule), localRuns(schedule, 1)]).toEqual([description, firstRun]);
  });

  test.each([
    ["second tuesday at 9am", "monthly or every 2 weeks"],
    ["1st - 5th of the month at 9am", "not supported"],
    ["last weekend of the month at 9am", "not supported"],
    ["every second weekday at 9am", "does not say of what"],
    ["last weekday at 9am", "does not say of what"],
    ["15th and last working day of the month at 9am", "a date or a count"],
    ["month on the 15th weekdays at 9am", "do not fit"],
    ["21st working day of the month at 9am", "1 to 20"],
    ["monday and every other friday at 9am", "different rates"],
    ["day except the 1st at 9am", "Only weekdays"],
    ["day at 9am EST until feb 1 5pm UTC", "two zones"],
    ["friday at midnight", "start or the end"],
    ["friday the 13th at 9am", "do not fit"],
    ["week at 9am", "which weekday"],
    ["month at 9am", "which day"],
    ["year on feb 30 at 9am", "no such date"],
    ["jan 1 and jul 4 at noon", "only one month"],
    ["1d12h", "mixes units"],
    ["twice a day", "not when"],
  ])("%s is refused: %s", (text, cause) => {
    const refusal = refusalOf(() => readRepeat(text, berlin));
    expect(refusal.message.slice(0, 100)).toContain(cause);
    expect(refusal.field).toBe("repeat");
  });

  test.each([
    ["last weekday of the month", "2027-01-29, 2027-02-26, 2027-03-31"],
    ["first business day of each month starting april 1", "2027-04-01, 2027-05-03, 2027-06-01"],
    ["monthly on the second working day", "2027-02-02, 2027-03-02, 2027-04-02"],
    ["15th day and last workday of the month", "2027-01-15, 2027-01-29, 2027-02-15"],
    ["last work day of the quarter starting 2028-07-01", "2028-09-29, 2028-12-29, 2029-03-30"],
    ["1st week day in january", "2028-01-03, 2029-01-01, 2030-01-01"],
  ])("%s counts Monday to Friday", (text, days) => {
    const { schedule, warnings } = readRepeat(`at 9am ${text}`, berlin);
    expect(localRuns(schedule, 3).replaceAll(" 09:00", "")).toBe(days);
    expect(warnings.join()).toContain("holidays");
  });

  test("a time that the clocks will skip or repeat is warned of", () => {
    expect(readRepeat("day at 02:30", berlin).warnings).toEqual([
      expect.stringContaining("skipped on 28 March 2027"),
      expect.stringContaining("twice on 31 October 2027"),
    ]);
    expect(readRepeat("monday at 02:30", berlin).warnings).toEqual([]);
  });

  test.each([
    ["every day", "2027-01-28 19:30"],
    ["mon-fri", "2027-01-28 19:30"],
    ["weekly", "2027-02-03 19:30"],
    ["other wednesday", "2027-02-10 19:30"],
    ["fourth wednesday of the month", "2027-02-24 19:30"],
    ["monthly", "2027-02-27 19:30"],
    ["yearly", "2028-01-27 19:30"],
  ])("an event's %s takes its day and time from the start", (text, second) => {
    const schedule = readRepeatFrom(text, Date.parse("2027-01-27T18:30Z"), berlin.zone);
    expect(localRuns(schedule, 2)).toBe(`2027-01-27 19:30, ${second}`);
  });
});

describe("crons", () => {
  test.each([
    ["0 9 * * 5l", "0 9 * * 5L", "2027-01-29 09:00, 2027-02-26 09:00"],
    ["“0 9 ? * Monday”", "0 9 ? * MON", "2027-01-18 09:00, 2027-01-25 09:00"],
    ["0 9 * * 1#1,1#3", "0 9 * * 1#1,1#3", "2027-01-18 09:00, 2027-02-01 09:00"],
    ["0 22-2/2 * * *", "0 0,2,22 * * *", "2027-01-13 22:00, 2027-01-14 00:00"],
    ["0 9 1 nov-feb *", "0 9 1 1,2,11,12 *", "2027-02-01 09:00, 2027-11-01 09:00"],
    ["0 9 \\* \\* sat, sun", "0 9 * * SAT,SUN", "2027-01-16 09:00, 2027-01-17 09:00"],
    ["@WEEKLY", "0 0 * * 0", "2027-01-17 00:00, 2027-01-24 00:00"],
  ])("%s is stored as %s", (text, expression, runs) => {
    const { schedule } = readCron(text, berlin);
    expect([schedule.rule, localRuns(schedule, 2)]).toEqual([{ kind: "cron", expression }, runs]);
  });

  test.each([
    ["0 9,17 * * 5-7", "every Friday, Saturday and Sunday at 09:00 and 17:00"],
    ["*/5 * * * *", "every 5 minutes"],
    ["*/45 * * * *", "at minute 0 and 45 of every hour"],
    ["0 */5 * * *", "every day at 00:00, 05:00, 10:00, 15:00 and 20:00"],
    ["*/30 9-17 * * 1-5", "every weekday, every 30 minutes from 09:00 to 17:30"],
    ["*/15 9-11,17 * * *", "at minute 0, 15, 30 and 45 of hour 9 to 11 and 17"],
    ["0 9 * 6-8 mon", "every Monday in June to August at 09:00"],
    ["0 9 */10,L * *", "on the 1st, 11th, 21st, 31st and last day of the month at 09:00"],
    ["0 9 1 */3 *", "on the 1st of January, April, July and October at 09:00"],
    ["0 9 ? * 7#1,friL", "on the 1st Sunday and last Friday of the month at 09:00"],
    ["0 9 1-7 * 1", "on the 1st to 7th of the month and also every Monday at 09:00"],
  ])("%s is described as %s", (text, description) => {
    expect(describeSchedule(readCron(text, berlin).schedule)).toBe(description);
  });

  test("words are taken for a cron, and a cron for words", () => {
    expect(localRuns(readCron("every day at 9am", berlin).schedule, 1)).toBe("2027-01-14 09:00");
    expect(localRuns(readRepeat("0 9 * * *", berlin).schedule, 1)).toBe("2027-01-14 09:00");
  });

  test.each([
    ["0 9 15 * 1", "either one"],
    ["0 9 31 * *", "no 31st"],
    ["*/7 * * * *", "uneven"],
    ["* 9 * * *", "60 times"],
  ])("%s is accepted with a warning", (text, warning) => {
    expect(readCron(text, berlin).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test.each(["", "@reboot", "0 9 15W * *", "0 9 * * L", "0 9 * * 8", "*/0 * * * *", "0 9 * * 1,"])(
    "%j is refused with the format and an example",
    (text) => {
      const { message, field } = refusalOf(() => readCron(text, berlin));
      expect(message).toMatch(/minute hour day-of-month month day-of-week.*0 9 \* \* 1-5/);
      expect(field).toBe("cron");
    },
  );
});

describe("starts and ends", () => {
  test("bare dates mean the whole of those days", () => {
    const { schedule } = readCron("0 0,23 * * *", berlin, { starts: "feb 1", ends: "feb 1" });
    expect(localRuns(schedule, 5)).toBe("2027-02-01 00:00, 2027-02-01 23:00");
  });

  test("the end of a month is its whole last day", () => {
    const { schedule } = readRepeat("day at 11pm", berlin, { starts: "feb 27", ends: "end of february" });
    expect(localRuns(schedule, 5)).toBe("2027-02-27 23:00, 2027-02-28 23:00");
  });

  test("a start in the past sets which weeks count", () => {
    const { schedule } = readRepeat("other monday at 9am", berlin, { starts: "2027-01-11" });
    expect(localRuns(schedule, 2)).toBe("2027-01-25 09:00, 2027-02-08 09:00");
  });

  test("an interval begins at its start, and may run at its end", () => {
    const { schedule } = readRepeat("2 hours", berlin, { starts: "friday 9am", ends: "friday 11am" });
    expect(localRuns(schedule, 5)).toBe("2027-01-15 09:00, 2027-01-15 11:00");
  });

  test("bounds in the text are read in the zone of the text", () => {
    const { schedule } = readRepeat("day at 11pm EST from feb 1 until feb 2", berlin);
    expect(localRuns(schedule, 5)).toBe("2027-02-01 23:00, 2027-02-02 23:00");
  });

  test.each([
    [{ ends: "tomorrow" }, "ends", "before the next post"],
    [{ ends: "yesterday" }, "ends", "in the past"],
    [{ starts: "4/3" }, "starts", "4 March 2027 or 3 April 2027"],
  ])("%j is refused", (bounds, field, cause) => {
    const refusal = refusalOf(() => readRepeat("monday at 9am", berlin, bounds));
    expect(refusal).toMatchObject({ field, message: expect.stringContaining(cause) });
  });

  test("two different ends are refused", () => {
    const refusal = refusalOf(() => readRepeat("day at 9am until feb 1", berlin, { ends: "feb 2" }));
    expect(refusal.message).toContain("different times");
  });
});
