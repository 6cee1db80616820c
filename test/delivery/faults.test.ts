import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { signIn } from "../api/client.ts";
import { START, useBot } from "../support/bot.ts";
import { helpersFor, LOST_REPLY, OUTAGE, slowDown } from "./support.ts";

const bot = useBot();
const DUE = START + MINUTE_MS;
const CLAIMING = /with begun as/;
const RECORDING = /with recorded as/;
const { once, hourly, runs, statuses, failPosts, tries } = helpersFor(bot);
const announcement = async () => (await bot.sql("select * from scheduled_messages order by id"))[0];
const hideHistory = () =>
  bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.bot, { deny: ["ReadMessageHistory"] });

/** Lets the alarm get as far as the post, and leaves that hanging. */
async function startPosting(script) {
  const fault = failPosts({ hang: true, times: 1, ...script });
  await bot.advance(MINUTE_MS - 1);
  await bot.jump(1);
  const alarm = bot.fireAlarm().catch(() => {});
  await fault.reached;
  return { fault, alarm };
}

async function crashWhilePosting(script) {
  const { fault, alarm } = await startPosting({ answer: "reset", ...script });
  await bot.crash();
  await alarm;
  fault.remove();
}

describe("overlap", () => {
  test("ticks and alarms that overlap post once", async () => {
    await once();
    const { fault, alarm } = await startPosting();
    const overlapping = [bot.tickOnly(), bot.fireAlarm(), bot.tickOnly()];
    fault.release();
    await Promise.all([alarm, ...overlapping]);
    await bot.advance(HOUR_MS);
    expect(tries()).toHaveLength(1);
    expect(await statuses()).toEqual(["sent"]);
  });
});

describe.each([
  ["5 seconds", 5 * SECOND_MS],
  ["30 minutes", 30 * MINUTE_MS],
])("when the retry comes in %s", (_name, delayMs) => {
  async function expectOnePost() {
    await bot.jump(delayMs);
    await bot.tick();
    await bot.advance(2 * MINUTE_MS);
    const posts = bot.guild.posts();
    expect(posts).toHaveLength(1);
    expect(await runs()).toMatchObject([{ status: "sent", post: { messageId: posts[0].id } }]);
  }

  test("a lost reply gives one post", async () => {
    await once({ message: "  Hello <:wave:123456789012345678> \n" });
    failPosts(LOST_REPLY);
    await bot.advance(MINUTE_MS);
    await expectOnePost();
  });

  test("a crash after the post gives one post", async () => {
    await once();
    await crashWhilePosting({ process: true });
    await expectOnePost();
  });

  test("a crash before the post gives one post", async () => {
    await once();
    await crashWhilePosting();
    await expectOnePost();
  });

  test.each([false, true])(
    "a database outage before the record gives one post (memory wiped too: %s)",
    async (wipe) => {
      await once();
      bot.database.fail({ matching: RECORDING });
      await bot.advance(MINUTE_MS);
      expect(await statuses()).toEqual(["pending"]);
      bot.database.recover();
      await bot.crash({ wipe });
      await expectOnePost();
    },
  );
});

describe("a claim that fails", () => {
  test("after it has committed leaves no doubt about runs that were never tried", async () => {
    hideHistory();
    await once();
    bot.database.fail({ matching: CLAIMING, commit: true, times: 1 });
    await bot.advance(MINUTE_MS);
    await bot.jump(30 * MINUTE_MS);
    await bot.tick();
    expect([bot.posted(), await statuses()]).toEqual([["Hello"], ["sent"]]);
  });

  test("again and again is backed off from, although the database can still be read", async () => {
    await once();
    await bot.advance();
    bot.database.fail({ matching: CLAIMING });
    bot.database.bridge.requests.length = 0;
    await bot.advance(2 * MINUTE_MS);
    expect(bot.database.bridge.requests.length).toBeLessThanOrEqual(14);
  });
});

describe("looking in the history", () => {
  test("two runs with the same text are not mistaken for each other", async () => {
    await Promise.all([once(), once(), once()]);
    let seen = 0;
    // The first is confirmed but not yet recorded, the second is stored but not confirmed, the third untried.
    await crashWhilePosting({ process: true, when: () => ++seen === 2 });
    await bot.jump(30 * MINUTE_MS);
    await bot.tick();
    const ids = bot.guild.posts().map((post) => post.id);
    expect(ids).toHaveLength(3);
    expect((await runs()).map((run) => run.post.messageId)).toEqual(ids);
  });

  test.each([
    ["at once", () => {}],
    [
      "after a 429",
      () => {
        let seen = 0;
        failPosts({ times: 1, when: () => ++seen === 2, answer: { status: 429, json: { retry_after: 1 } } });
      },
    ],
  ])("a run whose post another has taken for its own makes a new one, %s", async (_name, disturb) => {
    // The first is moved into the channel ahead of the second, whose post has not been recorded.
    await once({ time: "in 59s", channel: bot.channels.announcements });
    await once();
    failPosts({ times: 1, answer: { status: 429, json: { retry_after: 5 } } }, bot.channels.announcements);
    failPosts(LOST_REPLY);
    await bot.advance(MINUTE_MS);
    await bot.moderator.run("/announce edit id: 1 channel: #general");
    failPosts({ ...OUTAGE, times: 1 });
    await bot.advance();
    disturb();
    await bot.jump(130 * SECOND_MS);
    await bot.tick();
    await bot.advance(MINUTE_MS);
    expect(bot.posted()).toEqual(["Hello", "Hello"]);
    expect((await runs()).map((run) => run.post.messageId)).toEqual(bot.guild.posts().map((post) => post.id));
  });

  test("neither a run recorded a second earlier nor a member's words pass for the post", async () => {
    await once({ time: "in 59s" });
    await once();
    await bot.advance(59 * SECOND_MS);
    failPosts({ ...OUTAGE, times: 1 });
    await bot.advance(SECOND_MS);
    await bot.guild.postAs(bot.member.id, bot.channels.general, "Hello");
    await bot.jump(30 * MINUTE_MS);
    await bot.tick();
    expect(bot.posted()).toEqual(["Hello", "Hello"]);
  });

  test.each([
    [250, "sent"],
    [700, "unconfirmed"],
  ])("with %i messages since a try that failed, the run ends as %s", async (count, status) => {
    await once();
    failPosts({ ...OUTAGE, times: 1 });
    await bot.advance(MINUTE_MS);
    for (let n = 0; n < count; n++) await bot.guild.postAs(bot.member.id, bot.channels.general, "chatter");
    await bot.jump(30 * MINUTE_MS);
    await bot.tick();
    expect(await statuses()).toEqual([status]);
    expect(bot.posted()).toHaveLength(status === "sent" ? 1 : 0);
  });

  test("without Read Message History, the run is unconfirmed and the moderators are told", async () => {
    hideHistory();
    await once();
    failPosts(LOST_REPLY);
    await bot.advance(MINUTE_MS);
    await bot.jump(30 * MINUTE_MS);
    await bot.tick();
    expect(bot.posted()).toHaveLength(1);
    expect(await statuses()).toEqual(["unconfirmed"]);
    expect((await bot.moderator.run("/announce list")).text).toMatch(/unconfirmed.*Read Message History/);
  });

  test("a post that was deleted before the retry is not made again", async () => {
    await once();
    failPosts(LOST_REPLY);
    await bot.advance(MINUTE_MS);
    bot.guild.deleteMessage(bot.guild.posts()[0]);
    await bot.advance(HOUR_MS);
    expect(bot.posted()).toEqual([]);
    expect(await statuses()).toEqual(["sent"]);
  });

  test("a retry that is refused does not hide that the first try got through", async () => {
    await once();
    failPosts(LOST_REPLY);
    await bot.advance(MINUTE_MS);
    bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.bot, { deny: ["SendMessages"] });
    await bot.advance(MINUTE_MS);
    expect(await statuses()).toEqual(["sent"]);
  });
});

describe("an outage of Discord", () => {
  test.each([
    ["502 and HTML", OUTAGE],
    ["200 and HTML", { answer: { status: 200, html: "<html>Maintenance</html>" } }],
    ["403 and HTML", { answer: { status: 403, html: "<html>Blocked</html>" } }],
    ["nothing", { hang: true, answer: "reset" }],
  ])("answered with %s, the post goes out once it is back", async (_name, script) => {
    await once();
    const fault = failPosts(script);
    if (script.hang) await bot.set({ timeoutMs: 250 });
    await bot.advance(MINUTE_MS + 2 * SECOND_MS);
    expect(fault.hits).toBeGreaterThan(0);
    await bot.set({ timeoutMs: 60_000 });
    fault.remove();
    await bot.advance(MINUTE_MS);
    expect(bot.posted()).toEqual(["Hello"]);
  });

  test("retries back off with jitter to five minutes at most, and fail visibly after 24 hours", async () => {
    await once();
    const fault = bot.discord.fault({ path: /^\/channels\//, ...OUTAGE });
    await bot.advance(HOUR_MS);
    const times = bot.discord.calls.filter((call) => call.status === 502).map((call) => call.at);
    const gaps = times.slice(1).map((at, index) => at - times[index]);
    expect(gaps[0]).toBeLessThanOrEqual(2 * SECOND_MS);
    expect(Math.max(...gaps)).toBeLessThanOrEqual(5 * MINUTE_MS);
    expect(Math.min(...gaps.slice(-5))).toBeGreaterThanOrEqual(2.5 * MINUTE_MS);
    expect(new Set(gaps.slice(-5)).size).toBeGreaterThan(1);
    expect((await bot.moderator.run("/announce list")).text).toContain("⚠️ Discord is having trouble");
    expect((await bot.fetch("/health")).status).toBe(503);

    await bot.jump(DUE + DAY_MS - MINUTE_MS - bot.now);
    await bot.tick();
    expect(await statuses()).toEqual(["pending"]);
    await bot.advance(6 * MINUTE_MS);
    fault.remove();
    expect(await statuses()).toEqual(["failed"]);
    expect((await bot.moderator.run("/announce list")).text).toMatch(/#1 failed to post.*24 hours/);
  });

  test.each([
    [40004, 403, "paused sending"],
    [130000, 503, "overloaded"],
  ])("error %i with no wait is backed off from, and reported after 24 hours", async (code, status, cause) => {
    await once();
    failPosts({ answer: { status, json: { code } } });
    await bot.advance(HOUR_MS);
    expect(tries().length).toBeLessThan(35);
    expect(await bot.sql("select status, unsure_since from runs")).toEqual([
      { status: "pending", unsure_since: null },
    ]);
    await bot.jump(DAY_MS);
    await bot.tick();
    expect((await bot.moderator.run("/announce list")).text).toMatch(
      new RegExp(`#1 failed to post.*${cause}.*24 hours`),
    );
  });

  test("a repeat does not pile up behind it", async () => {
    await bot.schedule("recurring", { cron: "* * * * *", message: "{time}" });
    const fault = bot.discord.fault({ path: /^\/channels\//, ...OUTAGE });
    await bot.advance(5 * MINUTE_MS);
    fault.remove();
    await bot.jump(5 * MINUTE_MS + SECOND_MS);
    await bot.tick();
    expect(bot.posted()).toEqual(["12:10"]);
  });
});

describe("rate limits", () => {
  const limited = (json, headers) => ({
    times: 1,
    answer: { status: 429, json, html: "Slow down", headers },
  });

  test.each([
    ["JSON, the body's wait being longer", { retry_after: 600.5 }, { "retry-after": "2" }, 600_500],
    ["JSON, the header's being longer", { retry_after: 1 }, { "retry-after": "30" }, 30_000],
    ["no JSON", undefined, { "retry-after": "90", "x-ratelimit-scope": "user" }, 90_000],
  ])(
    "a bucket's 429 (%s) is waited out, is no failure and delays no other channel",
    async (_name, json, headers, waitMs) => {
      await once();
      await once({ time: "in 61s", channel: bot.channels.announcements });
      failPosts(limited(json, headers));
      await bot.advance(MINUTE_MS);
      await bot.crash();
      await bot.advance(HOUR_MS);
      expect(bot.guild.posts().map((post) => post.at - DUE)).toEqual([SECOND_MS, waitMs]);
      expect(tries()).toHaveLength(2);
      expect(await bot.sql("select max(failures) as failures from runs")).toEqual([{ failures: 0 }]);
      expect(await bot.sql("select * from notices")).toEqual([]);
    },
  );

  test.each([
    ["JSON", { retry_after: 200, global: true }, {}],
    ["a proxy's HTML", undefined, { "retry-after": "200" }],
  ])("a global 429 (%s) holds every channel, across a restart too", async (_name, json, headers) => {
    await once();
    await once({ time: "in 61s", channel: bot.channels.announcements });
    failPosts(limited(json, headers));
    await bot.advance(MINUTE_MS);
    await bot.crash();
    await bot.advance(10 * MINUTE_MS, { ticks: true });
    expect(bot.guild.posts().map((post) => post.at - DUE)).toEqual([200_000, 200_000]);
  });
});

describe("refusals", () => {
  test.each([
    [
      "channel",
      () => bot.guild.deleteChannel(bot.channels.general),
      /channel no longer exists.*`\/announce edit id: 1 channel:`/,
    ],
    [
      "server",
      () => failPosts({ answer: { status: 404, json: { code: 10004 } } }),
      /no longer in the server/,
    ],
  ])("a %s that is gone gets one attempt, and a pause that keeps the text", async (_name, remove, reason) => {
    await hourly();
    remove();
    await bot.advance(DAY_MS);
    expect(tries()).toHaveLength(1);
    expect(await announcement()).toMatchObject({
      status: "paused",
      trouble: expect.stringMatching(reason),
      message: { content: "Hello" },
    });
  });

  test.each([
    [
      403,
      50013,
      /^A permission is missing. The bot needs \*\*View Channel\*\* and \*\*Send Messages\*\* in <#\d+>\.$/,
    ],
    [400, 200000, /AutoMod/],
  ])(
    "after %i (%i) a repeat moves on, and pauses at three failures in a row",
    async (status, code, reason) => {
      await hourly();
      let seen = 0;
      failPosts({ answer: { status, json: { code } }, when: () => ++seen !== 3 });
      await bot.advance(DAY_MS);
      expect(await statuses()).toEqual(["failed", "failed", "sent", "failed", "failed", "failed"]);
      expect(await announcement()).toMatchObject({
        status: "paused",
        trouble: expect.stringMatching(reason),
      });
    },
  );

  test("a missing permission is named to suit the channel, and sending again completes what had failed", async () => {
    const { general, thread, announcements } = bot.channels;
    await hourly({ channel: thread, ends: "2027-01-13 13:30" });
    await hourly({ channel: announcements });
    bot.guild.setOverwrite(general, bot.guild.roles.bot, { deny: ["SendMessagesInThreads"] });
    bot.guild.setOverwrite(announcements, bot.guild.roles.bot, { deny: ["ViewChannel"] });
    await bot.advance(HOUR_MS);
    expect((await runs()).map((run) => run.reason).sort()).toEqual([
      `A permission is missing. The bot needs **View Channel** and **Send Messages in Threads** in <#${thread}>.`,
      `The bot needs **View Channel** in <#${announcements}>, or has left the server.`,
    ]);

    expect(await announcement()).toMatchObject({ status: "failed" });
    bot.guild.setOverwrite(general, bot.guild.roles.bot, {});
    await bot.moderator.click(await bot.moderator.run("/announce list"), "Send #1 again");
    await bot.advance();
    expect(await announcement()).toMatchObject({ status: "completed" });
  });

  test("a 401 stops sending but for a rare probe, harms no schedule and shows in /health", async () => {
    await once();
    await once({ time: "in 10m", message: "Second" });
    await bot.configure({ DISCORD_BOT_TOKEN: "revoked" });
    await bot.advance(2 * MINUTE_MS, { ticks: true });
    bot.database.bridge.requests.length = 0;
    await bot.advance(30 * MINUTE_MS, { ticks: true });
    expect(bot.discord.calls.filter((call) => call.status === 401).length).toBeLessThanOrEqual(7);
    expect(bot.database.bridge.requests).toEqual([]);
    const health = await bot.fetch("/health");
    expect([health.status, (await health.json()).problems[0]]).toEqual([
      503,
      expect.stringMatching(/token.*401/),
    ]);

    await bot.jump(3 * DAY_MS);
    await bot.configure({});
    await bot.tick();
    expect(bot.posted()).toEqual(["Hello", "Second"]);
    expect((await bot.fetch("/health")).status).toBe(200);
  });

  test.for([
    ["meets an outage", OUTAGE],
    ["meets a rate limit", slowDown(1)],
  ])("a token that works again is tried at the next tick when its probe %s", async ([, fault]) => {
    await once();
    failPosts({ times: 1, answer: { status: 401, json: { code: 0 } } });
    await bot.advance(2 * MINUTE_MS, { ticks: true });
    bot.discord.fault({ method: "GET", path: "/applications/@me", times: 1, ...fault });
    await bot.advance(6 * MINUTE_MS, { ticks: true });
    expect(bot.posted()).toEqual(["Hello"]);
  });
});

describe("a crash that loses how a run ended", () => {
  async function crashBeforeRecording() {
    bot.database.fail({ matching: RECORDING });
    await bot.jump(MINUTE_MS + 2 * SECOND_MS);
    await bot.tick();
    bot.database.recover();
    await bot.crash({ wipe: true });
    await bot.jump(MINUTE_MS);
    await bot.tick();
  }

  test("does not put a refused post, when its second try gets through, after a later one", async () => {
    await once({ message: "First" });
    await once({ message: "Second" });
    failPosts({ times: 1, answer: { status: 403, json: { code: 50013 } } });
    await crashBeforeRecording();
    expect(bot.posted()).toEqual(["First", "Second"]);
  });

  test("does not let a missed run take a later one's post for its own", async () => {
    await once({ late_limit: "1s" });
    await once();
    await crashBeforeRecording();
    expect([bot.posted(), await statuses()]).toEqual([["Hello"], ["missed", "sent"]]);
  });
});

describe("downtime", () => {
  test("after eight hours, a one-time post goes out, and a repeat posts once and records the rest", async () => {
    await once({ message: "Once" });
    await hourly({ message: "Hourly {time}" });
    await bot.jump(8 * HOUR_MS + MINUTE_MS);
    await bot.tick();
    expect(bot.posted()).toEqual(["Once", "Hourly 20:00"]);
    const { text } = await bot.moderator.run("/announce history");
    expect(text).toMatch(/sent 1 minute late.*missed 7 posts.*sent 8 hours late/s);
    await bot.advance(HOUR_MS);
    expect(bot.guild.posts().at(-1).at).toBe(START + 9 * HOUR_MS);
  });

  test("a run later than its late_limit is missed, and that is said", async () => {
    await once({ late_limit: "10m", message: "Strict" });
    await once({ late_limit: "11 minutes", message: "Lenient" });
    await bot.jump(12 * MINUTE_MS);
    await bot.tick();
    expect(bot.posted()).toEqual(["Lenient"]);
    expect((await bot.moderator.run("/announce list")).text).toMatch(/#1 missed a post.*10 minutes/);
  });
});

describe("a change while a run waits", () => {
  const waitOut = () => failPosts({ times: 1, answer: { status: 429, json: { retry_after: 60 } } });

  test.each([
    ["cancel id: 1", []],
    ["pause id: 1", []],
    ["edit id: 1 message: New", ["New"]],
    ["edit id: 1 when: in 2 days", []],
    ["edit id: 1 channel: #announcements", []],
  ])("after %s, the old message is not sent", async (command, posted) => {
    await once();
    waitOut();
    await bot.advance(MINUTE_MS);
    expect((await bot.moderator.run(`/announce ${command}`)).text).not.toContain("on its way");
    await bot.advance(HOUR_MS);
    expect(bot.posted()).toEqual(posted);
    expect(bot.posted(bot.channels.announcements)).toHaveLength(command.includes("channel") ? 1 : 0);
  });

  test.each([
    ["cancel id: 1", OUTAGE, [], "cancelled"],
    ["cancel id: 1", LOST_REPLY, ["Hello"], "sent"],
    ["edit id: 1 message: New", OUTAGE, ["New"], "sent"],
    ["edit id: 1 message: New", LOST_REPLY, ["Hello"], "sent"],
  ])(
    "after an unknown outcome and %s, the history tells what really happened (%#)",
    async (command, fault, posted, status) => {
      await once();
      failPosts({ ...fault, times: 1 });
      await bot.advance(MINUTE_MS);
      expect((await bot.moderator.run(`/announce ${command}`)).text).toContain("already on its way");
      await bot.jump(30 * MINUTE_MS);
      await bot.tick();
      expect([bot.posted(), await statuses()]).toEqual([posted, [status]]);
    },
  );

  test("a repeat whose last run is skipped can still be cancelled while an earlier one waits", async () => {
    await hourly({ starts: "2027-01-13 12:01", ends: "2027-01-13 13:30" });
    waitOut();
    await bot.advance(MINUTE_MS);
    await bot.moderator.run("/announce skip id: 1");
    expect((await bot.moderator.run("/announce cancel id: 1")).text).toContain("is cancelled");
    await bot.advance(DAY_MS);
    expect(bot.posted()).toEqual([]);
  });

  test("cancelling a run that is in flight says so", async () => {
    await hourly({ starts: "2027-01-13 12:01" });
    const { fault, alarm } = await startPosting();
    expect((await bot.moderator.run("/announce cancel id: 1")).text).toContain("already on its way");
    fault.release();
    await alarm;
    await bot.advance(DAY_MS);
    expect(bot.posted()).toHaveLength(1);
    expect(await announcement()).toMatchObject({ status: "cancelled" });
  });

  test("a cancel between reading what is due and claiming it wins", async () => {
    await once();
    await bot.advance();
    bot.database.bridge.intercept = async (queries, run) => {
      if (queries.some(({ query }) => query.includes("with advanced as")))
        await bot.moderator.run("/announce cancel id: 1");
      return run();
    };
    await bot.advance(HOUR_MS);
    expect([bot.posted(), await statuses()]).toEqual([[], []]);
  });
});

describe("the next tick recovers", () => {
  test.each([
    ["wiped storage", () => bot.crash({ wipe: true })],
    ["a lost alarm", () => {}],
  ])("from %s", async (_name, lose) => {
    await bot.tick();
    await once({ time: "in 10m" });
    await bot.advance(5 * MINUTE_MS, { ticks: true });
    await lose();
    await bot.set({ alarmAt: null });
    await bot.jump(MINUTE_MS);
    await bot.tick();
    await bot.advance(5 * MINUTE_MS);
    expect(bot.guild.posts()).toMatchObject([{ at: START + 10 * MINUTE_MS }]);
  });

  test("from a lost wake-up", async () => {
    await bot.tick();
    await bot.set({ loseWakeUps: true });
    await once({ time: "in 5s" });
    await bot.advance(MINUTE_MS, { ticks: true });
    expect(bot.guild.posts()).toMatchObject([{ at: START + MINUTE_MS }]);
  });

  test("and a write during a drain does not even wait for it", async () => {
    await once();
    await bot.advance();
    bot.database.bridge.intercept = async (queries, run) => {
      const response = await run();
      if (!queries.some(({ query }) => RECORDING.test(query))) return response;
      bot.database.recover();
      await once({ time: "in 5s", message: "Second" });
      return response;
    };
    await bot.advance(MINUTE_MS + 5 * SECOND_MS);
    expect(bot.posted()).toEqual(["Hello", "Second"]);
  });
});

describe("one announcement or server does not hold up the others", () => {
  test.each([
    ["schedule", `schedule = '{"version": 99}'`],
    ["message", `message = '{"content": 7}'`],
  ])("an unreadable %s is paused, listed and can be deleted", async (_name, damage) => {
    await once();
    await once({ message: "Sound" });
    await bot.sql(`update scheduled_messages set ${damage} where id = 1`);
    await bot.advance(MINUTE_MS - 1);
    await bot.jump(1);
    await bot.fireAlarm();
    expect(bot.posted()).toEqual(["Sound"]);
    await bot.advance();
    expect((await bot.moderator.run("/announce list")).text).toMatch(/#1.*paused.*cannot be read/s);
    const asked = await bot.moderator.click(await bot.moderator.run("/announce show id: 1"), "Delete");
    expect((await bot.moderator.click(asked, "Delete")).text).toContain("is deleted");
  });
});

describe("a webhook", () => {
  async function hourlyByWebhook() {
    const api = await signIn(bot, bot.admin);
    const webhook = bot.guild.addWebhook(bot.channels.general);
    const { id } = await api.add("/webhooks", { name: "Crier", url: webhook.url });
    await hourly();
    await bot.sql("update scheduled_messages set webhook_id = $1", id);
    return webhook;
  }

  test("does not post on once the bot has been removed, but does while Discord cannot say", async () => {
    await hourlyByWebhook();
    bot.discord.fault({ path: `/guilds/${bot.guild.id}`, ...OUTAGE, times: 1 });
    await bot.advance(HOUR_MS);
    bot.guild.removeBot();
    await bot.advance(DAY_MS);
    expect(bot.posted()).toEqual(["Hello"]);
    expect(await announcement()).toMatchObject({
      status: "paused",
      trouble: expect.stringMatching(/no longer in the server/),
    });
  });

  test("that was moved is recorded where it posted", async () => {
    const { announcements } = bot.channels;
    bot.guild.moveWebhook((await hourlyByWebhook()).id, announcements);
    await bot.advance(HOUR_MS);
    const moved = { channel_id: announcements };
    expect([await runs(), await announcement(), await bot.sql("select * from webhooks")]).toMatchObject([
      [{ ...moved, post: { channelId: announcements, messageId: bot.guild.posts(announcements)[0].id } }],
      moved,
      [moved],
    ]);
  });
});

test("sixteen uploads hang at once, no object passes six connections, and each file arrives whole", async () => {
  const channels = Array.from({ length: 16 }, (_, n) => bot.guild.addChannel(`channel-${n}`));
  const bytes = randomBytes(200_000);
  await once({ channel: channels[0], attachment: new File([bytes], "a.png") });
  await bot.sql(
    `insert into scheduled_messages (guild_id, author_id, request_key, channel_id, message, schedule, next_run_at, created_at, updated_at)
     select guild_id, author_id, channel, channel, message, schedule, next_run_at, created_at, updated_at
     from scheduled_messages, unnest($1::text[]) channel`,
    channels.slice(1),
  );
  const fault = bot.discord.hang(...channels);
  const posting = bot.advance(MINUTE_MS);
  await expect.poll(() => fault.hits).toBe(16);
  fault.release();
  await posting;
  expect(await statuses()).toEqual(Array(16).fill("sent"));
  for (const post of bot.guild.posts())
    expect(bot.discord.bytesOf(post.attachments[0]).equals(bytes)).toBe(true);
});
