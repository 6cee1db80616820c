import { expect, test } from "vitest";
import { START, useBot } from "../support/bot.ts";
import { run } from "./maintainer.ts";

const bot = useBot();

/** Runs the check against the real Worker. Its waits move the clock. */
async function check(context = {}, flags = "--yes") {
  const token = /bellman_\w+/.exec((await bot.admin.run("/announce-api token")).text)?.[0];
  bot.guild.changeRole(bot.guild.roles.bot, { allow: ["ManageThreads"] });
  await context.before?.();
  const result = await run(`check --channel ${bot.channels.general} ${flags}`.trim(), {
    env: { ...bot.discord.settings, BELLMAN_API_TOKEN: token },
    sleep: (ms) => bot.advance(ms),
    ...context,
  });
  for (const secret of [token, bot.discord.botToken]) expect(result.output).not.toContain(secret);
  const failed = [...result.output.matchAll(/^FAILED +(\w[\w -]*?) {2}/gm)].map(([, name]) => name);
  return { ...result, failed };
}

async function expectNothingLeft(others = []) {
  await bot.advance(60_000);
  expect(bot.discord.state.messages[bot.channels.general] ?? []).toEqual(others);
  expect(bot.guild.threads(bot.channels.general).map(({ name }) => name)).toEqual(["planning", "old-plans"]);
  expect(await bot.sql("select id from scheduled_messages")).toEqual([]);
}

test("it says what it will post and asks, proves each assumption, and removes only its own", async () => {
  const chat = await bot.guild.postAs(bot.member.id, bot.channels.general, "Hello");
  const declined = await check({ ask: async () => "" }, "");
  expect(declined.output).toMatch(/will post two messages in #general[\s\S]+Nothing was posted/);
  expect((await check({}, "")).output).toContain("agree with --yes");
  expect(bot.discord.calls.filter(({ path }) => path.endsWith("/messages"))).toEqual([]);

  const { code, output } = await check({ ask: async () => "Y" }, "");
  expect(code, output).toBe(0);
  expect(output.match(/^ok /gm)).toHaveLength(9);
  expect(output).toContain("It arrived 0.00 s late, with its embed and its file.");
  await expectNothingLeft([chat]);
});

const pretend = (method, path, answer) => () => bot.discord.fault({ method, path, times: 1, answer });
const probe = () => bot.guild.posts()[0];
const forgetNonces = () => {
  for (const key of Object.keys(bot.discord.state.nonces)) delete bot.discord.state.nonces[key];
};
const beforeHistory = (change) => () =>
  bot.discord.fault({
    method: "GET",
    when: ({ query }) => "after" in query,
    times: 1,
    before: () => change(probe()),
  });

test.each([
  [
    "Nonce",
    "a nonce is ignored",
    () => bot.discord.fault({ method: "POST", times: 2, before: forgetNonces }),
  ],
  ["History", "history is empty", pretend("GET", /messages$/, { status: 200, json: [] })],
  [
    "History",
    "text is rewritten",
    beforeHistory((post) => Object.assign(post, { content: `${post.content}!` })),
  ],
  ["History", "an embed's file is listed", beforeHistory((post) => delete post.embeds[0].thumbnail)],
  ["Edit", "an edit is ignored", pretend("PATCH", /messages\/\d+$/, { status: 200, json: {} })],
  ["Pin", "a pin is ignored", pretend("PUT", /pins/, { status: 204 })],
  ["Thread", "a thread has another id", pretend("POST", /threads$/, { status: 201, json: { id: "1" } })],
  ["Delete", "a deletion is ignored", pretend("DELETE", /messages\/\d+$/, { status: 204 })],
  [
    "Post",
    "an answer is lost",
    () => bot.discord.fault({ method: "POST", times: 1, process: true, answer: "reset" }),
  ],
])("%s fails alone when %s, and nothing is left", async (name, _, before) => {
  expect(await check({ before })).toMatchObject({ code: 1, failed: [name] });
  await expectNothingLeft();
});

test.each([
  [
    "is refused",
    { answer: { status: 403, json: { code: 50013, message: "Missing Permissions" } } },
    "It ended as failed",
  ],
  ["never arrives", { answer: { status: 502 } }, "had not arrived after two minutes"],
  [
    "loses its file",
    { after: () => Object.assign(bot.guild.posts()[1], { attachments: [] }) },
    "without its file",
  ],
])("a scheduled post that %s is reported, and nothing is left", async (_, fault, report) => {
  const byWorker = ({ path }) => path.endsWith("/messages") && bot.now > START;
  const { failed, output } = await check({
    before: () => bot.discord.fault({ method: "POST", when: byWorker, ...fault }),
  });
  expect(failed).toEqual(["Scheduled post"]);
  expect(output).toContain(report);
  bot.discord.clearFaults();
  await expectNothingLeft();
});

test("a late post is measured", async () => {
  const sleep = (ms) => bot.jump(ms * 10).then(() => bot.advance());
  const { failed, output } = await check({ sleep });
  expect(failed).toEqual(["Scheduled post"]);
  expect(output).toContain("It arrived 5.00 s late.");
});

test.each([
  ["before", 2_000],
  ["just after", 16_000],
])("interrupted %s the scheduled post, it still removes everything", async (_, afterMs) => {
  const interrupt = new AbortController();
  async function sleep(ms) {
    await bot.advance(interrupt.signal.aborted ? ms : afterMs);
    interrupt.abort();
  }
  const { code, output } = await check({ sleep, holdInterrupts: () => interrupt.signal });
  expect(code).toBe(1);
  expect(output).toMatch(/^ok +Clean-up.*\nbellman: The check was interrupted/m);
  await expectNothingLeft();
});

test("it posts nothing where it could not look for what it made", async () => {
  bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.bot, { deny: ["ReadMessageHistory"] });
  expect((await check()).output).toContain("Give the bot Read Message History in #general");
  expect(bot.discord.calls.filter(({ method }) => method === "POST")).toEqual([]);
});

test("it starts no thread that it could not remove, and names what it could not", async () => {
  function before() {
    bot.guild.changeRole(bot.guild.roles.bot, { deny: ["ManageThreads"] });
    bot.discord.fault({ method: "DELETE", path: /messages\/\d+$/, answer: { status: 502 } });
  }
  const { output } = await check({ before });
  expect(output).toMatch(/^skipped +Thread +This needs Manage Threads/m);
  for (const { id } of bot.guild.posts()) expect(output).toContain(`The message ${id}: Discord answered 502`);
  expect(bot.guild.posts()).toHaveLength(2);
});
