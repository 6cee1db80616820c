import { describe, expect, test } from "vitest";
import { HOUR_MS, MINUTE_MS } from "../../../src/base/instant.ts";
import { START, shown, useBot } from "../../support/bot.ts";
import { templatesOf } from "./support.ts";

const bot = useBot();
const { run, ok, save, schedule, texts, before } = templatesOf(bot);
const runs = (count) => bot.advance(count * 10 * MINUTE_MS);
const file = (name, content = "bytes") => new File([content], name);
const list = () => bot.moderator.run("/announce-template list");
const deleteTips = async () => bot.moderator.click(await run("delete"), "Delete");
const POST = { method: "POST", path: /^\/channels\/\d+\/messages$/, times: 1 };
const TEMPLATE_WRITE = /insert into templates/;

describe("saving", () => {
  test("a template is posted as written, with its bounds, and its changes are logged", async () => {
    await bot.admin.run("/announce-settings log-channel", { channel: bot.channels.modLog });
    await save("Tip {count}: '; drop table templates; --");
    const reply = await schedule({
      name: " TIPS ",
      when: "every day at 9am",
      timezone: "berlin",
      max_sends: 1,
    });
    expect(reply.text).toContain(shown("2027-01-14T08:00:00Z"));
    expect(reply.text).toContain("**Template:** `tips` (1 message)");
    await ok("edit", { rename: "Hints" });
    await bot.advance(21 * HOUR_MS);

    expect(bot.posted()).toEqual(["Tip 1: '; drop table templates; --"]);
    expect(await bot.sql("select status from scheduled_messages")).toEqual([{ status: "completed" }]);
    expect(bot.posted(bot.channels.modLog).filter((text) => text.startsWith("Template"))).toEqual([
      `Template \`tips\` was saved by <@${bot.moderator.id}>.`,
      `Template \`tips\` was renamed to \`Hints\` by <@${bot.moderator.id}>.`,
    ]);
  });

  test("forms take several lines, and hand the text back when they are refused", async () => {
    await bot.moderator.submit(await run("save"), { message: "one\ntwo" });
    await bot.moderator.submit(await run("add"), { message: "three\nfour" });
    const form = await run("edit", { number: 2 });
    expect((await bot.moderator.submit(form)).text).toContain("Nothing was changed");
    await bot.moderator.submit(form, { message: "five\nsix" });
    expect(await texts()).toEqual(["one\ntwo", "five\nsix"]);

    const refused = await bot.moderator.submit(await run("save"), { message: "seven\neight" });
    expect(refused.text).toMatch(/already a template named `tips`.*seven\neight/s);
  });

  test("a message comes from JSON, a JSON file, an attachment or an announcement", async () => {
    const json = JSON.stringify({ embeds: [{ title: "Card", description: "@everyone" }] });
    expect((await ok("save", { json })).text).toContain("pings nobody");
    await ok("add", { json_file: file("m.json", '\uFEFF{"content": "from a file"}') });
    await ok("add", { attachment: file("poster.png") });
    const id = await bot.schedule("once", { time: "in 1d", message: "copied", attachment: file("copy.txt") });
    await ok("add", { copy_from: id });
    await bot.admin.run("/announce cancel", { id });
    await ok("edit", { number: 1, message: "above the card" });

    await schedule();
    await runs(4);
    expect(bot.guild.posts()).toMatchObject([
      { content: "above the card", embeds: [{ title: "Card" }] },
      { content: "from a file" },
      { content: "", attachments: [{ filename: "poster.png" }] },
      { content: "copied", attachments: [{ filename: "copy.txt" }] },
    ]);
  });

  test("a JSON file may be UTF-16, as PowerShell saves it", async () => {
    await ok("save", { json_file: file("m.json", Buffer.from('\uFEFF{"content": "Grüße"}', "utf16le")) });
    expect(await texts()).toEqual(["Grüße"]);
  });

  test("bad input is refused with its cause, and changes nothing", async () => {
    await save("a", "b");
    await ok("save", { name: "Été", message: "c" });
    for (const [subcommand, values, cause] of [
      ["save", { name: "TIPS", message: "x", attachment: file("a.png") }, /already a template named/],
      ["save", { name: "éTÉ".normalize("NFD"), message: "x" }, /already a template named/],
      ["edit", { rename: "été" }, /already a template named `Été`/],
      ["save", { name: "  ", message: "x" }, /needs a name/],
      ["save", { name: "a\0", message: "x" }, /NUL/],
      ["add", { message: " " }, /empty/],
      ["add", { json: '{"embeds": [{"title": 5}]}' }, /embeds\[0\]\.title/],
      ["add", { json: "{}", copy_from: 1 }, /only one of/],
      ["add", { copy_from: 7 }, /#7 was not found/],
      ["add", { name: "tops", message: "x" }, /`tops` was not found/],
      ["edit", { message: "x" }, /2 messages. Choose one with `number`/],
      ["remove", { number: 3 }, /no message 3/],
    ]) {
      expect((await run(subcommand, values, bot.moderator.unchecked)).text).toMatch(cause);
    }
    expect(await texts()).toEqual(["a", "b", "c"]);
    expect(await bot.fileKeys()).toEqual([]);
  });

  test("a server has 100 templates, and a template 500 messages", async () => {
    await save("tip");
    await bot.sql(`insert into template_messages (template_id, message)
      select template_id, message from template_messages, generate_series(1, 498)`);
    await bot.sql(`insert into templates (guild_id, author_id, name, created_at, updated_at)
      select guild_id, author_id, 'n' || n, created_at, updated_at from templates, generate_series(1, 98) n`);
    await ok("add", { message: "last" });
    expect((await run("add", { message: "over" })).text).toContain("at most 500 messages");
    await ok("save", { name: "last", message: "x" });
    expect((await run("save", { name: "over", message: "x" })).text).toContain("can have 100 templates");
    expect((await bot.moderator.click(await list(), "Next")).text).toContain("Page 2 of 10 · 100 templates");
  });
});

describe("looking", () => {
  test("list, show and autocomplete give a server's own templates, to moderators only", async () => {
    expect((await list()).text).toContain("no templates");
    await save("Today is {weekday}", "*second*");
    await schedule();
    expect((await list()).text).toContain("`tips` · 2 messages, in order · used by 1 announcement");

    const first = await run("show");
    expect(first.content).toBe("Today is Wednesday");
    expect(first.text).toMatch(/message 1 of 2.*Used by:\*\* #1/s);
    const second = await bot.moderator.click(first, "Next");
    expect(second.content).toBe("*second*");
    await bot.moderator.submit(await bot.moderator.click(second, "Edit"), { message: "2nd" });
    expect(await texts()).toEqual(["Today is {weekday}", "2nd"]);

    const names = (by) => by.autocomplete("/announce-template show", { name: "IP" });
    expect(await names(bot.moderator)).toEqual([{ name: "tips", value: "tips" }]);
    expect(
      await bot.moderator.autocomplete("/announce-template remove", { name: "tips", number: "ND" }),
    ).toEqual([{ name: "2 · 2nd", value: 2 }]);

    const stranger = bot.discord.addGuild().admin;
    expect([await names(bot.member), await names(stranger)]).toEqual([[], []]);
    expect((await run("show", {}, stranger)).text).toContain("not found");
    const place = { when: "in 1h", channel: bot.channels.general };
    for (const [subcommand, values] of Object.entries({
      ...{ save: {}, add: {}, show: {}, edit: {}, delete: {}, list: { name: undefined } },
      ...{ remove: { number: 1 }, order: { order: "shuffled" }, schedule: place },
    })) {
      expect((await run(subcommand, values, bot.member)).text).toContain("moderators only");
    }
    expect((await bot.member.click(await run("delete"), "Delete")).text).toContain("moderators only");
  });
});

describe("editing", () => {
  test("changes the future runs, but gains the editor no channel or ping", async () => {
    await save("old");
    await schedule();
    await runs(1);
    await ok("edit", { message: "new" });
    for (const message of ["@everyone", `<@&${bot.guild.roles.unmentionable}>`]) {
      expect((await run("add", { message })).text).toMatch(/#1 posts from this template.*Mention Everyone/);
    }
    await schedule({ channel: bot.channels.adminOnly }, bot.admin);
    await bot.admin.run("/announce pause id: 2");
    expect((await run("edit", { message: "mine" })).text).toMatch(
      /#2 posts from.*You need \*\*Send Messages/,
    );
    await runs(1);
    expect(bot.posted()).toEqual(["old", "new"]);

    await bot.admin.run("/announce cancel id: 2");
    await ok("edit", { message: "mine" });
  });

  test("checks hundreds of channels within one invocation's subrequests", async () => {
    await save("old");
    await schedule({ channel: bot.channels.archivedThread });
    const useIn = (channelIds) =>
      bot.sql(
        `insert into scheduled_messages
          (guild_id, author_id, request_key, channel_id, template_id, schedule, status, created_at, updated_at)
        select guild_id, author_id, c, c, template_id, schedule, 'paused', created_at, updated_at
        from scheduled_messages, unnest($1::text[]) c where id = 1`,
        channelIds,
      );
    const many = (length, make) => Array.from({ length }, (_, index) => make(`place-${index}`));
    const channelIds = many(200, (name) => bot.guild.addChannel(name));
    await useIn([...channelIds, ...many(60, (name) => bot.guild.addThread(bot.channels.general, name))]);
    await ok("edit", { message: "new" });

    bot.guild.setOverwrite(channelIds[199], bot.moderator.id, { deny: ["SendMessages"] });
    expect((await run("edit", { message: "newer" })).text).toContain(`<#${channelIds[199]}>`);

    await useIn(many(60, (name) => bot.guild.addThread(bot.channels.general, name, { archived: true })));
    expect((await run("edit", { message: "newer" }, bot.admin)).text).toContain(
      "archived or private threads",
    );
  });

  test("of two edits at once, the later is refused and keeps its text", async () => {
    await save("old");
    const form = await run("edit");
    before(TEMPLATE_WRITE, () => ok("edit", { message: "first" }, bot.admin));
    expect((await run("edit", { message: "second" })).text).toContain("so nothing was done");
    expect((await bot.moderator.submit(form, { message: "third" })).text).toMatch(/nothing was done.*third/s);
    expect(await texts()).toEqual(["first"]);
  });

  test("an edit is refused if the template is scheduled elsewhere while it is being checked", async () => {
    await save("old");
    before(TEMPLATE_WRITE, () => schedule({ channel: bot.channels.adminOnly }, bot.admin));
    expect((await run("edit", { message: "mine" })).text).toContain("so nothing was done");
    expect(await texts()).toEqual(["old"]);
  });

  test("an announcement cannot be moved on the strength of messages that have just changed", async () => {
    await save("old");
    await schedule();
    before(/update scheduled_messages a set revision/, () => ok("edit", { message: "mine" }));
    const reply = await bot.admin.run("/announce edit", { id: 1, channel: bot.channels.adminOnly });
    expect(reply.text).toContain("changed by someone else");
  });

  test("scheduling is refused if the template is edited while it is being checked", async () => {
    await save("old");
    before(/insert into scheduled_messages/, () => ok("edit", { message: "@everyone" }));
    const reply = await run("schedule", { when: "in 1h", channel: bot.channels.adminOnly }, bot.admin);
    expect(reply.text).toContain("so nothing was done");
    expect(await bot.sql("select from scheduled_messages")).toEqual([]);
  });

  test("a run in flight is reported, and is posted only once", async () => {
    await save("old");
    await schedule();
    bot.discord.fault({ ...POST, process: true, answer: "reset" });
    await runs(1);
    expect((await ok("edit", { message: "new" })).text).toContain("already on its way");
    await runs(1);
    expect(bot.posted()).toEqual(["old", "new"]);
  });

  test("a run that did not get through posts the new text", async () => {
    await save("old");
    await schedule();
    bot.discord.fault({ ...POST, answer: "reset" });
    await runs(1);
    await ok("edit", { message: "new" });
    await bot.advance(5 * MINUTE_MS);
    expect(bot.posted()).toEqual(["new"]);
  });

  test("files go when nothing holds them any more", async () => {
    await ok("save", { message: "a", attachment: file("a.png") });
    await ok("add", { attachment: file("b.png") });
    await ok("edit", { number: 1, attachment: file("c.png") });
    expect(await bot.fileKeys()).toHaveLength(3);
    await ok("edit", { number: 1, attachment: file("d.png"), remove_files: true });
    await ok("remove", { number: 2 });
    expect(await bot.fileKeys()).toHaveLength(1);
    expect((await run("show")).files).toMatchObject([{ filename: "d.png" }]);

    await deleteTips();
    await bot.jump(2 * HOUR_MS);
    await bot.tick();
    expect(await bot.fileKeys()).toEqual([]);
  });
});

describe("deleting", () => {
  test("asks first, frees the name, and breaks no announcement", async () => {
    await save("a", "b", "c");
    await schedule({ when: "every 3 hours", max_sends: 2 });
    const question = await run("delete");
    expect(question.text).toContain("#1 will go on posting");
    await bot.moderator.click(question, "Keep");
    expect((await deleteTips()).text).toContain("is deleted");
    expect((await run("schedule", { when: "in 1h", channel: bot.channels.general })).text).toContain(
      "not found",
    );
    await save("another");

    for (let turn = 0; turn < 3; turn++) {
      await bot.advance(3 * HOUR_MS);
      await bot.tick();
    }
    expect(bot.posted()).toEqual(["a", "b"]);
    expect(await texts()).toEqual(["another"]);
    expect((await bot.moderator.run("/announce show id: 1")).content).toBe("b");
  });
});

describe("a rotation", () => {
  test("goes in order, each announcement at its own place, and follows additions and removals", async () => {
    await save("a", "b", "c", "d");
    await schedule();
    await runs(2);
    await schedule({ channel: bot.channels.announcements });
    expect((await ok("remove", { number: 3 })).text).toMatch(/3 messages.*Removed message 3\nc/s);
    await ok("remove", { number: 1 });
    await ok("add", { message: "e" });
    await runs(4);
    expect(bot.posted().join("")).toBe("abdebd");
    expect(bot.posted(bot.channels.announcements).join("")).toBe("bdeb");
  });

  test("shuffled, repeats nothing within a round or across two, and previews its next choice", async () => {
    await save("a", "b", "c", "d");
    await ok("order", { order: "shuffled" });
    await schedule();
    await runs(11);
    const { content: foretold } = await bot.moderator.run("/announce show id: 1");
    await runs(1);
    const posts = bot.posted().join("");
    expect(posts.match(/.{4}/g).map((round) => [...round].sort().join(""))).toEqual(["abcd", "abcd", "abcd"]);
    expect(posts).not.toMatch(/(.)\1|^(abcd)+$/);
    expect(posts.at(-1)).toBe(foretold);
  });

  test("a retry takes the same message, and downtime uses up only one", async () => {
    await save("a", "b", "c", "d");
    await schedule();
    await runs(1);
    const outage = bot.discord.fault({ ...POST, times: 2, answer: { status: 503 } });
    await runs(2);
    expect(outage.hits).toBe(2);
    expect(bot.guild.posts()[1].at).toBeGreaterThan(START + 20 * MINUTE_MS);
    await bot.jump(HOUR_MS);
    await bot.tick();
    expect(bot.posted().join("")).toBe("abcd");
  });

  test("cannot be emptied while in use, nor scheduled while empty", async () => {
    await save("only");
    await schedule();
    expect((await run("remove", { number: 1 })).text).toContain("leave #1 with nothing to post");
    await bot.moderator.run("/announce cancel id: 1");
    await ok("remove", { number: 1 });
    expect((await run("schedule", { when: "in 1h", channel: bot.channels.general })).text).toContain(
      "is empty",
    );
    expect((await run("show")).text).toContain("is empty");
  });
});
