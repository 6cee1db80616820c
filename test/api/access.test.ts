import { request } from "node:http";
import { describe, expect, test } from "vitest";
import { MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { LookupCache, Lookups } from "../../src/discord/lookups.ts";
import { START, useBot } from "../support/bot.ts";
import { clientWith, form, once, outcome, signIn } from "./client.ts";

const bot = useBot();
const queries = () => bot.queries();

describe("tokens", () => {
  test("one is shown once, stored hashed, listed, and dead when revoked", async () => {
    expect((await bot.member.run("/announce-api token")).text).toContain("moderators only");
    const reply = await bot.moderator.run("/announce-api token name: CI `job` @everyone");
    expect(reply.ephemeral).toBe(true);
    const api = clientWith(bot, /bellman_\w+/.exec(reply.text)[0]);
    expect((await api.get("/scheduled")).status).toBe(200);

    const { text: listed } = await bot.moderator.run("/announce-api list");
    expect(listed).toContain("**1** · `CI ˋjobˋ @everyone`");
    const kept = JSON.stringify([await bot.sql("select * from api_tokens"), listed, bot.logs()]);
    expect(kept).not.toContain(api.token.slice(-96, -64));
    expect(await bot.moderator.autocomplete("/announce-api revoke id: ci")).toMatchObject([{ value: 1 }]);

    const colleague = bot.guild.addMember("colleague", [bot.guild.roles.moderators]);
    expect((await colleague.run("/announce-api revoke id: 1")).text).toContain("You have no token 1");
    expect((await bot.moderator.run("/announce-api revoke id: 1")).text).toContain("revoked");
    expect((await api.get("/scheduled")).status).toBe(401);
  });

  test("a moderator can hold ten, even when asking for more at once", async () => {
    const replies = await Promise.all(
      Array.from({ length: 11 }, () => bot.moderator.run("/announce-api token")),
    );
    expect(replies.filter(({ text }) => text.includes("the limit"))).toHaveLength(1);
    expect(await bot.sql("select id from api_tokens")).toHaveLength(10);
  });

  test("a missing or forged one gets 401, and an unknown route 404, without waking Postgres", async () => {
    const { token } = await signIn(bot);
    const before = await queries();
    const altered = token.slice(0, -1) + (token.endsWith("0") ? "1" : "0");
    for (const forged of ["", "bellman_x", `bellman_${"0".repeat(96)}`, altered, token.slice(0, -2)]) {
      const { status, headers } = await clientWith(bot, forged).get("/scheduled/1");
      expect([status, headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
    }
    expect((await bot.fetch("/webhooks")).status).toBe(401);
    for (const path of ["/", "/scheduled/1/nothing", "/interactions"])
      expect((await bot.fetch(path)).status).toBe(404);
    expect(await queries()).toBe(before);
  });

  test("the deployment's settings apply, and a missing key is named", async () => {
    const api = await signIn(bot);
    await bot.configure({ ALLOWED_GUILD_IDS: "123" });
    expect((await api.get("/scheduled")).status).toBe(403);

    await bot.configure({ ENCRYPTION_KEY: "" });
    const { status, body } = await api.get("/scheduled");
    expect([status, body.message]).toEqual([503, expect.stringContaining("ENCRYPTION_KEY")]);
    expect((await bot.admin.run("/announce-api token")).text).toContain("ENCRYPTION_KEY");

    await bot.configure({ ENCRYPTION_KEY: "77".repeat(32) });
    expect((await api.get("/scheduled")).status).toBe(401);
  });
});

describe("rights", () => {
  test("another user's announcements are not found, in this server or any other", async () => {
    await (await signIn(bot)).add("/scheduled", once(bot));
    for (const other of [await signIn(bot, bot.admin), await signIn(bot, bot.discord.addGuild().admin)]) {
      const answers = await Promise.all([
        other.get("/scheduled/1"),
        other.get("/scheduled/1/runs"),
        other.put("/scheduled/1", { max_sends: 2 }),
        other.post("/scheduled/1/pause"),
        other.post("/scheduled/1/resume"),
        other.delete("/scheduled/1"),
        other.get("/scheduled/abc"),
        other.get("/scheduled/99999999999"),
      ]);
      expect(new Set(answers.map(outcome))).toEqual(new Set(["404"]));
      expect((await other.get("/scheduled")).body.messages.total).toBe(0);
    }
    expect(await bot.sql("select status, revision from scheduled_messages")).toEqual([
      { status: "active", revision: 0 },
    ]);
  });

  test("a demotion takes effect within a minute, and is never confused with an outage", async () => {
    const api = await signIn(bot);
    const answer = async () => {
      const { status, body } = await api.get("/scheduled");
      return `${status} ${body.message ?? ""}`.trim();
    };
    await answer();
    const calls = bot.discord.calls.length;
    bot.guild.setRoles(bot.moderator.id, []);
    await bot.jump(MINUTE_MS - 1);
    expect([await answer(), bot.discord.calls.length]).toEqual(["200", calls]);
    await bot.jump(1);
    expect(await answer()).toMatch(/^403 .*moderators only/);

    bot.guild.setRoles(bot.moderator.id, [bot.guild.roles.moderators]);
    await bot.jump(MINUTE_MS);
    bot.discord.fault({ path: /members/, times: 1, answer: { status: 502, html: "Bad gateway" } });
    expect(await answer()).toMatch(/^503 .*Discord/);
    expect(await answer()).toBe("200");

    bot.guild.removeMember(bot.moderator.id);
    await bot.jump(MINUTE_MS);
    expect(await answer()).toMatch(/^403 .*no longer a member/);
    bot.guild.removeBot();
    await bot.jump(MINUTE_MS);
    expect(await answer()).toMatch(/^403 .*bot is no longer/);
  });

  test("a channel needs the user's own right to post that message there", async () => {
    const api = await signIn(bot);
    const { adminOnly, botMuted, modLog, thread } = bot.channels;
    bot.guild.setOverwrite(modLog, bot.guild.roles.everyone, { deny: ["SendMessages"] });
    bot.guild.setOverwrite(modLog, bot.guild.roles.bot, { allow: ["SendMessages"] });
    bot.guild.setOverwrite(modLog, bot.moderator.id, { allow: ["SendMessages"] });
    for (const [fields, expected] of [
      [{ channel_id: adminOnly }, "403 channel_id"],
      [{ channel_id: botMuted }, "403 channel_id"],
      [{ message_content: { content: "@everyone" } }, "403 channel_id"],
      [{ channel_id: bot.discord.addGuild().channels.general }, "422 channel_id"],
      [{ channel_id: `${thread}/messages` }, "422 channel_id"],
      [{ channel_id: modLog }, "201"],
      [{ channel_id: thread }, "201"],
    ]) {
      expect(outcome(await api.post("/scheduled", once(bot, fields))), JSON.stringify(fields)).toBe(expected);
    }
    expect(outcome(await api.patch("/scheduled/1", { channel_id: adminOnly }))).toBe("403 channel_id");
  });
});

describe("limits", () => {
  test("the cache of look-ups forgets its oldest rather than grow", async () => {
    const asked = [];
    const discord = { apiBase: "", call: async ({ path }) => asked.push(path) };
    const lookups = new Lookups(discord, START, new LookupCache());
    for (let id = 0; id <= 200; id++) await lookups.channel(String(id));
    for (const id of ["200", "1", "0"]) await lookups.channel(id);
    expect(asked.slice(201)).toEqual(["/channels/0"]);
  });

  test("a token's 121st request in any minute gets 429, before Postgres", async () => {
    // An admin's request costs one query fewer.
    const [api, other] = [await signIn(bot, bot.admin), await signIn(bot, bot.admin)];
    await api.get("/webhooks");
    await bot.jump(45 * SECOND_MS);
    const answers = [];
    for (let round = 0; round < 25; round++) {
      answers.push(...(await Promise.all(Array.from({ length: 5 }, () => api.get("/webhooks/x")))));
    }
    expect(answers.filter(({ status }) => status === 404)).toHaveLength(119);

    const before = await queries();
    const { status, headers } = await api.get("/webhooks");
    expect([status, headers.get("retry-after"), await queries()]).toEqual([429, "15", before]);
    expect((await other.get("/webhooks")).status).toBe(200);
    await bot.jump(15 * SECOND_MS);
    expect((await api.get("/webhooks")).status).toBe(200);
    expect((await api.get("/webhooks")).headers.get("retry-after")).toBe("45");
  });

  test("an oversized body gets 413, and an unreadable one 400", async () => {
    const api = await signIn(bot);
    const text = "x".repeat(300 * 1024);
    const before = await queries();
    expect((await api.post("/scheduled", { cron: text })).status).toBe(413);
    const streamed = await bot.fetch("/scheduled", {
      method: "POST",
      headers: { authorization: `Bearer ${api.token}` },
      body: new Blob([text]).stream(),
      duplex: "half",
    });
    expect(streamed.status).toBe(413);
    // Only its start is ever sent, so the answer cannot have waited for the rest.
    const huge = request(new URL("/scheduled", bot.url), {
      method: "POST",
      headers: {
        authorization: `Bearer ${api.token}`,
        "content-type": "multipart/form-data; boundary=x",
        "content-length": 25 * 1024 * 1024 + 1,
      },
    });
    huge.write("--x\r\n");
    const { statusCode } = await new Promise((resolve) => huge.on("response", resolve).on("error", resolve));
    huge.destroy();
    expect(statusCode).toBe(413);
    expect(await queries()).toBe(before);

    expect((await api.post("/scheduled", form(["cron", text]))).status).toBe(413);
    for (const body of ["{oops", "[]", "null"]) expect((await api.post("/scheduled", body)).status).toBe(400);
    const latin1 = Buffer.from('{"cron": "café"}', "latin1");
    for (const body of [latin1, form(["cron", new Blob([latin1])])]) {
      expect(await api.post("/scheduled", body)).toMatchObject({
        status: 400,
        body: { message: expect.stringContaining("UTF-8") },
      });
    }
    expect((await api.post("/scheduled", "x", { "content-type": "multipart/form-data" })).status).toBe(400);
  });
});
