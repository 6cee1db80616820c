import { describe, expect, test } from "vitest";
import { HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";
import { helpersFor, OUTAGE, slowDown } from "./support.ts";

const bot = useBot();
const { once, failPosts, health } = helpersFor(bot);
const problem = (pattern) => ({
  code: 503,
  problems: expect.arrayContaining([expect.stringMatching(pattern)]),
});
const logged = (event) =>
  expect.poll(() =>
    bot
      .logs()
      .map((line) => JSON.parse(line))
      .find((line) => line.event === event),
  );

describe("/health", () => {
  test("gives the last tick, the next due time and the backlog, without content or a query", async () => {
    await once({ time: "in 10m", message: "A secret" });
    await bot.tick();
    bot.database.bridge.requests.length = 0;
    expect(await health()).toEqual({
      code: 200,
      status: "ok",
      problems: [],
      last_tick_at: "2027-01-13T12:00:00.000Z",
      next_due_at: "2027-01-13T12:10:00.000Z",
      backlog_late_seconds: 0,
    });
    await bot.jump(20 * MINUTE_MS);
    expect(await health()).toMatchObject({
      code: 503,
      backlog_late_seconds: 600,
      problems: [/Cron Trigger/, /late/].map((p) => expect.stringMatching(p)),
    });
    expect(bot.database.bridge.requests).toEqual([]);
  });

  test("gives a new Cron Trigger 15 minutes to start", async () => {
    expect((await health()).code).toBe(200);
    await bot.jump(15 * MINUTE_MS);
    expect(await health()).toMatchObject({ code: 200, last_tick_at: null });
    await bot.jump(2 * MINUTE_MS);
    expect(await health()).toMatchObject(problem(/Cron Trigger/));
  });

  test("names a wrong public key, until it is put right", async () => {
    await bot.configure({ DISCORD_PUBLIC_KEY: "ab".repeat(32) });
    expect(await health()).toMatchObject(problem(/DISCORD_PUBLIC_KEY/));
    await bot.configure({ DISCORD_PUBLIC_KEY: bot.discord.publicKey.toUpperCase() });
    expect((await health()).code).toBe(200);
    await bot.jump(MINUTE_MS);
    await health();
    expect(bot.discord.calls).toHaveLength(2);
  });

  test.each([
    ["DISCORD_APPLICATION_ID", "123"],
    ["DISCORD_BOT_TOKEN", "revoked"],
  ])("names a wrong %s before anything is posted, until it is put right", async (name, value) => {
    await bot.configure({ [name]: value });
    expect(await health()).toMatchObject(problem(new RegExp(name)));
    await bot.tick();
    await bot.configure({});
    expect((await health()).code).toBe(200);
  });

  test("names a job of the upkeep that keeps failing, until it works", async () => {
    const nextHour = () => bot.jump(HOUR_MS).then(() => bot.tick());
    bot.database.fail({ matching: /delete from "?drafts/ });
    await nextHour();
    expect((await health()).code).toBe(200);
    await nextHour();
    expect(await health()).toMatchObject(problem(/upkeep.*dropAbandonedDrafts/));
    bot.database.recover();
    await nextHour();
    expect((await health()).code).toBe(200);
  });

  test.each([3600, 120])("stays 200 while one channel is told to wait %i seconds", async (seconds) => {
    await once();
    await once();
    failPosts({ ...OUTAGE, times: 1 });
    failPosts(slowDown(seconds));
    await bot.advance(11 * MINUTE_MS, { ticks: true });
    expect(await health()).toMatchObject({ code: 200, backlog_late_seconds: 600 });
  });
});

describe("a database that fails", () => {
  const answering = (status, body) => () => Response.json(body, { status });

  test.each([
    ["is down", answering(503, {}), /DATABASE_URL/, /did not answer/],
    [
      "has used up its quota",
      answering(402, { message: "Your account or project has exceeded the compute time quota." }),
      /quota/,
      /quota/,
    ],
    [
      "reports its quota as an SQL error",
      answering(400, { code: "53000", message: "Your project has exceeded the data transfer quota." }),
      /quota/,
      /quota/,
    ],
    ["is full", answering(400, { code: "53100", message: "could not extend file" }), /full/, /full/],
    ["lacks a migration", answering(400, { code: "42703", message: "no column" }), /migrate/, /migrate/],
  ])("because it %s is explained by /health and to a moderator", async (_name, answer, inHealth, inReply) => {
    bot.database.bridge.intercept = answer;
    await bot.tick();
    expect(await health()).toMatchObject({ code: 503, problems: [expect.stringMatching(inHealth)] });
    expect((await bot.admin.run("/announce list")).text).toMatch(inReply);
    bot.database.recover();
    await bot.tick();
    expect((await health()).code).toBe(200);
  });
});

describe("when Discord blocks the address", () => {
  test.each([
    ["JSON with code 0", { status: 429, json: { code: 0, message: "You are being blocked" } }],
    ["HTML with no wait", { status: 429, html: "error code: 1015" }],
  ])("(%s), everything backs off, /health names it, and nothing is lost", async (_name, answer) => {
    await once();
    await once({ time: "in 2m", channel: bot.channels.announcements });
    const fault = bot.discord.fault({ answer });
    await bot.advance(30 * MINUTE_MS, { ticks: true });
    expect(fault.hits).toBeLessThanOrEqual(10);
    expect(await health()).toMatchObject(problem(/blocking.*DISCORD_API_BASE/));
    await logged("address_blocked").toBeDefined();

    fault.remove();
    await bot.advance(10 * MINUTE_MS, { ticks: true });
    expect([bot.guild.posts().length, (await health()).code]).toEqual([2, 200]);
  });

  test("for an hour that it names, /health says until when", async () => {
    await once();
    failPosts({ times: 1, answer: { status: 429, html: "1015", headers: { "retry-after": "3600" } } });
    await bot.advance(2 * MINUTE_MS, { ticks: true });
    expect(await health()).toMatchObject(problem(/blocking.*13:01/));
  });
});

describe("the log explains", () => {
  const route = () => `POST /channels/${bot.channels.general}/messages`;
  const postWith = async (answer) => {
    await once({ message: "A secret" });
    failPosts({ times: 1, answer });
    await bot.advance(MINUTE_MS);
  };

  test("an answer that cannot be read, by its route and field", async () => {
    await postWith({ status: 200, json: { id: { content: "A secret" } } });
    await logged("discord_unreadable").toMatchObject({ route: route(), field: "id", expected: "string" });
    expect(bot.logs().join()).not.toContain("A secret");
  });

  test("a refusal, by its route, code and the fields that Discord names", async () => {
    const _errors = [{ code: "URL_TYPE_INVALID_URL", message: "A secret is no URL" }];
    await postWith({ status: 400, json: { code: 50035, errors: { embeds: { 0: { url: { _errors } } } } } });
    await logged("discord_refused").toMatchObject({
      route: route(),
      status: 400,
      code: 50035,
      fields: "embeds.0.url: URL_TYPE_INVALID_URL",
    });
    expect(bot.logs().join()).not.toContain("A secret");
  });

  test("a request with no answer, and keeps the token out of a route that holds one", async () => {
    bot.discord.fault({ method: "PATCH", answer: "reset", times: 1 });
    const { interaction } = await bot.admin.run("/announce list");
    await logged("discord_silent").toMatchObject({
      route: expect.stringMatching(/^PATCH \/webhooks\/\d+\/:token\//),
    });
    expect(bot.logs().join()).not.toContain(interaction.token);
  });

  test("a failing database, by its status", async () => {
    bot.database.fail();
    await bot.tick();
    await logged("turn_failed").toMatchObject({ error: { status: 503 } });
  });
});

test.each([
  [520002, /poll/],
  [520004, /emoji/],
  [400001, /file uploads/],
  [50045, /too large/],
  [160007, /threads/],
])("Discord's code %i is put into words", async (code, words) => {
  await once();
  failPosts({ answer: { status: 400, json: { code } } });
  await bot.advance(MINUTE_MS);
  expect(await bot.sql("select reason from runs")).toEqual([{ reason: expect.stringMatching(words) }]);
});
