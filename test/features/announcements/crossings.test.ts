// Where two features, two people or two tries meet.
import { describe, expect, test } from "vitest";
import { leaves } from "../../../scripts/stand-ins/discord/protocol.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { once, openCalendar, recurring, signIn } from "../../api/client.ts";
import { shown, useBot } from "../../support/bot.ts";
import { Author, compose, file } from "../drafts/support.ts";
import { templatesOf } from "../templates/support.ts";
import { transfers } from "../transfer/support.ts";
import { atRaid } from "./support.ts";

const bot = useBot();
const { run, click, raid, answer, postsUntil, choose } = atRaid(bot);
const templates = templatesOf(bot);
const { exportFile, preview } = transfers(bot);
const JANUARY = "/agenda?from=2027-01-13&to=2027-01-31";
const post = (api, verb, body = {}) => api.post(`/scheduled/1/${verb}`, body);

function hiddenChannel() {
  const secret = bot.guild.addChannel("secret");
  bot.guild.setOverwrite(secret, bot.moderator.id, { deny: ["ViewChannel"] });
  return secret;
}

async function pool(letters, values = {}, by = bot.moderator) {
  await templates.ok("save", { list: file("questions.txt", [...letters].join("\n")) });
  await templates.schedule({ when: "every day at 20:00", loop: false, ...values }, by);
}

test("whoever asks for a dry run, however it is spelt and of whatever route, changes nothing", async () => {
  await pool("AB");
  const api = await signIn(bot);
  const answers = [
    await api.post("/scheduled?dry_run=true", once(bot)),
    await post(api, "cancel?dry_run"),
    await post(api, "pause?dryRun=1"),
    await post(api, "send?dry-run=true"),
    await api.delete("/scheduled/1?dry_run=true"),
    await api.patch("/templates/1?dry_run=true", { name: "other" }),
  ];
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200, 422, 422]);
  expect(
    await bot.sql(`select revision, (select count(*)::int from runs) as runs,
      (select revision from templates) as template from scheduled_messages`),
  ).toEqual([{ revision: 0, runs: 0, template: 0 }]);
});

describe("Undo takes the rights to both sides", () => {
  test("it shows nothing of a hidden channel, even once the post is out", async () => {
    await bot.schedule("once", { time: "in 1h", channel: hiddenChannel(), message: "The password" });
    await bot.admin.run("/announce edit id: 1 channel: #general message: Hello");
    await bot.advance(HOUR_MS);
    const page = await openCalendar(bot);
    const answers = [await post(page, "undo"), await page.get("/scheduled/1")];
    expect(answers.map(({ status }) => status)).toEqual([403, 200]);
    expect(JSON.stringify(answers)).not.toContain("password");
  });

  test("it brings back no ping, even in a pause", async () => {
    await raid();
    const admin = await openCalendar(bot, bot.admin);
    await post(admin, "reword", { at: "2027-01-21", content: "@everyone" });
    await post(admin, "pause");
    await post(admin, "restore", { at: "2027-01-21" });
    expect((await post(await openCalendar(bot), "undo")).body.message).toContain("Mention Everyone");
    await post(admin, "resume");
    await postsUntil("01-22");
    expect(bot.posted()).toEqual(["Raid night", "Raid night"]);
  });

  test("it is refused where the old time of today's post has passed", async () => {
    await raid({ repeat: "day at 20:00" });
    await bot.advance(7 * HOUR_MS);
    const moved = await answer("edit id: 1 when: 22:00", "Every post");
    await bot.advance(1.5 * HOUR_MS);
    expect((await click(moved, "Undo")).text).toContain("would have posted by now");
    expect(await postsUntil("01-14")).toEqual(["01-13T22:00"]);
  });
});

describe("a post that is out", () => {
  test("is seen only by those who can view where it went", async () => {
    await bot.schedule("every", { repeat: "day at 20:00", channel: hiddenChannel() });
    const admin = await openCalendar(bot, bot.admin);
    await post(admin, "reword", { at: "2027-01-13", content: "The password" });
    await postsUntil("01-14");
    await bot.admin.run("/announce edit id: 1 channel: #general");
    const page = await openCalendar(bot);
    const seen = [
      ...(await Promise.all(
        [JANUARY, "/scheduled/1", "/scheduled", "/runs/1"].map((path) => page.get(path)),
      )),
      ...(await Promise.all(["json", "csv", "ical"].map((format) => exportFile(format, bot.moderator)))).map(
        ({ text }) => text,
      ),
    ];
    expect(JSON.stringify(seen)).not.toContain("password");
    expect((await page.get("/scheduled/1/runs")).body).toMatchObject({ data: [], total: 0 });
    expect((await run("history")).text).toContain("no posts");
    expect(JSON.stringify(await (await openCalendar(bot, bot.admin)).get(JANUARY))).toContain("The password");
  });

  test("is not sent again by someone who could not view it", async () => {
    const secret = hiddenChannel();
    await bot.schedule("every", { repeat: "day at 20:00", channel: secret });
    await post(await openCalendar(bot, bot.admin), "reword", { at: "2027-01-13", content: "The password" });
    bot.guild.setOverwrite(secret, bot.guild.roles.bot, { deny: ["SendMessages"] });
    await postsUntil("01-14");
    await bot.admin.run("/announce edit id: 1 channel: #general");
    expect((await (await openCalendar(bot)).post("/runs/1/send")).status).toBe(404);
  });

  test("keeps its text, its number and its thread's name, whatever becomes of the template", async () => {
    await pool("ABCD", { thread: "Question {count}" }, bot.admin);
    await postsUntil("01-15");
    await templates.ok("edit", { number: 2, message: "Reworded" }, bot.admin);
    await templates.ok("remove", { number: 1 }, bot.admin);
    const page = await openCalendar(bot);
    const { posts } = (await page.get(JANUARY)).body;
    expect(posts.map(({ status, summary, count }) => [status, summary, count])).toEqual([
      ["sent", "A", 1],
      ["sent", "B", 2],
      ["scheduled", "C", 3],
      ["scheduled", "D", 4],
    ]);
    expect((await page.get(`/runs/${posts[1].run_id}`)).body.record).toMatchObject({
      message_content: { content: "B" },
      count: 2,
      entry: 2,
      thread: "Question {count}",
    });
  });

  test("mended by two moderators keeps the first one's text, and the second gets theirs back", async () => {
    await raid();
    await postsUntil("01-15");
    const open = async (by) =>
      by.click(await by.runOnMessage("Edit or delete this post", bot.guild.posts()[0]), "Edit");
    const [first, second] = [await open(bot.admin), await open(bot.moderator)];
    await bot.admin.submit(first, { message: "First" });
    expect((await bot.moderator.submit(second, { message: "Second" })).text).toMatch(/someone else.*Second/s);

    const [third, fourth] = [await open(bot.admin), await open(bot.moderator)];
    let refused = "";
    const before = async () => {
      refused = (await bot.moderator.submit(fourth, { message: "Fourth" })).text;
    };
    bot.discord.fault({ method: "PATCH", path: /^\/channels/, times: 1, before });
    await bot.admin.submit(third, { message: "Third" });
    expect([bot.posted(), refused]).toEqual([["Third"], expect.stringContaining("someone else")]);
    expect((await (await signIn(bot)).get(JANUARY)).body.posts[0].summary).toBe("Third");
  });
});

describe("Undo of a stop", () => {
  test("is refused for a skip whose post would have gone out", async () => {
    await raid();
    const skipped = await run("skip id: 1");
    await postsUntil("01-15");
    expect((await click(skipped, "Undo")).text).toMatch(/^❌.*would have posted by now/);
  });

  test.each(["pause", "cancel"])("names the post that a %s has cost", async (verb) => {
    await raid();
    const stopped = await run(`${verb} id: 1`);
    await postsUntil("01-15");
    expect((await click(stopped, "Undo")).text).toContain(
      `⚠️ What was due from ${shown("2027-01-14T20:00Z")}`,
    );
    expect(await postsUntil("01-22")).toEqual(["01-21T20:00"]);
  });

  test("can be redone with no more rights than the stop took", async () => {
    await bot.schedule("every", { repeat: "thursday at 20:00", message: "@everyone" });
    await click(await click(await run("skip id: 1"), "Undo"), "Redo");
    expect(await postsUntil("01-22")).toEqual(["01-21T20:00"]);
  });
});

test("the question before a post is dropped names what else would be lost", async () => {
  await raid();
  const api = await signIn(bot);
  await post(api, "reword", { at: "2027-01-21", content: "Special" });
  await post(api, "move", { at: "2027-01-21", to: "2027-01-22T10:00" });
  expect((await run("edit id: 1 when: every tuesday at 20:00")).text).toMatch(
    /^❓.*cannot keep.*with its text/s,
  );
});

test("an admin's list says that the bot can no longer view a channel", async () => {
  await raid();
  await raid({ channel: bot.channels.announcements });
  bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.bot, { deny: ["ViewChannel"] });
  expect((await bot.admin.run("/announce list")).text.match(/bot needs \*\*View Channel/g)).toHaveLength(1);
});

test("a thread's name is checked for misspelt variables too", async () => {
  const reply = await run("once time: in 1h channel: #general message: Hello thread: Week {cont}");
  expect(reply.text).toContain("Did you mean `{count}`?");
});

test("a restored pool has used none of another template that has taken the name", async () => {
  await pool("AB");
  await run("send id: 1");
  await bot.advance(MINUTE_MS);
  const backup = await exportFile("json");
  await run("cancel id: 1");
  const api = await signIn(bot);
  await api.patch("/templates/1", { messages: [{ content: "Other" }] });
  await bot.admin.click(await preview(backup.text), "Import");
  await postsUntil("01-15");
  expect(bot.guild.posts(bot.channels.general).map(({ content }) => content)).toEqual(["A", "Other"]);
});

describe("a template that feeds a hidden channel", () => {
  test.each([{ open: true }, { name: "other" }, { shuffle: true }, "delete"])(
    "takes its rights for %j",
    async (change) => {
      await pool("AB", { channel: hiddenChannel() }, bot.admin);
      const api = await signIn(bot);
      const { status } = await (change === "delete"
        ? api.delete("/templates/1")
        : api.patch("/templates/1", change));
      expect(status).toBe(403);
      expect((await templates.run("delete")).text).toContain("View Channel");
    },
  );
});

describe("a change that would drop a post", () => {
  test.each([
    ["every thursday at 19:00 starting 4 february", ["01-14", "01-21", "01-28"], []],
    ["every tuesday at 20:00", ["01-14"], ["01-19T20:00"]],
  ])("says so and asks: %s", async (when, days, posts) => {
    await raid();
    const asked = await run("edit id: 1", { when });
    expect(asked.text.match(/<t:\d+:F>/g)).toEqual(days.map((day) => shown(`2027-${day}T20:00Z`)));
    expect((await run("show id: 1")).text).toContain("every Thursday at 20:00");
    expect((await click(asked, "Change it anyway")).text).toMatch(/^✅/);
    expect(await postsUntil("01-22")).toEqual(posts);
  });

  test("says so in the question about every post", async () => {
    await raid();
    expect((await run("edit id: 1 when: tuesday 19 january 8pm")).text).toContain(
      `drops the post of ${shown("2027-01-14T20:00Z")}`,
    );
  });

  test.each([
    "every friday at 20:00",
    "every day at 9am",
    "every other thursday at 20:00",
    "every month on the 1st at 9am",
  ])("is not one to %s", async (when) => {
    await raid();
    expect((await run("edit id: 1", { when })).text).toMatch(/^✅(?!.*drops)/s);
  });

  test("asks a session, warns a token, and shows in a dry run", async () => {
    await raid();
    const [page, api] = [await openCalendar(bot), await signIn(bot)];
    const move = { at: "2027-01-21", to: "2027-01-19T20:00", every: true };
    const { effects, revision } = (await post(api, "move?dry_run=true", move)).body;
    expect([revision, effects.lost, effects.moved[0]]).toEqual([
      0,
      ["2027-01-14T20:00:00.000Z"],
      { from: "2027-01-21T20:00:00.000Z", to: "2027-01-19T20:00:00.000Z" },
    ]);
    const asked = await post(page, "move", move);
    expect([asked.status, asked.body.message]).toEqual([409, expect.stringContaining("2027-01-14T20:00")]);
    expect((await post(page, "move?confirm=stale", move)).status).toBe(409);
    expect((await post(page, `move?confirm=${asked.body.confirm}`, move)).status).toBe(200);
    await post(api, "undo");
    expect((await post(api, "move", move)).body.warnings).toEqual([
      expect.stringContaining("drops the post of 2027-01-14"),
    ]);
  });

  test("says so in the editor and in an import's preview, whose buttons then save it", async () => {
    await raid();
    const editor = new Author(bot.moderator, await answer("show id: 1", "Embeds, files, options"));
    expect(await editor.fill("Text and time", { when: "every tuesday at 20:00" })).toContain(
      "drops the post",
    );
    const saved = await click(editor.reply, "Save");
    expect(saved.text).toMatch(/^✅/);
    await click(saved, "Undo");
    const previewed = await preview((await exportFile("csv")).text.replace("Thursday", "Tuesday"));
    expect(previewed.text).toContain("drops the post");
    expect((await bot.admin.click(previewed, "Import")).text).toMatch(/^✅ Updated 1/);
  });
});

describe("a pool", () => {
  const deleteTemplate = async () => click(await templates.run("delete"), "Delete");

  test("that is cancelled stays one when its template is deleted", async () => {
    await pool("AB");
    await run("cancel id: 1");
    await deleteTemplate();
    await bot.advance(2 * HOUR_MS);
    await bot.tick();
    expect((await run("resume id: 1")).text).toMatch(/^✅/);
    await postsUntil("01-17");
    expect(bot.posted()).toEqual(["A", "B"]);
    expect((await answer("show id: 1", "Duplicate")).text).toContain("one message every time");
  });

  test.each([true, false])(
    "or a rotation that was cut from its template is not resumed, with loop: %s",
    async (loop) => {
      await pool("AB", { channel: bot.channels.adminOnly, loop }, bot.admin);
      await bot.admin.run("/announce cancel id: 1");
      await templates.ok("add", { message: "C" });
      expect((await bot.admin.run("/announce resume id: 1")).text).toContain("one message every time");
    },
  );

  test("that is duplicated is a pool too", async () => {
    await pool("AB");
    const copy = new Author(bot.moderator, await answer("show id: 1", "Duplicate"));
    await copy.fill("Text and time", { channel: "#announcements" });
    await copy.schedule();
    await postsUntil("01-17");
    expect(bot.posted(bot.channels.announcements)).toEqual(["A", "B"]);
  });

  test("posts each message once when two send at once", async () => {
    await pool("ABC");
    templates.before(/insert into runs/, () => bot.admin.run("/announce send id: 1"));
    expect((await run("send id: 1")).text).toMatch(/^✅/);
    await postsUntil("01-17");
    expect(bot.posted()).toEqual(["A", "B", "C"]);
  });

  test("posts each message once when someone sends as its time comes", async () => {
    await pool("ABC");
    const api = await signIn(bot);
    templates.before(/with advanced as/, () => post(api, "send"));
    await postsUntil("01-17");
    expect(bot.posted().sort()).toEqual(["A", "B", "C"]);
  });

  test("is exported to a calendar as its own posts", async () => {
    await pool("ABCDE");
    expect((await exportFile("ical")).text.match(/(?<=SUMMARY:).+/g)).toEqual([..."ABCDE"]);
  });

  test("is told of in the log when it becomes one", async () => {
    await pool("AB", { loop: true });
    await bot.admin.run("/announce-settings log-channel channel: #mod-log");
    await (await signIn(bot)).patch("/scheduled/1", { loop: false });
    await bot.advance();
    expect(bot.posted(bot.channels.modLog)).toEqual([
      expect.stringMatching(/: settings from none to .*not used again/),
    ]);
  });
});

test("a template's message keeps its id wherever it moves", async () => {
  await pool("ABC");
  const api = await signIn(bot);
  const [a, b, c] = (await api.get("/templates/1")).body.message_ids;
  expect((await api.patch("/templates/1", { order: [3, 1, 2] })).body.message_ids).toEqual([c, a, b]);
  await api.put(`/templates/1/entries/${c}`, { message_content: { content: "D" } });
  await api.delete(`/templates/1/entries/${a}`);
  expect((await api.delete(`/templates/1/entries/${a}`)).status).toBe(404);
  await postsUntil("01-17");
  expect(bot.posted()).toEqual(["D", "B"]);
});

describe("a post that was moved and reworded", () => {
  test.each(["2027-01-15", "2027-01-15T19:00", "2027-01-14"])(
    "is skipped after its usual time as any other, and put back by %s as it was",
    async (at) => {
      await raid();
      await answer("edit id: 1 when: friday 7pm message: Special", "Only this post");
      await bot.advance(1.5 * DAY_MS);
      await run("skip id: 1");
      const api = await signIn(bot);
      expect((await run("history")).text).toContain(`${shown("2027-01-15T19:00Z")} · skipped`);
      expect((await api.get(JANUARY)).body.posts[0]).toMatchObject({
        at: "2027-01-15T19:00:00.000Z",
        status: "skipped",
      });
      expect((await post(api, "restore", { at })).status).toBe(200);
      expect([await postsUntil("01-16"), bot.posted()]).toEqual([["01-15T19:00"], ["Special"]]);
    },
  );

  test("is put back in Discord first as it was, and then as the others", async () => {
    await raid();
    await answer("edit id: 1 when: friday 7pm message: Special", "Only this post");
    await run("skip id: 1");
    const putBack = async (words) =>
      (await click(await choose(await run("show id: 1"), words), "Put back")).text;
    expect(await putBack("15 Jan 2027, 19:00 · skipped")).toMatch(/is moved to .* own text: Special/);
    expect(await putBack("moved")).toContain("is as usual");
  });
});

test("one post of a layout cannot be reworded, nor a repeat with such a post become a layout", async () => {
  const api = await signIn(bot);
  const layout = { flags: 32768, components: [{ type: 10, content: "Old" }] };
  await api.add("/scheduled", recurring(bot, { repeat: "day at 20:00", message_content: layout }));
  const reword = () => post(api, "reword", { at: "2027-01-14", content: "New" });
  expect((await reword()).body.message).toContain("A layout holds its text");
  await api.patch("/scheduled/1", { message_content: { content: "Plain" } });
  expect((await reword()).status).toBe(200);
  expect((await api.patch("/scheduled/1", { message_content: layout })).status).toBe(422);
});

test("a pin that is still being tried gives way to the next post's", async () => {
  await bot.schedule("every", { repeat: "minute", pin: true, max_sends: 2 });
  bot.discord.fault({ method: "PUT", times: 1, answer: { status: 429, json: { retry_after: 90 } } });
  await bot.advance(10 * MINUTE_MS);
  expect(bot.guild.posts().map(({ pinned }) => pinned)).toEqual([false, true]);
});

test.each([
  ["keeps one's own", () => bot.admin, true],
  ["says that it drops another's", () => bot.moderator, false],
])("Duplicate %s webhook", async (_, who, isKept) => {
  const api = await signIn(bot, bot.admin);
  await api.add("/webhooks", { name: "Crier", url: bot.guild.addWebhook(bot.channels.general).url });
  await api.add("/scheduled", once(bot, { channel_id: undefined, webhook_id: 1 }));
  const copy = new Author(who(), await who().click(await who().run("/announce show id: 1"), "Duplicate"));
  expect(copy.text.includes("someone else's webhook")).toBe(!isKept);
  await copy.schedule();
  await bot.advance(HOUR_MS);
  expect(bot.guild.posts().map(({ webhook_id }) => Boolean(webhook_id))).toEqual([true, isKept]);
});

test("a length is read in the server's language at every door", async () => {
  await bot.admin.run("/announce-settings language language: German");
  expect((await run("once time: in 1h channel: #general message: Hi late_limit: 2 Stunden")).text).toContain(
    "over 2 hours late",
  );
  const author = await compose(bot.admin);
  expect(await author.fill("Settings", { delete_after: "3 Tage", late_limit: "10 Minuten" })).toMatch(
    /after 3 days.*over 10 minutes/,
  );
  expect(
    await author.fill("Poll", { question: "Wann?", answers: "Jetzt\nNie", duration: "2 Stunden" }),
  ).not.toContain("❌");
});

describe("a warning is given", () => {
  test("for the same time, channel and text twice", async () => {
    await raid();
    const again = (values) => run("once channel: #general message: Raid night", values);
    expect((await again({ time: "21 january 20:00" })).text).toContain("#1 posts the same");
    expect((await again({ time: "21 january 21:00" })).text).not.toContain("⚠️");
    expect((await run("edit id: 3 when: 28 january 20:00")).text).toContain("#1 posts the same");
  });

  test("for a variable that will not be filled in, wherever the text is written", async () => {
    expect((await run("once time: in 1h channel: #general message: At {event_start}")).text).toContain(
      "only in an event's reminder",
    );
    await raid();
    expect((await answer("edit id: 2 when: 9pm message: No. {cuont}", "Only this post")).text).toContain(
      "`{cuont}` is not a variable",
    );
    await templates.save("Fine", "See {event_link}");
    expect((await templates.schedule({ when: "in 1h" })).text).toContain("only in an event's reminder");
  });
});

test("Import pressed twice at once updates once, and says that nothing is left", async () => {
  await raid();
  const previewed = await preview((await exportFile("csv")).text.replace("Raid night", "Quiz night"));
  const [{ custom_id }] = leaves(previewed.components).filter(({ label }) => label === "Import");
  templates.before(/update "?scheduled_messages"? (a )?set/, () =>
    bot.admin.unchecked.click(previewed, custom_id),
  );
  expect((await bot.admin.click(previewed, "Import")).text).toContain("nothing new to import");
});

test("tokens that a new key has voided are not listed, and take up no room", async () => {
  for (let count = 0; count < 10; count++) await signIn(bot);
  await bot.configure({ ENCRYPTION_KEY: "77".repeat(32) });
  expect((await bot.moderator.run("/announce-api list")).text).toContain("no tokens");
  await signIn(bot);
  expect((await bot.moderator.run("/announce-api list")).text.match(/unnamed/g)).toHaveLength(1);
});

test("a webhook that one post finds in a hidden channel takes its other announcements out of the lists", async () => {
  const api = await signIn(bot, bot.admin);
  const webhook = bot.guild.addWebhook(bot.channels.general);
  await api.add("/webhooks", { name: "Crier", url: webhook.url });
  for (const scheduled_at of ["2027-01-13T13:00", "2027-01-14T13:00"])
    await api.add("/scheduled", once(bot, { channel_id: undefined, webhook_id: 1, scheduled_at }));
  bot.guild.moveWebhook(webhook.id, hiddenChannel());
  await bot.advance(HOUR_MS);
  expect((await run("list")).text).not.toContain("Hello");
});
