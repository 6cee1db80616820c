import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { signIn } from "../../api/client.ts";
import { START, useBot } from "../../support/bot.ts";
import { filledIn } from "../drafts/support.ts";
import { atRaid } from "./support.ts";

const bot = useBot();
const { run, click, raid, answer, postsUntil, choose } = atRaid(bot);
const poster = () => new File(["pixels"], "poster.png");

describe("Undo", () => {
  test.each([
    "edit id: 1 message: Oops channel: #announcements",
    "edit id: 1 when: every day at 9am max_sends: 1",
    "skip id: 1",
    "pause id: 1",
    "pause id: 1 until: 1 march",
    "cancel id: 1",
  ])("takes back %s", async (line) => {
    await raid({ attachment: poster() });
    await run("skip id: 1 date: 21 january");
    expect((await answer(line, "Undo")).text).toContain("back as it was");
    expect(await postsUntil("01-29")).toEqual(["01-14T20:00", "01-28T20:00"]);
    expect(bot.guild.posts()).toMatchObject(
      Array(2).fill({ content: "Raid night", attachments: [{ filename: "poster.png" }] }),
    );
    expect(await bot.sql("select due_at from runs where status = 'skipped'")).toEqual([
      { due_at: new Date("2027-01-21T20:00Z") },
    ]);
  });

  test("takes back the scheduling itself, and can be taken back in turn", async () => {
    const undone = await answer("once time: in 1h channel: #general message: Hi", "Undo");
    expect(undone.text).toContain("will not post");
    expect((await click(await answer("resume id: 1", "Undo"), "Redo")).buttons).toEqual(["Undo"]);
    await answer("skip id: 1", "Undo");
    expect(await postsUntil("01-14")).toEqual(["01-13T13:00"]);
  });

  test("overwrites no later change, and never posts twice", async () => {
    await raid();
    const first = await run("edit id: 1 message: Mine");
    await bot.admin.run("/announce edit id: 1 message: Theirs");
    expect((await click(first, "Undo")).text).toContain("changed again");
    const moved = await answer("edit id: 1 when: 7pm", "Only this post");
    await bot.advance(31.5 * HOUR_MS);
    expect((await click(moved, "Undo")).text).toContain("has posted since");
    expect(await postsUntil("01-15")).toEqual(["01-14T19:00"]);
  });

  test("does not put a post back to a time that has passed", async () => {
    await raid();
    const moved = await answer("edit id: 1 when: 9pm", "Only this post");
    await bot.advance(32.5 * HOUR_MS);
    expect((await click(moved, "Undo")).text).toContain("would have posted by now");
    expect(await postsUntil("01-15")).toEqual(["01-14T21:00"]);
  });

  test("lets whoever stopped a post start it again, and nobody write what they could not", async () => {
    await bot.schedule("every", { repeat: "day at 9am", message: "@everyone" });
    expect((await answer("pause id: 1", "Undo")).text).toContain("back as it was");
    expect((await answer("edit id: 1 message: Quiet", "Undo")).text).toContain("Mention Everyone");
  });

  test("brings back a file that an edit removed", async () => {
    await raid({ attachment: poster() });
    const editor = await answer("show id: 1", "Embeds, files, options");
    const form = await click(editor, "Files");
    const saved = await click(await bot.moderator.submit(form, { remove: await bot.fileKeys() }), "Save");
    await click(saved, "Undo");
    await postsUntil("01-15");
    expect(bot.guild.posts()[0].attachments).toHaveLength(1);
  });
});

test.each([
  [7 * DAY_MS, /is resumed/, 1],
  [7 * DAY_MS + 2 * HOUR_MS, /over 7 days ago/, 0],
])(
  "a cancelled announcement keeps its files, and can be resumed, for seven days",
  async (waitMs, reply, files) => {
    await raid({ attachment: poster() });
    await run("cancel id: 1");
    await bot.jump(waitMs);
    await bot.tick();
    expect((await run("resume id: 1")).text).toMatch(reply);
    expect(await bot.fileKeys()).toHaveLength(files);
  },
);

test("Duplicate opens the editor on a copy, which has its files when the first is gone", async () => {
  await raid({ attachment: poster() });
  const editor = await answer("show id: 1", "Duplicate");
  await click(
    await bot.moderator.submit(await click(editor, "Text and time"), { channel: "#announcements" }),
    "Schedule",
  );
  await answer("delete id: 1", "Delete");
  await postsUntil("01-22");
  expect(bot.guild.posts(bot.channels.announcements)).toMatchObject(
    Array(2).fill({ content: "Raid night", attachments: [{}] }),
  );
});

describe("events", () => {
  const event = (line, values) => bot.moderator.run(`/announce-event ${line}`, values);

  test("cancelling one that repeats asks first", async () => {
    await event("create name: Quiz start: tomorrow 19:00 channel: #voice repeat: weekly");
    await click(await event("cancel event: Quiz"), "Keep it");
    const [{ name: label }] = await bot.moderator.autocomplete("/announce-event show", { event: "" });
    expect((await click(await event("cancel", { event: label }), "Cancel every date")).text).toContain(
      "is cancelled",
    );
  });

  test("the same reminder set twice is one reminder", async () => {
    bot.guild.events.create({ name: "Quiz", start: START + 6 * HOUR_MS });
    const remind = (before) => event("remind event: Quiz channel: #general", { before });
    await Promise.all([remind("1h"), remind("1h")]);
    const second = await remind("60m, 2h");
    expect(second.text).toContain("was set already");
    await click(await remind("3h"), "Undo");
    expect(await postsUntil("01-14")).toEqual(["01-13T16:00", "01-13T17:00"]);
  });
});

describe("a post that is out", () => {
  const menu = (by = bot.moderator, post = bot.guild.posts().at(-1)) =>
    by.runOnMessage("Edit or delete this post", post);

  test("is mended from its menu with no second ping, logged, and the coming posts too", async () => {
    await raid({ message: "@Subscribers raid nihgt no. {count}" });
    await postsUntil("01-15");
    await bot.admin.run("/announce-settings log-channel channel: #mod-log");
    const form = await click(await menu(), "Edit");
    expect(filledIn(form)).toEqual({ message: "@Subscribers raid nihgt no. 1" });
    const mended = await bot.moderator.submit(form, { message: "@Subscribers raid night no. 1" });
    const role = `<@&${bot.guild.roles.mentionable}>`;
    expect(bot.guild.posts(bot.channels.general)).toMatchObject([
      { content: `${role} raid night no. 1`, pinged: { roles: [] } },
    ]);
    await click(mended, "Change the coming posts too");
    await postsUntil("01-22");
    expect(bot.posted()[1]).toBe(`${role} raid night no. 2`);
    expect(bot.posted(bot.channels.modLog)[0]).toContain(`edited by <@${bot.moderator.id}>`);
  });

  test("has its embed mended, and the rest of it kept", async () => {
    const embeds = [{ title: "Rulez", description: "Be kind", color: 5, footer: { text: "Staff" } }];
    await (await signIn(bot)).add("/scheduled", {
      channel_id: bot.channels.thread,
      timezone: "UTC",
      scheduled_at: "2027-01-13T12:01:00",
      message_content: { embeds },
    });
    await bot.advance(MINUTE_MS);
    bot.guild.archiveThread(bot.channels.thread);
    await bot.moderator.submit(await click(await menu(), "Edit"), { text2: "Rules" });
    expect(bot.guild.posts()[0].embeds).toMatchObject([{ ...embeds[0], title: "Rules" }]);
  });

  test("is deleted from the history, after a question", async () => {
    await raid();
    await postsUntil("01-15");
    const asked = await click(await choose(await run("history"), "14 Jan"), "Delete");
    expect(bot.posted()).toHaveLength(1);
    await click(asked, "Delete");
    expect([bot.posted(), (await run("history")).text]).toEqual([
      [],
      expect.stringContaining("was deleted by"),
    ]);
  });

  test("takes the rights of a post, a webhook's included, and must be Bellman's", async () => {
    const api = await signIn(bot, bot.admin);
    await api.add("/webhooks", { name: "Crier", url: bot.guild.addWebhook(bot.channels.general).url });
    const due = { timezone: "UTC", scheduled_at: "2027-01-13T12:01:00", message_content: { content: "Old" } };
    await api.add("/scheduled", { ...due, channel_id: bot.channels.adminOnly });
    await api.add("/scheduled", { ...due, webhook_id: 1 });
    await bot.advance(MINUTE_MS);
    const [[closed], [spoken]] = [
      bot.guild.posts(bot.channels.adminOnly),
      bot.guild.posts(bot.channels.general),
    ];
    expect((await menu(bot.moderator, closed)).text).toContain("You need **Send Messages**");
    expect((await menu(bot.moderator, spoken)).text).toContain("You need **Manage Webhooks**");
    expect((await menu(bot.member, spoken)).text).toContain("moderators only");
    expect(
      (await menu(bot.admin, await bot.guild.postAs(bot.member.id, bot.channels.general, "Hi"))).text,
    ).toContain("not a post");
    await bot.admin.submit(await bot.admin.click(await menu(bot.admin, spoken), "Edit"), { message: "New" });
    expect(bot.posted()).toEqual(["New"]);
  });
});
