import { beforeEach, describe, expect, test } from "vitest";
import { HOUR_MS, MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { clientWith, once, outcome, signIn } from "../api/client.ts";
import { START, useBot } from "../support/bot.ts";

const bot = useBot();
const said = async (line, values) => (await bot.moderator.run(line, values)).text;
const hide = (channel) =>
  bot.guild.setOverwrite(channel, bot.guild.roles.moderators, { deny: ["ViewChannel"] });
const picture = (size) => new File([new Uint8Array(size)], "poster.png");

describe("an announcement in a channel that a moderator cannot view", () => {
  let secret = "";
  beforeEach(async () => {
    secret = bot.guild.addChannel("secret");
    hide(secret);
    await bot.schedule("every", { repeat: "day at 13:00", channel: secret, message: "The password" });
    await bot.schedule("once", { time: "in 1h", message: "Public" });
  });

  test("is left out of lists, which say so", async () => {
    await bot.advance(HOUR_MS);
    await bot.schedule("once", { time: "in 1h", message: "Public" });
    for (const line of ["/announce list", "/announce list status: all", "/announce agenda"]) {
      const text = await said(line);
      expect(text, line).toMatch(/Left out: 1 announcement.*Public/s);
      expect(text, line).not.toContain("password");
    }
    expect(await said("/announce history")).toContain("#2");
    expect(await said("/announce history")).not.toContain("**#1**");
    expect(await bot.moderator.autocomplete("/announce show", { id: "password" })).toEqual([]);
    expect((await bot.admin.run("/announce list")).text).toContain("password");
  });

  test("is not found by any command or button", async () => {
    const before = await bot.sql("select * from scheduled_messages order by id");
    for (const name of ["show", "edit", "history", "skip", "pause", "resume", "send", "cancel", "delete"]) {
      expect(await said(`/announce ${name} id: 1`), name).toContain("#1 was not found");
    }
    expect(await said("/announce edit id: 1 channel: #general")).toContain("not found");
    expect(await said("/announce-template save name: copy copy_from: 1")).toContain("not found");
    const shown = await bot.moderator.run("/announce show id: 2");
    for (const id of ["editor:[1]", "edit:[1]", "delete-confirm:[1]", "history:[1]"]) {
      expect((await bot.moderator.unchecked.click(shown, id)).text, id).toContain("not found");
    }
    expect(await bot.sql("select * from scheduled_messages order by id")).toEqual(before);
  });

  test("has its threads hidden with it, archived ones too", async () => {
    for (const archived of [false, true]) {
      const channel = bot.guild.addThread(secret, `plot ${archived}`);
      const id = await bot.schedule("once", { time: "in 1h", channel, message: "The plot" });
      if (archived) bot.guild.archiveThread(channel);
      expect(await said(`/announce show id: ${id}`)).toContain("not found");
    }
    expect(await said("/announce list")).toContain("Left out: 3 announcements");
  });

  test("is for its author and Manage Server, with the cause, once the bot cannot view the channel", async () => {
    const own = await bot.schedule(
      "once",
      { time: "in 1h", channel: bot.channels.announcements },
      bot.moderator,
    );
    for (const channel of [secret, bot.channels.announcements])
      bot.guild.setOverwrite(channel, bot.guild.roles.bot, { deny: ["ViewChannel"] });
    expect(await said("/announce show id: 1")).toContain("not found");
    for (const line of [`show id: ${own}`, "list"])
      expect(await said(`/announce ${line}`)).toMatch(/Hello.*The bot needs \*\*View Channel/s);
    await bot.advance(HOUR_MS);
    expect((await said("/announce list")).match(/#\d failed to post/g)).toEqual([`#${own} failed to post`]);
    bot.guild.changeRole(bot.guild.roles.moderators, { allow: ["ManageGuild"] });
    expect(await said("/announce show id: 1")).toMatch(/The password.*View Channel/s);
  });

  test("has its trouble kept for someone who can", async () => {
    bot.guild.setOverwrite(secret, bot.guild.roles.bot, { deny: ["SendMessages"] });
    await bot.advance(HOUR_MS);
    expect(await said("/announce list")).not.toContain("While you were away");
    expect((await bot.admin.run("/announce list")).text).toContain("While you were away");
  });
});

test("an author who has lost sight of the channel can only cancel", async () => {
  const api = await signIn(bot);
  const key = { "idempotency-key": "k" };
  await api.post("/scheduled", once(bot, { channel_id: bot.channels.modLog }), key);
  const editor = await bot.moderator.click(await bot.moderator.run("/announce show id: 1"), "editor:[1]");
  hide(bot.channels.modLog);
  await bot.jump(MINUTE_MS);
  expect(outcome(await api.get("/scheduled/1"))).toBe("404");
  expect(outcome(await api.post("/scheduled", once(bot, { channel_id: bot.channels.modLog }), key))).toBe(
    "404",
  );
  expect((await api.get("/scheduled")).body).toMatchObject({ hidden: 1, messages: { total: 0 } });
  expect((await bot.moderator.click(editor, "Text and time")).text).toContain("not found");
  expect(await said("/announce cancel id: 1")).toMatch(/^✅/);
});

test("one whose channel was deleted is for its author and for Manage Server", async () => {
  await bot.schedule("once", { time: "in 1h", channel: bot.channels.modLog }, bot.moderator);
  bot.guild.deleteChannel(bot.channels.modLog);
  const colleague = bot.guild.addMember("colleague", [bot.guild.roles.moderators]);
  const manager = bot.guild.addMember("manager", [bot.guild.addRole("Managers", ["ManageGuild"])]);
  for (const [member, sees] of [
    [bot.moderator, true],
    [manager, true],
    [colleague, false],
  ]) {
    for (const line of ["/announce show id: 1", "/announce list"]) {
      expect((await member.run(line)).text.includes("Hello"), line).toBe(sees);
    }
  }
});

test("`replace` deletes no post from a channel where the editor cannot post", async () => {
  const { adminOnly, general } = bot.channels;
  await bot.schedule("every", { repeat: "1 hour", channel: adminOnly });
  await bot.sql(`update scheduled_messages set options = '{"replace": true}'`);
  await bot.advance(HOUR_MS);
  expect(await said("/announce edit id: 1 channel: #general")).toMatch(/^✅/);
  await bot.advance(2 * HOUR_MS);
  expect([bot.posted(adminOnly), bot.posted(general)]).toEqual([["Hello"], ["Hello"]]);
});

describe("a template's new text goes nowhere that its writer could not post it", () => {
  const rewrite = (message) => said("/announce-template edit name: note", { message });
  beforeEach(() => bot.admin.run("/announce-template save name: note message: Old"));

  test("through a reminder that reopens", async () => {
    const { id: event } = bot.guild.events.create({ name: "Quiz", start: START + 6 * HOUR_MS });
    await said("/announce-event remind before: 1h channel: #general", { event });
    expect((await (await signIn(bot)).patch("/scheduled/1", { template_id: 1 })).status).toBe(200);
    await said("/announce skip id: 1");
    expect(await rewrite("@everyone")).toMatch(/^✅/);
    await said("/announce-event edit start: tomorrow 18:00", { event });
    await bot.advance(30 * HOUR_MS);
    expect(bot.posted()).toEqual(["Old"]);
  });

  test.each([
    ["adminOnly", "Old"],
    ["general", "New"],
  ])("through Send again, in %s", async (name, text) => {
    const channel = bot.channels[name];
    await bot.admin.run("/announce-template schedule name: note when: in 1h", { channel });
    bot.discord.fault({ path: /messages$/, times: 1, answer: { status: 403, json: { code: 50013 } } });
    await bot.advance(HOUR_MS);
    expect(await rewrite("New")).toMatch(/^✅/);
    await bot.admin.click(await bot.admin.run("/announce list"), "Send #1 again");
    await bot.advance();
    expect(bot.posted(channel)).toEqual([text]);
  });

  test.each([
    ["a send", () => bot.admin.run("/announce send id: 1"), /insert into runs/],
    [
      "a link",
      async (api) => api.patch("/scheduled/2", { template_id: 1 }),
      /update scheduled_messages a set revision/,
    ],
  ])("through a race with %s", async (_name, act, write) => {
    const api = await signIn(bot, bot.admin);
    await bot.admin.run("/announce-template schedule name: note when: in 1m channel: #admin-only");
    await api.add("/scheduled", once(bot, { channel_id: bot.channels.adminOnly }));
    await bot.advance(MINUTE_MS);
    let edited = "";
    bot.database.bridge.intercept = async (queries, run) => {
      if (queries.some(({ query }) => write.test(query))) {
        bot.database.recover();
        edited = await rewrite("New");
      }
      return run();
    };
    await act(api);
    await bot.advance(HOUR_MS);
    expect(edited).toMatch(/^✅/);
    expect(bot.posted(bot.channels.adminOnly)).toEqual(["Old", "Hello"]);
  });
});

describe("a webhook", () => {
  async function through(owner) {
    const api = await signIn(bot, owner);
    const webhook = bot.guild.addWebhook(bot.channels.general);
    await api.add("/webhooks", { name: "Crier", url: webhook.url });
    await api.add("/scheduled", once(bot, { channel_id: undefined, webhook_id: 1 }));
    return webhook;
  }

  test("speaks for its owner, and for those with Manage Webhooks in its channel", async () => {
    await through(bot.admin);
    await said("/announce pause id: 1");
    const lines = ["/announce edit id: 1 message: Mine", "/announce send id: 1", "/announce resume id: 1"];
    for (const line of lines) expect(await said(line), line).toContain("You need **Manage Webhooks**");
    bot.guild.setOverwrite(bot.channels.general, bot.moderator.id, { allow: ["ManageWebhooks"] });
    for (const line of lines) expect(await said(line), line).toMatch(/^✅/);
  });

  test("that has been moved is judged, and recorded, where it is now", async () => {
    const { id } = await through(bot.moderator);
    const { adminOnly, modLog } = bot.channels;
    await said("/announce pause id: 1");
    hide(modLog);
    for (const [channel, refusal] of [
      [modLog, "not found"],
      [adminOnly, "You need **Send Messages**"],
    ]) {
      bot.guild.moveWebhook(id, channel);
      expect((await said("/announce list")).includes("Hello")).toBe(channel === adminOnly);
      for (const name of ["edit id: 1 message: Mine", "send id: 1", "resume id: 1"]) {
        expect(await said(`/announce ${name}`), name).toContain(refusal);
      }
    }
    await bot.admin.run("/announce send id: 1");
    await bot.advance();
    expect((await bot.admin.run("/announce history")).text).toContain(`/${adminOnly}/`);
  });
});

test("an address with @here in it asks for no ping, and makes none", async () => {
  const message = "https://video.example/@heretic";
  for (const by of [bot.moderator, bot.admin]) await bot.schedule("once", { time: "in 1m", message }, by);
  await bot.advance(MINUTE_MS);
  expect(bot.guild.posts().map(({ pinged }) => pinged.everyone)).toEqual([false, false]);
});

test("a demoted owner can revoke a token, and Manage Server anyone's", async () => {
  const [first, second] = [await signIn(bot), await signIn(bot)];
  bot.guild.setRoles(bot.moderator.id, []);
  expect(await said("/announce-api token")).toContain("moderators only");
  expect(await said("/announce-api revoke id: 1")).toMatch(/^✅/);
  expect((await bot.admin.run("/announce-api list")).text).toContain(
    `**2** · unnamed · made by <@${bot.moderator.id}>`,
  );
  expect((await bot.admin.run("/announce-api revoke id: 2")).text).toMatch(/^✅/);
  bot.guild.setRoles(bot.moderator.id, [bot.guild.roles.moderators]);
  for (const api of [first, second]) expect((await api.get("/scheduled")).status).toBe(401);
});

describe("files", () => {
  test("are not even fetched for someone who may not post them", async () => {
    const values = { time: "in 1h", channel: bot.channels.adminOnly, message: "Hi", attachment: picture(9) };
    expect(await said("/announce once", values)).toContain("You need");
    const form = await bot.moderator.run("/announce compose");
    const answers = { when: "in 1h", channel: bot.channels.adminOnly, files: [picture(9)] };
    expect((await bot.moderator.submit(form, answers)).text).toContain("to attach a file");
    expect(bot.discord.calls.filter(({ path }) => path.includes("attachments"))).toEqual([]);
    expect(
      bot.database.bridge.requests.flat().filter(({ query }) => /insert into "?files/.test(query)),
    ).toEqual([]);
  });

  test("of one server have a limit, which counts those stored before it and drops none", async () => {
    const add = async (by = bot.admin) =>
      (
        await by.run("/announce once time: in 1h channel: #general message: Hi", {
          attachment: picture(400_000),
        })
      ).text;
    for (let count = 0; count < 3; count++) await add();
    await bot.sql("update files set size = null");
    await bot.configure({ MAX_SERVER_FILES_MB: "1" });
    expect(await add()).toContain("take 1.2 MB of the 1 MB");
    expect(await add(bot.discord.addGuild().admin)).toMatch(/^✅/);
    expect(await bot.fileKeys()).toHaveLength(4);
    for (const id of [1, 2]) await bot.admin.click(await bot.admin.run("/announce delete", { id }), "Delete");
    const replies = await Promise.all([add(), add()]);
    expect(replies.map((text) => text[0]).sort()).toEqual(["✅", "❌"]);
  });
});

describe("Neon sleeps", () => {
  test("through whatever a member or a revoked token sends", async () => {
    const [revoked, event] = [
      await signIn(bot),
      bot.guild.events.create({ name: "Quiz", start: START + HOUR_MS }).id,
    ];
    const scheduled = await bot.admin.run("/announce once time: in 1h channel: #general message: Hi");
    await said("/announce-api revoke id: 1");
    const before = await bot.queries();
    await bot.jump(5 * MINUTE_MS);
    const member = bot.member.unchecked;
    for (const line of ["list", "help", "cancel id: 1", "compose", "export"])
      await member.run(`/announce ${line}`);
    for (const line of [
      "-api list",
      "-api revoke id: 1",
      "-template list",
      "-settings show",
      "-event list",
    ]) {
      await member.run(`/announce${line}`);
    }
    for (const name of ["show", "attendees", "cancel", "delete"])
      await member.run(`/announce-event ${name}`, { event });
    await member.autocomplete("/announce cancel", { id: "" });
    await member.autocomplete("/announce-event show", { event: "" });
    await member.autocomplete("/announce-event create", { start: "tomorrow 9am" });
    await member.click(scheduled, "cancel:[1]");
    expect((await clientWith(bot, revoked.token).get("/scheduled")).status).toBe(401);
    expect(await bot.queries()).toBe(before);
  });

  test("and yet a role that is added counts at once", async () => {
    expect((await bot.member.run("/announce list")).text).toContain("moderators only");
    await bot.admin.run("/announce-settings role add role: @Subscribers");
    expect((await bot.member.run("/announce list")).text).toContain("no active announcements");
  });

  test("and polling /health asks the Dispatcher once in five seconds", async () => {
    for (const waitMs of [0, 5 * SECOND_MS]) {
      await bot.jump(waitMs);
      for (let look = 0; look < 3; look++) await bot.fetch("/health");
    }
    expect((await bot.mostRequests()).healthLooks).toBe(2);
  });
});
