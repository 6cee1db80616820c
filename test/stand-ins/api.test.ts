import { PermissionFlagsBits } from "discord-api-types/v10";
import { describe, expect, onTestFinished, test } from "vitest";
import { BIT } from "../../scripts/stand-ins/discord/permissions.ts";
import { ChannelFlag } from "../../scripts/stand-ins/discord/protocol.ts";
import { createDiscord, startDiscord } from "../../scripts/stand-ins/discord/stand-in.ts";
import { HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { caller, multipart, quiet, setUp } from "./setup.ts";

const row = (...components) => ({ type: 1, components });
const button = (custom_id) => ({ type: 2, style: 1, label: "Go", custom_id });

describe("messages", () => {
  test.each([
    ["content: Must be 2000", { content: "x".repeat(2001) }],
    ["embeds: Embed size", { embeds: Array(2).fill({ description: "x".repeat(3001) }) }],
    ["embeds.0.title: too_big", { embeds: [{ title: "x".repeat(257) }] }],
    ["nonce: too_big", { nonce: "x".repeat(26) }],
    ["cannot be duplicated", { components: [row(button("a")), row(button("a"))] }],
    ["components.0.components.0.custom_id: too_big", { components: [row(button("x".repeat(101)))] }],
    ["mutually exclusive", { allowed_mentions: { parse: ["roles"], roles: ["1"] } }],
    ["empty message", { content: " " }],
  ])("a message is refused and noted: %s", async (violation, body) => {
    const { discord, guild, say, general } = setUp();
    expect((await say(general, body)).status).toBe(400);
    expect(discord.violations).toEqual([expect.stringContaining(violation)]);
    expect(guild.posts()).toEqual([]);
  });

  test("an unknown route and a missing User-Agent are noted; a wrong token is only refused", async () => {
    const { discord, api } = setUp();
    const headers = { "user-agent": "DiscordBot (url, 1)", authorization: "Bot wrong" };
    expect((await api("GET", "/users/@me", undefined, { headers })).status).toBe(401);
    expect((await api("GET", "/users/@me", undefined, { headers: {} })).status).toBe(403);
    expect((await api("GET", "/gateway")).status).toBe(404);
    expect(discord.violations).toHaveLength(2);
  });

  test("pings follow allowed_mentions and the bot's rights", async () => {
    const { discord, guild, say, general } = setUp();
    const { mentionable, unmentionable, bot } = guild.roles;
    const content = `@here <@&${mentionable}> <@&${unmentionable}> <@${guild.member.id}>`;
    await say(general, { content, allowed_mentions: { roles: [unmentionable] } });
    guild.changeRole(bot, { deny: ["MentionEveryone"] });
    await say(general, { content, allowed_mentions: undefined });
    expect(guild.posts().map(({ pinged }) => pinged)).toEqual([
      { everyone: false, roles: [unmentionable], users: [] },
      { everyone: false, roles: [mentionable], users: [guild.member.id] },
    ]);
    expect(discord.violations).toEqual([expect.stringContaining("without allowed_mentions")]);
  });

  test("a nonce holds for a few minutes, and tells of a deleted post", async () => {
    const { clock, guild, say, general } = setUp();
    const again = () => say(general, { nonce: "run-1", enforce_nonce: true });
    expect((await again()).body.id).toBe((await again()).body.id);
    guild.deleteMessage(guild.posts()[0]);
    expect((await again()).body.code).toBe(10008);
    clock.now += 5 * MINUTE_MS;
    expect((await again()).status).toBe(200);
  });

  test("history is newest first, trimmed and without nonces, and empty without the right to read it", async () => {
    const { guild, api, say, general } = setUp();
    for (const content of ["one", " two ", "three"]) await say(general, { content, nonce: content });
    const history = async (query) => (await api("GET", `/channels/${general}/messages?${query}`)).body;
    const oldest = await history("after=0&limit=2");
    expect(oldest.map(({ content }) => content)).toEqual(["two", "one"]);
    expect(oldest[0]).not.toHaveProperty("nonce");
    guild.setOverwrite(general, guild.roles.bot, { deny: ["ReadMessageHistory"] });
    expect(await history("")).toEqual([]);
  });

  test("each place that the bot cannot post in has Discord's own error", async () => {
    const { discord, guild, say, general, modLog, botMuted, forum, adminOnly, archivedThread } = setUp();
    guild.setOverwrite(modLog, guild.roles.everyone, { deny: ["ViewChannel"] });
    const locked = guild.addThread(general, "locked", { locked: true });
    const codes = [];
    for (const id of [modLog, botMuted, forum, locked, "1", adminOnly, archivedThread])
      codes.push((await say(id)).body.code);
    expect(codes).toEqual([50001, 50013, 50008, 160005, 10003, undefined, undefined]);
    expect(guild.channel(archivedThread).thread_metadata.archived).toBe(false);
    expect(discord.violations).toEqual([]);
  });

  test("a server that removed the bot is gone from its look-ups", async () => {
    const { guild, api, say, general } = setUp();
    guild.removeBot();
    expect((await say(general)).body.code).toBe(50001);
    expect((await api("GET", `/guilds/${guild.id}`)).body.code).toBe(10004);
    expect((await api("GET", "/users/@me/guilds")).body).toEqual([]);
  });

  test("a forum post takes a tag and a file, whose link is closed to the bot", async () => {
    const { discord, guild, api, forum } = setUp();
    guild.channel(forum).flags = ChannelFlag.requireTag;
    const message = { attachments: [{ id: 0 }], ...quiet };
    const start = (applied_tags) =>
      api(
        "POST",
        `/channels/${forum}/threads`,
        multipart({ name: "News", applied_tags, message }, new File(["abc"], "a.txt")),
      );
    expect((await start([])).body.code).toBe(40067);
    const { body } = await start([guild.tags.news]);
    const [{ id, attachments }] = guild.posts(forum);
    expect(id).toBe(body.id);
    expect(discord.bytesOf(attachments[0]).toString()).toBe("abc");
    expect((await discord.fetch(attachments[0].url)).status).toBe(403);
  });

  test("a webhook posts under its own name, and deletes only its own posts", async () => {
    const { guild, api, say, general, thread } = setUp();
    const { id, token } = guild.addWebhook(general, "Crier");
    const path = `/webhooks/${id}/${token}`;
    const { body } = await api("POST", `${path}?wait=true&thread_id=${thread}`, { content: "Hi", ...quiet });
    expect(body).toMatchObject({ channel_id: thread, author: { username: "Crier" } });
    expect((await api("DELETE", `${path}/messages/${(await say(general)).body.id}`)).body.code).toBe(10008);
    expect((await api("DELETE", `${path}/messages/${body.id}?thread_id=${thread}`)).status).toBe(204);
    expect((await api("GET", `${path}x`)).body.code).toBe(50027);
  });
});

describe("rate limits", () => {
  test("a channel takes five posts in five seconds, and delays no other", async () => {
    const { clock, say, general, modLog } = setUp({ rateLimits: true });
    for (const left of "43210") expect((await say(general)).headers.get("x-ratelimit-remaining")).toBe(left);
    clock.now += 1500;
    expect((await say(general)).body).toMatchObject({ retry_after: 3.5, global: false });
    expect((await say(modLog)).status).toBe(200);
    clock.now += 3500;
    expect((await say(general)).status).toBe(200);
  });

  test("the bot has fifty calls a second", async () => {
    const { api } = setUp({ rateLimits: true });
    const answers = await Promise.all(Array.from({ length: 51 }, () => api("GET", "/users/@me")));
    expect(answers.filter(({ status }) => status === 429).map(({ body }) => body.global)).toEqual([true]);
  });

  test("a post is published once, and a channel publishes ten an hour", async () => {
    const { clock, api, say, announcements } = setUp({ rateLimits: true });
    const path = `/channels/${announcements}/messages/${(await say(announcements)).body.id}/crosspost`;
    expect((await api("POST", path)).status).toBe(200);
    for (let n = 0; n < 9; n++) expect((await api("POST", path)).body.code).toBe(40033);
    expect((await api("POST", path)).status).toBe(429);
    clock.now += HOUR_MS;
    expect((await api("POST", path)).status).toBe(400);
  });
});

describe("faults", () => {
  test("an outage stores nothing, and a lost reply does", async () => {
    const { discord, guild, say, general } = setUp();
    discord.fault({ times: 1, answer: { status: 502, html: "<h1>Bad gateway</h1>" } });
    discord.fault({ times: 1, process: true, answer: { status: 500, json: {} } });
    for (const content of ["a", "b", "c"]) await say(general, { content });
    expect(discord.calls.map(({ status }) => status)).toEqual([502, 500, 200]);
    expect(guild.posts().map(({ content }) => content)).toEqual(["b", "c"]);
  });

  test("over a socket, a call can be reset, held, or given up on", async () => {
    const discord = await startDiscord();
    onTestFinished(discord.close);
    const guild = discord.addGuild();
    const path = `/channels/${guild.channels.general}/messages`;
    const say = (content, init?) => caller(discord, fetch)("POST", path, { content, ...quiet }, init);

    discord.fault({ path, times: 1, process: true, answer: "reset" });
    await expect(say("reset")).rejects.toThrow("fetch failed");

    const giveUp = new AbortController();
    discord.fault({ path, times: 1, hang: true }).reached.then(() => giveUp.abort());
    await expect(say("abandoned", { signal: giveUp.signal })).rejects.toThrow("aborted");

    const held = discord.fault({ path, hang: true });
    const pending = say("held");
    await held.reached;
    expect(guild.posts()).toHaveLength(1);
    held.release();
    await pending;
    expect(guild.posts().map(({ content }) => content)).toEqual(["reset", "held"]);
  });
});

test("a restart keeps ids, keys and messages", async () => {
  const { discord, guild, say, general } = setUp();
  await say(general);
  const restarted = createDiscord({ state: JSON.parse(JSON.stringify(discord.state)) });
  expect(restarted.sign("body", 0)).toEqual(discord.sign("body", 0));
  expect(restarted.guilds()[0].posts(general)).toEqual(guild.posts());
});

test("each permission has the bit that discord-api-types gives it", () => {
  for (const [name, bit] of Object.entries(BIT)) expect(1n << bit, name).toBe(PermissionFlagsBits[name]);
});
