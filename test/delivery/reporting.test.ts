import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { START, shown, useBot } from "../support/bot.ts";
import { helpersFor } from "./support.ts";

const bot = useBot();
const { once, useLog, health } = helpersFor(bot);
const mute = (channelId = bot.channels.general) =>
  bot.guild.setOverwrite(channelId, bot.guild.roles.bot, { deny: ["SendMessages"] });
const unmute = () => bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.bot, {});
const warnings = () => bot.guild.posts(bot.channels.modLog).filter((post) => post.content.startsWith("⚠️"));

describe("history", () => {
  test("gives each run's due time, lateness and a link to its post, in pages", async () => {
    await bot.schedule("every", { repeat: "hour", max_sends: 10 });
    await bot.advance(9 * HOUR_MS);
    await bot.jump(HOUR_MS + 90 * SECOND_MS);
    await bot.tick();

    const first = await bot.moderator.run("/announce history id: 1");
    const link = `https://discord.com/channels/${bot.guild.id}/${bot.channels.general}/${bot.guild.posts().at(-1).id}`;
    expect(first.text).toContain(
      `${shown(START + 10 * HOUR_MS)} · sent 1 minute 30 seconds late · [open the post](${link})`,
    );
    expect((await bot.moderator.click(first, "Next")).text).toContain(
      `${shown(START + HOUR_MS)} · sent on time`,
    );
    expect((await bot.discord.addGuild().admin.run("/announce history")).text).toContain("no posts");
  });

  test("goes back to the first page when a button's page has emptied", async () => {
    await bot.schedule("every", { repeat: "hour", max_sends: 10 });
    await bot.advance(10 * HOUR_MS);
    const first = await bot.moderator.run("/announce history");
    await bot.sql("delete from runs where id < (select max(id) from runs)");
    expect((await bot.moderator.click(first, "Next")).text).toContain(shown(START + 10 * HOUR_MS));
  });

  test("is kept for 90 days", async () => {
    await once();
    await bot.advance(MINUTE_MS);
    await bot.jump(90 * DAY_MS - HOUR_MS);
    await bot.tick();
    expect(await bot.sql("select status from runs")).toEqual([{ status: "sent" }]);
    await bot.jump(2 * HOUR_MS);
    await bot.tick();
    expect(await bot.sql("select status from runs")).toEqual([]);
  });
});

describe("the log channel", () => {
  test("gets a failure once, even when Discord's reply is lost, and its button sends the run again once", async () => {
    await once();
    await useLog();
    mute();
    bot.discord.fault({
      path: `/channels/${bot.channels.modLog}/messages`,
      process: true,
      answer: "reset",
      times: 1,
    });
    await bot.advance(MINUTE_MS);
    await bot.jump(30 * MINUTE_MS);
    await bot.tick();
    expect(warnings()).toMatchObject([
      { content: expect.stringMatching(/#1 failed to post.*Send Messages/) },
    ]);

    const [notice] = warnings();
    expect((await bot.member.click(notice, "Send #1 again")).text).toContain("moderators only");
    expect((await bot.moderator.click(notice, "Send #1 again")).text).toContain("The bot needs");
    unmute();
    await bot.moderator.click(notice, "Send #1 again");
    expect((await bot.admin.click(notice, "Send #1 again")).text).toContain("already");
    await bot.advance();
    expect(bot.posted()).toEqual(["Hello"]);
    expect(await bot.sql("select status, trouble from scheduled_messages")).toEqual([
      { status: "completed", trouble: null },
    ]);
    expect((await bot.moderator.run("/announce list")).text).not.toContain("failed");
  });

  test("gets an automatic pause with a button that resumes", async () => {
    await useLog();
    await bot.schedule("every", { repeat: "hour" });
    mute();
    await bot.advance(DAY_MS);
    expect(warnings().map((post) => /#1 (.*?)\./.exec(post.content)[1])).toEqual([
      "failed to post",
      "failed to post",
      "was paused automatically",
    ]);
    unmute();
    await bot.moderator.click(warnings()[2], "Resume #1");
    await bot.advance(HOUR_MS);
    expect(bot.posted()).toEqual(["Hello"]);
  });

  test("records who created, changed, paused and removed what, pinging nobody", async () => {
    await useLog();
    await bot.schedule("every", { repeat: "hour" });
    for (const line of ["edit id: 1 message: New", "pause id: 1", "resume id: 1", "cancel id: 1"])
      await bot.moderator.run(`/announce ${line}`);
    await bot.admin.click(await bot.admin.run("/announce delete id: 1"), "Delete");
    await bot.advance();

    const [admin, moderator] = [`<@${bot.admin.id}>`, `<@${bot.moderator.id}>`];
    expect(bot.posted(bot.channels.modLog)).toEqual([
      `**#1** was created for <#${bot.channels.general}> by ${admin}.`,
      `**#1** was changed by ${moderator}: new text.`,
      `**#1** was paused by ${moderator}.`,
      `**#1** was resumed by ${moderator}: its next post is on ${shown(START + HOUR_MS)}.`,
      `**#1** was cancelled by ${moderator}.`,
      `**#1** was deleted by ${admin}.`,
    ]);
    expect(bot.guild.posts().flatMap((post) => post.pinged.users)).toEqual([]);
  });

  test.each([
    ["is not set", () => {}],
    ["refuses the bot", () => useLog().then(() => mute(bot.channels.modLog))],
  ])("when it %s, a failure shows once, on the next reply to a moderator", async (_name, prepare) => {
    await prepare();
    await bot.schedule("once", { time: "in 1m" });
    await bot.schedule("once", { time: "in 1d" }, bot.moderator);
    mute();
    await bot.advance(HOUR_MS);

    bot.guild.setRoles(bot.moderator.id, []);
    expect((await bot.moderator.run("/announce cancel id: 2")).text).toBe(
      "✅ **#2** is cancelled, and will not post again.",
    );
    const reply = await bot.admin.run("/announce agenda");
    expect([reply.text, reply.buttons]).toEqual([
      expect.stringContaining("#1 failed to post"),
      expect.arrayContaining(["Send #1 again"]),
    ]);
    await bot.advance();
    expect((await bot.admin.run("/announce agenda")).text).not.toContain("failed");
  });
});

test("logs are JSON, and hold no text, token or connection string", async () => {
  await once({ message: "A secret" });
  bot.database.fail({ times: 1, matching: /insert into scheduled_messages/ });
  await bot.admin.run("/announce once time: in 1m channel: #general message: A secret");
  bot.database.fail({ times: 1, matching: /with recorded/ });
  await bot.advance(2 * MINUTE_MS);

  await expect
    .poll(() => bot.logs().map((line) => JSON.parse(line).event))
    .toEqual(["request_failed", "run", "turn_failed"]);
  for (const secret of ["A secret", bot.discord.botToken, new URL(bot.database.url).password]) {
    expect(bot.logs().join()).not.toContain(secret);
  }
});

test("every object is asked to be near the database", async () => {
  const url = Object.assign(new URL(bot.database.url), { hostname: "ep-a-1.eu-central-1.aws.neon.tech" });
  // The stand-in for Neon goes by the database's name alone.
  await bot.configure({ DATABASE_URL: url.href });
  for (let n = 0; n < 5; n++) await once({ channel: bot.guild.addChannel(`channel-${n}`) });
  const fault = bot.discord.fault({ method: "POST", hang: true });
  const posting = bot.advance(MINUTE_MS);
  await expect.poll(() => fault.hits).toBe(5);
  fault.release();
  await posting;
  expect(await bot.locations()).toEqual({ DISPATCHER: "weur", GUILDS: "weur", SENDERS: "weur" });
});

describe("free plans", () => {
  test("an idle tick makes no query", async () => {
    await once({ time: "in 3 days" });
    await bot.advance(2 * MINUTE_MS, { ticks: true });
    bot.database.bridge.requests.length = 0;
    await bot.advance(10 * MINUTE_MS, { ticks: true });
    expect(bot.database.bridge.requests).toEqual([]);
    expect((await health()).last_tick_at).toBe("2027-01-13T12:12:00.000Z");
  });

  test("Postgres is woken a few seconds before a run, so that a cold start does not make it late", async () => {
    await once({ time: "in 30m" });
    await bot.advance();
    expect(bot.alarmAt).toBe(START + 30 * MINUTE_MS - 5 * SECOND_MS);
    await bot.advance(30 * MINUTE_MS - 1);
    expect([bot.posted(), bot.alarmAt]).toEqual([[], START + 30 * MINUTE_MS]);
  });
});
