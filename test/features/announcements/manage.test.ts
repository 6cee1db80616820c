import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { START, shown, useBot } from "../../support/bot.ts";

const bot = useBot();
const once = (values, by) => bot.schedule("once", { time: "in 2h", ...values }, by);
const daily = (values, by) => bot.schedule("every", { repeat: "day at 9am", ...values }, by);
const run = (line, values) => bot.moderator.run(`/announce ${line}`, values);
const ids = ({ text }) => [...text.matchAll(/\*\*#(\d+)\*\*/g)].map((match) => Number(match[1]));
const postTimes = () => bot.guild.posts().map((post) => new Date(post.at).toISOString().slice(5, 16));

describe("list", () => {
  test("shows id, kind, cron, channel, next run and a preview, by next run", async () => {
    await once({ time: "in 3d", message: "**Later** @everyone [x](https://example.com) *y" });
    await bot.schedule("recurring", { cron: "0 9 * * *", message: "Line one\nline two" });
    const { text } = await run("list");
    expect(ids({ text })).toEqual([2, 1]);
    expect(text).toContain(
      `recurring \`0 9 * * *\` · <#${bot.channels.general}> · ${shown("2027-01-14T09:00:00Z")}\n> Line one line two`,
    );
    expect(text).toContain("> Later @everyone x \\*y");
  });

  test("pages with buttons, within Discord's limits even when every entry is as long as can be", async () => {
    await Promise.all(Array.from({ length: 12 }, () => daily({ message: "*".repeat(2000) })));
    await bot.sql("update scheduled_messages set trouble = repeat('x', 500)");
    const first = await run("list type: recurring");
    const second = await bot.moderator.click(first, "Next");
    expect([ids(first).length, ids(second), second.type]).toEqual([10, [11, 12], 6]);
    expect((await run("list page: 99")).text).toContain("Page 2 of 2");

    bot.guild.setRoles(bot.moderator.id, []);
    expect((await bot.moderator.click(second, "Previous")).text).toContain("moderators only");
  });

  test("filters by status, type and channel", async () => {
    await once();
    await daily();
    await daily({ channel: bot.channels.announcements });
    await once();
    await run("pause id: 2");
    await run("cancel id: 4");
    const found = async (filter) => ids(await run(`list ${filter}`));
    expect(await found("")).toEqual([1, 3, 2]);
    expect(await found("status: paused")).toEqual([2]);
    expect(await found("status: all type: once")).toEqual([1, 4]);
    expect(await found("channel: #announcements")).toEqual([3]);
  });
});

describe("cancel", () => {
  test("an author can cancel their own when no longer a moderator, and nobody else's", async () => {
    await once({ message: "Mine" }, bot.moderator);
    await once({ message: "The admin's" });
    bot.guild.setRoles(bot.moderator.id, []);
    expect(await bot.moderator.autocomplete("/announce cancel", { id: "" })).toEqual([
      { name: "#1 · once · Mine", value: 1 },
    ]);
    expect((await run("cancel id: 2")).text).toContain("Only its author or a moderator");
    expect((await run("cancel id: 1")).text).toContain("is cancelled");
    expect((await run("cancel id: 1")).text).toContain("already cancelled");
    await bot.advance(DAY_MS);
    expect(bot.posted()).toEqual(["The admin's"]);
  });

  test("ids are suggested by number or by text, with nothing in the text treated as a pattern", async () => {
    await once({ message: "100% sure" });
    await once({ message: "Raid NIGHT" });
    const suggested = async (id) =>
      (await bot.moderator.autocomplete("/announce cancel", { id })).map(({ value }) => value);
    expect([
      await suggested("#2"),
      await suggested("night"),
      await suggested("%"),
      await suggested("_"),
    ]).toEqual([[2], [2], [1], []]);
  });
});

test("every command on an id is for moderators, and another server's id is not found", async () => {
  await daily();
  const stranger = bot.discord.addGuild().admin;
  for (const line of [
    "show",
    "history",
    "edit message: x",
    "edit",
    "pause",
    "resume",
    "skip",
    "send",
    "delete",
    "cancel",
  ]) {
    expect((await stranger.run(`/announce ${line}`, { id: 1 })).text, line).toContain("not found");
    expect((await bot.member.run(`/announce ${line}`, { id: 1 })).text, line).toContain("moderator");
  }
  expect((await run("show", { id: Number.MAX_SAFE_INTEGER })).text).toContain("not found");
  expect(await bot.member.autocomplete("/announce show", { id: "" })).toEqual([]);
  expect(await bot.sql("select revision from scheduled_messages")).toEqual([{ revision: 0 }]);
});

test("show gives the message as it will look, pinging nobody, with its facts and working buttons", async () => {
  await daily({ message: "@everyone it is {weekday}, no. {count}" });
  await bot.advance(DAY_MS);
  const reply = await run("show id: 1");
  expect(reply.content).toBe("@everyone it is Friday, no. 2");
  expect(reply.message.allowed_mentions).toEqual({ parse: [] });
  for (const fact of [shown("2027-01-15T09:00:00Z"), `<@${bot.admin.id}>`, "1 time", "sent on time"])
    expect(reply.text).toContain(fact);

  expect((await bot.member.click(reply, "Pause")).text).toContain("moderators only");
  expect((await bot.moderator.click(reply, "Pause")).text).toContain("is paused");
  expect((await run("show id: 1")).buttons).toEqual(
    expect.arrayContaining(["Edit", "Resume", "Send now", "Delete"]),
  );
});

describe("edit", () => {
  test("changes only what is given, and `when` takes a time, a cron or a repeat", async () => {
    await daily({ timezone: "Berlin", ends: "2027-02-01" });
    const next = async (changes) => (await run(`edit id: 1 ${changes}`)).text;
    expect(await next("message: New")).toContain(shown("2027-01-14T08:00:00Z"));
    expect(await next("timezone: Tokyo")).toContain(shown("2027-01-14T00:00:00Z"));
    expect(await next("when: 30 10 * * fri")).toMatch(/until Mon 1 Feb 2027/);
    expect(await next("ends: never")).not.toContain("until");
    expect(await next("when: every 2 hours max_sends: 2")).toContain("2 times at most");
    const asked = await run("edit id: 1 when: tomorrow 10:00 channel: #announcements");
    expect((await bot.moderator.click(asked, "Make it one-time")).text).toContain(
      shown("2027-01-14T01:00:00Z"),
    );
    expect(await next("max_sends: 3")).toContain("only for repeats");
    await bot.advance(30 * DAY_MS);
    expect([bot.posted(), bot.posted(bot.channels.announcements)]).toEqual([[], ["New"]]);
  });

  test("with only an id opens a prefilled form, and what is left alone does not move", async () => {
    await bot.schedule("every", { repeat: "90 minutes", message: "One\nTwo" });
    await bot.jump(10 * MINUTE_MS);
    const form = await run("edit id: 1");
    expect((await bot.moderator.submit(form)).text).toContain("Nothing was changed");
    expect((await bot.moderator.submit(form, { message: "Three\nFour" })).text).toContain(
      shown(START + 90 * MINUTE_MS),
    );
    await bot.advance(80 * MINUTE_MS);
    expect(bot.posted()).toEqual(["Three\nFour"]);
  });

  test("the editor's own rights are checked, not the author's", async () => {
    await once({ channel: bot.channels.adminOnly });
    await once({ message: "@everyone" });
    expect((await run("edit id: 1 message: Mine")).text).toContain("You need **Send Messages**");
    expect((await run("edit id: 2 when: in 5s")).text).toContain("You need **Mention Everyone**");
    expect((await run("send id: 2")).text).toContain("You need **Mention Everyone**");
  });

  test("of two forms open at once, the second is told and gets its text back", async () => {
    await once();
    const [mine, theirs] = [await run("edit id: 1"), await bot.admin.run("/announce edit id: 1")];
    await bot.admin.submit(theirs, { message: "Theirs" });
    expect((await bot.moderator.submit(mine, { message: "*Mine*" })).text).toMatch(
      /changed by someone else.*\\\*Mine\\\*/s,
    );
    await bot.advance(DAY_MS);
    expect(bot.posted()).toEqual(["Theirs"]);
  });

  test("of two commands that read the same version, one is refused", async () => {
    await once();
    const bothHaveRead = Promise.withResolvers();
    let writes = 0;
    bot.database.bridge.intercept = async (queries, send) => {
      if (!queries[0].query.includes("pg_advisory")) return send();
      if (++writes === 2) bothHaveRead.resolve();
      return bothHaveRead.promise.then(send);
    };
    const replies = await Promise.all([run("edit id: 1 message: A"), run("edit id: 1 message: B")]);
    expect(replies.filter(({ text }) => text.includes("changed by someone else"))).toHaveLength(1);
    await bot.advance(DAY_MS);
    expect(bot.posted()).toEqual([replies[0].text.startsWith("✅") ? "A" : "B"]);
  });

  test("a new time brings a completed announcement back", async () => {
    await once();
    await bot.advance(DAY_MS);
    expect((await run("edit id: 1 message: Again")).text).toContain("It has ended");
    await run("edit id: 1 when: in 1h");
    await bot.advance(DAY_MS);
    expect(bot.posted()).toEqual(["Hello", "Again"]);
  });
});

describe("pause, resume, skip, send and delete", () => {
  test("resume goes on from now, with no catching up", async () => {
    await daily();
    await run("pause id: 1");
    await bot.advance(3 * DAY_MS);
    await run("resume id: 1");
    await bot.advance(DAY_MS);
    expect(postTimes()).toEqual(["01-17T09:00"]);
    expect(await bot.sql("select status from runs")).toEqual([{ status: "sent" }]);
  });

  test("resuming a one-time announcement whose time has passed asks for a new one", async () => {
    await once();
    await run("pause id: 1");
    await bot.advance(DAY_MS);
    const asked = await run("resume id: 1");
    expect(asked.text).toContain("needs a new time");
    await bot.moderator.submit(await bot.moderator.click(asked, "Choose a new time"), { time: "in 1h" });
    await bot.advance(DAY_MS);
    expect(postTimes()).toEqual(["01-14T13:00"]);
  });

  test("a skipped run stays skipped through a pause, and a repeated interaction skips no other", async () => {
    await daily();
    const { interaction } = await run("skip id: 1");
    await bot.moderator.send({ ...interaction, token: "again" });
    await run("pause id: 1");
    await run("resume id: 1");
    await bot.advance(2 * DAY_MS);
    expect(postTimes()).toEqual(["01-15T09:00"]);
    expect((await run("history id: 1")).text).toContain(`Skipped by <@${bot.moderator.id}>`);
  });

  test("send posts now, once, and disturbs neither the schedule nor max_sends", async () => {
    await once();
    await daily({ max_sends: 1 });
    for (const id of [1, 2]) {
      const { interaction } = await run("send", { id });
      await bot.moderator.send({ ...interaction, token: `again-${id}` });
    }
    await bot.advance(3 * DAY_MS);
    expect(postTimes()).toEqual(["01-13T12:00", "01-13T12:00", "01-13T14:00", "01-14T09:00"]);
  });

  test("delete asks first, and then leaves nothing", async () => {
    await daily();
    await bot.advance(DAY_MS);
    expect((await bot.moderator.click(await run("delete id: 1"), "Keep")).buttons).toEqual([]);
    expect(await bot.sql("select id from scheduled_messages")).toHaveLength(1);
    await bot.moderator.click(await run("delete id: 1"), "Delete");
    expect(await bot.sql("select id from scheduled_messages union all select id from runs")).toEqual([]);
  });
});

describe("agenda and help", () => {
  test("the agenda shows seven days by the server's calendar, leaving out what will not be posted", async () => {
    await bot.admin.run("/announce-settings timezone timezone: Tokyo");
    await daily({ max_sends: 2 });
    await once({ time: "in 5h" });
    await once({ time: "in 8d" });
    await run("skip id: 1");
    const { fields } = (await run("agenda")).embeds[0];
    expect(fields.map(({ name, value }) => [name, ids({ text: value })])).toEqual([
      ["Thursday 14 January", [2]],
      ["Friday 15 January", [1]],
      ["Saturday 16 January", [1]],
    ]);
  });

  test("a crowded agenda stays within Discord's limits", async () => {
    await Promise.all(
      Array.from({ length: 12 }, () => bot.schedule("every", { repeat: "minute", message: "_".repeat(99) })),
    );
    const { fields } = (await run("agenda")).embeds[0];
    expect(fields.map(({ value }) => /…and \d+ more$/.test(value))).toEqual(Array(8).fill(true));
  });

  test("the scheduling examples in help work as they stand", async () => {
    await daily();
    const jobs = await run("help");
    for (const line of jobs.text.match(/\/announce [^`]+/g)) {
      expect((await bot.moderator.run(line)).text, line).not.toContain("❌");
    }
    const help = await bot.moderator.click(jobs, "All commands");
    expect((await bot.moderator.click(help, "/announce-event")).text).toContain("`/announce-event remind ");
    const examples = help.text.match(/\/announce (once|every|recurring) [^`]+/g);
    expect(examples).toHaveLength(3);
    for (const line of examples) expect((await bot.moderator.run(line)).text).toContain("is scheduled");
  });
});

describe("/announce-settings", () => {
  const settings = (line) => bot.admin.run(`/announce-settings ${line}`);

  test("is for Manage Server, even where an admin has made it visible to others", async () => {
    expect((await bot.moderator.unchecked.run("/announce-settings off")).text).toContain("Manage Server");
  });

  test("adds and removes moderator roles, and shows what is set", async () => {
    await settings("role add role: @Subscribers");
    await settings("role add role: @Subscribers");
    await settings("role remove role: @Moderators");
    expect((await settings("log-channel channel: #no-bots")).text).toContain(
      "The bot needs **Send Messages**",
    );
    expect((await settings("show")).text).toContain(
      `Manage Server, <@&${bot.guild.roles.mentionable}>\n**Log channel:** none`,
    );
    expect((await bot.member.run("/announce list")).text).toContain("no active announcements");
    expect((await run("list")).text).toContain("moderators only");

    const { moderators } = bot.guild.roles;
    await bot.configure({ MODERATOR_ROLE_IDS: `${moderators},${bot.discord.addGuild().roles.moderators}` });
    expect((await settings("show")).text).toContain(`, <@&${moderators}>\n**Log channel:**`);
  });

  test("while the deployment is off, nothing is scheduled or posted, list and cancel work, and nothing is lost", async () => {
    await once({ time: "in 1m", message: "Kept" });
    await once({ time: "in 1m" });
    await bot.configure({ ANNOUNCE_ENABLED: "False" });
    expect((await run("once time: in 1m channel: #general message: No")).text).toContain("switched off");
    expect((await run("send id: 1")).text).toContain("switched off");
    await bot.jump(HOUR_MS);
    await bot.tick();
    expect(ids(await run("list"))).toEqual([1, 2]);
    await run("cancel id: 2");
    expect([bot.posted(), (await bot.fetch("/health")).status]).toEqual([[], 200]);

    await bot.configure({});
    await bot.tick();
    expect(bot.posted()).toEqual(["Kept"]);
  });
});
