import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { shown, useBot } from "../../support/bot.ts";
import { atRaid } from "./support.ts";

const bot = useBot();
const { run, click, raid, answer, postsUntil, choose } = atRaid(bot);

describe("one time given to edit on a repeat", () => {
  test.each(["this thursday 9pm", "9pm"])("%j changes nothing, and asks", async (when) => {
    await raid();
    const asked = await run("edit id: 1", { when });
    expect(asked.buttons).toEqual(["Only this post", "Every post", "Make it one-time"]);
    expect(await bot.sql("select revision from scheduled_messages")).toEqual([{ revision: 0 }]);
    expect((await click(asked, "Only this post")).text).toContain(shown("2027-01-14T21:00Z"));
    expect((await bot.moderator.unchecked.click(asked, "Every post")).text).toContain("answered already");
    expect(await postsUntil("01-22")).toEqual(["01-14T21:00", "01-21T20:00"]);
  });

  test("every post does not post today's again", async () => {
    await raid();
    await bot.advance(32.5 * HOUR_MS);
    await answer("edit id: 1 when: 9pm", "Every post");
    expect(await postsUntil("01-22")).toEqual(["01-14T20:00", "01-21T21:00"]);
  });

  test("every post at a time of day keeps the weekday, and a week that was moved", async () => {
    await raid();
    await answer("edit id: 1 when: friday 7pm", "Only this post");
    await answer("edit id: 1 when: 9pm", "Every post");
    expect(await postsUntil("01-23")).toEqual(["01-15T19:00", "01-21T21:00"]);
  });

  test("every post keeps the weekday when that time of day has passed today", async () => {
    await raid({ repeat: "wednesday at 20:00" });
    await answer("edit id: 1 when: 9am", "Every post");
    expect(await postsUntil("01-23")).toEqual(["01-20T09:00"]);
  });

  test("every post gains none today, and records no skip", async () => {
    await raid({ repeat: "wednesday at 11:00" });
    await answer("edit id: 1 when: 9pm", "Every post");
    expect(await postsUntil("01-23")).toEqual(["01-20T21:00"]);
    expect(await bot.sql("select status from runs")).toEqual([{ status: "sent" }]);
  });

  test("every post is not offered where it has no meaning, and one-time ends the repeat", async () => {
    await raid({ repeat: "thursday and saturday at 20:00" });
    const asked = await run("edit id: 1 when: friday 9am");
    expect(asked.buttons).toEqual(["Only this post", "Make it one-time"]);
    await click(asked, "Make it one-time");
    expect(await postsUntil("01-30")).toEqual(["01-15T09:00"]);
  });

  test("an answer that comes after that post has gone out asks again", async () => {
    await raid({ repeat: "day at 12:30" });
    const asked = await run("edit id: 1 when: 9pm");
    await bot.advance(40 * MINUTE_MS);
    expect((await click(asked, "Only this post")).text).toMatch(/^❓.*Nothing has changed yet/);
  });

  test("with a message, both are for that post alone, and take the rights of a post", async () => {
    await raid();
    expect((await answer("edit id: 1 when: 9pm message: @everyone late", "Only this post")).text).toContain(
      "Mention Everyone",
    );
    await answer("edit id: 1 when: 9pm message: Late tonight", "Only this post");
    await postsUntil("01-22");
    expect(bot.posted()).toEqual(["Late tonight", "Raid night"]);
  });

  test("a post's own text is checked when its announcement moves", async () => {
    await raid();
    await bot.admin.click(
      await bot.admin.run("/announce edit id: 1 when: 9pm message: @everyone"),
      "Only this post",
    );
    expect((await run("edit id: 1 channel: #announcements")).text).toContain("Mention Everyone");
  });
});

describe("skip", () => {
  test.each([
    "28 january",
    "2027-01-28 20:00",
    "the week after next",
    "Thu 28 Jan 2027, 20:00 · the week after next",
  ])("takes %j", async (date) => {
    await raid();
    expect((await run("skip id: 1", { date })).text).toMatch(/^✅/);
    expect(await postsUntil("02-05")).toEqual(["01-14T20:00", "01-21T20:00", "02-04T20:00"]);
  });

  test("suggests the coming posts, and offers the nearest for a day that has none", async () => {
    await raid();
    const [, , third] = await bot.moderator.autocomplete("/announce skip", { id: 1, date: "" });
    expect(third).toEqual({
      name: "Thu 28 Jan 2027, 20:00 · the week after next",
      value: "2027-01-28 20:00",
    });
    const asked = await run("skip id: 1 date: 27 january");
    expect(asked.buttons).toEqual(["Skip Thu 21 Jan 2027, 20:00", "Skip Thu 28 Jan 2027, 20:00"]);
    await click(asked, asked.buttons[1]);
    expect((await run("skip id: 1 date: 28 january")).text).toContain("skipped already");
    expect(await postsUntil("01-29")).toEqual(["01-14T20:00", "01-21T20:00"]);
  });
});

describe("a new rule", () => {
  test.each([
    ["when: every thursday at 9pm", "T21:00"],
    ["timezone: Berlin", "T19:00"],
  ])("%s keeps the skipped days, the start and the end", async (change, time) => {
    await raid({ starts: "2027-01-20", ends: "2027-02-05" });
    await run("skip id: 1 date: 28 january");
    expect((await run(`edit id: 1 ${change}`)).text).not.toContain("⚠️");
    expect(await postsUntil("03-01")).toEqual([`01-21${time}`, `02-04${time}`]);
    expect(await bot.sql("select status from runs order by due_at")).toEqual(
      ["sent", "skipped", "sent"].map((status) => ({ status })),
    );
  });

  test("keeps which weeks it is on, and a skip as the first release stored it", async () => {
    await raid({ repeat: "other thursday at 20:00" });
    await bot.advance(3 * DAY_MS);
    await bot.sql("update scheduled_messages set next_run_at = '2027-02-11T20:00Z'");
    await run("edit id: 1 when: every other thursday at 9pm");
    expect(await postsUntil("02-26")).toEqual(["01-14T20:00", "02-11T21:00", "02-25T21:00"]);
  });

  test("names the exceptions that it cannot keep, and history drops them", async () => {
    await raid();
    await run("skip id: 1");
    expect((await run("edit id: 1 when: every friday at 9pm")).text).toContain(
      `cannot keep the skip of ${shown("2027-01-14T20:00Z")}`,
    );
    expect((await run("history")).text).not.toContain("skipped");
  });
});

test("show lists the exceptions, and any post can be moved, reworded, skipped and put back from it", async () => {
  await raid({ starts: "2027-01-14", ends: "2027-02-12" });
  const panel = async (day) => choose(await run("show id: 1"), day);
  const reword = async (day, answers) =>
    (await bot.moderator.submit(await click(await panel(day), "Move or reword"), answers)).text;
  await reword("21 Jan", { when: "7pm", message: "Boss night" });
  expect(await reword("14 Jan", { when: "2027-01-28 20:00" })).toContain("already");
  await click(await panel("28 Jan"), "Skip");
  await click(await panel("4 Feb"), "Skip");
  await click(await panel("4 Feb 2027, 20:00 · skipped"), "Put back");
  const { text } = await run("show id: 1");
  expect(text).toContain("starting Thu 14 Jan 2027, 00:00, until Fri 12 Feb 2027");
  expect(text).toContain(
    `is moved to ${shown("2027-01-21T19:00Z")} and has its own text: Boss night\n- ${shown("2027-01-28T20:00Z")} is skipped\n**Author`,
  );
  const secondWeek = await answer("agenda", "Next week");
  expect(secondWeek.text).toMatch(/Thursday 21 January\n<t:1800558000:t>.*Boss night/);
  expect((await click(secondWeek, "Next week")).text).toContain("Nothing is scheduled");
  expect(await postsUntil("03-01")).toEqual(["01-14T20:00", "01-21T19:00", "02-04T20:00", "02-11T20:00"]);
  expect(bot.posted()).toEqual(["Raid night", "Boss night", "Raid night", "Raid night"]);
});

describe("a pause", () => {
  test("until a date ends by itself, and counts as paused till then", async () => {
    await raid();
    expect((await run("pause id: 1 until: 28 january")).text).toContain(shown("2027-01-28T20:00Z"));
    expect((await run("list status: paused")).text).toContain("#1");
    expect((await run("list status: active")).text).not.toContain("#1");
    await run("edit id: 1 when: every thursday at 9pm");
    expect(await postsUntil("02-05")).toEqual(["01-28T21:00", "02-04T21:00"]);
    expect((await run("list status: active")).text).toContain("#1");
  });

  test("until a date can be ended early, and cannot outlast the announcement", async () => {
    await raid({ ends: "2027-02-01" });
    expect((await run("pause id: 1 until: 3 march")).text).toContain("would never go on");
    await run("pause id: 1 until: 28 january");
    expect(await bot.moderator.autocomplete("/announce resume", { id: "" })).toMatchObject([
      { name: "#1 · paused · Raid night" },
    ]);
    await run("resume id: 1");
    expect(await postsUntil("01-15")).toEqual(["01-14T20:00"]);
  });

  test.each(["28 january 8pm", "25 january"])(
    "resumed with %j goes on from then, with the same rule",
    async (time) => {
      await raid();
      await run("pause id: 1");
      expect((await run("resume id: 1", { time })).text).toContain("will go on by itself");
      expect(await postsUntil("02-05")).toEqual(["01-28T20:00", "02-04T20:00"]);
    },
  );
});

describe("a new message for a rotation asks", () => {
  test.each([
    ["This entry", ["Drink water", "Take a walk", "Drink water"]],
    ["Only the next post", ["Take a walk", "Drink water", "Take a wlak"]],
    ["Leave the template", ["Take a walk", "Take a walk", "Take a walk"]],
  ])("%s", async (label, texts) => {
    await bot.moderator.run("/announce-template save name: tips message: Drink water");
    await bot.moderator.run("/announce-template add name: tips message: Take a wlak");
    await bot.moderator.run(
      "/announce-template schedule name: tips when: every day at 9am channel: #general",
    );
    expect((await answer("edit id: 1 message: Take a walk", label)).text).toMatch(/^✅/);
    await postsUntil("01-17");
    expect(bot.posted()).toEqual(texts);
  });
});

describe("a new time keeps what it does not name", () => {
  test("a one-time post keeps its day", async () => {
    await bot.schedule("once", { time: "friday 18:00" });
    await run("edit id: 1 when: 7pm");
    expect(await postsUntil("01-23")).toEqual(["01-15T19:00"]);
  });

  test.each([
    ["after", 32.5, ["pause id: 1", "resume id: 1 time: every thursday at 9pm"], ["01-14T20:00"]],
    [
      "after",
      32.5,
      ["pause id: 1", "edit id: 1 when: every thursday at 9pm", "resume id: 1"],
      ["01-14T20:00"],
    ],
    ["after", 32.5, ["cancel id: 1", "resume id: 1 time: every thursday at 9pm"], ["01-14T20:00"]],
    ["before", 0, ["pause id: 1", "resume id: 1 time: every thursday at 9pm"], ["01-14T21:00"]],
    [
      "before",
      0,
      ["pause id: 1 until: thursday 20:15", "edit id: 1 when: every thursday at 9pm"],
      ["01-14T21:00"],
    ],
  ])("stopped %s today's post (%d h), %j posts once that day", async (_, hours, [stop, ...lines], posts) => {
    await raid();
    await bot.sql("update scheduled_messages set send_count = 1");
    await bot.advance(hours * HOUR_MS);
    await run(stop);
    await bot.advance((32.5 - hours) * HOUR_MS);
    for (const line of lines) expect((await run(line)).text).toMatch(/^✅/);
    expect(await postsUntil("01-22")).toEqual([...posts, "01-21T21:00"]);
  });

  test("resuming on a new weekday says too when the end costs a post", async () => {
    await raid({ repeat: "thursday at 20:00 2 times" });
    await run("pause id: 1");
    expect((await run("resume id: 1 time: every friday at 7pm")).text).toContain("leaves 1 post");
  });

  test("an end stays, and the reply says when that costs a post", async () => {
    await raid({ repeat: "thursday at 20:00 2 times" });
    expect((await run("edit id: 1 when: every thursday at 7pm")).text).not.toContain("leaves");
    expect((await answer("edit id: 1 when: every friday at 7pm", "Change it anyway")).text).toContain(
      "leaves 1 post",
    );
    expect(await postsUntil("01-30")).toEqual(["01-15T19:00"]);
  });

  test.each([
    ["20 january 8pm", "20 january", ["01-14T20:00", "01-20T20:00"]],
    ["22 january 8pm", "21 january", ["01-14T20:00"]],
  ])("a post moved to %s, and then an end on %s", async (when, ends, posts) => {
    await raid();
    await answer(`edit id: 1 when: ${when}`, "Only this post");
    await run("edit id: 1", { ends });
    expect(await postsUntil("01-30")).toEqual(posts);
  });
});
