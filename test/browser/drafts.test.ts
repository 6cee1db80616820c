// A draft belongs to one piece of work, and is never lost.
import { describe, expect, test } from "vitest";
import { findChromium } from "../../scripts/checks/chromium.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { openCalendar, recurring } from "../api/client.ts";
import { useBot } from "../support/bot.ts";
import { buildReleasedPage, hasRelease } from "../upgrade/release.ts";
import { useCalendar } from "./calendar.ts";

describe.skipIf(!findChromium())("a draft in the calendar", () => {
  const bot = useBot();
  const calendar = useCalendar(bot);
  const stored = async () =>
    (await bot.sql("select message ->> 'content' as text from scheduled_messages order by id")).map(
      ({ text }) => text,
    );

  async function write(tab, text) {
    await tab.click("New post");
    await tab.field("Message").fill(text);
  }

  test("two tabs write two posts, and a slow save leaves the next draft alone", async () => {
    const one = await calendar.open();
    const two = await calendar.visit(one.page.url(), one.page.context());
    await write(one, "First");
    await write(two, "Second");
    await one.network({ fates: ["held"] });
    await one.click("Schedule");
    await one.click("Close");
    await write(one, "Third");
    await one.releaseReply();
    await one.sees("Scheduled for #general");
    expect(await one.field("Message").inputValue()).toBe("Third");
    await two.click("Schedule");
    await two.closed();
    expect([await stored(), await two.unsaved()]).toEqual([["First", "Second"], ["Third"]]);

    // The same draft in both is one piece of work: each shows what the other types, and it is saved once.
    await two.click("Third");
    await two.field("Message").fill("Third, longer");
    await expect.poll(() => one.field("Message").inputValue()).toBe("Third, longer");
    await one.click("Schedule");
    await two.closed();
    expect(await stored()).toEqual(["First", "Second", "Third, longer"]);
  });

  test("it keeps its files, its repeat and its tags, through a reload, another draft and another channel", async () => {
    const tab = await calendar.open();
    await write(tab, "Weekly");
    await tab.field("When").fill("every friday at 18:00");
    await tab.field("Channel").selectOption(bot.channels.forum);
    const tag = tab.dialog.getByRole("group", { name: "Tags" }).getByRole("button").first();
    await tag.click();
    await tab.field("Channel").selectOption(bot.channels.general);
    await tab.field("Channel").selectOption(bot.channels.forum);
    await tab.field("Message").focus();
    await tab.give("paste", "poster.png");
    await tab.click("Close");
    await tab.cell("2027-01-20").click();
    await tab.field("Message").fill("Other");
    await tab.reload();
    expect((await tab.unsaved()).sort()).toEqual(["Other", "Weekly"]);

    await tab.click("Weekly");
    await tab.dialog.getByRole("img", { name: "poster.png" }).waitFor();
    await tab.click("Schedule");
    await tab.sees("Scheduled for #forum, Fri 15 Jan at 18:00");
    await bot.advance(10 * DAY_MS);
    expect(bot.guild.threads(bot.channels.forum)).toMatchObject([{ applied_tags: [expect.any(String)] }, {}]);
    expect(bot.guild.posts()).toMatchObject([{ attachments: [{ filename: "poster.png" }] }, {}]);
    await expect.poll(() => tab.keptFiles()).toEqual([]);
  });

  test("broken JSON is kept, and is not saved", async () => {
    await bot.schedule("once", { time: "in 1h", message: "Old" });
    const tab = await calendar.open();
    await tab.chip("Old").click();
    await tab.click("Edit");
    await tab.click("JSON");
    await tab.field("Message JSON").fill('{"content": "New"');
    await tab.click("Save");
    await tab.page.locator('[data-field="json"] .wrong').waitFor();
    await tab.reload();
    await tab.click("Changes to #1");
    await tab.field("Message JSON").press("Control+End");
    await tab.page.keyboard.type("}");
    await tab.click("Save");
    await tab.closed();
    expect(await stored()).toEqual(["New"]);
  });

  test("signing out forgets the drafts and says no more of them, with an ended session or a lost role too", async () => {
    const signOuts = [
      async (tab) => {
        await bot.jump(13 * HOUR_MS);
        await tab.click("Sign out");
        await tab.click("Sign out and forget them");
      },
      async (tab) => {
        bot.guild.setRoles(bot.moderator.id, []);
        await bot.jump(MINUTE_MS);
        await tab.reload();
        await tab.sees("This browser keeps 1 unsaved draft");
        await tab.click("Sign out");
      },
    ];
    for (const signOut of signOuts) {
      const tab = await calendar.open();
      await write(tab, "Private");
      await tab.click("Close");
      await signOut(tab);
      await tab.sees("You have signed out");
      await tab.reload();
      expect(await tab.page.locator("main").innerText()).not.toMatch(/kept|keeps/);
      expect(JSON.stringify(await tab.page.context().storageState())).not.toMatch(/Private|"bellman-/);
    }
  });

  test.skipIf(!hasRelease)(
    "those that the last release's page left open whole, each on its own subject",
    async () => {
      const api = await openCalendar(bot);
      await api.add("/templates", { name: "quiz", list: "One\nTwo\nThree" });
      await api.add("/scheduled", recurring(bot, { repeat: "thursday at 13:00" }));
      const profile = await calendar.newProfile();
      const body = await buildReleasedPage();
      await profile.route("**/main.js", (route) => route.fulfill({ contentType: "text/javascript", body }));
      const tab = await calendar.visit(await calendar.link(), profile);
      async function leave(text, label = "Message") {
        await tab.dialog.getByLabel(label).first().fill(text);
        await tab.click("Close");
      }
      await tab.click("List");
      await tab.click("New post");
      await tab.field("When").fill("every monday at 9am");
      await leave("New");
      for (const action of ["Edit", "Change its text"]) {
        await tab.page.locator(".entry").nth(1).click();
        await tab.click(action);
        await leave(action);
      }
      await tab.click("Templates");
      await tab.click("3 Three");
      await leave("Three, changed");
      await tab.click("Paste a list");
      await leave("Four");
      await api.patch("/templates/1", { order: [3, 1, 2] });

      await profile.unrouteAll();
      await tab.reload();
      await expect.poll(() => tab.unsaved()).toHaveLength(5);
      for (const label of (await tab.unsaved()).sort().reverse()) {
        await tab.click(label);
        await tab.dialog.getByRole("button", { name: /^(Save|Schedule|Add)$/ }).click();
        await tab.closed();
      }
      expect((await api.get("/templates/1")).body.messages.map(({ content }) => content)).toEqual([
        "Three, changed",
        "One",
        "Two",
        "Four",
      ]);
      expect((await api.get("/scheduled")).body.messages.data).toMatchObject([
        { summary: "Edit", exceptions: [{ content: "Change its text" }] },
        { summary: "New", description: "every Monday at 09:00" },
      ]);
    },
  );
});
