import { expect, test } from "vitest";
import { HOUR_MS, SECOND_MS } from "../../../src/base/instant.ts";
import { useBot } from "../../support/bot.ts";
import { file } from "../drafts/support.ts";
import { templatesOf } from "./support.ts";

const bot = useBot();
const { ok, schedule } = templatesOf(bot);
const suggested = async (name = "") =>
  (await bot.member.autocomplete("/random", { name })).map(({ value }) => value);

async function open(name, ...texts) {
  await ok("save", { name, list: file("facts.txt", texts.join("\n")) });
  return ok("edit", { name, open: true });
}

async function draw(values = {}, by = bot.member) {
  await bot.jump(10 * SECOND_MS);
  return by.run("/random", values);
}

test("a member draws in public, pings nobody, and sees every message before any comes again", async () => {
  await open("facts", "@everyone {count} on {weekday}", "B", "C", "D");
  await schedule({ name: "facts", loop: false, when: "every hour" }, bot.admin);
  const replies = [];
  for (let count = 0; count < 8; count++) {
    replies.push(await draw());
    // A moderator's command drops the copies, and must not start the round anew.
    await bot.moderator.run("/announce list");
  }
  const texts = replies.map(({ text }) => text);
  const all = ["@everyone 1 on Wednesday", "B", "C", "D"];
  expect([texts.slice(0, 4).sort(), texts.slice(4).sort()]).toEqual([all, all]);
  expect(texts[4]).not.toBe(texts[3]);
  for (const { ephemeral, message } of replies) {
    expect(ephemeral).toBe(false);
    expect(message.pinged).toEqual({ everyone: false, roles: [], users: [] });
  }
  await bot.advance(4 * HOUR_MS);
  expect(bot.posted().slice(1)).toEqual(["B", "C", "D"]);
});

test("a closed template is neither suggested nor told from one that does not exist", async () => {
  await ok("save", { name: "secret", message: "Tomorrow's question" });
  expect(await draw()).toMatchObject({
    ephemeral: true,
    text: expect.stringContaining("nothing to draw from"),
  });
  await open("Facts", "A");
  await open("jokes", "B");
  expect([await suggested(), await suggested("OK")]).toEqual([["Facts", "jokes"], ["jokes"]]);
  const [closed, missing] = [await draw({ name: "secret" }), await draw({ name: "nosuch" })];
  expect(closed.ephemeral).toBe(true);
  expect(closed.text.replace("secret", "nosuch")).toBe(missing.text);
  expect((await draw()).text).toContain("Say which with `name`. This server has `Facts` and `jokes`.");
  expect((await draw({ name: " facts" })).text).toBe("A");

  await ok("edit", { name: "facts", open: false });
  expect((await draw({ name: "facts" })).ephemeral).toBe(true);
  expect((await draw()).text).toBe("B");
  await ok("remove", { name: "jokes", number: 1 });
  expect(await draw()).toMatchObject({ ephemeral: true, text: expect.stringContaining("has no messages") });
});

test("opening a template that an announcement posts from warns that it can be spoiled", async () => {
  await ok("save", { message: "A" });
  await schedule();
  expect((await ok("edit", { open: true })).text).toContain("members can draw a message before it is posted");
  expect((await bot.member.run("/announce-template edit", { name: "tips", open: false })).text).toContain(
    "moderators only",
  );
});

test("a member waits between draws, even at once, and holds up nobody else", async () => {
  await open("facts", "A", "B");
  const both = await Promise.all([bot.member.run("/random"), bot.member.run("/random")]);
  expect(both.map(({ ephemeral }) => ephemeral).sort()).toEqual([false, true]);
  await bot.jump(4 * SECOND_MS);
  // Answered outright, so the channel never sees the bot thinking.
  expect(await bot.member.run("/random")).toMatchObject({
    type: 4,
    text: expect.stringContaining("in 6 seconds"),
  });
  expect((await bot.moderator.run("/random")).ephemeral).toBe(false);
});

test("after the first, no draw, refusal or suggestion asks Postgres", async () => {
  await open("facts", "A");
  await open("jokes", "B");
  // What is read while a change is still under way is not kept.
  await bot.jump(SECOND_MS);
  await suggested();
  const before = await bot.queries();
  for (const name of ["facts", "jokes", "nosuch", undefined]) await draw({ name });
  await bot.jump(6 * HOUR_MS);
  await suggested("f");
  expect((await draw({ name: "jokes" })).text).toBe("B");
  expect(await bot.queries()).toBe(before);
});

test("a draw shows the file and the embed, and a layout", async () => {
  await ok("save", { json: '{"embeds": [{"title": "Owls"}]}', attachment: file("owl.txt") });
  await ok("edit", { open: true });
  expect(await draw()).toMatchObject({ ephemeral: false, text: "Owls", files: [{ filename: "owl.txt" }] });
  await ok("edit", {
    json: '[{"type": 17, "components": [{"type": 10, "content": "Laid out"}]}]',
    remove_files: true,
  });
  expect(await draw()).toMatchObject({ ephemeral: false, text: "Laid out" });
});

test("nothing is drawn while the bot is switched off", async () => {
  await open("facts", "A");
  await bot.admin.run("/announce-settings off");
  expect((await draw({}, bot.admin)).text).toContain("switched off");
});

test("a refusal that comes too late for the first response is still private", async () => {
  const awake = Promise.withResolvers();
  bot.database.bridge.intercept = async (_, run) => awake.promise.then(run);
  const told = bot.discord.nextChange(({ kind }) => kind === "reply");
  expect((await bot.member.impatient.run("/random")).type).toBe(5);
  awake.resolve();
  const { message } = await told;
  expect(message).toMatchObject({ flags: 64, content: expect.stringContaining("nothing to draw from") });
});

test("a moderator's preview of a layout follows its buttons, privately", async () => {
  await ok("save", { json: '[{"type": 17, "components": [{"type": 10, "content": "Laid out"}]}]' });
  const preview = bot.discord.nextChange(({ message }) =>
    JSON.stringify(message?.components ?? []).includes("Laid out"),
  );
  expect((await bot.moderator.run("/announce-template show", { name: "tips" })).buttons).toEqual(["Edit"]);
  expect((await preview).message.flags).toBe(64 | (1 << 15));
});
