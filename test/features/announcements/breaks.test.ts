import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../../src/base/instant.ts";
import { openCalendar, recurring, signIn } from "../../api/client.ts";
import { useBot } from "../../support/bot.ts";

const bot = useBot();
const run = (name, values) => bot.admin.run(`/announce ${name}`, values);
const raid = (values) =>
  bot.schedule("every", { repeat: "thursday at 20:00", message: "Raid {count}", ...values });
async function planned(id = 1, to = "2027-03-07") {
  const { posts } = (await (await openCalendar(bot, bot.admin)).get(`/agenda?from=2027-01-13&to=${to}`)).body;
  return posts
    .filter((post) => post.announcement_id === id && post.status === "scheduled")
    .map(({ at }) => at.slice(5, 13))
    .join(" ");
}
const ALL = "01-14T20 01-21T20 01-28T20 02-04T20 02-11T20 02-18T20 02-25T20 03-04T20";

test("breaks leave the other posts, show, outlast a new time, and can be taken back", async () => {
  await raid();
  expect((await run("skip", { id: 1, date: "15 feb to 25 feb" })).text).toContain(
    "from 15 February 2027 to 25 February 2027",
  );
  await run("pause", { id: 1, from: "18 jan", until: "28 jan" });
  await run("skip", { id: 1, date: "4 feb, 5 feb" });
  expect(await planned()).toBe("01-14T20 01-28T20 02-11T20 03-04T20");
  expect((await run("agenda")).text).toContain("A break from 18 January 2027 to 27 January 2027: **#1**");
  expect((await run("edit", { id: 1, when: "16 feb 9pm" })).text).toContain("has a break");

  await run("edit", { id: 1, when: "every thursday at 19:00" });
  const shown = await run("show", { id: 1 });
  await bot.admin.choose(shown, "The break from 15 February 2027 to 25 February 2027", "Take back a break");
  expect(await planned()).toBe("01-14T19 01-28T19 02-11T19 02-18T19 02-25T19 03-04T19");

  await bot.advance(6 * DAY_MS);
  expect((await run("list", { status: "paused" })).text).toContain("#1");
  await run("resume", { id: 1 });
  await bot.advance(3 * DAY_MS);
  expect(bot.posted()).toEqual(["Raid 1", "Raid 2"]);
});

test("a pause from a date with no end begins by itself, and waits", async () => {
  await raid();
  await run("pause", { id: 1, from: "20 jan" });
  expect(await planned()).toBe("01-14T20");
  await bot.advance(10 * DAY_MS);
  expect(await bot.sql("select status from scheduled_messages")).toEqual([{ status: "paused" }]);
  await run("resume", { id: 1 });
  await bot.advance(7 * DAY_MS);
  expect(bot.posted()).toEqual(["Raid 1", "Raid 2"]);
});

test("a year's break in a repeat of every minute is one entry, and a backup keeps it and a later time", async () => {
  await bot.schedule("every", { repeat: "every minute" });
  await run("skip", { id: 1, date: "14 jan 2027 to 13 jan 2028" });
  await raid();
  await bot.admin.click(await run("edit", { id: 2, when: "4 feb 21:00" }), "This and following");
  await run("pause", { id: 2, from: "1 june" });
  const stored = () => bot.sql("select schedule from scheduled_messages order by schedule::text");
  const before = await stored();
  expect(JSON.stringify(before).length).toBeLessThan(700);

  const api = await openCalendar(bot, bot.admin);
  const body = new FormData();
  body.append(
    "files[]",
    new File([JSON.stringify((await api.get("/export?format=json")).body)], "backup.json"),
  );
  for (const id of [1, 2]) await api.delete(`/scheduled/${id}`);
  const { key, stamp } = (await api.post("/imports", body)).body;
  await api.post(`/imports/${key}/confirm`, { stamp });
  expect(await stored()).toEqual(before);
});

test.each([
  "4 feb 21:00",
  "21:00 from february",
  "from February, at 9pm",
  "every thursday at 21:00 from february",
  "an hour later from 1 feb",
])("This and following keeps the earlier posts, for `%s`", async (when) => {
  await raid();
  await run("skip", { id: 1, date: "21 jan, 11 feb" });
  const done = await bot.admin.click(await run("edit", { id: 1, when }), "This and following");
  expect(done.text).toContain("every Thursday at 20:00, and from 4 February 2027 every Thursday at 21:00");
  expect(await planned()).toBe("01-14T20 01-28T20 02-04T21 02-18T21 02-25T21 03-04T21");
  await bot.admin.click(done, "Undo");
  expect(await planned()).toBe(ALL.replace(/(01-21|02-11)T20 /g, ""));
});

test("counts, the limit and the rotation carry on over a later time, which follows a new zone", async () => {
  const api = await signIn(bot, bot.admin);
  await api.add("/templates", { name: "quiz", list: "A{count}\nB{count}" });
  await api.add("/scheduled", recurring(bot, { repeat: "thursday at 20:00", template_id: 1, max_sends: 5 }));
  await api.post("/scheduled/1/move", { at: "2027-01-28", to: "2027-01-26T18:00", following: true });
  await api.patch("/scheduled/1?following=true", { repeat: "every friday at 9am starting 8 feb" });
  expect(await planned()).toBe("01-14T20 01-21T20 01-26T18 02-02T18 02-12T09");
  await api.patch("/scheduled/1", { timezone: "Europe/Berlin" });
  expect(await planned()).toBe("01-14T19 01-21T19 01-26T17 02-02T17 02-12T08");
  expect(
    (
      await api.post("/scheduled/1/move?dry_run=true", {
        at: "2027-01-14",
        to: "2027-01-14T21:00",
        every: true,
      })
    ).body.warnings.join(),
  ).toContain("also replaces the change of time");
  await bot.advance(40 * DAY_MS + HOUR_MS);
  expect(bot.posted()).toEqual(["A1", "B2", "A3", "B4", "A5"]);
});

test("a date in a break means its own post, and each answer says beforehand what it costs", async () => {
  await raid();
  await run("skip", { id: 1, date: "15 feb to 28 feb" });
  await bot.admin.click(await run("edit", { id: 1, when: "18 feb 21:00" }), "This and following");
  expect(await planned()).toBe("01-14T20 01-21T20 01-28T20 02-04T20 02-11T20 03-04T21");
  expect((await run("edit", { id: 1, when: "28 jan 19:00", message: "New" })).text).toMatch(
    /This and following.*also replaces the change of time.*new text or channel is for the earlier posts too/,
  );
  expect((await run("edit", { id: 1, when: "28 jan 20:00" })).text).not.toContain("This and following");
});

test("a day with no post is not ticked, and a one-time post that a later pause holds is named", async () => {
  await raid();
  expect((await run("skip", { id: 1, date: "21 jan, 27 jan" })).text).toMatch(
    /skips its posts on 21 January 2027\..*⚠️ #1 has no post on 27 January/s,
  );
  await bot.schedule("once", { time: "16 feb 9am" });
  expect((await run("pause", { id: 2, from: "1 feb" })).text).toMatch(
    /is paused\..*does not go out unless it is resumed/s,
  );
});
