import { expect, test } from "vitest";
import { DAY_MS } from "../../../src/base/instant.ts";
import { shown, useBot } from "../../support/bot.ts";

const bot = useBot();
const schedule = (command, values, by = bot.moderator) =>
  by.run(`/announce ${command}`, { channel: bot.channels.general, message: "Hello", ...values });

test("the server's language is read, and members see it in posts", async () => {
  const values = { time: "morgen 18 Uhr", message: "{weekday}, {month}: {countdown_words:2027-01-17}" };
  expect((await schedule("once", values)).text).toContain("I read English");

  expect((await bot.admin.run("/announce-settings language language: German")).text).toContain(
    "**Language:** German",
  );
  expect((await schedule("once", values)).text).toContain(shown("2027-01-14T18:00:00Z"));
  await bot.advance(2 * DAY_MS);
  expect(bot.posted()).toEqual(["Donnerstag, Januar: in 3 Tagen"]);
});

test("a member's own language is read and suggested", async () => {
  const french = bot.moderator.with({ locale: "fr" });
  const [example] = await french.autocomplete("/announce every", { repeat: "" });
  expect(example.value).toBe("tous les jours à 9h");

  await schedule("every", { repeat: "lundi 19h et samedi 14h 2 fois" }, french);
  await bot.advance(12 * DAY_MS);
  expect(bot.guild.posts().map(({ at }) => at)).toEqual(
    ["2027-01-16T14:00Z", "2027-01-18T19:00Z"].map(Date.parse),
  );
});

test("two meanings are offered while typing, and as buttons", async () => {
  const choices = await bot.moderator.autocomplete("/announce once time: tomorrow at 5");
  expect(choices.map(({ value }) => value)).toEqual(["2027-01-14 05:00", "2027-01-14 17:00"]);

  const asked = await schedule("once", { time: "tomorrow at 5" });
  expect((await bot.moderator.click(asked, "Thu 14 Jan 2027, 17:00")).text).toContain(
    shown("2027-01-14T17:00:00Z"),
  );
});

test.each([
  ["once", "time", "tomorrow 5:30"],
  ["once", "time", "in 30s"],
  ["every", "repeat", "every 45 minutes weekdays between 9am and 5pm starting next week for 3 weeks"],
  ["recurring", "cron", "*/45 9 * * 1"],
])("/announce %s takes the label of a %s, %s, and of a zone", async (command, option, text) => {
  const [zone] = await bot.moderator.autocomplete(`/announce ${command}`, { timezone: "kolk" });
  const [choice] = await bot.moderator.autocomplete(`/announce ${command}`, {
    timezone: zone.name,
    [option]: text,
  });
  await schedule(command, { [option]: choice.value, timezone: zone.value });
  await schedule(command, { [option]: choice.name, timezone: zone.name });
  const [byValue, byLabel] = await bot.sql("select schedule from scheduled_messages order by id");
  expect([byLabel, byValue.schedule.zone]).toEqual([byValue, "Asia/Kolkata"]);
});

test("the label of a refusal schedules nothing", async () => {
  const [{ name }] = await bot.moderator.autocomplete("/announce once time: tomorrow");
  expect((await schedule("once", { time: name })).text).toContain("Type it again");
});
