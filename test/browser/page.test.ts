import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { findChromium } from "../../scripts/checks/chromium.ts";
import { DAY_MS, MINUTE_MS, SECOND_MS } from "../../src/base/instant.ts";
import { once, signIn } from "../api/client.ts";
import { START, useBot } from "../support/bot.ts";
import { useTab } from "./tab.ts";

const PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
const POSTER = { name: "poster.png", mimeType: "image/png", buffer: Buffer.from(PIXEL, "base64") };

describe.skipIf(!findChromium())("the sandbox's page, in Chromium", () => {
  const bot = useBot();
  const tab = useTab(bot);

  test("every example works, and only the post is seen by another member", async () => {
    await tab.click("Post in five seconds");
    const confirmation = await tab.sees("#1 is scheduled for #general");
    expect(await confirmation.innerText()).toMatch(
      /admin used \/announce once.*13 January 2027 at 21:00.*Only you/s,
    );
    await bot.advance(5 * SECOND_MS);
    await tab.sees("Doors are open, @Subscribers!");

    for (const [example, reply] of [
      ["Repeat", "every weekday"],
      ["See what is scheduled", "Good morning"],
      ["See what it can do", "All commands"],
      ["All commands", "/announce import"],
      ["/announce-settings", "/announce-settings erase"],
      ["Create an event", "✅ Game night"],
    ]) {
      await tab.click(example);
      await tab.sees(reply);
    }

    await tab.page.getByLabel("member", { exact: true }).check();
    await confirmation.waitFor({ state: "detached" });
    expect(await tab.log.locator(".content").allInnerTexts()).toEqual(["🎉 Doors are open, @Subscribers!"]);
    await tab.enter("/announce list");
    const refusal = await tab.sees("moderators only");
    await tab.click("Dismiss message");
    await refusal.waitFor({ state: "detached" });
    await tab.open("Events");
    expect(await (await tab.sees("#voice")).innerText()).toContain("Game night");
  });

  test("each everyday change takes one command and at most one click", async () => {
    await bot.schedule("every", { repeat: "thursday at 20:00", message: "Raid night" });
    for (const [line, button, reply] of [
      ["edit id: 1 when: 9pm", "Only this post", "has been updated"],
      ["skip id: 1 date: the week after next", undefined, "skips its post"],
      ["cancel id: 1", /^Undo$/, "back as it was"],
    ]) {
      await tab.enter(`/announce ${line}`);
      if (button) await tab.sees(/Nothing has changed yet|is cancelled/).then(() => tab.click(button));
      await tab.sees(reply);
    }
    await bot.advance(16 * DAY_MS);
    await tab.enter("/announce pause id: 1 until: 11 february");
    await tab.sees("goes on by itself");
    await bot.advance(14 * DAY_MS);
    const times = bot.guild.posts().map(({ at }) => new Date(at).toISOString().slice(5, 16));
    expect(times).toEqual(["01-14T21:00", "01-21T20:00", "02-11T20:00"]);
  });

  test("the sample month is scheduled unseen, and leads to the calendar", async () => {
    await tab.click("Fill it with a sample month");
    const link = (await tab.sees("your link to the calendar")).getByRole("link", {
      name: "Open the calendar",
    });
    expect(await link.getAttribute("href")).toMatch(/\/calendar\/#\d+-/);
    expect(await tab.log.locator("article").count()).toBe(1);
    expect((await bot.admin.run("/announce agenda")).text).toContain("Raid night");
  });

  test("a post's thread and reactions are drawn, it is mended from its menu, and a public reply is seen by all", async () => {
    const api = await signIn(bot, bot.admin);
    await api.add(
      "/scheduled",
      once(bot, { message_content: { content: "Helo" }, thread: "Talk", reactions: ["🎉"] }),
    );
    await api.add("/templates", { name: "Facts", open: true, list: "Owls cannot move their eyes" });
    await bot.advance(61 * MINUTE_MS);
    const post = await tab.sees(/Helo.*🎉 1.*Talk/);
    await post.click({ button: "right" });
    await tab.click("Edit or delete this post");
    await tab.click(/^Edit$/);
    await tab.submit({ Message: "Hello" });
    await tab.sees(/edited.*Hello/);

    await tab.enter("/random");
    await tab.page.getByLabel("member", { exact: true }).check();
    await tab.sees(/admin used \/random.*Owls/);
  });

  test("a command is put together from suggestions, by keyboard alone", async () => {
    const { keyboard } = tab.page;
    async function take(typed, offered, ...keys) {
      await keyboard.type(typed);
      await tab.page.getByRole("option", { name: offered }).first().waitFor();
      for (const key of keys) await keyboard.press(key);
    }
    await tab.box.focus();
    await take("/onc", "/announce once", "Enter");
    await take("in 2h", "14:00", "Tab");
    await take("ann", "#announcements", "Enter");
    await take("Hi @Sub", "@Subscribers", "Tab");
    await take("pi", "pin:", "Tab");
    await take("", "False", "ArrowDown", "ArrowUp", "Enter");
    expect(await tab.box.inputValue()).toBe(
      "/announce once time: in 2h channel: #announcements message: Hi @Subscribers pin: True ",
    );
    await keyboard.press("Enter");
    await tab.sees("#1 is scheduled for #announcements");

    await tab.enter("/announce once time: in 1h");
    await tab.page.getByRole("status").getByText("Fill in channel: and message:").waitFor();
    expect(await tab.box.inputValue()).toBe("/announce once time: in 1h");
  });

  test("a forum post is composed in forms, with a picture, embeds and a link", async () => {
    await tab.click("Add embeds, files and polls");
    await tab.submit({ When: "in 1m", Channel: { label: "#forum" }, Message: "Launch", "Add files": POSTER });
    await tab.click("Title and tags");
    await tab.page.getByLabel("News").check();
    await tab.submit({});
    await tab.sees("Tags: News");

    const button = { type: 2, style: 5, label: "Sign up", url: "https://example.com/join" };
    const json = {
      embeds: [
        { title: "Poster", image: { url: "attachment://poster.png" } },
        {
          title: "Remote",
          image: { url: "https://example.com/a.png" },
          fields: [{ name: "Where", value: "Hall" }],
        },
      ],
      components: [{ type: 1, components: [button] }],
    };
    await tab.click("JSON");
    await tab.submit({ "Message JSON": JSON.stringify(json) });
    // The select shows the choice at once, so only the bot's reply tells that it has been taken.
    const replies = () => bot.discord.calls.filter(({ method }) => method === "PATCH").length;
    const before = replies();
    await tab.log.getByRole("combobox").selectOption({ label: "Embed 1: Poster" });
    await expect.poll(replies, { timeout: 30_000 }).toBeGreaterThan(before);
    await bot.advance();
    await tab.click(/^Schedule$/);
    await tab.sees("#1 is scheduled");

    await bot.advance(60 * SECOND_MS);
    await tab.open("forum");
    await (await tab.sees("News")).getByRole("link", { name: "Launch" }).click();
    const post = await tab.sees("Poster");
    expect(await post.innerText()).toMatch(/Where\s+Hall\s+Remote image, not loaded/);
    expect(await post.getByRole("link", { name: "Sign up" }).getAttribute("href")).toBe(button.url);
    const picture = post.getByRole("img", { name: "poster.png" });
    expect(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth))).toBe(1);
  });

  test("a message is scheduled from its menu with a poll, and its pin and deletion arrive live", async () => {
    await tab.enter("Worth repeating");
    await (await tab.sees("Worth repeating")).click({ button: "right" });
    await tab.click("Schedule this message");
    await tab.click("Text and time");
    await tab.submit({ When: "in 5s" });
    await tab.click(/^Poll$/);
    await tab.submit({ Question: "Coming?", Answers: "Surely\nNo" });
    await tab.click("Settings");
    await tab.page.getByLabel("Pin it, and unpin").check();
    await tab.submit({});
    await tab.click(/^Schedule$/);
    await tab.sees("#1 is scheduled");

    await bot.advance(5 * SECOND_MS);
    const post = await tab.sees(/pinned.*Worth repeating/);
    expect(await post.locator(".answer").allInnerTexts()).toEqual(["Surely", "No"]);
    bot.guild.deleteMessage(bot.guild.posts()[0]);
    await post.waitFor({ state: "detached" });
  });

  test("Discord's markdown is shown, and HTML stays text", async () => {
    const html = '<img src="x" onerror="alert(1)"> [a](javascript:alert(1))';
    const lines = [
      "## Title",
      "- ***both*** __under__ ~~gone~~ snake_case_name 2 * 3 * 4",
      "> `**code**` \\*plain\\*",
      `<t:${START / SECOND_MS + 7200}:R> <#${bot.channels.modLog}> [site](https://example.com/)`,
      html,
    ];
    const embeds = [{ title: html, url: "javascript:alert(1)" }];
    await bot.guild.postAs(bot.member.id, bot.channels.general, { content: lines.join("\n"), embeds });
    const post = await tab.sees("Title");
    const texts = (selector) => post.locator(selector).allInnerTexts();
    expect(await texts(".heading, strong em, u, s, code, time.relative")).toEqual([
      "Title",
      "both",
      "under",
      "gone",
      "**code**",
      "in 2 hours",
    ]);
    expect(await texts(".item, blockquote, .title")).toEqual([
      "both under gone snake_case_name 2 * 3 * 4",
      expect.stringContaining("**code** *plain*"),
      html,
    ]);
    expect(await texts("a, img")).toEqual(["#mod-log", "site"]);
  });

  test("a file goes in with a command, and a reply's file can be downloaded", async () => {
    await tab.box.fill("/announce import file: ");
    const buffer = Buffer.from("when,channel,message\nin 1h,#general,From a sheet\n");
    const choosing = tab.page.waitForEvent("filechooser");
    await tab.click("Attach files");
    await (await choosing).setFiles({ name: "plan.csv", mimeType: "text/csv", buffer });
    expect(await tab.box.inputValue()).toBe("/announce import file: plan.csv ");
    await tab.box.press("Enter");
    await tab.click("Import");
    await tab.sees("✅");

    await tab.enter("/announce export format: csv");
    const downloading = tab.page.waitForEvent("download");
    await tab.log.getByRole("link", { name: "announcements.csv" }).click();
    expect(readFileSync(await (await downloading).path(), "utf8")).toContain("From a sheet");
  });
});
