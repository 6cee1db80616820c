import { describe, expect, test } from "vitest";
import { MINUTE_MS } from "../../../src/base/instant.ts";
import { arrange } from "../../../src/features/templates/arrange.ts";
import { textMessage } from "../../../src/message/message.ts";
import { signIn } from "../../api/client.ts";
import { START, shown, useBot } from "../../support/bot.ts";
import { file, openEditor } from "../drafts/support.ts";
import { templatesOf } from "./support.ts";

const bot = useBot();
const { run, ok, schedule } = templatesOf(bot);
const STEP_MS = 10 * MINUTE_MS;
const posts = (count) => bot.advance(count * STEP_MS);
const list = (letters) => file("questions.txt", [...letters].join("\n"));
const announce = async (name, values = {}) =>
  (await bot.admin.run(`/announce ${name}`, { id: 1, ...values })).text;
const warnings = () => bot.posted(bot.channels.modLog).filter((text) => text.startsWith("⚠️"));
const posted = () => bot.posted().join("");

async function pool(letters, values = {}) {
  await bot.admin.run("/announce-settings log-channel", { channel: bot.channels.modLog });
  await ok("save", { list: list(letters) });
  return schedule({ loop: false, ...values });
}

describe("a pool", () => {
  test("posts each message once, warns twice, waits, and goes on when more are added", async () => {
    expect((await pool("ABCDE")).text).toContain(`5 messages, enough until ${shown(START + 5 * STEP_MS)}`);
    await posts(1);
    expect(warnings()).toEqual([]);
    await posts(2);
    expect(warnings()).toEqual([expect.stringMatching(/#1 is running out.*`tips` has 3 left/)]);
    expect(await announce("show")).toContain(`2 messages, enough until ${shown(START + 5 * STEP_MS)}`);
    await posts(5);
    expect(posted()).toBe("ABCDE");
    expect(warnings().slice(1)).toEqual([expect.stringContaining("#1 has no messages left")]);
    const waiting = await announce("show");
    expect(waiting).toContain("**Left:** no messages");
    expect(waiting).not.toContain("Next post");
    expect(await announce("send")).toContain("has posted every message");

    expect((await ok("add", { message: "F" })).text).toContain(
      `1 message, enough until ${shown(START + 9 * STEP_MS)}`,
    );
    await posts(3);
    expect(posted()).toBe("ABCDEF");
    expect(warnings()).toHaveLength(3);
  });

  test("shuffled, and with no log channel, it still posts each once and tells the next moderator", async () => {
    await ok("save", { list: list("ABCD") });
    await ok("order", { order: "shuffled" });
    await schedule({ loop: false });
    await posts(6);
    expect(bot.posted().sort()).toEqual([..."ABCD"]);
    expect((await bot.moderator.run("/announce list")).text).toContain("#1 has no messages left");
  });

  test("a message sent by hand is used up and counted, and the moderators still hear when it was the last", async () => {
    await pool(["A{count}", "B{count}", "C{count}"]);
    await announce("send");
    await posts(1);
    await announce("send");
    await posts(2);
    expect(posted()).toBe("A1B2C3");
    expect(warnings()).toEqual([expect.stringContaining("no messages left")]);
  });

  test("sending a failed post again, once its message is removed, takes the next and not the first", async () => {
    await pool("ABC");
    await posts(1);
    const path = `/channels/${bot.channels.general}/messages`;
    bot.discord.fault({ method: "POST", path, answer: { status: 400, json: { code: 200000 } }, times: 1 });
    await posts(1);
    await ok("remove", { number: 2 });
    const report = bot.guild.posts(bot.channels.modLog).find(({ content }) => content.includes("AutoMod"));
    await bot.admin.click(report, "Send #1 again");
    await posts(2);
    expect(posted()).toBe("AC");
  });

  test("an outage costs no message, and the last is not dropped when its next time comes", async () => {
    await pool("AB");
    const outage = bot.discord.fault({
      method: "POST",
      path: `/channels/${bot.channels.general}/messages`,
      answer: { status: 502 },
    });
    await posts(4);
    outage.remove();
    await posts(4);
    expect(bot.posted().sort()).toEqual(["A", "B"]);
  });

  test("a message that is removed while it is being retried does not bring back the first", async () => {
    await pool("ABC");
    await posts(1);
    const path = `/channels/${bot.channels.general}/messages`;
    bot.discord.fault({ method: "POST", path, answer: { status: 429, json: { retry_after: 60 } }, times: 1 });
    await posts(1);
    await ok("remove", { number: 2 });
    await posts(2);
    expect(posted()).toBe("AC");
  });

  test("while it waits, only those who could post there may add to it", async () => {
    await ok("save", { message: "A" });
    await schedule({ loop: false }, bot.admin);
    await posts(3);
    bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.moderators, { deny: ["SendMessages"] });
    expect((await run("add", { list: list("BC") })).text).toMatch(
      /^❌ #1 posts from this template.*Send Messages/,
    );
    await posts(1);
    expect(posted()).toBe("A");
  });

  test.each([
    ["its end has come", () => pool("A", { ends: "in 25m" })],
    [
      "its template is deleted",
      async () => {
        await pool("A");
        await bot.moderator.click(await run("delete"), "Delete");
      },
    ],
  ])("stops waiting when %s", async (_, start) => {
    await start();
    await posts(3);
    expect(posted()).toBe("A");
    expect(await bot.sql("select status from scheduled_messages")).toEqual([{ status: "completed" }]);
  });

  test("starts over when the editor lets it loop", async () => {
    await pool("AB");
    await posts(3);
    const editor = await openEditor(bot.admin, 1);
    await editor.fill("Settings", { each_post: [] });
    await editor.click("Save");
    await posts(3);
    expect(posted()).toBe("ABABA");
  });
});

describe("rearranging a template", () => {
  const old = [..."ABC"].map((content, index) => ({ id: 10 + index, message: textMessage(content) }));
  const [a, b, c] = old.map(({ message }) => message);

  test("a rewording keeps its turn, and so does a message that moves; a new one has had none", () => {
    const ids = (...messages) => arrange(old, messages).map(({ id }) => id);
    expect(ids(a, textMessage("B, reworded"), c)).toEqual([10, 11, 12]);
    expect(ids(b, c)).toEqual([11, 12]);
    expect(ids(textMessage("N"), b, c, a)).toEqual([0, 11, 12, 10]);
  });

  test.each([true, false])("repeats and skips nothing, with loop: %s", async (loop) => {
    await pool("ABCD", { loop });
    await posts(2);
    const api = await signIn(bot);
    const messages = [..."DBCAN"].map((content) => ({ content }));
    const changed = await api.patch("/templates/1", { messages });
    expect(changed.status).toBe(200);
    await posts(4);
    expect(posted()).toBe(loop ? "ABDCND" : "ABDCN");
  });
});
