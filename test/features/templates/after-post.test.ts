import { describe, expect, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { useBot } from "../../support/bot.ts";
import { compose, file, filledIn, openEditor } from "../drafts/support.ts";
import { templatesOf } from "./support.ts";

const bot = useBot();
const { ok, schedule } = templatesOf(bot);
const FORM = "Thread and reactions";
const threads = () => bot.guild.threads(bot.channels.general).map(({ name }) => name);
const reactions = () => bot.guild.posts().map((post) => post.reactions?.map(({ name }) => name));
const pins = () => bot.guild.posts().map(({ pinned }) => pinned);
const history = async () => (await bot.admin.run("/announce history")).text;
const once = async (values, by = bot.moderator) =>
  (await by.run("/announce once", { time: "in 5m", channel: bot.channels.general, message: "Hi", ...values }))
    .text;

describe("a thread", () => {
  test("two commands turn a file of questions into a daily post with its own thread", async () => {
    const seeded = threads();
    const questions = Array.from({ length: 30 }, (_, index) => `Question ${index + 1}?`);
    await ok("save", { list: file("questions.txt", questions.join("\n")) });
    await schedule({ when: "every day at 9am", loop: false, thread: "Day {count}, {weekday}" });
    await bot.advance(2 * DAY_MS);
    expect(bot.posted()).toEqual(questions.slice(0, 2));
    expect(threads()).toEqual([...seeded, "Day 1, Thursday", "Day 2, Friday"]);
  });

  test("is named by the post when `thread` is taken for a switch, and starts once when Discord's reply is lost", async () => {
    const seeded = threads();
    await once({ message: "**Tea or coffee?**\\nTell us", thread: "true" });
    await once({ thread: "no" });
    bot.discord.fault({ path: /\/threads$/, process: true, answer: { status: 502 }, times: 1 });
    await bot.advance(6 * MINUTE_MS);
    expect(bot.posted()).toHaveLength(2);
    expect(threads()).toEqual([...seeded, "Tea or coffee?"]);
    expect(await history()).toContain("thread started");
  });

  test("is refused where Discord has none, and with a name that could grow too long", async () => {
    expect(await once({ thread: "T", channel: bot.channels.forum })).toContain("a thread already");
    expect(await once({ thread: "T", channel: bot.channels.voice })).toContain("cannot be started");
    expect(await once({ thread: `${"x".repeat(90)}{weekday}` })).toMatch(/^❌ The thread's name .*100/);
  });
});

describe("reactions", () => {
  test("are added in order through a rate limit and an outage, and the post is not sent again", async () => {
    const author = await compose(bot.admin);
    await author.fill(FORM, { reactions: "1️⃣2️⃣, ❤ :party:👍🏽 1️⃣" });
    expect(filledIn(await author.open(FORM)).reactions).toBe("1️⃣ 2️⃣ ❤️ :party: 👍🏽");
    await author.schedule();
    let tries = 0;
    const path = /\/reactions\//;
    bot.discord.fault({
      path,
      when: () => ++tries % 2 === 0,
      answer: { status: 429, json: { retry_after: 1 } },
    });
    bot.discord.fault({ path, answer: { status: 502 }, times: 1 });
    await bot.advance(6 * MINUTE_MS);
    expect(reactions()).toEqual([["1️⃣", "2️⃣", "❤️", "party", "👍🏽"]]);
  });

  test("go on past an emoji that has been deleted, which is reported", async () => {
    const gone = bot.guild.addEmoji("gone");
    const author = await compose(bot.admin);
    await author.fill(FORM, { reactions: ":gone: 👍" });
    await author.schedule();
    bot.guild.deleteEmoji(gone);
    await bot.advance(5 * MINUTE_MS);
    expect(reactions()).toEqual([["👍"]]);
    expect(await history()).toContain("no longer lets the bot use `:gone:`");
  });

  test.each([
    ["👍 yes", "`yes` is not an emoji"],
    [":thumbsupp:", "Paste the emoji itself"],
    ["<:theirs:123456789012345678>", "not one of this server's"],
    [Array.from({ length: 21 }, (_, index) => String.fromCodePoint(0x1f600 + index)).join(""), "allows 20"],
  ])("%s is refused", async (typed, cause) => {
    expect(await (await compose(bot.admin)).fill(FORM, { reactions: typed })).toContain(cause);
  });
});

test("a missing right is named, for the author, for the bot, and when it is taken away later", async () => {
  const { general } = bot.channels;
  const deny = (id, ...rights) => bot.guild.setOverwrite(general, id, { deny: rights });
  const author = await compose(bot.moderator);
  for (const [id, who] of [
    [bot.moderator.id, "You need"],
    [bot.discord.applicationId, "The bot needs"],
  ]) {
    deny(id, "CreatePublicThreads", "AddReactions");
    expect(await once({ thread: "T" })).toContain(`${who} **Create Public Threads** in <#${general}>`);
    await author.fill(FORM, { reactions: "👍" });
    expect((await author.open("Schedule")).text).toContain(`${who} **Add Reactions** in <#${general}>`);
    deny(id);
  }
  await once({ thread: "T" });
  deny(bot.discord.applicationId, "CreatePublicThreads");
  await bot.advance(5 * MINUTE_MS);
  expect(bot.posted()).toEqual(["Hi"]);
  expect(await history()).toContain("Starting its thread: The bot needs **Create Public Threads**");
});

describe("pins", () => {
  const repeat = () => bot.schedule("every", { repeat: "10 minutes", pin: true });

  test("a repeat unpins its previous post, until it is told to keep them", async () => {
    const id = await repeat();
    await bot.advance(20 * MINUTE_MS);
    expect(pins()).toEqual([false, true]);
    bot.guild.deleteMessage(bot.guild.posts()[1]);
    await bot.advance(10 * MINUTE_MS);
    expect(await history()).not.toContain("failed");

    const editor = await openEditor(bot.admin, id);
    await editor.fill("Settings", { each_post: ["keep_pins"] });
    await editor.click("Save");
    await bot.advance(10 * MINUTE_MS);
    expect(pins().slice(-2)).toEqual([true, true]);
  });

  test("one that was stored before keeps its pins, even when its settings are saved again", async () => {
    const id = await repeat();
    await bot.sql(`update scheduled_messages set options = '{"pin": true}'`);
    const editor = await openEditor(bot.admin, id);
    await editor.fill("Settings", { late_limit: "1h" });
    await editor.click("Save");
    await bot.advance(20 * MINUTE_MS);
    expect(pins()).toEqual([true, true]);
  });
});

test("link previews can be switched off, but not where that would hide an embed", async () => {
  const author = await compose(bot.admin, { message: "See https://example.com" });
  await author.fill("Settings", { each_post: ["no_previews", "silent"] });
  await author.schedule();
  await bot.advance(5 * MINUTE_MS);
  expect(bot.discord.wire(bot.guild.posts()[0])).toMatchObject({ embeds: [], flags: 4 | 4096 });

  const other = await compose(bot.admin);
  await other.fill("Add embed", { title: "Rules" });
  expect(await other.fill("Settings", { each_post: ["no_previews"] })).toContain("hide the message's embeds");
});

test("the audit log names the moderator behind an event's changes, a pin and a deletion", async () => {
  const by = bot.guild.addMember("zoe", [bot.guild.roles.moderators], "Zoë 🦉");
  bot.guild.changeRole(bot.guild.roles.moderators, { allow: ["PinMessages"] });
  const author = await compose(by);
  await author.fill("Settings", { each_post: ["pin"], delete_after: "1m" });
  await author.schedule();
  await bot.advance(7 * MINUTE_MS);
  const event = { name: "Picnic", start: "tomorrow 19:00", location: "The park", duration: "2h" };
  await by.run("/announce-event create", event);
  await by.run("/announce-event edit", { event: "Picnic", location: "The beach" });
  await by.click(await by.run("/announce-event delete", { event: "Picnic" }), "Delete");

  const [scheduled, asked] = ["Announcement #1, scheduled by", "Asked for by"].map(
    (lead) => `${lead} Zoë 🦉 (${by.id})`,
  );
  expect(
    bot.discord.calls.filter(({ reason }) => reason).map(({ method, reason }) => [method, reason]),
  ).toEqual([
    ["PUT", scheduled],
    ["DELETE", scheduled],
    ["POST", asked],
    ["PATCH", asked],
    ["DELETE", asked],
  ]);
});
