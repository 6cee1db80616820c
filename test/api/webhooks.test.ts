import { beforeEach, expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";
import { DAILY, once, outcome, recurring, signIn } from "./client.ts";

const bot = useBot();
const viaWebhook = { channel_id: undefined, webhook_id: 1 };
let api = null;
let hook = null;
beforeEach(async () => {
  api = await signIn(bot);
  hook = bot.guild.addWebhook(bot.channels.general, "Town crier");
  await api.add("/webhooks", { name: "News", url: hook.url });
});
const runs = async () => (await api.get("/scheduled/1/runs")).body.data;

test("a post goes out under the webhook's own name, and its token is never shown, stored or logged", async () => {
  const created = await api.add("/scheduled", once(bot, viaWebhook));
  expect(created).toMatchObject({ webhook: { id: 1, name: "News" }, channel_id: bot.channels.general });
  expect((await api.put("/scheduled/1", { ...created, silent: true })).body.webhook_id).toBe(1);
  await bot.advance(HOUR_MS);
  expect(bot.guild.posts()).toMatchObject([
    { content: "Hello", webhook_id: hook.id, author: { username: "Town crier" } },
  ]);

  const answers = [
    await api.get("/webhooks"),
    await api.put("/webhooks/1", { name: "Renamed" }),
    await api.get("/webhooks/1"),
  ];
  expect(answers.map(({ body }) => body)).toMatchObject([
    { data: [{ name: "News" }] },
    { id: 1 },
    { name: "Renamed" },
  ]);
  const everything = [answers, created, await bot.sql("select * from webhooks"), bot.logs()];
  expect(JSON.stringify(everything)).not.toContain(hook.token);
});

test("an edit to another channel says that the webhook is left behind", async () => {
  await api.add("/scheduled", once(bot, viaWebhook));
  const reply = await bot.moderator.run("/announce edit", { id: 1, channel: bot.channels.announcements });
  expect(reply.text).toContain("no longer posts through its webhook");
  await bot.advance(HOUR_MS);
  expect([bot.posted(), bot.posted(bot.channels.announcements)]).toEqual([[], ["Hello"]]);
});

test("only a Discord webhook URL of this server is taken, up to 25 of them", async () => {
  const add = (url) => api.post("/webhooks", { name: "Other", url });
  const path = `webhooks/${hook.id}/${hook.token}`;
  const calls = bot.discord.calls.length;
  for (const url of [
    `${bot.discord.apiBase}/${path}`,
    `${hook.url}/slack`,
    `${hook.url}?thread_id=1`,
    "news",
  ]) {
    const answer = await add(url);
    expect([outcome(answer), answer.body.message.includes(hook.token)], url).toEqual(["422 url", false]);
  }
  expect(bot.discord.calls).toHaveLength(calls);

  const elsewhere = bot.discord.addGuild();
  expect(outcome(await add(elsewhere.addWebhook(elsewhere.channels.general).url))).toBe("422 url");
  expect(outcome(await add(hook.url.slice(0, -1)))).toBe("422 url");
  expect(outcome(await add(bot.guild.addWebhook(bot.channels.adminOnly).url))).toBe("403 url");
  expect(outcome(await api.post("/webhooks", { name: " " }))).toBe("422 name url");
  bot.discord.fault({ path: `/${path}`, times: 1, answer: { status: 502, html: "Bad gateway" } });
  expect(outcome(await add(hook.url))).toBe("503");

  const bases = ["discordapp.com/api", "ptb.discord.com/api/v10", "canary.discord.com/api/v9"];
  const answers = await Promise.all(
    Array.from({ length: 25 }, (_, index) => add(` https://${bases[index % 3]}/${path}/`)),
  );
  expect(answers.map(outcome).toSorted()).toEqual([...Array(24).fill("201"), "409"]);
});

test("a webhook serves its owner alone, and lends no pings", async () => {
  const admin = await signIn(bot, bot.admin);
  for (const method of ["get", "patch", "delete"])
    expect(outcome(await admin[method]("/webhooks/1"))).toBe("404");
  expect((await admin.get("/webhooks")).body.total).toBe(0);
  expect(outcome(await admin.post("/scheduled", once(bot, viaWebhook)))).toBe("422 webhook_id");
  expect(outcome(await api.post("/scheduled", once(bot, { webhook_id: 1 })))).toBe("422 channel_id");

  const saying = (content) =>
    api.post("/scheduled", once(bot, { ...viaWebhook, message_content: { content } }));
  expect(outcome(await saying("@everyone"))).toBe("403 webhook_id");
  expect(outcome(await saying(`<@&${bot.guild.roles.unmentionable}>`))).toBe("403 webhook_id");
  expect(outcome(await saying(`<@&${bot.guild.roles.mentionable}>`))).toBe("201");

  // An admin moves it, in Discord, to where its owner cannot post.
  bot.discord.state.webhooks[hook.id].channel_id = bot.channels.adminOnly;
  expect(outcome(await saying("Hello"))).toBe("403 webhook_id");
  expect(outcome(await api.patch("/scheduled/1", { silent: true }))).toBe("403 webhook_id");
});

test("one that is in use can be neither deleted nor pointed at another channel", async () => {
  await api.add("/scheduled", once(bot, viaWebhook));
  await api.add("/scheduled", recurring(bot, { ...viaWebhook, cron: "0 0 1 1 *" }));
  const { url } = bot.guild.addWebhook(bot.channels.modLog);
  const refused = await api.delete("/webhooks/1");
  expect([refused.status, refused.body.message]).toEqual([409, expect.stringContaining("#1 and #2")]);
  expect(outcome(await api.patch("/webhooks/1", { url }))).toBe("409");

  await bot.advance(HOUR_MS);
  expect(bot.guild.posts()).toMatchObject([{ webhook_id: hook.id }]);
  expect((await api.patch("/scheduled/2", { channel_id: bot.channels.general })).body.webhook).toBe(null);
  expect((await api.patch("/webhooks/1", { url })).body.channel_id).toBe(bot.channels.modLog);
  expect((await api.get("/scheduled/1")).body).toMatchObject({ status: "completed", webhook: null });
  expect(outcome(await api.delete("/webhooks/1"))).toBe("204");
  expect(outcome(await api.get("/webhooks/1"))).toBe("404");
});

test("a post whose answer is lost is unconfirmed, reported and not sent again", async () => {
  await api.add("/scheduled", once(bot, viaWebhook));
  const path = `/webhooks/${hook.id}/${hook.token}`;
  bot.discord.fault({
    method: "POST",
    path,
    times: 1,
    process: true,
    answer: { status: 502, html: "Bad gateway" },
  });
  await bot.advance(DAY_MS);
  expect(bot.posted()).toEqual(["Hello"]);
  expect(await runs()).toMatchObject([{ status: "unconfirmed" }]);
  expect(await bot.sql("select kind from notices")).toEqual([{ kind: "unconfirmed" }]);
  expect(bot.logs().join()).not.toContain(hook.token);
});

test("a webhook deleted in Discord pauses its announcement, until it has a new URL", async () => {
  await api.add("/scheduled", recurring(bot, { ...viaWebhook, ...DAILY }));
  bot.guild.deleteWebhook(hook.id);
  expect(outcome(await api.post("/scheduled", once(bot, viaWebhook)))).toBe("422 webhook_id");
  await bot.advance(HOUR_MS);
  expect(await runs()).toMatchObject([{ status: "failed", reason: "The webhook no longer exists." }]);
  expect(outcome(await api.post("/scheduled/1/resume"))).toBe("422 webhook_id");

  const successor = bot.guild.addWebhook(bot.channels.general);
  await api.patch("/webhooks/1", { url: successor.url });
  await api.post("/scheduled/1/resume");
  await bot.advance(DAY_MS);
  expect(bot.guild.posts()).toMatchObject([{ webhook_id: successor.id }]);
});

test("a changed ENCRYPTION_KEY is named as the cause, and giving the URL again mends it", async () => {
  await api.add("/scheduled", recurring(bot, { ...viaWebhook, ...DAILY }));
  await bot.configure({ ENCRYPTION_KEY: "77".repeat(32) });
  await bot.advance(HOUR_MS);
  api = await signIn(bot);
  const naming = expect.stringContaining("ENCRYPTION_KEY");
  expect((await api.get("/scheduled/1")).body).toMatchObject({ status: "paused", last_error: naming });
  expect((await api.post("/scheduled/1/resume")).body.errors).toEqual({ webhook_id: [naming] });

  await api.patch("/webhooks/1", { url: hook.url });
  await api.post("/scheduled/1/resume");
  await bot.advance(DAY_MS);
  expect(bot.posted()).toEqual(["Hello"]);
});
