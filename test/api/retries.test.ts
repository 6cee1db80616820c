import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";
import { DAILY, form, once, openCalendar, outcome, recurring, signIn } from "./client.ts";

const bot = useBot();
const keyed = (key, revision) => ({
  "idempotency-key": key,
  ...(revision !== undefined && { "if-match": `"${revision}"` }),
});
const allow = (rights) => bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.bot, rights);

test("every write with a key is made once, however often and however soon it is sent again", async () => {
  const api = await openCalendar(bot);
  await api.add("/scheduled", recurring(bot, DAILY));
  await api.add("/scheduled", once(bot));
  await api.add("/templates", { name: "quiz", list: "A\nB\nC" });
  await api.add("/templates", { name: "doomed", list: "A" });
  const picture = form(["files[]", new File(["bytes"], "poster.png")]);
  const sheet = form([
    "files[]",
    new File(["when,channel,message\nin 3 days,#general,Imported"], "plan.csv"),
  ]);
  const { key, stamp } = (await api.post("/imports", sheet)).body;
  const writes = [
    ["patch", "/scheduled/1", picture, 0],
    ["post", "/scheduled/1/skip", {}],
    ["post", "/scheduled/1/undo", {}],
    ["post", "/scheduled/1/send", {}],
    ["delete", "/scheduled/2"],
    ["post", "/templates", { name: "other", list: "X" }],
    ["post", "/templates/1/messages", { message_content: { content: "D" } }],
    ["patch", "/templates/1", { order: [2, 3, 4, 1] }, 1],
    ["delete", "/templates/1/messages/1"],
    ["delete", "/templates/2"],
    ["post", `/imports/${key}/confirm`, { stamp }],
  ];
  for (const [method, path, body, revision] of writes) {
    const send = () => api[method](path, body, keyed("one key", revision));
    const statuses = [...(await Promise.all([send(), send()])), await send()].map(({ status }) => status);
    expect(
      statuses.filter((status) => status > 204),
      `${method} ${path}`,
    ).toEqual([]);
  }
  await bot.advance();
  expect(bot.posted()).toEqual(["Hello"]);
  expect((await api.get("/scheduled")).body.messages.data).toMatchObject([
    { revision: 3, exceptions: [], files: [{ name: "poster.png" }] },
    { summary: "Imported" },
  ]);
  expect((await api.get("/templates/1")).body.messages.map(({ content }) => content)).toEqual([..."CDA"]);
  expect(await bot.fileKeys()).toHaveLength(1);

  const reused = await api.post("/templates/1/messages", { list: "E" }, keyed("one key"));
  expect([outcome(reused), reused.body.done]).toEqual([
    "422 Idempotency-Key",
    { id: 1, revision: 1, entry_id: 6 },
  ]);
});

test("Send now after a failure is that post sent again, by whichever door, and so cannot be doubled", async () => {
  const api = await signIn(bot);
  await api.add("/scheduled", once(bot));
  await api.add("/scheduled", recurring(bot, { ...DAILY, message_content: { content: "Day {count}" } }));
  allow({ deny: ["SendMessages"] });
  await bot.advance(2 * HOUR_MS);
  allow({});
  await api.post("/scheduled/1/send", {});
  await bot.admin.run("/announce send id: 2");
  await bot.advance(DAY_MS);
  expect([(await api.post("/runs/1/send")).status, (await api.post("/runs/2/send")).status]).toEqual([
    409, 409,
  ]);
  expect(bot.posted()).toEqual(["Hello", "Day 1", "Day 2"]);
  const { posts } = (await api.get("/agenda?from=2027-01-13&to=2027-01-13")).body;
  expect(posts.filter(({ status }) => status === "failed")).toMatchObject([
    { sent_again: true },
    { sent_again: true },
  ]);
  expect((await api.get("/scheduled/1")).body.status).toBe("completed");
});

test("Send now sends the post that was shown, or nothing once that has moved on", async () => {
  const api = await openCalendar(bot);
  await api.add("/templates", { name: "quiz", list: "A\nB\nC\nD" });
  await api.add("/scheduled", recurring(bot, { ...DAILY, template_id: 1, loop: false }));
  const at = "2027-01-15T13:00:00.000Z";
  const { extra_post } = (await api.post("/scheduled/1/send?dry_run", { at })).body;
  expect(extra_post).toMatchObject({ entry: 3, message_content: { content: "C" } });
  const send = async (body) => (await api.post("/scheduled/1/send", body)).status;
  expect([await send({ at, entry: 3 }), await send({ at, entry: 3 })]).toEqual([200, 412]);
  await bot.advance(HOUR_MS);
  expect(await send({ at: "2027-01-13T13:00:00.000Z" })).toBe(412);
  await bot.advance(5 * DAY_MS);
  expect(bot.posted()).toEqual([..."CABD"]);
});

test("a change to a one-time post that has gone out since it was read is refused, and a repeat's says so", async () => {
  const api = await openCalendar(bot);
  await api.add("/scheduled", once(bot));
  await api.add("/scheduled", recurring(bot, DAILY));
  await bot.advance(HOUR_MS);
  const edit = (id) => api.patch(`/scheduled/${id}?send_count=0`, { message_content: { content: "Late" } });
  const moved = await api.post("/scheduled/1/move", { at: "2027-01-13T13:00Z", to: "2027-01-14T13:00Z" });
  expect([(await edit(1)).status, moved.status]).toEqual([412, 409]);
  expect((await edit(2)).body.warnings).toEqual([expect.stringContaining("went out before this was saved")]);
});
