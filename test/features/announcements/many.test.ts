import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../../src/base/instant.ts";
import { openCalendar, recurring, signIn } from "../../api/client.ts";
import { useBot } from "../../support/bot.ts";

const bot = useBot();
const run = (name, values, by = bot.admin) => by.run(`/announce ${name}`, values);
const weekly = (message, values) =>
  bot.schedule("every", { repeat: "thursday at 20:00", message, ...values });
const column = async (name) =>
  (await bot.sql(`select ${name} as it from scheduled_messages order by id`)).map(({ it }) => it);
const keepLog = () => bot.admin.run("/announce-settings log-channel", { channel: bot.channels.modLog });
const labels = (reply) => reply.message.components[0].components[0].options.map(({ label }) => label);

test("a break for all that one can see names one-time posts, can be unticked, and has one Undo and one log line", async () => {
  const hidden = bot.guild.addChannel("hidden");
  bot.guild.setOverwrite(hidden, bot.guild.id, { deny: ["ViewChannel"] });
  bot.guild.setOverwrite(hidden, bot.guild.roles.bot, { allow: ["ViewChannel"] });
  for (const text of ["One", "Two", "Three"]) await weekly(text);
  await weekly("Secret", { channel: hidden });
  await bot.schedule("once", { time: "20 feb 9am", message: "Inside" });
  await bot.schedule("once", { time: "20 march 9am", message: "Outside" });
  await keepLog();

  const asked = await run("pause", { from: "15 feb", until: "1 march" }, bot.moderator);
  expect(asked.text).toMatch(
    /Pause 4 announcements from 15 February 2027 to 28 February 2027.*will not go out.*#5.*1 announcement in channels.*2 posts are left out/s,
  );
  expect(asked.text).not.toMatch(/Secret|Outside/);
  const fewer = await bot.moderator.choose(
    asked,
    labels(asked).filter((label) => !label.includes("Two")),
  );
  expect(await column("revision")).toEqual([0, 0, 0, 0, 0, 0]);

  await run("edit", { id: 3, message: "Three, reworded" });
  const again = await bot.moderator.click(fewer, "Pause 3 announcements");
  expect(again.text).toContain("changed meanwhile");
  const done = await bot.moderator.click(again, "Pause 3 announcements");
  expect(await column("status || (schedule ? 'breaks')")).toEqual([
    "activetrue",
    "activefalse",
    "activetrue",
    "activefalse",
    "pausedfalse",
    "activefalse",
  ]);
  await bot.advance();
  expect(bot.posted(bot.channels.modLog).slice(1)).toEqual([
    expect.stringContaining("paused 3 announcements (#5, #1 and #3)"),
  ]);

  await run("edit", { id: 3, message: "Three again" });
  expect((await bot.moderator.click(done, "Undo")).text).toMatch(
    /2 announcements.*1 announcement changed or deleted since/s,
  );
  expect(await column("status || (schedule ? 'breaks')")).toEqual([
    "activefalse",
    "activefalse",
    "activetrue",
    "activefalse",
    "activefalse",
    "activefalse",
  ]);
});

test("a channel is skipped, paused, resumed and cancelled, and what the caller may not start is left out", async () => {
  await weekly("Plain");
  await weekly("@everyone hello");
  await weekly("Elsewhere", { channel: bot.channels.announcements });
  const channel = bot.channels.general;
  const act = async (name, label) => bot.moderator.click(await run(name, { channel }, bot.moderator), label);
  await act("skip", "Skip 2 announcements");
  expect(await column("next_run_at::date::text")).toEqual(["2027-01-21", "2027-01-21", "2027-01-14"]);
  await act("pause", "Pause 2 announcements");
  expect((await act("resume", "Resume 1 announcement")).text).toMatch(/Left out: 1 announcement.*Mention/s);
  expect(await column("status")).toEqual(["active", "paused", "active"]);
  await act("cancel", "Cancel 2 announcements");
  expect(await column("status")).toEqual(["cancelled", "cancelled", "active"]);
  expect((await run("cancel", { channel })).text).toContain("There is nothing to cancel");
  expect((await run("cancel", { channel, id: 3 })).text).toContain("not both");
  expect((await run("cancel", {}, bot.member)).text).toContain("moderators only");
});

test("a launch slips a week in one command, over pages of ticks", async () => {
  for (let count = 1; count <= 17; count++)
    await bot.schedule("once", { time: "1 feb 9am", message: `Step ${count}` });
  await weekly("Raid");
  expect((await run("edit", { when: "friday" })).text).toContain("how far and which way");
  const second = await bot.admin.click(await run("edit", { when: "postpone 1 week" }), "Next");
  await bot.admin.click(await bot.admin.choose(second, labels(second).slice(1)), "Move 16 announcements");
  expect((await column("next_run_at::date::text")).slice(14)).toEqual([
    "2027-02-08",
    "2027-02-01",
    "2027-02-08",
    "2027-01-14",
  ]);
});

test("the API changes many at once or none, in as many requests for twenty as for two, and a retry is the same change", async () => {
  const api = await signIn(bot, bot.admin);
  await api.add("/templates", { name: "quiz", list: "One\nTwo" });
  for (let count = 0; count < 20; count++)
    await api.add("/scheduled", recurring(bot, { repeat: `thursday at 20:${10 + count}`, template_id: 1 }));
  const cost = async (body) => {
    const before = await bot.queries();
    expect((await api.post("/changes", body)).body.left_out).toEqual([]);
    return (await bot.queries()) - before;
  };
  const shift = { action: "shift", by: "1h later" };
  expect(await cost(shift)).toBe(await cost({ ...shift, announcements: [{ id: 1 }, { id: 2 }] }));

  const move = { action: "move", to_channel_id: bot.channels.announcements };
  const { changed } = (await api.post("/changes?dry_run=true", move)).body;
  await api.patch("/scheduled/7", { silent: true });
  expect(
    (
      await api.post("/changes", {
        ...move,
        announcements: changed.map(({ id, revision }) => ({ id, revision })),
      })
    ).status,
  ).toBe(412);
  expect(new Set(await column("channel_id")).size).toBe(1);

  const some = {
    action: "shift",
    by: "a week later",
    announcements: [{ id: 3, at: ["2027-01-14", "2027-01-21"] }, { id: 99 }],
  };
  expect((await api.post("/changes", some)).body).toMatchObject({
    changed: [],
    hidden: 1,
    left_out: [{ reason: expect.stringContaining("already") }],
  });
  const send = () => api.post("/changes", { ...some, by: "1 day later" }, { "idempotency-key": "k" });
  const [first, retry] = [(await send()).body, (await send()).body];
  expect(retry).toMatchObject({ repeated: true, changed: [{ id: 3, revision: first.changed[0].revision }] });
  expect((await api.get("/scheduled/3")).body.upcoming.map((at) => at.slice(5, 13))).toEqual([
    "01-15T21",
    "01-22T21",
    "01-28T21",
  ]);
  expect((await api.post("/changes", { action: "cancel", until: "friday" })).status).toBe(422);
  expect((await (await signIn(bot)).post("/changes", { action: "cancel" })).body.changed).toEqual([]);
});

test("while off, all can be planned and each reply says so; on asks what is to become of what fell due", async () => {
  await keepLog();
  await bot.schedule("every", { repeat: "daily at 13:00", message: "Daily" });
  await bot.admin.run("/announce-settings off");
  await bot.schedule("once", { time: "in 1h", message: "@everyone party" });
  await bot.schedule("once", { time: "in 2h", message: "Wanted" });
  const edited = await run("edit", { id: 1, when: "daily at 14:00" }, bot.moderator);
  for (const reply of [
    edited,
    await run("show", { id: 1 }),
    await run("agenda"),
    await bot.moderator.click(edited, "Undo"),
  ])
    expect(reply.text).toContain("nothing is being posted");
  const file = new File(["when,channel,message\nin 9 days,#general,Imported"], "plan.csv");
  expect((await bot.admin.click(await run("import", { file }), "Import")).text).toMatch(
    /^✅.*nothing is being posted/s,
  );
  expect((await run("send", { id: 1 })).text).toContain("switched off");
  await bot.advance(2 * DAY_MS + 3 * HOUR_MS);
  expect(bot.posted(bot.channels.modLog).join()).toContain("switched off by");

  const asked = await bot.admin.run("/announce-settings on");
  expect(asked.text).toMatch(/3 posts fell due.*Pings:\*\* @everyone/s);
  await bot.advance(HOUR_MS);
  expect(bot.posted()).toEqual([]);
  const fresh = await bot.admin.run("/announce-settings on");
  const done = await bot.admin.click(
    await bot.admin.choose(
      fresh,
      labels(fresh).filter((label) => label.includes("Wanted")),
    ),
    "Post the 1 ticked",
  );
  expect(done.text).not.toContain("nothing is being posted");
  await bot.advance();
  expect(bot.posted()).toEqual(["Wanted"]);
  expect(bot.posted(bot.channels.modLog).at(-1)).toMatch(
    /switched on by .* Of 3 overdue posts, 2 were left out/,
  );
  expect(
    await bot.sql(
      "select announcement_id as id, stands_for from runs where status = 'missed' order by 1, due_at",
    ),
  ).toEqual([
    { id: 1, stands_for: 2 },
    { id: 1, stands_for: 1 },
    { id: 2, stands_for: 1 },
  ]);

  const history = await run("history", { id: 2 });
  await bot.admin.choose(history, labels(history));
  await bot.advance(DAY_MS);
  expect(bot.posted()).toEqual(["Wanted", "@everyone party", "Daily"]);
  expect((await (await openCalendar(bot)).post("/server/off")).status).toBe(403);
});
