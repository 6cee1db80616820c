import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { DAY_MS } from "../../../src/base/instant.ts";
import { shown, useBot } from "../../support/bot.ts";
import { transfers } from "./support.ts";

const bot = useBot();
const { preview, importFile, exportFile, stored } = transfers(bot);
const COLUMNS = "Change what a column is taken for";
const texts = async () => (await stored()).map(({ message }) => message.content);

describe("the preview", () => {
  test("asks for just the channel, and takes it from a menu or the option", async () => {
    const file = "Text,Scheduled Date,Scheduled Time\nHi,2030-03-25,14:00";
    const asked = await preview(file);
    expect(asked.text).toMatch(/^❌ The sheet does not say which channel/);
    const chosen = await bot.admin.choose(asked, "#general", "Choose the channel");
    expect(chosen.text).toContain(`${shown("2030-03-25T14:00Z")} · <#${bot.channels.general}> · Hi`);
    await importFile(file, { channel: bot.channels.modLog });
    await bot.admin.click(chosen, "Import");
    expect((await stored()).map((row) => row.channel_id)).toEqual([
      bot.channels.modLog,
      bot.channels.general,
    ]);
  });

  test("says which column is what, and lets that and the order of dates be changed", async () => {
    let reply = await preview("Date,Time,Channel,Caption,Short\n04/03/2030,14:00,general,A long one,Hi");
    expect(reply.text).toMatch(/could be.*message from `Caption`\. Not read: `Short`/s);
    reply = await bot.admin.choose(reply, "4", COLUMNS);
    reply = await bot.admin.choose(reply, "message");
    reply = await bot.admin.choose(reply, "month", "Which comes first in a date?");
    expect(reply.text).toContain("message from `Short`. Not read: `Caption`");
    await bot.admin.click(reply, "Import");
    expect(await stored()).toMatchObject([
      { message: { content: "Hi" }, next_run_at: new Date("2030-04-03T14:00Z") },
    ]);
  });

  test("warns of a corrected row, which would post beside its first version", async () => {
    const sheet = (text) => `when,channel,message\n2030-03-25 14:00,general,${text}`;
    await importFile(sheet("Hlelo"));
    expect((await preview(sheet("Hello"))).text).toContain("#1 posts in that channel at the same time");
    expect((await preview(sheet("Hello").replace("14:", "15:"))).text).not.toContain("same time");
  });

  test("reads a workbook in the Worker, a sheet at a time", async () => {
    const first = await preview(readFileSync(new URL("plan.xlsx", import.meta.url)), { name: "plan.xlsx" });
    expect(first.text).toMatch(/2 rows cannot be imported.*adds 3 announcements.*sheet `March`/s);
    await bot.admin.click(await bot.admin.choose(first, "April", "Read another sheet"), "Import");
    expect(await texts()).toEqual(["April"]);
  });

  test("turns typed names into mentions, which need their rights", async () => {
    const file = "when,channel,message\n2030-03-25 14:00,general,@Subscribers see #announcements";
    await importFile(file);
    expect(await texts()).toEqual([
      `<@&${bot.guild.roles.mentionable}> see <#${bot.channels.announcements}>`,
    ]);
    expect((await preview(file)).text).toMatch(/^There is nothing new/);
    const guarded = await preview(file.replace("Subscribers", "Moderators"), { by: bot.moderator });
    expect(guarded.text).toContain("Mention Everyone");
  });

  test("is not held up by a server's many private threads", async () => {
    for (let n = 0; n < 40; n++)
      bot.guild.addChannel(`ticket-${n}`, {
        type: 12,
        parent_id: bot.channels.general,
        thread_metadata: { archived: false, locked: false },
      });
    await importFile("when,channel,message\nin 1h,general,Hi", { by: bot.moderator });
    expect(await texts()).toEqual(["Hi"]);
  });

  test("reads times in the member's language, or the headings'", async () => {
    await importFile("when,channel,message\n25 mars 2030 à 14h,general,Salut", {
      by: bot.admin.with({ locale: "fr" }),
    });
    await importFile("Fecha,Hora,Canal,Mensaje\n25 de marzo de 2030,14:00,general,Hola");
    expect((await stored()).map((row) => row.next_run_at)).toEqual(
      Array(2).fill(new Date("2030-03-25T14:00Z")),
    );
  });

  test("and the exports tell nothing of a channel that the caller cannot view", async () => {
    await bot.schedule("once", { time: "2027-03-25 14:00", channel: bot.channels.modLog, message: "Secret" });
    await bot.schedule("once", { time: "2027-03-25 14:00", message: "Open" });
    const backup = await exportFile();
    bot.guild.setOverwrite(bot.channels.modLog, bot.moderator.id, { deny: ["ViewChannel"] });
    await bot.jump(120_000);
    for (const format of ["json", "csv", "ical"]) {
      const { reply, text } = await exportFile(format, bot.moderator);
      expect(reply.text).toContain("1 announcement in channels that you cannot view");
      expect(text).not.toMatch(/Secret|mod-log/);
    }
    for (const file of [
      backup.text,
      `when,channel,message\n2027-03-25 14:00,${bot.channels.modLog},Secret`,
    ]) {
      const { text } = await preview(file, { by: bot.moderator });
      expect(text).toMatch(/^❌ 1 \w+ cannot be imported.*has no channel/s);
      expect(text).not.toMatch(/Secret|already, as #1/);
    }
  });
});

describe("an exported sheet", () => {
  async function exportedRows() {
    const { data } = Papa.parse((await exportFile("csv")).text.trim(), { header: true });
    return data;
  }

  test("updates what was edited in it, and keeps the rest", async () => {
    await bot.schedule("every", {
      repeat: "day at 9am",
      message: "Tpyo",
      attachment: new File(["x"], "a.png"),
    });
    await bot.schedule("once", { time: "2027-03-25 14:00", message: "Moves" });
    await bot.schedule("once", { time: "2027-03-26 14:00", message: "Left alone" });
    await bot.admin.run("/announce skip id: 1");
    const rows = await exportedRows();
    await bot.admin.run("/announce edit id: 2 message: Changed in Discord");
    await bot.admin.run("/announce edit id: 3 message: So was this");
    rows[0].message = "Typo";
    Object.assign(rows[1], { when: "2027-04-01 10:00", channel: "mod-log" });
    rows.push({ ...rows[2], message: "A copy" });

    const reply = await preview(Papa.unparse(rows));
    expect(reply.text).toMatch(/adds 1 announcement and updates 2 announcements.*#1 becomes Typo/s);
    expect((await bot.admin.click(reply, "Import")).text).toMatch(
      /^✅ Imported 1 announcement and updated 2/,
    );
    expect(await texts()).toEqual(["Typo", "Changed in Discord", "So was this", "A copy"]);
    expect(await stored()).toMatchObject([
      { message: { files: [{ name: "a.png" }] }, next_run_at: new Date("2027-01-15T09:00Z") },
      { channel_id: bot.channels.modLog, next_run_at: new Date("2027-04-01T10:00Z") },
      {},
      {},
    ]);
    expect((await preview(Papa.unparse(rows))).text).toMatch(/^There is nothing new/);
  });

  test("can add its edited rows as new, and takes the rights of an edit", async () => {
    await bot.schedule("once", { time: "2027-03-25 14:00" });
    const [row] = await exportedRows();
    const file = Papa.unparse([{ ...row, message: "Hello @everyone" }]);
    expect((await preview(file, { by: bot.moderator })).text).toContain("Mention Everyone");
    await bot.admin.click(await bot.admin.click(await preview(file), "Add as new instead"), "Import");
    expect(await texts()).toEqual(["Hello", "Hello @everyone"]);
  });

  test("updates hundreds in one invocation", async () => {
    await importFile(
      `when,channel,message\n${Array.from({ length: 200 }, (_, n) => `in ${n + 1}h,general,Post ${n}`).join("\n")}`,
    );
    const file = (await exportFile("csv")).text.replaceAll("Post", "Note");
    expect((await bot.admin.click(await preview(file), "Import")).text).toMatch(
      /^✅ Updated 200 announcements/,
    );
  });

  test("keeps a timed pause, and the calendar file agrees with it and with a single post's text", async () => {
    await bot.schedule("every", { repeat: "day at 9am", max_sends: 2 });
    const single = Date.parse("2027-01-21T09:00Z");
    const change = {
      pausedUntil: single - DAY_MS,
      exceptions: [{ from: single, to: single + 3_600_000, text: "Late" }],
    };
    await bot.sql(
      "update scheduled_messages set schedule = schedule || $1, next_run_at = $2",
      change,
      new Date(single - DAY_MS),
    );
    expect((await exportFile("ical")).text.match(/(?<=DTSTART:|SUMMARY:).*/g)).toEqual([
      "20270120T090000Z",
      "Hello",
      "20270121T100000Z",
      "Late",
    ]);

    const { reply, text } = await exportFile("csv");
    expect(reply.text).toContain("moved and reworded posts of #1");
    const other = bot.discord.addGuild();
    await importFile(text, { by: other.admin });
    expect(await stored(other)).toMatchObject([{ next_run_at: new Date(single - DAY_MS) }]);
  });
});
