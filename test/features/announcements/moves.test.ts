import { describe, expect, test } from "vitest";
import { shown, useBot } from "../../support/bot.ts";
import { atRaid } from "./support.ts";

const bot = useBot();
const { run, click, raid, answer, postsUntil, choose } = atRaid(bot);

describe("a new time is told from the old one", () => {
  test("a time with no am or pm asks, where the old one was nearer to pm", async () => {
    await bot.schedule("once", { time: "friday 20:00" });
    await answer("edit id: 1 when: 8:30", "Fri 15 Jan 2027, 20:30");
    await run("edit id: 1 when: 9am");
    await run("edit id: 1 when: 8:30");
    expect(await postsUntil("01-23")).toEqual(["01-15T08:30"]);
  });

  test("every post goes to another day at the usual time, and not at that of one that was moved", async () => {
    await raid();
    await answer("edit id: 1 when: 9pm", "Only this post");
    await answer("edit id: 1 when: friday", "Every post");
    expect(await postsUntil("01-23")).toEqual(["01-15T20:00", "01-22T20:00"]);
  });

  test.each(["9pm", "thursday 9pm"])("every post at %j with a new zone keeps to that zone", async (when) => {
    await raid();
    await run("skip id: 1 date: 21 january");
    await click(await run("edit id: 1", { when, timezone: "New York" }), "Every post");
    expect((await run("show id: 1")).text).toMatch(/every Thursday at 21:00\n.*America\/New_York/);
    expect(await postsUntil("01-30")).toEqual(["01-15T02:00", "01-29T02:00"]);
  });

  test("a repeat that names no time of day keeps all that it had", async () => {
    await raid({ repeat: "thursday at 9am and 8pm" });
    await run("edit id: 1 when: every friday");
    expect(await postsUntil("01-16")).toEqual(["01-15T09:00", "01-15T20:00"]);
  });

  test("in the suggestions, the form of one post, and resume", async () => {
    await raid();
    expect(await bot.moderator.autocomplete("/announce edit", { id: 1, when: "9pm" })).toEqual([
      { name: "Thu 14 Jan 2027, 21:00 (UTC)", value: "9pm" },
    ]);
    const form = await click(await choose(await run("show id: 1"), "21 Jan"), "Move or reword");
    await bot.moderator.submit(form, { when: "1h later" });
    await bot.schedule("once", { time: "saturday 18:00" });
    await run("pause id: 2");
    await run("resume id: 2 time: 7pm");
    expect(await postsUntil("01-23")).toEqual(["01-14T20:00", "01-16T19:00", "01-21T21:00"]);
  });

  test("every post moves by as much, though the next one was moved already, which is said", async () => {
    await raid();
    await answer("edit id: 1 when: friday 7pm", "Only this post");
    expect((await answer("edit id: 1 when: 1h later", "Every post")).text).toContain(
      `stays on ${shown("2027-01-15T19:00Z")}`,
    );
    expect(await postsUntil("01-23")).toEqual(["01-15T19:00", "01-21T21:00"]);
  });

  test("the day of a skipped post means that post", async () => {
    await raid();
    await run("skip id: 1");
    await answer("edit id: 1 when: this thursday 9pm", "Only this post");
    expect(await postsUntil("01-23")).toEqual(["01-14T21:00", "01-21T20:00"]);
  });
});

describe("every post moves by as much", () => {
  test("on the clock, though the clocks change in between", async () => {
    await raid({ repeat: "sunday at 1:30am", starts: "27 march", timezone: "Berlin" });
    expect((await answer("edit id: 1 when: an hour later", "Every post")).text).toContain("Sunday at 02:30");
  });

  test("unless that gives the same posts, and the question names the first", async () => {
    await raid();
    await raid({ repeat: "other thursday at 20:00" });
    expect((await run("edit id: 1 when: a week later")).buttons).not.toContain("Every post");
    expect((await run("edit id: 2 when: a week later")).text).toContain(
      `at 20:00, next on ${shown("2027-01-21T20:00Z")}`,
    );
  });
});

test.each([
  ["thursday 9pm", ["Thu 14 Jan 2027, 21:00", "Thu 11 Feb 2027, 21:00"]],
  ["friday", ["Fri 15 Jan 2027, 20:00", "Fri 12 Feb 2027, 20:00"]],
  ["the 22nd", ["Fri 22 Jan 2027, 20:00", "Mon 22 Feb 2027, 20:00"]],
  ["this friday", ["Undo"]],
])("%j for a post that is weeks away offers %j", async (when, buttons) => {
  await bot.schedule("once", { time: "11 february 8pm" });
  expect((await run("edit id: 1", { when })).buttons).toEqual(buttons);
});

test("a length alone counts from now, and says so", async () => {
  await bot.schedule("once", { time: "11 february 8pm" });
  expect((await run("edit id: 1 when: 1h")).text).toMatch(/13:00.*`1h later`/s);
});

test("the ping of a later post's own text is named", async () => {
  await raid();
  const role = `<@&${bot.guild.roles.mentionable}>`;
  const { text } = await answer("edit id: 1 when: 28 january 8pm message: @Subscribers", "Only this post");
  expect(text).toMatch(new RegExp(`\\*\\*Pings on <t:\\d+:f>:\\*\\* ${role}`));
});

test.each([
  [undefined, "when: 9pm channel: #announcements", "channel of its own"],
  [undefined, "when: a week later", "already"],
  ["pause id: 1 until: 20 january", "when: this friday 9pm", "paused until"],
])("only this post is not offered where it cannot be done: %s, %s", async (first, line, cause) => {
  await raid();
  if (first) await run(first);
  const asked = await run(`edit id: 1 ${line}`);
  expect(asked.buttons).not.toContain("Only this post");
  expect(asked.text).toContain(cause);
});

test("a time of day that ends a pause names the post that it just misses", async () => {
  await raid();
  const missed = `${shown("2027-01-28T20:00Z")} comes before that`;
  expect((await run("pause id: 1 until: 28 january 9pm")).text).toContain(missed);
  expect((await run("resume id: 1 time: 28 january 9pm")).text).toContain(missed);
  expect((await run("resume id: 1 time: 28 january 8pm")).text).not.toContain("⚠️");
});

test.each([
  ["skip id: 1 date: christmas", "`7 january`"],
  ["skip id: 1 date: 14 january to christmas", "`15 feb to 28 feb`"],
  ["pause id: 1 until: christmas", "`7 january`"],
])("%s is answered with dates", async (line, advice) => {
  await raid();
  expect((await run(line)).text).toContain(advice);
});

test("a date given to every is each year, with a button for that once", async () => {
  const reply = await run("every channel: #general message: Party repeat: 20 january at 8pm");
  await click(reply, "Only this year");
  expect((await run("show id: 1")).text).toContain(`**Next post:** ${shown("2027-01-20T20:00Z")}`);
});

test("a new text is shown back, though the next post has its own", async () => {
  await raid();
  await answer("edit id: 1 when: 9pm message: Late tonight", "Only this post");
  expect((await run("edit id: 1 message: Raid time")).text).toMatch(/> Raid time.*Late tonight/s);
});

test("the log says what became of single posts, and how far an interval moved", async () => {
  await bot.admin.run("/announce-settings log-channel channel: #mod-log");
  await raid({ repeat: "day at 2pm and 8pm" });
  await answer("edit id: 1 when: 2pm message: Own words", "Only this post");
  await run("skip id: 1 date: friday");
  await raid({ repeat: "5 hours" });
  await answer("edit id: 2 when: 1h later", "Every post");
  await bot.advance();
  const log = bot.posted(bot.channels.modLog).join("\n");
  expect(log).toContain(`${shown("2027-01-13T14:00Z")} given its own text`);
  expect(log).toContain("had its posts of");
  expect(log).toContain(`next post from ${shown("2027-01-13T17:00Z")} to ${shown("2027-01-13T18:00Z")}`);
});
