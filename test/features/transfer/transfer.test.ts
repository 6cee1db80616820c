import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { START, shown, useBot } from "../../support/bot.ts";
import { transfers } from "./support.ts";

const bot = useBot();
const { preview, importFile, exportFile, attached, stored } = transfers(bot);

/** Never edit this file: it stands for the backups that people already hold. */
const VERSION_1 = readFileSync(new URL("version-1.json", import.meta.url), "utf8");
const NOTHING_NEW = /^There is nothing new/;
const csv = (...rows) => ["when,channel,message", ...rows].join("\r\n");
const many = (count, row) => Array.from({ length: count }, (_, index) => row(index));
const nextRuns = async (guild) =>
  (await stored(guild)).map((row) => row.next_run_at?.toISOString().slice(0, 16));

describe("JSON", () => {
  test("a version 1 file imports, with channels and tags found by name", async () => {
    const reply = await importFile(VERSION_1);
    expect(reply.text).toMatch(/8 announcements and 2 templates.*without `poster.png`.*another server/s);
    expect(reply.text + (reply.files[0] ? attached(reply) : "")).toContain(
      "(was #9): Its last post has passed",
    );
    expect(await nextRuns()).toEqual([
      ...["2027-02-01T17:00", "2027-01-18T14:00", "2027-01-16T00:00", "2027-01-14T08:00"],
      ...["2027-02-05T18:00", "2027-01-29T11:00", "2027-07-24T10:00", undefined],
    ]);
    expect(await stored()).toMatchObject([
      {
        channel_id: bot.channels.announcements,
        options: { publish: true, pin: true },
        late_limit_ms: "600000",
      },
      { template_id: 1, max_sends: 2 },
      { options: { silent: true, replace: true, deleteAfterMs: HOUR_MS } },
      { template_id: 2, status: "paused" },
      { options: { forum: { title: "Games {date}", tagIds: [bot.guild.tags.news] } } },
      { channel_id: bot.channels.thread, message: { poll: { duration: 24 } } },
      { status: "active" },
      { status: "paused" },
    ]);
    await bot.advance(9 * DAY_MS);
    expect(bot.posted().filter((text) => text.includes("ip"))).toEqual(["Tip one", "Tip two"]);
    expect((await preview(VERSION_1)).text).toMatch(NOTHING_NEW);
  });

  test("an export imports into another server as the same schedules and templates", async () => {
    await importFile(VERSION_1);
    await bot.schedule("every", { repeat: "hour", max_sends: 5, message: "Five times" });
    await bot.advance(2 * HOUR_MS);
    const first = await exportFile();
    expect(first.reply.text).toMatch(
      /9 announcements and 2 templates.*Left out: secrets.*webhooks.*history/s,
    );

    const other = bot.discord.addGuild();
    await importFile(first.text, { by: other.admin });
    const second = await exportFile("json", other.admin);
    const withoutIds = ({ text }) =>
      JSON.parse(text, (key, value) => (/^id$|Id$|^createdAt$/.test(key) ? undefined : value));
    expect(withoutIds(second)).toEqual(withoutIds(first));
    expect((await stored(other)).at(-1)).toMatchObject({
      max_sends: 5,
      send_count: 2,
      channel_id: other.channels.general,
    });
  });

  test("a server's own export doubles nothing, and restores it after an erase", async () => {
    const attachment = new File(["bytes"], "poster.png");
    await bot.admin.run("/announce-template save name: tips message: Drink water");
    await bot.admin.run("/announce-template schedule name: tips when: every day at 9am channel: #general");
    await bot.schedule("every", { repeat: "other friday at 19:00", ends: "2027-06-01", attachment });
    await bot.schedule("every", { repeat: "90 minutes", channel: bot.channels.archivedThread });
    await bot.schedule("recurring", { cron: "0 9 * * 1-5", timezone: "Tokyo", max_sends: 1 });
    await bot.schedule("once", { time: "in 1h", message: "Two\r\nlines " });
    const [json, sheet] = [await exportFile(), await exportFile("csv")];
    await bot.advance(DAY_MS);
    for (const { bytes } of [json, sheet]) expect((await preview(bytes)).text).toMatch(NOTHING_NEW);
    expect((await bot.admin.run("/announce edit id: 2 message: Changed since")).text).toMatch(/^✅/);
    expect((await preview(json.bytes)).text).toMatch(NOTHING_NEW);

    const before = (await stored()).slice(0, 3).map(({ schedule, channel_id }) => ({ schedule, channel_id }));
    await bot.admin.click(await bot.admin.run("/announce-settings erase"), "Erase");
    bot.guild.channel(bot.channels.general).name = "lobby";
    await importFile(json.bytes);
    expect((await stored()).slice(0, 3)).toMatchObject(before);
  });

  test("a later version, other JSON and each faulty entry are refused by name", async () => {
    expect((await preview('{"format":"bellman","version":4}')).text).toMatch(
      /version 4, from a newer Bellman/,
    );
    expect((await preview('{"content":"Hi"}')).text).toContain("not from `/announce export`");
    expect((await preview(VERSION_1.slice(0, 500))).text).toContain("not valid JSON");

    const backup = JSON.parse(VERSION_1);
    const [once, cron, interval, daily, weekly, monthly, yearly] = backup.announcements;
    once.pinned = true;
    cron.templateId = 99;
    cron.sendsLeft = null;
    interval.schedule.rule.everyMs = 1000;
    daily.schedule.rule.timesMs.reverse();
    weekly.forum.tags[0].name = "Gossip";
    monthly.schedule.rule = { kind: "once", at: 1901501200 };
    yearly.message.content = "Nul \0";
    const { text } = await preview(JSON.stringify(backup));
    expect(text).toMatch(
      /7 items cannot be imported.*`pinned` is not a field.*`templateId`.*everyMs` must be at least a minute.*in order.*no tag `Gossip`.*whole seconds.*NUL/s,
    );
    expect(await bot.sql("select from templates")).toEqual([]);
  });

  test("templates and announcements go in together or not at all", async () => {
    const reply = await preview(VERSION_1);
    await bot.sql("alter table scheduled_messages add constraint broken check (status <> 'paused')");
    const failed = await bot.admin
      .click(reply, "Import")
      .finally(() => bot.sql("alter table scheduled_messages drop constraint broken"));
    expect(failed.text).toMatch(/^❌/);
    expect(await bot.sql("select id from templates union all select id from scheduled_messages")).toEqual([]);

    await bot.admin.run("/announce-template save name: tips message: Our own");
    expect((await bot.admin.click(reply, "Import")).text).toContain("changed since the preview");
    expect((await importFile(VERSION_1)).text).toContain("has a different one of this name");
    expect((await stored())[1].template_id).toBe(
      (await bot.sql("select id from templates where name = 'tips'"))[0].id,
    );
  });
});

describe("CSV", () => {
  test("imports what was previewed, only on confirmation, and keeps no copy", async () => {
    const file = csv(
      "in 2h,#general,Soon",
      `tomorrow 09:00,${bot.channels.modLog},"Two\r\nlines"`,
      "every friday 6pm,Planning,Weekly",
    );
    const discarded = await bot.moderator.click(await preview(file, { by: bot.moderator }), "Discard");
    expect(discarded.text).toBe("Nothing was imported.");

    const reply = await preview(file, { by: bot.moderator, timezone: "Berlin" });
    expect(reply.text).toContain(`Row 2: ${shown(START + 2 * HOUR_MS)} · <#${bot.channels.general}> · Soon`);
    expect(await stored()).toEqual([]);
    await bot.jump(10 * MINUTE_MS);
    Object.assign(bot.guild.channel(bot.channels.general), { name: "lobby" });
    bot.guild.addChannel("general");
    expect((await bot.moderator.click(reply, "Import")).text).toMatch(/^✅ Imported 3 announcements/);
    expect(await nextRuns()).toEqual(["2027-01-13T14:00", "2027-01-14T08:00", "2027-01-15T17:00"]);
    expect(await bot.fileKeys()).toEqual([]);

    await bot.advance(DAY_MS);
    expect([...bot.posted(), ...bot.posted(bot.channels.modLog)]).toEqual(["Soon", "Two\nlines"]);
  });

  test("importing twice doubles nothing, but brings back what was cancelled or deleted", async () => {
    const file = csv(
      "in 1h,general,Posted",
      "tomorrow 9am,general,Cancelled",
      "in 3 days,general,Deleted",
      "IN 3 DAYS,#general,Deleted",
    );
    const [first, second, late] = [await preview(file), await preview(file), await preview(file)];
    expect(first.text).toMatch(/3 announcements.*Row 5: It has the time, channel and message of row 4/s);
    await Promise.all([first, second].map((reply) => bot.admin.click(reply, "Import")));
    expect(await stored()).toHaveLength(3);
    expect((await bot.admin.click(first, "Import")).text).toContain("has been used");
    expect((await bot.admin.click(late, "Import")).text).toMatch(NOTHING_NEW);
    expect(await bot.fileKeys()).toEqual([]);

    await bot.advance(2 * HOUR_MS);
    expect((await preview(file)).text).toMatch(/^There is nothing new.*Row 2: It is here already, as #1/s);
    await bot.admin.run("/announce cancel id: 2");
    await bot.admin.click(await bot.admin.run("/announce delete id: 3"), "Delete");
    await importFile(file);
    const active = (await stored()).filter(({ status }) => status === "active");
    expect(active.map(({ message }) => message.content)).toEqual(["Cancelled", "Deleted"]);
  });

  test("each faulty row is named with its cause, however many there are, and one click leaves them out", async () => {
    const faulty = [
      ["2026-01-01 09:00,general,Hi", "in the past"],
      ["04/03/2027 10:00,general,Hi", "could be 4 March 2027 or 3 April 2027"],
      ["in 1h,nowhere,Hi", "no channel `nowhere`"],
      [`in 1h,${bot.discord.addGuild().channels.general},Hi`, "no channel"],
      ["in 1h,1.32E+18,Hi", "rounded"],
      ["in 1h,admin-only,Hi", "You need **Send Messages** in #admin-only"],
      ["in 1h,no-bots,Hi", "The bot needs"],
      ["in 1h,general,@everyone", "Mention Everyone"],
      [`in 1h,general,${"x".repeat(2001)}`, "2,001 characters"],
      ["in 1h,general,Hello, world", "stands under no heading"],
      ...many(300, () => ["in 1h,general,", "no message"]),
    ];
    const file = `Spring plan\n\n${csv('in 1h,general,"Sound\nrow"', ",,", ...faulty.map(([row]) => row))}`;
    const reply = await preview(file, { by: bot.moderator });
    expect(reply).toMatchObject({
      text: expect.stringContaining("310 rows cannot be imported"),
      buttons: ["Import the rest", "Discard"],
    });
    const lines = attached(reply).split("\n");
    for (const [index, [, cause]] of faulty.entries()) {
      expect(lines.find((line) => line.startsWith(`Row ${index + 6}:`))).toContain(cause);
    }
    expect(await stored()).toEqual([]);
    expect((await bot.moderator.click(reply, "Import the rest")).text).toMatch(
      /^✅ Imported 1 announcement.*Left out/s,
    );
    expect(await stored()).toMatchObject([{ message: { content: "Sound\nrow" } }]);
  });

  test("rights, room and the clock are checked again on confirmation", async () => {
    const file = csv("in 20m,general,One", "in 2h,mod-log,Two");
    expect((await preview(file, { by: bot.member })).text).toContain("moderators only");
    expect((await bot.member.run("/announce export")).text).toContain("moderators only");
    const replies = [];
    for (const by of [bot.moderator, bot.admin, bot.admin, bot.admin])
      replies.push(await preview(file, { by }));

    bot.guild.setOverwrite(bot.channels.modLog, bot.moderator.id, { deny: ["SendMessages"] });
    expect((await bot.moderator.click(replies[0], "Import")).text).toContain(
      "Row 3: You need **Send Messages**",
    );
    await bot.configure({ MAX_ACTIVE_ANNOUNCEMENTS: "1" });
    expect((await bot.admin.click(replies[1], "Import")).text).toContain("the limit is 1");
    await bot.jump(25 * MINUTE_MS);
    expect((await bot.admin.click(replies[2], "Import")).text).toContain("Row 2: That schedule has no");
    await bot.jump(10 * MINUTE_MS);
    expect((await bot.admin.click(replies[3], "Import")).text).toContain("over 30 minutes old");
    await bot.tick();
    expect([...(await stored()), ...(await bot.fileKeys())]).toEqual([]);
  });

  test("500 rows in 100 channels fit one invocation, and more are refused", async () => {
    many(100, (index) => bot.guild.addChannel(`room-${index}`));
    const rows = many(501, (index) => `in ${index + 1}h,room-${index % 100},Post ${index}`);
    expect((await preview(csv(...rows))).text).toContain("500 announcements at most");
    expect((await preview(csv("x".repeat(10 * 1024 * 1024)))).text).toContain("over 10 MB");
    expect(attached(await importFile(csv(...rows.slice(1))))).toContain(
      "Row 501: Wed 3 Feb 2027, 09:00 (UTC) · #room-0 · Post 500",
    );
    expect(await stored()).toHaveLength(500);
  });

  test("Windows-1252 and UTF-16 are read in the Worker", async () => {
    await importFile(Buffer.from("When;Channel;Message\nin 1h;general;Caf\xe9 \x80", "latin1"));
    await importFile(Buffer.from("\uFEFFwhen\tchannel\tmessage\r\nin 2h\tgeneral\t日本語 🎉", "utf16le"));
    expect((await stored()).map(({ message }) => message.content)).toEqual(["Café €", "日本語 🎉"]);
  });

  test("exported cells never run as formulas, and come back unchanged", async () => {
    const texts = [
      "=1+1",
      "@here",
      "- item",
      "\t=cmd",
      "'Tis",
      "'=1",
      "1234567890123456789",
      "1/2",
      'a;"b",\nc',
    ];
    for (const message of texts) await bot.schedule("once", { time: "2027-03-04 09:00:30", message });
    await bot.schedule("recurring", { cron: "@daily", channel: bot.guild.addChannel("mod-log") });
    const { text } = await exportFile("csv");
    const cells = Papa.parse(text.trim()).data.flat();
    expect(cells.filter((cell) => /^[=+\-@\s]|^[\d/: -]+$/.test(cell))).toEqual([]);

    const before = (await stored()).map(({ message, schedule, channel_id }) => ({
      message,
      schedule,
      channel_id,
    }));
    await bot.sql("delete from scheduled_messages");
    await importFile(text);
    expect(await stored()).toMatchObject(before);
  });
});

describe("iCalendar", () => {
  test("lists the coming runs in folded, escaped lines, under ids that last", async () => {
    expect((await bot.admin.run("/announce export format: ical")).text).toContain("Nothing is due");
    const message = `Tea, cake; a \\ and ${"日本語🎉".repeat(10)}`;
    await bot.schedule("once", { time: "2027-07-01 09:00", timezone: "Berlin", message });
    await bot.schedule("every", { repeat: "day at 9am", max_sends: 3 });
    await bot.schedule("every", { repeat: "minute", starts: "2027-06-01 00:00" });
    await bot.admin.run("/announce pause", { id: await bot.schedule("once", { time: "in 2 days" }) });

    const { reply, text } = await exportFile("ical");
    expect(reply.text).toContain("104 posts of the coming year, up to 100 of each");
    expect(text).toMatch(/^BEGIN:VCALENDAR\r\n.*END:VCALENDAR\r\n$/s);
    expect(
      text.split("\r\n").filter((line) => Buffer.byteLength(line) > 75 || /[\r\n\uFFFD]/.test(line)),
    ).toEqual([]);
    const unfolded = text.replaceAll("\r\n ", "");
    expect(unfolded).toContain(`SUMMARY:Tea\\, cake\\; a \\\\ and ${"日本語🎉".repeat(10)}\r\n`);
    expect(unfolded).toContain("DTSTART:20270701T070000Z");

    const uids = (calendar) => [...new Set(calendar.match(/^UID:.*/gm))];
    await bot.advance(DAY_MS);
    expect(uids((await exportFile("ical")).text)).toEqual(uids(text).toSpliced(1, 1));
  });
});
