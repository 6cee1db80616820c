import { describe, expect, test } from "vitest";
import { HOUR_MS } from "../../../src/base/instant.ts";
import { useBot } from "../../support/bot.ts";
import { compose, file } from "../drafts/support.ts";

const bot = useBot();
const MB = 1024 * 1024;
const templateTexts = async () =>
  (await bot.sql("select message ->> 'content' as text from template_messages order by id")).map(
    ({ text }) => text,
  );

describe("a file of several messages", () => {
  const backup = (name, length = 3) => ({
    name,
    messages: Array.from({ length }, (_, n) => ({ data: { content: name + n } })),
  });
  const json = JSON.stringify({ version: 7, backups: [backup("A"), backup("B")] });

  test("gives a template all of them, some, or one in place of its own", async () => {
    const asked = await bot.admin.run("/announce-template save", {
      name: "tips",
      json_file: file("backups.json", json),
    });
    expect(asked.text).toContain("6 messages");
    expect((await bot.admin.click(asked, "Make a rotation of all")).text).toContain("6 messages, in order");
    await bot.admin.choose(await bot.admin.run("/announce-template add", { name: "tips", json }), ["0", "4"]);
    await bot.admin.choose(
      await bot.admin.run("/announce-template edit", { name: "tips", number: 1, json }),
      "5",
    );
    expect(await templateTexts()).toEqual(["B2", "A1", "A2", "B0", "B1", "B2", "A0", "B1"]);
    expect(await bot.fileKeys()).toEqual([]);
  });

  test("gives the editor the one that is picked, from any page", async () => {
    const author = await compose(bot.admin);
    await author.fill("JSON", { json: JSON.stringify({ backups: [backup("A", 30)] }) });
    await author.click("More");
    author.reply = await bot.admin.choose(author.reply, "27");
    await author.schedule();
    await bot.advance(HOUR_MS);
    expect(bot.posted()).toEqual(["A27"]);
  });
});

test.each([
  [Buffer.from('{"content":"Caf\xe9 night"}', "latin1"), "Café night", /Windows-1252/],
  [Buffer.from('\uFEFF{"content":"Hi"}', "utf16le").swap16(), "Hi", /^✅/],
  ["https://discohook.org/?data=eyJtZXNzYWdlcyI6W3siZGF0YSI6eyJjb250ZW50IjoiSGkifX1dfQ\n", "Hi", /^✅/],
])("a message's file is decoded as any other is (%#)", async (bytes, text, said) => {
  const reply = await bot.admin.run("/announce-template save", {
    name: "a",
    json_file: file("a.txt", bytes),
  });
  expect(reply.text).toMatch(said);
  expect(await templateTexts()).toEqual([text]);
});

describe("a layout", () => {
  const gallery = { type: 12, items: [{ media: { url: "https://example.com/poster.png" } }] };
  const laidOut = (content) =>
    JSON.stringify({
      flags: 32768,
      components: [{ type: 17, components: [{ type: 10, content }, gallery] }],
    });

  test("is previewed, listed, found and posted as laid out", async () => {
    const author = await compose(bot.admin);
    const shown = [];
    const stop = bot.discord.onChange(({ kind, message }) => kind === "reply" && shown.push(message));
    await author.fill("JSON", { json: laidOut("# Quiz on {weekday}\n@here") });
    await bot.jump(0);
    stop();
    expect(JSON.stringify(shown.filter(({ flags }) => flags & 32768))).toContain("Quiz on Wednesday");
    author.reply = shown.find(({ components }) => JSON.stringify(components).includes("Schedule"));
    await author.schedule();
    expect((await bot.admin.run("/announce list")).text).toContain("Quiz on");
    expect(await bot.admin.autocomplete("/announce show", { id: "quiz" })).toMatchObject([
      { name: expect.not.stringContaining("# Quiz") },
    ]);

    await bot.advance(HOUR_MS);
    expect(bot.guild.posts()).toMatchObject([
      {
        content: "",
        flags: 32768,
        components: [{ components: [{ content: "# Quiz on Wednesday\n@here" }, { type: 12 }] }],
        pinged: { everyone: true },
      },
    ]);
  });

  test.each([
    ["@here", "Mention Everyone"],
    ["Hi", "Embed Links"],
  ])("with %s and a picture takes %s", async (text, right) => {
    if (text === "Hi")
      bot.guild.setOverwrite(bot.channels.general, bot.moderator.id, { deny: ["EmbedLinks"] });
    await bot.moderator.run("/announce-template save", { name: "a", json: laidOut(text) });
    const reply = await bot.moderator.run(
      "/announce-template schedule name: a when: in 1h channel: #general",
    );
    expect(reply.text).toContain(right);
  });
});

test("a forwarded message is copied", async () => {
  await bot.schedule("once", { time: "in 1h", message: "The original" });
  await bot.advance(HOUR_MS);
  const forwarded = bot.guild.forward(bot.admin.id, bot.channels.modLog, bot.guild.posts()[0]);
  expect((await bot.admin.runOnMessage("Schedule this message", forwarded)).text).toContain("The original");
});

test("a file keeps its name, and may be larger than was declared", async () => {
  const line = "/announce once time: in 1h channel: #general message: Hi";
  const interaction = await bot.admin.build(line, { attachment: file("予定 été.png", "0123456789") });
  for (const attachment of Object.values(interaction.data.resolved.attachments)) attachment.size = 4;
  await bot.admin.send(interaction);
  await bot.advance(HOUR_MS);
  expect(bot.guild.posts()[0].attachments).toMatchObject([{ title: "予定_été", size: 10 }]);
});

test.for([
  [8 * MB, 9 * MB, /8 MB at most/],
  [20 * MB, 15 * MB, /^✅/],
  [23 * MB, 22 * MB, /^✅/],
])("a file's limit follows the %i bytes that Discord states", async ([limit, size, answer]) => {
  const line = "/announce once time: in 1h channel: #general message: Hi";
  const interaction = await bot.admin.build(line, { attachment: file("film.mp4") });
  for (const attachment of Object.values(interaction.data.resolved.attachments)) attachment.size = size;
  expect((await bot.admin.send({ ...interaction, attachment_size_limit: limit })).text).toMatch(answer);
});

test("a file's limit is the server's, and not the member's", async () => {
  const attachment = file("film.mp4", new Uint8Array(20 * MB + 1));
  const line = "/announce once time: in 1h channel: #general message: Hi";
  expect((await bot.admin.with({ nitroLimit: 500 * MB }).run(line, { attachment })).text).toContain(
    "20 MB at most",
  );
  const boosted = bot.discord.addGuild();
  boosted.configure({ premium_tier: 2 });
  expect((await boosted.admin.run(line, { attachment })).text).toMatch(/^✅/);
});
