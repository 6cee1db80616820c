import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { START, shown, useBot } from "../../support/bot.ts";

const bot = useBot();
const stored = () => bot.sql("select * from scheduled_messages");
const once = (values, by = bot.moderator) =>
  by.run("/announce once", { time: "in 2h", channel: bot.channels.general, message: "Hello", ...values });

describe("/announce once", () => {
  test("confirms privately, posts on the second, and then is complete", async () => {
    const reply = await bot.moderator.run("/announce once time: IN 1H30M channel: #general message: Hello");
    expect(reply).toMatchObject({ type: 5, ephemeral: true });
    expect(reply.text).toContain(`**#1** is scheduled for <#${bot.channels.general}>`);
    expect(reply.text).toContain(shown(START + 90 * MINUTE_MS));

    await bot.advance(DAY_MS);
    expect(bot.guild.posts()).toMatchObject([{ content: "Hello", at: START + 90 * MINUTE_MS }]);
    expect(await stored()).toMatchObject([{ status: "completed", send_count: 1, next_run_at: null }]);
  });

  test("posts the text exactly as written", async () => {
    const message = `**bold** \\t 'quote'; DROP TABLE runs; -- $1 {braces} \`code\`\n\n  日本語 🎉 <b>"`;
    await once({ time: "in 5s", message });
    await bot.advance(5 * SECOND_MS);
    expect(bot.posted()).toEqual([message]);
  });

  test("takes the zone from the option, else the server, else the deployment", async () => {
    const time = "tomorrow 09:00";
    const assumed = await once({ time });
    expect(assumed.text).toContain(shown("2027-01-14T09:00:00Z"));
    expect(assumed.text).toMatch(/UTC was assumed.*\/announce-settings timezone/);

    await bot.configure({ DEFAULT_TIMEZONE: "Asia/Tokyo" });
    expect((await once({ time })).text).toContain(shown("2027-01-14T00:00:00Z"));

    await bot.admin.run("/announce-settings timezone timezone: berlin");
    const server = await once({ time });
    expect(server.text).toContain(shown("2027-01-14T08:00:00Z"));
    expect(server.text).not.toContain("assumed");

    const typed = await once({ time, timezone: "america/new_york" });
    expect(typed.text).toContain(shown("2027-01-14T14:00:00Z"));
    expect(typed.text).toContain("America/New_York");
  });

  test("does not call a zone assumed when the time names it", async () => {
    expect((await once({ time: "tomorrow 9am UTC" })).text).toMatch(/^✅(?!.*assumed)/s);
  });

  test("asks about an abbreviation that means another clock where the server is", async () => {
    const values = { time: "tomorrow 09:00", timezone: "CST" };
    expect((await once(values)).text).toContain(shown("2027-01-14T15:00:00Z"));
    await bot.admin.run("/announce-settings timezone timezone: Shanghai");
    const file = new File(["when,channel,message,zone\ntomorrow 09:00,general,Hello,CST"], "plan.csv");
    for (const reply of [await once(values), await bot.moderator.run("/announce import", { file })]) {
      expect(reply.text).toContain("America/Chicago or Asia/Shanghai");
    }
  });

  test.each([
    [{ time: "2027-01-13 11:59" }, /past/],
    [{ time: "soonish" }, /soonish/],
    [{ timezone: "Mars/Olympus" }, /Mars\/Olympus/],
    [{ message: "x".repeat(2001) }, /2,?000/],
    [{ message: "  \n " }, /empty|blank/],
    [{ message: "a\u0000b" }, /NUL|character/],
    [{ late_limit: "0s" }, /late_limit/],
    [{ time: undefined }, /`time` is missing/],
  ])("refuses %j, naming the cause and storing nothing", async (values, cause) => {
    expect((await once(values, bot.moderator.unchecked)).text).toMatch(cause);
    expect(await stored()).toEqual([]);
  });

  test("stores one row for an interaction that is delivered twice at once", async () => {
    const interaction = await bot.admin.build("/announce once time: in 2h channel: #general message: Hello");
    const replies = await Promise.all([
      bot.admin.send(interaction),
      bot.admin.send({ ...interaction, token: "again" }),
    ]);
    expect(replies.map((reply) => /#\d+/.exec(reply.text)[0])).toEqual(["#1", "#1"]);
    expect(await stored()).toHaveLength(1);
  });

  test("lets only one of many at once take a server's last place", async () => {
    await bot.configure({ MAX_ACTIVE_ANNOUNCEMENTS: "2" });
    await once();
    const replies = await Promise.all(Array.from({ length: 6 }, () => once()));
    expect(replies.filter((reply) => reply.text.includes("limit of 2 active announcements"))).toHaveLength(5);
    expect(await stored()).toHaveLength(2);
  });
});

describe("repeats", () => {
  test("a cron is confirmed in words with three runs, and posts until it is cancelled", async () => {
    const reply = await bot.moderator.run(
      "/announce recurring cron: * * * * * channel: #general message: Tick",
    );
    expect(reply.text).toMatch(/every minute/i);
    expect(reply.text.match(/<t:\d+:\w>/g)).toEqual([1, 2, 3].map((n) => shown(START + n * MINUTE_MS)));

    await bot.advance(2 * MINUTE_MS, { ticks: true });
    await bot.moderator.run("/announce cancel id: 1");
    await bot.advance(5 * MINUTE_MS, { ticks: true });
    expect(bot.guild.posts().map((post) => post.at)).toEqual([START + MINUTE_MS, START + 2 * MINUTE_MS]);
    expect(await stored()).toMatchObject([{ status: "cancelled" }]);
  });

  test("a bad cron gets the format and an example", async () => {
    const reply = await bot.moderator.run("/announce recurring cron: 0 9 * * channel: #general message: Hi");
    expect(reply.text).toMatch(/minute.*hour.*`0 9 \* \* /s);
    expect(await stored()).toEqual([]);
  });

  test("a daily post keeps its local time across a clock change", async () => {
    await bot.schedule("every", {
      repeat: "day at 9am",
      timezone: "New York",
      starts: "2027-03-13",
      ends: "2027-03-15",
    });
    await bot.advance(70 * DAY_MS);
    expect(bot.guild.posts().map((post) => new Date(post.at).toISOString())).toEqual([
      "2027-03-13T14:00:00.000Z",
      "2027-03-14T13:00:00.000Z",
      "2027-03-15T13:00:00.000Z",
    ]);
    expect(await stored()).toMatchObject([{ status: "completed" }]);
  });

  test("max_sends ends a repeat, and its confirmation promises no more", async () => {
    const reply = await bot.moderator.run(
      "/announce every repeat: hour channel: #general message: No. {count} max_sends: 2",
    );
    expect(reply.text.match(/<t:\d+:F>/g)).toHaveLength(2);
    await bot.advance(5 * HOUR_MS);
    expect(bot.posted()).toEqual(["No. 1", "No. 2"]);
    expect(await stored()).toMatchObject([{ status: "completed" }]);
  });
});

describe("rights", () => {
  test("a member who is no moderator is refused", async () => {
    expect((await once({}, bot.member)).text).toContain("moderators only");
    expect(await stored()).toEqual([]);
  });

  test("a role in MODERATOR_ROLE_IDS makes a moderator", async () => {
    await bot.configure({ MODERATOR_ROLE_IDS: ` 1, ${bot.guild.roles.mentionable} ` });
    expect((await once({}, bot.member)).text).toContain("is scheduled");
  });

  test("a server outside ALLOWED_GUILD_IDS can schedule nothing, and nothing is posted there", async () => {
    await once({ time: "in 5s" });
    await bot.configure({ ALLOWED_GUILD_IDS: "1" });
    expect((await once({}, bot.admin)).text).toContain("not allowed");
    await bot.advance(MINUTE_MS, { ticks: true });
    expect(bot.posted()).toEqual([]);
  });

  test("the missing permission is named, and whose it is", async () => {
    expect((await once({ channel: bot.channels.adminOnly })).text).toMatch(/You need \*\*Send Messages\*\*/);
    expect((await once({ channel: bot.channels.botMuted })).text).toMatch(
      /The bot needs \*\*Send Messages\*\*/,
    );
    bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.bot, { deny: ["ViewChannel"] });
    expect((await once()).text).toMatch(/The bot needs \*\*View Channel\*\*/);
    expect(await stored()).toEqual([]);
  });

  test("a ping that the author may not make is refused", async () => {
    for (const message of ["@everyone hi", "hi @here", `<@&${bot.guild.roles.unmentionable}>`]) {
      expect((await once({ message })).text).toMatch(/You need \*\*Mention Everyone\*\*/);
    }
    expect(await stored()).toEqual([]);
  });

  test("the pings that the author may make ring, and the confirmation pings nobody", async () => {
    const { mentionable } = bot.guild.roles;
    const reply = await once({ time: "in 5s", message: `<@&${mentionable}> <@${bot.member.id}>` });
    await once({ time: "in 6s", message: "@everyone" }, bot.admin);
    await bot.advance(MINUTE_MS);
    expect(reply.message.allowed_mentions).toEqual({ parse: [] });
    expect(bot.guild.posts().map((post) => post.pinged)).toEqual([
      { everyone: false, roles: [mentionable], users: [bot.member.id] },
      { everyone: true, roles: [], users: [] },
    ]);
  });

  test("when Discord cannot say whether a role is mentionable, that is not called a lack of rights", async () => {
    bot.discord.fault({ method: "GET", answer: { status: 503, html: "<html>" } });
    const reply = await once({ message: `<@&${bot.guild.roles.mentionable}>` });
    expect(reply.text).toMatch(/could not check.*Try again/);
  });
});

describe("autocomplete", () => {
  test("shows how a time, a repeat and a cron are read, or why not", async () => {
    await bot.admin.run("/announce-settings timezone timezone: Europe/Berlin");
    const first = async (line, values) => (await bot.moderator.autocomplete(line, values))[0];
    expect(await first("/announce once time: tomorrow 9am")).toEqual({
      name: "Thu 14 Jan 2027, 09:00 (Europe/Berlin)",
      value: "tomorrow 9am",
    });
    expect((await first("/announce every", { timezone: "Tokyo", repeat: "weekdays at 9am" })).name).toMatch(
      /Thu 14 Jan 2027, 09:00 \(Asia\/Tokyo\).*weekday/,
    );
    expect((await first("/announce recurring cron: 0 24 * * *")).name).toMatch(/^❌.*24/);
    expect((await first("/announce once timezone: kolk")).value).toBe("Asia/Kolkata");
    expect(await bot.member.autocomplete("/announce once time: in 2h")).toEqual([]);
  });

  test("a suggestion's label, typed back in, means the same time", async () => {
    const [{ name }] = await bot.moderator.autocomplete("/announce once", {
      timezone: "Berlin",
      time: "friday 6pm",
    });
    expect((await once({ time: name })).text).toContain(shown("2027-01-15T17:00:00Z"));
  });

  test("answers while Postgres is still asleep, saying which zone it went by", async () => {
    const asleep = Promise.withResolvers();
    bot.database.bridge.intercept = (_queries, run) => asleep.promise.then(run);
    const choices = await bot.moderator.autocomplete("/announce once time: tomorrow 9am");
    asleep.resolve();
    expect(choices).toEqual([
      { name: "Thu 14 Jan 2027, 09:00 (UTC, unless the server has a zone)", value: "tomorrow 9am" },
    ]);
  });
});
