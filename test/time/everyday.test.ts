// What people type, beyond the tables of cases. The readings are model-labelled.
import { describe, expect, test } from "vitest";
import { scheduleText } from "../../src/time/describe/describe.ts";
import { readOnce, readRepeat, readWhen } from "../../src/time/read/read.ts";
import { readZone } from "../../src/time/read/zone.ts";
import { berlin, now, refusalOf, rows } from "./support.ts";

test.each(
  rows({
    "2027-01-13 19:30": ["19.30h", "19.30 cet", "1930 hrs", "19h30 CET", "1930 Europe/Berlin"],
    "2027-01-13 17:00": ["today at 5"],
    "2027-01-14 18:00": [
      "18h tomorrow",
      "tomorrow 18hrs",
      "tmw 1800",
      "tomorrow 1/14 6pm",
      "tomorrow 18:00CET",
    ],
    "2027-01-15 19:10": [
      "19.10 friday",
      "friday 15 at 19:10",
      "19.10 on friday 15.01",
      "this week friday 7:10pm",
    ],
    "2027-01-20 20:00": ["jan 20 2000", "a week from today 8pm", "jan 20 8pm CET / 7pm UK"],
    "2027-01-29 19:00": [
      "friday in 2 weeks 7pm",
      "a fortnight from friday 7pm",
      "last friday of the month 7pm",
    ],
    "2027-02-03 20:00": ["wed 2/3 8pm", "3rd of next month 8pm", "first wednesday in february 8pm"],
    "2027-02-26 17:00": ["last weekday of february 5pm", "3 days before march 1 5pm"],
    "2027-03-02 20:00": ["tue 2/3 8pm"],
  }),
)("%s is %s", (text, meaning) => {
  expect(scheduleText(readOnce(text, berlin).schedule)).toBe(meaning);
});

test.each(
  rows({
    "every weekday at 09:00": [
      "mon til fri 9am",
      "between monday and friday at 9am",
      "MTWThF 0900",
      "every week mon-fri 9h",
    ],
    "every Tuesday and Thursday at 19:00": ["TTh 7pm", "T/Th 19h", "twice a week on tue and thu at 7pm"],
    "every day at 18:00": ["every 1800 hrs", "18h daily", "1800 daily", "every 6pm"],
    "every weekday at 09:00 and every Saturday and Sunday at 11:00": [
      "weekdays at 9am and weekends at 11am",
      "9am weekdays, 11am weekends",
      "mon-fri 09:00 / sat-sun 11:00",
    ],
    "every 2 weeks on Monday at 19:00 and every 2 weeks on Saturday at 14:00 starting 2027-01-16": [
      "every 2 weeks on mon 7pm and sat 2pm",
    ],
    "every hour from 09:00 to 17:00": [
      "hourly 9-5",
      "9am-5pm every hour",
      "every hour 0900-1700",
      "hour from 9am until 5pm",
    ],
    "every hour from 09:15 to 16:15": ["every hour at :15 between 9am and 5pm"],
    "every hour from 22:00 to 02:00 on Friday": ["every hour from 10pm to 2am on fridays"],
    "every 2 hours from 00:00 to 22:00 on weekdays": ["2 hours on weekdays", "weekdays every 2h"],
    "every 2 hours from 09:00 to 23:00 on weekdays": ["every 2 hours from 9am on weekdays"],
    "every 6 hours starting 2027-01-13 18:00": ["every 6 hours at 6pm", "6h from 18h"],
    "every month on the 2nd to last Friday at 19:00": [
      "2nd last friday of the month 7pm",
      "monthly on the penultimate friday 7pm",
      "second friday from the end of the month 7pm",
    ],
    "every day at 09:00 starting 2027-02-01 until 2027-02-14": [
      "daily from feb 1 to feb 14 at 9am",
      "daily 9am feb 1-14",
      "daily 9am from 01.02 to 14.02",
      "daily 9am until 14.02. starting 01.02.",
      "daily 9am between the 1st and the 14th of feb",
      "daily 9am from 2/1 to 2/14",
      "daily 9am starting feb 1 for two weeks",
      "daily 9am from feb 1, 14 times",
    ],
    "every day at 09:00 starting 2027-01-10 until 2027-01-20": ["daily 9am from jan 10 to jan 20"],
    "every day at 09:00 starting 2027-11-01 until 2028-02-01": ["daily 9am from nov 1 to feb 1"],
    "every day at 09:00 starting 2028-02-01 until 2028-02-14": ["daily 9am 1 feb - 14 feb 2028"],
    "every day at 09:00 starting 2027-01-18 until 2027-01-22": ["daily at 9am starting monday until friday"],
    "every day at 09:00 starting 2027-01-18 until 2027-01-24": ["every day next week at 9am"],
    "every Friday at 19:00 starting 2027-06-01 until 2027-07-31": [
      "fridays 7pm in june and july",
      "fridays 7pm from june to july",
    ],
    "every Friday at 19:00 until 2027-01-29": [
      "the next 3 fridays at 7pm",
      "fridays 7pm x3",
      "fridays until jan 29 at 7pm",
    ],
  }),
)("every: %s is %s", (text, meaning) => {
  expect(scheduleText(readRepeat(text, berlin).schedule)).toBe(meaning);
});

test.each([
  ["mon 7pm and 2pm sat", "days of each time"],
  ["daily at 9am except sunday at 11am", "days of each time"],
  ["every other monday at 7pm and every saturday at 2pm", "different rates"],
  ["friday 7pm for 2 hours", "only one post"],
  ["friday 7pm until 9pm", "needs its date"],
  ["friday from 7pm to 9pm", "not how often"],
  ["3 times a day at 9am and 6pm", "not when"],
  ["daily 9am 5 times until march 1", "two ways"],
  ["every 12 hours between 9am and 5pm", "only one post"],
  ["daily at 09:00 and 09:00:30", "under a minute"],
  ["hourly until 2028", "no time of day"],
  ["15th to last day of the month 9am", "not supported"],
])("every: %s is refused: %s", (text, cause) => {
  expect(refusalOf(() => readRepeat(text, berlin)).message).toContain(cause);
});

describe("two meanings", () => {
  const lateEvening = { ...berlin, now: Date.parse("2027-01-13T22:28Z") };

  test.each([
    ["tomorrow at 5", berlin, ["2027-01-14 05:00", "2027-01-14 17:00"]],
    ["4/3 10:00", berlin, ["2027-03-04 10:00", "2027-04-03 10:00"]],
    ["in 1M", berlin, ["2027-01-13 13:01", "2027-02-13 13:00"]],
    ["monday in 2 weeks 7pm", berlin, ["2027-01-25 19:00", "2027-02-01 19:00"]],
    ["at 11:30", lateEvening, ["2027-01-13 23:30", "2027-01-14 11:30"]],
    [
      "sat 8pm central",
      { zone: "Australia/Adelaide", now },
      ["2027-01-16 20:00", "2027-01-16 20:00 America/Chicago"],
    ],
    [
      "tomorrow 9am",
      { zone: "Asia/Tokyo", home: "Europe/Berlin", now: lateEvening.now },
      ["2027-01-14 09:00", "2027-01-15 09:00"],
    ],
    [
      "every 6 hours from 18.10",
      berlin,
      ["every 6 hours starting 2027-10-18 00:00", "every 6 hours starting 2027-01-13 18:10"],
    ],
    ["every 1M", berlin, ["every minute", "every month on the 13th at 13:00"]],
    ["every friday at midnight", berlin, ["every Friday at 00:00", "every Friday at 24:00"]],
    [
      "every second tuesday 9am",
      berlin,
      ["every month on the 2nd Tuesday at 09:00", "every 2 weeks on Tuesday at 09:00"],
    ],
    ["last friday of the month 5pm", berlin, ["2027-01-29 17:00", "every month on the last Friday at 17:00"]],
    [
      "fridays 7pm until march",
      berlin,
      ["every Friday at 19:00 until 2027-02-28", "every Friday at 19:00 until 2027-03-31"],
    ],
  ])("%s offers each", (text, context, texts) => {
    const { meanings } = refusalOf(() => readWhen(text, context));
    expect(meanings).toEqual(texts.map((each) => ({ label: expect.any(String), typed: text, text: each })));
  });

  test("a label says what differs", () => {
    const labels = (text: string) =>
      refusalOf(() => readWhen(text, berlin)).meanings.map(({ label }) => label);
    expect(labels("next friday 6pm")).toEqual(["Fri 15 Jan 2027, 18:00", "Fri 22 Jan 2027, 18:00"]);
    expect(labels("daily 9am IST")).toContain("Europe/Dublin");
  });

  test("those of another option replace that option", () => {
    const { meanings } = refusalOf(() => readRepeat("daily 9am", berlin, { starts: "4/3" }));
    expect(meanings.map(({ typed, text }) => [typed, text])).toEqual([
      ["4/3", "2027-03-04"],
      ["4/3", "2027-04-03"],
    ]);
    expect(refusalOf(() => readZone("IST")).meanings.map(({ text }) => text)).toContain("Asia/Kolkata");
  });

  test("a server with no zone has no day of its own", () => {
    const { schedule } = readOnce("tomorrow 9am Tokyo", { zone: "UTC", now: lateEvening.now });
    expect(scheduleText(schedule)).toBe("2027-01-15 09:00");
  });

  test("a morning that may have been meant for tonight is warned of", () => {
    expect(readOnce("9:30", berlin).warnings).toEqual([expect.stringContaining("`21:30`")]);
  });
});

// It replaces Saturday 27 March 2027 at 20:00, on the eve of a clock change.
test.each([
  ["9pm", "en", "03-27T20:00"],
  ["21:00 utc", "en", "03-27T21:00"],
  ["1 day later", "en", "03-28T18:00"],
  ["+24h", "en", "03-28T19:00"],
  ["later by 1h30", "en", "03-27T20:30"],
  ["- 90 min", "en", "03-27T17:30"],
  ["half an hour earlier", "en", "03-27T18:30"],
  ["the day after", "en", "03-28T18:00"],
  ["29 march same time", "en", "03-29T18:00"],
  ["uma hora depois", "pt", "03-27T20:00"],
  ["media hora después", "es", "03-27T19:30"],
  ["29 march", "en", "03-29T18:00"],
  ["eine Stunde später", "de", "03-27T20:00"],
  ["2 Tage früher", "de", "03-25T19:00"],
  ["une heure plus tôt", "fr", "03-27T18:00"],
  ["1h plus tard", "fr", "03-27T20:00"],
  ["una hora más tarde", "es", "03-27T20:00"],
  ["30 minutos mais cedo", "pt", "03-27T18:30"],
])("%s is told from the time that it replaces", (text, locale, expected) => {
  const { schedule } = readOnce(text, { ...berlin, locales: [locale], was: Date.parse("2027-03-27T19:00Z") });
  expect(schedule.rule).toEqual({ kind: "once", at: Date.parse(`2027-${expected}Z`) });
});
