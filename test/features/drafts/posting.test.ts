import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { ChannelFlag, MessageFlag } from "../../../scripts/stand-ins/discord/protocol.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { useBot } from "../../support/bot.ts";
import { compose, file, openEditor } from "./support.ts";

const MIB = 1024 * 1024;
const OUTAGE = { status: 503, html: "Unavailable" };

const bot = useBot();
const once = (values, by = bot.moderator) =>
  by.run("/announce once", { time: "in 5m", channel: bot.channels.general, message: "Hello", ...values });
const history = async (id) => (await bot.admin.run("/announce history", { id })).text;
const stored = () => bot.sql("select * from scheduled_messages");

async function scheduleWith(answers, settings) {
  const author = await compose(bot.admin, answers);
  await author.fill("Settings", settings);
  return author.schedule();
}

async function afterDowntime(ms) {
  await bot.jump(ms);
  await bot.tick();
}

describe("files", () => {
  test("arrive unchanged at each run, after Discord's link has expired", async () => {
    const bytes = randomBytes(100_000);
    await bot.schedule("recurring", { cron: "0 9 * * fri,sat", attachment: file("Clip 1.MP4", bytes) });
    await afterDowntime(2 * DAY_MS);
    await afterDowntime(DAY_MS);
    const sent = bot.guild.posts().flatMap((post) => post.attachments);
    expect(sent).toMatchObject(Array(2).fill({ filename: "Clip_1.MP4", content_type: "video/mp4" }));
    for (const attachment of sent) expect(bot.discord.bytesOf(attachment).equals(bytes)).toBe(true);
  });

  test("of a wrong type, size or host are refused, and nothing is kept", async () => {
    const declaring = async (change) => {
      const values = { time: "in 5m", channel: "#general", message: "Hi", attachment: file("a.png") };
      const interaction = structuredClone(await bot.admin.build("/announce once", values));
      const [attachment] = Object.values(interaction.data.resolved.attachments);
      Object.assign(attachment, change);
      return (await bot.admin.send(interaction)).text;
    };
    expect(await declaring({ filename: "a.png.exe" })).toContain("not a type of file");
    expect(await declaring({ size: 20 * MIB + 1 })).toContain("20 MB at most");
    expect(await declaring({ size: 0 })).toContain("is empty");

    // This test's own Worker is a host other than Discord.
    expect(await declaring({ url: new URL("/health", bot.url).href })).toContain("not hosted by Discord");
    expect((await once({ attachment: file("a.png"), channel: "#no-bots" })).text).toContain("The bot needs");
    expect([await stored(), await bot.fileKeys(), await bot.sql("select from files")]).toEqual([[], [], []]);
  });

  test("go on delete, and seven days after a cancel or the last run", async () => {
    for (let count = 0; count < 3; count++) await once({ attachment: file("a.png") });
    await bot.admin.click(await bot.admin.run("/announce delete id: 1"), "Delete");
    expect(await bot.fileKeys()).toHaveLength(2);
    await bot.admin.run("/announce cancel id: 2");
    await bot.advance(5 * MINUTE_MS);
    await afterDowntime(7 * DAY_MS - HOUR_MS);
    expect(await bot.fileKeys()).toHaveLength(2);
    await afterDowntime(2 * HOUR_MS);
    expect(await bot.fileKeys()).toEqual([]);

    const author = await openEditor(bot.admin, 3);
    expect(await author.fill("Text and time", { when: "in 1h" })).toContain("`a.png` is no longer stored");
    await author.fill("Files", { remove: "a.png" });
    expect(await author.click("Save")).toContain("Next post");
  });

  test("that read as missing are waited for, and given up on aloud", async () => {
    await once({ attachment: file("late.png") });
    const [key] = await bot.fileKeys();
    await once({ attachment: file("lost.png") });
    await bot.deleteFiles(await bot.fileKeys());
    await bot.advance(6 * MINUTE_MS);
    expect(bot.posted()).toEqual([]);

    // Storing the same bytes under another key stands in for the first key coming to be readable.
    await compose(bot.admin, { files: [file("late.png")] });
    const [readable] = await bot.fileKeys();
    await bot.sql(
      "update scheduled_messages set message = replace(message::text, $1, $2)::jsonb",
      key,
      readable,
    );
    await bot.advance(20 * MINUTE_MS);
    expect(bot.guild.posts()).toMatchObject([{ attachments: [{ filename: "late.png" }] }]);
    expect(await history(2)).toMatch(/failed.*could not be read from storage/s);
  });
});

describe("places", () => {
  test("threads, archived and locked ones, and the chat of voice channels take posts", async () => {
    const { thread, archivedThread, voice, stage, general } = bot.channels;
    const locked = bot.guild.addThread(general, "locked", { archived: true, locked: true });
    expect((await once({ channel: locked })).text).toContain("You need **Manage Threads**");
    expect((await once({ channel: locked }, bot.admin)).text).toContain("The bot needs **Manage Threads**");

    bot.guild.changeRole(bot.guild.roles.bot, { allow: ["ManageThreads"] });
    const places = [thread, archivedThread, locked, voice, stage];
    for (const channel of places)
      await bot.schedule("once", { time: "in 5m", channel, pin: channel === thread });
    await bot.advance(5 * MINUTE_MS);
    expect(places.map((id) => bot.posted(id))).toEqual(Array(5).fill(["Hello"]));
  });

  test("each right that the author or the bot lacks is named when scheduling", async () => {
    const { general, thread, voice, forum } = bot.channels;
    const author = await compose(bot.moderator);
    await author.fill("Add embed", { title: "Hi" });
    await author.fill("Poll", { question: "Yes?", answers: "Yes" });
    const inEditor = async () => {
      // Looked-up rights are cached for a minute.
      await bot.jump(MINUTE_MS);
      return author.open("Schedule");
    };
    for (const [right, name, channel, attempt] of [
      ["ViewChannel", "View Channel", general, () => once({})],
      ["SendMessagesInThreads", "Send Messages in Threads", general, () => once({ channel: thread })],
      ["SendMessages", "Send Messages", forum, () => once({ channel: forum })],
      ["Connect", "Connect", voice, () => once({ channel: voice })],
      ["AttachFiles", "Attach Files", general, () => once({ attachment: file("a.png") })],
      ["PinMessages", "Pin Messages", general, () => once({ pin: true })],
      ["EmbedLinks", "Embed Links", general, inEditor],
      ["SendPolls", "Create Polls", general, inEditor],
    ]) {
      for (const [role, who] of [
        [bot.guild.roles.moderators, "You need"],
        [bot.guild.roles.bot, "The bot needs"],
      ]) {
        bot.guild.setOverwrite(channel, role, { deny: [right] });
        expect((await attempt()).text).toContain(`${who} **${name}**`);
        bot.guild.setOverwrite(channel, role, {});
      }
    }
    expect(await stored()).toEqual([]);
  });

  test("a forum gets a new post with a title and tags, which may be required or moderated", async () => {
    const { forum } = bot.channels;
    bot.guild.channel(forum).flags |= ChannelFlag.requireTag;
    expect((await once({ channel: forum })).text).toContain("need a tag");

    const author = await compose(bot.moderator, { channel: forum, files: [file("a.png")] });
    expect(author.text).toMatch(/need a tag.*\*\*Title:\*\* Hello/s);
    const long = { title: `${"x".repeat(94)}{date}`, tags: "News" };
    expect(await author.fill("Title and tags", long)).toContain("The title can reach 104");
    const official = { title: "News of {date}", tags: ["News", "Official"] };
    expect(await author.fill("Title and tags", official)).toContain("You need **Manage Threads**");
    for (const [role, reply] of [
      [bot.guild.roles.moderators, "The bot needs **Manage Threads**"],
      [bot.guild.roles.bot, "is scheduled"],
    ]) {
      bot.guild.changeRole(role, { allow: ["ManageThreads"] });
      await bot.jump(MINUTE_MS);
      expect((await author.open("Schedule")).text).toContain(reply);
    }
    expect((await bot.admin.run("/announce show id: 1")).text).toContain(
      "**Title:** News of 2027-01-13\n**Tags:** News and Official",
    );

    await bot.advance(5 * MINUTE_MS);
    const posts = bot.guild.posts(forum);
    expect(posts).toMatchObject([{ content: "Hello", attachments: [{ filename: "a.png" }] }]);
    expect(bot.guild.channel(posts[0].channel_id)).toMatchObject({
      name: "News of 2027-01-13",
      applied_tags: [bot.guild.tags.news, bot.guild.tags.moderated],
    });
  });
});

describe("a forum post, which has no nonce,", () => {
  const failNextPost = (script) =>
    bot.discord.fault({ method: "POST", path: /threads$/, times: 1, ...script });

  test.each([
    ["15 seconds", 15 * SECOND_MS, false],
    ["two hours", 2 * HOUR_MS, true],
  ])("whose reply was lost is found %s later, and not made again", async (_, laterMs, archived) => {
    const id = await bot.schedule("once", { time: "in 5m", channel: "#forum" });
    failNextPost({ process: true, answer: "reset" });
    await bot.advance(5 * MINUTE_MS);
    const [post] = bot.guild.posts(bot.channels.forum);
    bot.guild.channel(post.channel_id).thread_metadata.archived = archived;
    expect(await history(id)).toContain("pending");

    await afterDowntime(laterMs);
    expect(bot.posted(bot.channels.forum)).toEqual(["Hello"]);
    expect(await history(id)).toMatch(new RegExp(`sent.*/${post.id}/${post.id}`));
  });

  test.each([
    ["the first's reply is lost", [{ process: true, answer: "reset" }]],
    ["the second never arrives", [{}, { answer: OUTAGE }]],
    [
      "one is lost on the way there and one on the way back",
      [{ answer: OUTAGE }, { process: true, answer: "reset" }],
    ],
  ])("is made once for each of two runs with one title when %s", async (_, faults) => {
    for (const message of ["Title\nOne", "Title\nTwo"]) {
      await bot.schedule("once", { time: "in 5m", channel: "#forum", message });
    }
    for (const script of faults) failNextPost(script);
    await bot.advance(10 * MINUTE_MS);
    expect(bot.posted(bot.channels.forum).sort()).toEqual(["Title\nOne", "Title\nTwo"]);
  });
});

describe("after posting", () => {
  const everything = { each_post: ["publish", "pin", "silent", "replace"], delete_after: "90m" };
  const hourly = { when: "every hour", channel: "#announcements", message: "No. {count}" };
  const postCalls = () =>
    bot.discord.calls.filter(({ method, path }) => method === "POST" && /messages$/.test(path));

  test("a post is silent, published, pinned, replaced and deleted, and the history shows each step", async () => {
    expect((await once({ publish: true })).text).toContain("Only posts in an announcement channel");
    const id = await scheduleWith(hourly, { ...everything, max_sends: "2" });
    await bot.advance(2 * HOUR_MS);
    expect(bot.guild.posts()).toMatchObject([
      { content: "No. 2", pinned: true, flags: MessageFlag.silent | MessageFlag.crossposted },
    ]);
    expect(await history(id)).toMatch(/published · pinned · replaced the one before · waiting to delete/);

    await bot.advance(90 * MINUTE_MS - 1);
    expect(bot.guild.posts()).toHaveLength(1);
    await bot.advance(1);
    expect(bot.guild.posts()).toEqual([]);
    expect(await history(id)).not.toMatch(/waiting|failed/);
  });

  test("each step is retried alone, even when only its reply was lost", async () => {
    const id = await scheduleWith(hourly, { ...everything, max_sends: "2" });
    await bot.advance(HOUR_MS);
    const faults = [
      bot.discord.fault({ path: /crosspost$/, times: 1, process: true, answer: "reset" }),
      bot.discord.fault({ path: /pins/, times: 2, answer: OUTAGE }),
      bot.discord.fault({ method: "DELETE", times: 1, answer: OUTAGE }),
    ];
    await bot.advance(HOUR_MS);
    expect(await history(id)).toMatch(/waiting to publish · waiting to pin · waiting to replace/);
    await bot.advance(MINUTE_MS);
    expect(await history(id)).toMatch(/published · pinned · replaced/);
    expect(bot.guild.posts()).toMatchObject([{ content: "No. 2", pinned: true }]);

    faults.push(
      bot.discord.fault({
        method: "DELETE",
        path: new RegExp(bot.guild.posts()[0].id),
        times: 1,
        answer: OUTAGE,
      }),
    );
    await bot.advance(2 * HOUR_MS);
    expect(bot.guild.posts()).toEqual([]);
    expect(faults.map(({ hits }) => hits)).toEqual([1, 2, 1, 1]);
    expect(postCalls()).toHaveLength(2);
  });

  test("a step that fails is reported, and the post is not made again", async () => {
    await bot.admin.run("/announce-settings log-channel channel: #mod-log");
    const id = await bot.schedule("once", {
      time: "in 5m",
      channel: "#announcements",
      publish: true,
      pin: true,
    });
    bot.guild.changeRole(bot.guild.roles.bot, { deny: ["PinMessages"] });
    await bot.advance(HOUR_MS);
    expect(bot.guild.posts(bot.channels.announcements)).toMatchObject([
      { pinned: false, flags: MessageFlag.crossposted },
    ]);
    expect(await history(id)).toMatch(/sent on time.*published · failed to pin\n> Pinning: /);
    expect(bot.posted(bot.channels.modLog).at(-1)).toMatch(/#1.*Pinning/s);
    expect(await stored()).toMatchObject([{ status: "completed", send_count: 1 }]);
  });

  test("replacing a forum post removes its whole thread, which takes Manage Threads", async () => {
    const author = await compose(bot.admin, { ...hourly, channel: "#forum" });
    expect(await author.fill("Settings", { each_post: "replace" })).toContain(
      "The bot needs **Manage Threads**",
    );
    bot.guild.changeRole(bot.guild.roles.bot, { allow: ["ManageThreads"] });
    await bot.jump(MINUTE_MS);
    await author.schedule();
    await bot.advance(HOUR_MS);
    const [first] = bot.guild.posts(bot.channels.forum);
    await bot.advance(HOUR_MS);
    expect(bot.posted(bot.channels.forum)).toEqual(["No. 2"]);
    expect(bot.discord.state.channels[first.channel_id]).toBeUndefined();
  });
});
