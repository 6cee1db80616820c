import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { START, useBot } from "../support/bot.ts";
import { helpersFor, LOST_REPLY, OUTAGE, slowDown } from "./support.ts";

const bot = useBot();
const { once, hourly, failPosts, tries, statuses, useLog, merge } = helpersFor(bot);
const DUE = START + MINUTE_MS;
const reports = () => bot.guild.posts(bot.channels.modLog).filter((post) => !post.content.startsWith("**#"));
const headlines = () => reports().map((post) => /\*\*(.*?)\.\*\*/.exec(post.content)[1]);
const later = async (ms) => {
  await bot.jump(ms);
  await bot.advance();
};

describe("a repeat that cannot get through", () => {
  test("is reported within the hour, once in three days, and again when it recovers", async () => {
    await useLog();
    await bot.schedule("recurring", { cron: "1 12 * * *" });
    const fault = failPosts(OUTAGE);
    await bot.advance(HOUR_MS);
    expect(reports()).toMatchObject([{ content: expect.stringMatching(/#1 is held up.*HTTP 502/) }]);
    for (let step = 0; step < 9; step++) await later(8 * HOUR_MS);
    expect(headlines()).toEqual(["#1 is held up"]);

    fault.remove();
    await bot.advance(DAY_MS);
    expect(headlines()).toEqual(["#1 is held up", "#1 is posting again"]);
  });

  test.each([
    ["a long 429", () => failPosts(slowDown(2 * 3600)), /slow down/],
    ["one short 429 after another", () => failPosts(slowDown(240)), /slow down/],
    [
      "a file that cannot be read",
      async () => bot.deleteFiles(await bot.fileKeys()),
      /files could not be read/,
    ],
  ])("because of %s is reported too, though each post is overtaken", async (_name, spoil, reason) => {
    await useLog();
    await bot.schedule("recurring", { cron: "*/5 * * * *", attachment: new File(["a"], "a.png") });
    await spoil();
    await bot.advance(30 * MINUTE_MS);
    expect(headlines()).toEqual(["#1 is held up"]);
    expect(reports()[0].content).toMatch(reason);
  });

  test("for a few minutes is not reported, nor when that happens again days later", async () => {
    await useLog();
    await hourly({ starts: "2027-01-13 12:01" });
    failPosts({ ...OUTAGE, times: 1 });
    await bot.advance(MINUTE_MS);
    await bot.admin.run("/announce pause id: 1");
    await bot.advance(3 * DAY_MS);
    await bot.admin.run("/announce resume id: 1");
    failPosts({ ...OUTAGE, times: 3 });
    await bot.advance(90 * MINUTE_MS);
    expect([bot.posted(), headlines()]).toEqual([["Hello"], []]);
  });
});

describe("a post that is moved", () => {
  const move = (id) => bot.moderator.run(`/announce edit id: ${id} channel: #announcements`);

  test.each([
    ["itself", 1],
    ["behind another", 2],
  ])("goes at once when it was waiting out a long 429 %s", async (_name, id) => {
    await once({ message: "1" });
    await once({ message: "2" });
    failPosts({ ...slowDown(3600), times: 1 });
    await bot.advance(2 * MINUTE_MS);
    await move(id);
    await bot.advance();
    expect([bot.posted(bot.channels.announcements), tries().length]).toEqual([[String(id)], 1]);
  });

  test("goes at once when the 429 comes after the move", async () => {
    await once();
    failPosts({ ...slowDown(3600), times: 1, before: () => move(1) });
    await bot.advance(MINUTE_MS);
    expect(bot.posted(bot.channels.announcements)).toEqual(["Hello"]);
  });

  test.each([
    ["was not made", { ...OUTAGE, times: 1 }, [], ["Hello"]],
    ["was made", LOST_REPLY, ["Hello"], []],
  ])("after a try that %s, and then a long 429, is posted once", async (_name, script, here, there) => {
    await once();
    failPosts(script);
    failPosts({ ...slowDown(3600), times: 1 });
    await bot.advance(MINUTE_MS + 10 * SECOND_MS);
    await move(1);
    await bot.advance(3 * MINUTE_MS);
    expect([bot.posted(), bot.posted(bot.channels.announcements)]).toEqual([here, there]);
    expect(await statuses()).toEqual(["sent"]);
  });
});

test("a file that is unreadable just after an outage has its ten minutes", async () => {
  await once({ attachment: new File(["a"], "a.png") });
  const fault = failPosts(OUTAGE);
  await bot.advance(20 * MINUTE_MS);
  fault.remove();
  await bot.deleteFiles(await bot.fileKeys());
  await bot.advance(10 * MINUTE_MS - 1);
  expect(await statuses()).toEqual(["pending"]);
  await bot.advance(11 * MINUTE_MS);
  expect(await statuses()).toEqual(["failed"]);
});

describe("steps", () => {
  test("to publish more often than Discord allows expire, and that is said once", async () => {
    await useLog();
    await bot.schedule("recurring", { cron: "*/30 * * * *", channel: bot.channels.announcements });
    await merge("options", { publish: true });
    bot.discord.fault({ path: /crosspost$/, ...slowDown(3000) });
    await bot.advance(8 * HOUR_MS);
    expect((await bot.sql("select from steps where status = 'pending'")).length).toBeLessThanOrEqual(4);
    expect(reports()).toMatchObject([{ content: expect.stringMatching(/#1.*Publishing.*allow/) }]);
  });

  test("to publish wait out the hour that Discord asks for", async () => {
    await once({ channel: bot.channels.announcements });
    await merge("options", { publish: true });
    bot.discord.fault({ path: /crosspost$/, ...slowDown(3600), times: 1 });
    await bot.advance(2 * HOUR_MS);
    expect(await bot.sql("select status from steps")).toEqual([{ status: "done" }]);
  });

  test.each([
    ["deleteAfterMs", HOUR_MS, []],
    ["pin", true, [{ pinned: true }]],
  ])("reach a thread that has been archived since (%s)", async (option, value, left) => {
    const { thread } = bot.channels;
    await once({ channel: thread });
    await merge("options", { [option]: value });
    bot.discord.fault({ method: "PUT", ...slowDown(60), times: 1 });
    await bot.advance(MINUTE_MS);
    bot.guild.channel(thread).thread_metadata.archived = true;
    await bot.advance(HOUR_MS);
    expect(await bot.sql("select status from steps")).toEqual([{ status: "done" }]);
    expect(bot.guild.posts(thread)).toMatchObject(left);
  });
});

test("a stored schedule that would post every second is paused, and the others go out on time", async () => {
  await bot.schedule("recurring", { cron: "1 12 * * *" });
  const timesMs = Array.from({ length: 86_400 }, (_, second) => second * SECOND_MS);
  await merge("schedule", { rule: { kind: "daily", every: 1, anchorDay: 0, timesMs } });
  await once({ message: "Sound" });
  await bot.advance(MINUTE_MS + SECOND_MS);
  expect(bot.guild.posts()).toMatchObject([{ content: "Sound", at: DUE }]);
  expect(await bot.sql("select kind from notices")).toEqual([{ kind: "paused" }]);
});

describe("after a lost reply and half an hour", () => {
  const image = { url: "attachment://a.png" };
  const poll = { question: { text: " Yes? " }, answers: [{ poll_media: { text: "Yes" } }] };
  async function retryLate() {
    await bot.jump(30 * MINUTE_MS);
    await bot.tick();
    expect(bot.guild.posts(bot.channels.general).filter((post) => post.nonce)).toHaveLength(1);
    expect(await statuses()).toEqual(["sent"]);
  }

  test.each([
    ["an embed that shows its file", { embeds: [{ title: "Poster", image }] }],
    ["nothing but such an embed", { content: "", embeds: [{ image }] }],
    ["its file as an icon", { content: "", embeds: [{ footer: { text: " Hi ", icon_url: image.url } }] }],
    ["nothing but a file", { content: "" }],
    ["a layout that shows its file", { layout: [{ type: 17, components: [{ type: 10, content: " Hi " }] }] }],
    ["a layout with no words", { content: "", layout: [{ type: 12, items: [{ media: image }] }] }],
    ["a poll", { content: "", files: [], poll }],
  ])("a post with %s is not made again", async (_name, message) => {
    await once({ attachment: new File(["a"], "a.png") });
    await merge("message", message);
    failPosts(LOST_REPLY);
    await bot.advance(MINUTE_MS);
    await retryLate();
  });

  const url = "https://example.com/";
  test.each([
    [
      "gives an emoji its present name",
      { content: "<:old:123456789012345678>" },
      { content: "<:new:123456789012345678>" },
    ],
    ["adds a link's preview", { content: url }, { embeds: [{ type: "link", title: "Example", url }] }],
    [
      "keeps one of two embeds with the same link",
      { content: "", embeds: ["A", "B"].map((title) => ({ title, url })) },
      { embeds: [{ title: "A", url }] },
    ],
  ])("a post is known although Discord %s", async (_name, message, rewritten) => {
    await once();
    await merge("message", message);
    failPosts(LOST_REPLY);
    await bot.advance(MINUTE_MS);
    Object.assign(bot.discord.state.messages[bot.channels.general][0], rewritten);
    await retryLate();
  });

  test.each([
    ["notice of a new thread", { type: 18 }],
    ["reply to a command", { type: 20, webhook_id: "1" }],
  ])("the bot's %s with the same words does not pass for the post", async (_name, fields) => {
    await once();
    failPosts({ ...OUTAGE, times: 1 });
    await bot.advance(MINUTE_MS);
    await bot.guild.postAs(bot.member.id, bot.channels.general, "Hello");
    Object.assign(bot.discord.state.messages[bot.channels.general][0], fields, {
      author: bot.discord.state.bot,
    });
    await retryLate();
  });
});
