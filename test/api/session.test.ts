import { expect, test } from "vitest";
import { credentialOf, sessionCookie } from "../../src/api/credentials.ts";
import { HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";
import { linkFor, once, openCalendar, outcome, signIn, tradeLink } from "./client.ts";

const bot = useBot();

test("a link works once, with no ENCRYPTION_KEY, and gives a cookie that no script can read", async () => {
  await bot.configure({ ENCRYPTION_KEY: "" });
  const link = await linkFor(bot.moderator);
  expect(link.pathname + link.search).toBe("/calendar/");
  const tries = await Promise.all([tradeLink(bot, link), tradeLink(bot, link)]);
  const [opened, refused] = tries.sort((a, b) => a.status - b.status);
  expect(opened.headers.get("set-cookie")).toMatch(
    /^bellman-\d+=[\w-]+; Max-Age=43200; Path=\/; HttpOnly; SameSite=Strict$/,
  );
  expect([refused.status, (await refused.json()).message]).toEqual([
    401,
    expect.stringMatching(/used already.*\/announce calendar/),
  ]);
  expect(JSON.stringify(await bot.sql("select * from sessions"))).not.toContain(link.hash.slice(-64));
  expect((await bot.member.run("/announce calendar")).text).toContain("moderators only");
});

test("what is forged, expired, of the other kind or of another server is turned away without Postgres", async () => {
  const page = await openCalendar(bot);
  const link = await linkFor(bot.moderator);
  const [name, pass] = page.headers.cookie.split("=");
  const other = bot.discord.addGuild();
  await bot.jump(10 * MINUTE_MS);
  bot.database.bridge.requests.length = 0;

  expect((await (await tradeLink(bot, link)).json()).message).toContain("expired");
  expect((await tradeLink(bot, { hash: `#${pass}` })).status).toBe(401);
  for (const headers of [
    { cookie: "" },
    { cookie: `${name}=${link.hash.slice(1)}` },
    { cookie: `${name}=${pass.replace(bot.moderator.id, bot.admin.id)}` },
    { cookie: `bellman-${other.id}=${pass}`, "bellman-server": other.id },
  ]) {
    expect((await page.get("/scheduled", undefined, headers)).status).toBe(401);
  }
  await bot.jump(12 * HOUR_MS);
  expect((await page.get("/scheduled")).body.message).toMatch(/has ended.*\/announce calendar/);
  expect(bot.database.bridge.requests).toEqual([]);
});

test("over HTTPS the cookie is one that no other Worker of the account can set", async () => {
  const pass = (await openCalendar(bot)).headers.cookie.split("=")[1];
  const request = (cookie) =>
    new Request("https://bellman.example/", { headers: { cookie, "bellman-server": bot.guild.id } });
  const cookie = sessionCookie(request(""), bot.guild.id, pass);
  expect(cookie).toMatch(/^__Host-bellman-.*; Secure/);
  const memberOf = async (given) =>
    (await credentialOf(request(given), () => ({ sessionSecret: bot.discord.botToken }))).pass?.userId;
  expect([await memberOf(cookie), await memberOf(cookie.replace("__Host-", ""))]).toEqual([
    bot.moderator.id,
    undefined,
  ]);
});

test("a write needs the page's own origin", async () => {
  const page = await openCalendar(bot);
  const own = new URL(page.headers.origin);
  for (const origin of ["http://other.invalid", "null", "", `http://${own.hostname}:1`]) {
    expect(outcome(await page.post("/scheduled", once(bot), { origin }))).toBe("403");
    expect(outcome(await page.delete("/session", undefined, { origin }))).toBe("403");
  }
  expect((await page.get("/scheduled")).body.messages.total).toBe(0);
  await page.add("/scheduled", once(bot));
});

test("a demoted member is out within a minute, and can still sign out, which ends the session", async () => {
  const page = await openCalendar(bot);
  await page.get("/server");
  bot.guild.setRoles(bot.moderator.id, []);
  await bot.jump(MINUTE_MS);
  expect(outcome(await page.get("/server"))).toBe("403");

  const { status, headers } = await page.delete("/session");
  expect([status, headers.get("set-cookie")]).toEqual([204, expect.stringContaining("Max-Age=0")]);
  bot.guild.setRoles(bot.moderator.id, [bot.guild.roles.moderators]);
  await bot.jump(MINUTE_MS);
  expect(outcome(await page.get("/server"))).toBe("401");
});

test("the upkeep clears expired sessions, and erasing the server ends the rest", async () => {
  await linkFor(bot.moderator);
  const page = await openCalendar(bot);
  await bot.jump(2 * HOUR_MS);
  await bot.tick();
  expect(await bot.sql("select from sessions")).toHaveLength(1);
  expect(outcome(await page.get("/server"))).toBe("200");

  await bot.admin.click(await bot.admin.run("/announce-settings erase"), "Erase");
  expect(outcome(await page.get("/server"))).toBe("401");
});

test("a session reaches colleagues' announcements, but none in a channel that its member cannot view", async () => {
  const { adminOnly } = bot.channels;
  bot.guild.setOverwrite(adminOnly, bot.guild.roles.moderators, { deny: ["ViewChannel"] });
  const admin = await signIn(bot, bot.admin);
  const open = await admin.add("/scheduled", once(bot));
  const secret = { channel_id: adminOnly, message_content: { content: "Secret" } };
  const { id } = await admin.add("/scheduled", once(bot, secret));
  bot.guild.setOverwrite(adminOnly, bot.guild.roles.bot, { deny: ["SendMessages"] });
  await bot.advance(HOUR_MS);
  const [{ run_id }] = (await admin.get("/trouble")).body.data;

  const page = await openCalendar(bot);
  const reads = [
    "/server",
    "/scheduled",
    "/scheduled?search=secr",
    "/trouble",
    "/agenda?from=2027-01-01&to=2027-01-31",
  ];
  for (const path of reads) {
    const { status, body } = await page.get(path);
    expect([status, JSON.stringify(body).match(new RegExp(`Secret|admin-only|${adminOnly}`))]).toEqual([
      200,
      null,
    ]);
  }
  expect((await page.get("/scheduled?search=secr")).body.hidden).toBeUndefined();
  expect((await page.get(reads.at(-1))).body).toMatchObject({
    hidden: 1,
    posts: [{ announcement_id: open.id }],
  });
  for (const path of [
    `/runs/${run_id}/send`,
    ...["send", "undo", "skip"].map((verb) => `/scheduled/${id}/${verb}`),
  ]) {
    expect(outcome(await page.post(path))).toBe("404");
  }
  expect(outcome(await page.patch(`/scheduled/${open.id}`, { when: "in 1h" }))).toBe("200");
});

test("a token keeps to its own announcements and routes, and a session has no webhooks", async () => {
  const { id } = await (await signIn(bot, bot.admin)).add("/scheduled", once(bot));
  const script = await signIn(bot);
  expect((await script.get("/agenda?from=2027-01-01&to=2027-01-31")).body.posts).toEqual([]);
  expect(outcome(await script.post(`/scheduled/${id}/cancel`))).toBe("404");
  for (const path of ["/server", "/members?search=a", "/export", "/events?from=today&to=today"]) {
    expect(outcome(await script.get(path))).toBe("403");
  }
  expect(outcome(await (await openCalendar(bot)).get("/webhooks"))).toBe("403");
});
