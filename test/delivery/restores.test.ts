import { expect, test } from "vitest";
import { HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { openCalendar, recurring } from "../api/client.ts";
import { useBot } from "../support/bot.ts";

const bot = useBot();
const log = () => bot.posted(bot.channels.modLog);
const keepLog = () => bot.admin.run("/announce-settings log-channel", { channel: bot.channels.modLog });

test("after a restore nothing is posted twice, counts and rotations catch up, and the log is told once", async () => {
  await keepLog();
  const api = await openCalendar(bot, bot.admin);
  await api.add("/templates", { name: "quiz", list: "A {count}\nB {count}\nC {count}" });
  await api.add("/scheduled", recurring(bot, { cron: "*/20 * * * *", template_id: 1 }));
  await bot.schedule("once", { time: "in 10m", message: "Launch" });
  await bot.schedule("once", { time: "in 30m", message: "Draft" });
  await bot.advance();
  const restore = await bot.database.snapshot();
  await bot.admin.run("/announce edit", { id: 3, message: "Final" });
  await bot.advance(HOUR_MS + 5 * MINUTE_MS);
  const before = ["Launch", "A 1", "Final", "B 2", "C 3"];
  expect(bot.posted()).toEqual(before);

  await restore();
  await bot.advance(20 * MINUTE_MS, { ticks: true });
  expect(bot.posted()).toEqual([...before, "A 4"]);
  expect(await bot.sql("select announcement_id as id, status from runs where status <> 'sent'")).toEqual([
    { id: 3, status: "unconfirmed" },
  ]);
  expect(log().filter((line) => line.includes("restored to an earlier time"))).toHaveLength(1);
});

test("a restore within the life of a nonce doubles nothing, and what had not gone out is posted", async () => {
  await bot.schedule("once", { time: "in 1m", message: "Out" });
  await bot.schedule("once", { time: "in 1m", message: "Refused", channel: bot.channels.announcements });
  await bot.advance();
  const restore = await bot.database.snapshot();
  bot.guild.setOverwrite(bot.channels.announcements, bot.guild.roles.bot, { deny: ["SendMessages"] });
  await bot.advance(MINUTE_MS);
  bot.guild.setOverwrite(bot.channels.announcements, bot.guild.roles.bot, {});
  await restore();
  await bot.admin.run("/announce-settings show");
  await bot.advance(MINUTE_MS);
  expect([bot.posted(), bot.posted(bot.channels.announcements)]).toEqual([["Out"], ["Refused"]]);
  expect((await bot.admin.run("/announce list")).text).toContain("restored to an earlier time");
});

test("a number that a restore has freed is not given out again, even before the Dispatcher has noticed", async () => {
  await bot.advance();
  const restore = await bot.database.snapshot();
  const lost = await bot.admin.run("/announce once", {
    time: "in 2h",
    channel: bot.channels.general,
    message: "Lost",
  });
  await bot.advance();
  await restore();
  expect(await bot.schedule("once", { time: "in 3h" })).toBe(2);
  expect((await bot.admin.click(lost, "Undo")).text).toContain("#1 was not found");
});

test("an outage that holds up a post is told once after ten minutes, and again when it is over", async () => {
  await keepLog();
  await bot.schedule("once", { time: "in 5m", message: "Secret" });
  await bot.advance();
  const said = log().length;
  bot.database.fail();
  await bot.advance(10 * MINUTE_MS, { ticks: true });
  expect(log().slice(said)).toEqual([]);
  await bot.advance(5 * MINUTE_MS, { ticks: true });
  await bot.crash();
  await bot.advance(10 * MINUTE_MS, { ticks: true });
  expect(log().slice(said)).toEqual([expect.stringContaining("Posts are held up")]);
  expect((await bot.admin.run("/announce-settings show")).text).toMatch(
    /database does not answer.*database is failing/s,
  );

  bot.database.recover();
  await bot.advance(3 * MINUTE_MS, { ticks: true });
  expect(log().slice(said + 1)).toEqual([expect.stringContaining("database is back")]);
  expect(bot.posted()).toEqual(["Secret"]);
  expect((await bot.admin.run("/announce-settings show")).text).toMatch(/all is well.*Last post:\*\* <t:/s);
});

test("an outage that holds up nothing is not told", async () => {
  await keepLog();
  await bot.schedule("once", { time: "in 5h" });
  await bot.advance();
  const said = log();
  bot.database.fail();
  await bot.advance(15 * MINUTE_MS, { ticks: true });
  bot.database.recover();
  await bot.advance(2 * MINUTE_MS, { ticks: true });
  expect(log()).toEqual(said);
});

test("a post that went out late, and is reworded just after a restore, is not made again", async () => {
  await bot.schedule("once", { time: "in 1m", message: "Old" });
  await bot.advance();
  const restore = await bot.database.snapshot();
  await bot.jump(10 * MINUTE_MS);
  await bot.tick();
  await restore();
  await bot.admin.run("/announce edit", { id: 1, message: "New" });
  await bot.advance(2 * MINUTE_MS, { ticks: true });
  expect([bot.posted(), await bot.sql("select status from runs")]).toEqual([
    ["Old"],
    [{ status: "unconfirmed" }],
  ]);
});
