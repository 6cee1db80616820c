// A write names what the person saw, and can be repeated.
import { describe, expect, test } from "vitest";
import { findChromium } from "../../scripts/checks/chromium.ts";
import { DAY_MS, HOUR_MS } from "../../src/base/instant.ts";
import { once, openCalendar, recurring } from "../api/client.ts";
import { useBot } from "../support/bot.ts";
import { useCalendar } from "./calendar.ts";

describe.skipIf(!findChromium())("a write from the calendar", () => {
  const bot = useBot();
  const calendar = useCalendar(bot);
  const weekly = (fields) => recurring(bot, { repeat: "wednesday at 13:00", ...fields });
  const entries = async (api) => (await api.get("/templates/1")).body.messages.map(({ content }) => content);
  const allow = (rights) => bot.guild.setOverwrite(bot.channels.general, bot.guild.roles.bot, rights);

  async function openTemplates() {
    const tab = await calendar.open();
    await tab.click("Templates");
    return tab;
  }

  test("a failed post is sent again as it was shown, once, and as soon as the right is mended", async () => {
    const api = await openCalendar(bot);
    await api.add("/templates", { name: "quiz", list: "One\nTwo\nThree" });
    await api.add("/scheduled", weekly({ template_id: 1 }));
    await api.post("/scheduled/1/reword", { at: "2027-01-27", content: "Own text" });
    await bot.advance(HOUR_MS);
    allow({ deny: ["SendMessages"] });
    await bot.advance(7 * DAY_MS + HOUR_MS);

    const tab = await calendar.open();
    await tab.page.getByRole("region", { name: "Trouble" }).getByRole("button", { name: "Two" }).click();
    await tab.dialog.locator(".content", { hasText: "Two" }).waitFor();
    expect(await tab.dialog.getByRole("button", { name: "Send now" }).count()).toBe(0);
    await tab.click("Send again");
    await tab.dialog.getByRole("alert").getByText("The bot needs Send Messages").waitFor();
    allow({});
    await tab.click("Send again");
    await tab.chip("Two", "20 January.*Sent again").first().click();
    await bot.advance();
    expect(bot.posted()).toEqual(["One", "Two"]);

    await tab.click("Send now");
    await tab.dialog.getByText("Own text").waitFor();
    await tab.click("Not now");
    expect(await tab.page.getByRole("region", { name: "Trouble" }).count()).toBe(0);
  });

  test("after a lost reply, another try does nothing twice, even with more typed or after a reload", async () => {
    const api = await openCalendar(bot);
    await api.add("/templates", { name: "quiz", list: "One" });
    const tab = await calendar.open();

    await tab.click("New post");
    await tab.field("Message").fill("Frist");
    await tab.loseReplyTo("Schedule");
    await tab.field("Message").fill("First");
    await tab.click("Schedule");
    await tab.chip("First").click();
    await tab.click("Edit");
    await tab.give("paste", "poster.png");
    await tab.loseReplyTo("Save");
    await tab.click("Save");
    await tab.sees("An earlier try had got through");
    expect((await api.get("/scheduled")).body.messages.data).toMatchObject([
      { summary: "First", files: [{ name: "poster.png" }] },
    ]);

    for (const isLost of [true, false]) {
      await tab.chip("13:00 First").click();
      await tab.click("Send now");
      await tab.dialog.getByRole("img", { name: "poster.png" }).waitFor();
      await (isLost ? tab.loseReplyTo("Send now").then(() => tab.reload()) : tab.click("Send now"));
    }
    await tab.sees("it is not sent twice");
    await bot.advance();
    expect(bot.posted()).toEqual(["First"]);

    await tab.click("Templates");
    await tab.click("Write a message");
    await tab.field("Message").fill("Tow");
    await tab.loseReplyTo("Save");
    await tab.field("Message").fill("Two");
    await tab.loseReplyTo("Save");
    await tab.click("Save");
    await tab.sees("Message 2 is saved");
    expect([await entries(api), await tab.unsaved()]).toEqual([["One", "Two"], []]);
  });

  test("a colleague's text for a post is shown before it is replaced, and their skip of another is no obstacle", async () => {
    const theirs = await openCalendar(bot, bot.admin);
    await theirs.add("/scheduled", weekly());
    const tab = await calendar.open();
    await theirs.post("/scheduled/1/reword", { at: "2027-01-20", content: "Theirs" });
    await tab.chip("Hello", "20 January").click();
    await tab.click("Change its text");
    expect(await tab.field("Message").inputValue()).toBe("Theirs");
    await tab.field("Message").fill("Mine");
    await tab.click("Close");

    await theirs.post("/scheduled/1/reword", { at: "2027-01-20", content: "Theirs again" });
    await tab.click("Text of #1, Wed 20 Jan at 13:00");
    await tab.click("Save");
    await tab.dialog.getByText("Theirs again").waitFor();
    await theirs.post("/scheduled/1/skip", { at: "2027-01-27" });
    await tab.click("Save mine anyway");
    await tab.closed();
    expect((await theirs.get("/scheduled/1")).body.exceptions).toMatchObject([
      { content: "Mine" },
      { to: null },
    ]);
  });

  test("saving anyway keeps what only a colleague changed, and stays with its message of a template", async () => {
    const theirs = await openCalendar(bot, bot.admin);
    const embed = (title, value) => ({ embeds: [{ title, fields: [{ name: "Where", value }] }] });
    await theirs.add("/scheduled", once(bot, { message_content: embed("Old", "Hall") }));
    await theirs.add("/templates", { name: "quiz", list: "One\nTwo\nThree" });
    const tab = await calendar.open();
    await tab.chip("Old").click();
    await tab.click("Edit");
    await tab.field("Title").fill("Mine");
    await theirs.patch("/scheduled/1", { message_content: embed("Old", "Garden"), pin: true });
    await tab.click("Save");
    await tab.click("Save mine anyway");
    await tab.sees("#1 is saved");
    expect((await theirs.get("/scheduled/1")).body).toMatchObject({
      message_content: embed("Mine", "Garden"),
      pin: true,
    });

    await tab.click("Templates");
    await tab.click("2 Two");
    await tab.field("Message").fill("Two, mine");
    await theirs.delete("/templates/1/messages/1");
    await tab.click("Save");
    await tab.click("2 Three");
    await tab.field("Message").fill("Three, mine");
    await theirs.delete("/templates/1/messages/2");
    await tab.click("Save");
    await tab.sees("Someone has deleted this meanwhile");
    expect(await entries(theirs)).toEqual(["Two, mine"]);
    await tab.click("Save");
    await tab.closed();
    expect(await entries(theirs)).toEqual(["Two, mine", "Three, mine"]);
  });

  test("a post that has just gone out shows as posted, and a change that came too late can correct it", async () => {
    await bot.schedule("once", { time: "in 1h", message: "Dors open" });
    await bot.schedule("once", { time: "in 2h", message: "Later" });
    const tab = await calendar.open();
    await tab.chip("Dors open").click();
    await tab.click("Edit");
    await tab.field("Message").fill("Doors open");
    await bot.advance(2 * HOUR_MS);
    await tab.click("Save");
    await tab.click("Correct the post");
    await tab.sees("This changes the post in Discord");
    await tab.click("Save");
    await tab.sees("The post is edited");
    expect(bot.posted()).toEqual(["Doors open", "Later"]);

    await tab.chip("Later").click();
    await tab.dialog.getByRole("button", { name: "Edit the post" }).waitFor();
    expect(await tab.dialog.getByRole("button", { name: /^(Move|Edit)$/ }).count()).toBe(0);
    await tab.click("Delete the post");
    await tab.loseReplyTo("Delete");
    await tab.click("Delete");
    await tab.sees("The post is deleted");
    await bot.advance(DAY_MS);
    expect(bot.posted()).toEqual(["Doors open"]);
  });

  test("quick changes to a template all count on a slow network, and none is called saved that is not", async () => {
    const api = await openCalendar(bot);
    await api.add("/templates", { name: "quiz", list: [..."ABCDEFG"].join("\n") });
    const tab = await openTemplates();
    await tab.page.getByRole("button", { name: "Move message 1 down" }).focus();
    await tab.network({ fates: ["held"] });
    for (let presses = 0; presses < 6; presses++) {
      await tab.page.locator(`[aria-label="Move message ${presses + 1} down"]:focus`).waitFor();
      await tab.page.keyboard.press("Enter");
    }
    await tab.page.getByLabel("Name of the template").fill("Trivia");
    await tab.page.getByLabel("Shuffle").check();
    await tab.releaseReply();
    await tab.sees("The template is saved");
    expect([await entries(api), (await api.get("/templates/1")).body]).toMatchObject([
      [..."BCDEFGA"],
      { name: "Trivia", shuffle: true },
    ]);

    await tab.network({ fates: ["held"] });
    await tab.click("Move message 1 down");
    await tab.click("Move message 2 down");
    await expect.poll(() => entries(api)).toEqual([..."CBDEFGA"]);
    await api.delete("/templates/1/messages/7");
    await tab.releaseReply();
    await tab.sees("has been changed meanwhile, so this was not done");
    await expect.poll(() => tab.page.locator(".rotation .cut").allInnerTexts()).toEqual([..."CBDEFG"]);
  });

  test("the editor of a repeat shows the posts that will be stored, and the message that is next", async () => {
    const api = await openCalendar(bot);
    await api.add("/templates", { name: "quiz", list: "One {count}\nTwo {count}" });
    await api.add("/scheduled", weekly({ template_id: 1 }));
    await bot.advance(2 * HOUR_MS);
    await api.post("/scheduled/1/skip", { at: "2027-01-27" });
    await api.post("/scheduled/1/move", { at: "2027-02-03", to: "2027-02-04T10:00" });
    await api.post("/scheduled/1/pause", { until: "2027-01-21" });
    const tab = await calendar.open();
    await tab.chip("One 1").click();
    await tab.click("Edit");
    await tab.field("When").fill("every wednesday at 15:00");
    await tab.sees("Wed 10 Feb at 15:00");
    await tab.dialog.locator(".content", { hasText: "Two 2" }).waitFor();
    expect(await tab.dialog.getByRole("list", { name: "The next posts" }).innerText()).toBe(
      "Thu 4 Feb at 10:00, moved\nWed 10 Feb at 15:00\nWed 17 Feb at 15:00",
    );
    await tab.click("Save");
    await tab.closed();
    expect((await api.get("/scheduled/1")).body.upcoming.map((at) => at.slice(5, 13))).toEqual([
      "02-04T10",
      "02-10T15",
      "02-17T15",
    ]);
  });
});
