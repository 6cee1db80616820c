// A draft that meets what has happened since it was begun.
import { describe, expect, test } from "vitest";
import { findChromium } from "../../scripts/checks/chromium.ts";
import { HOUR_MS } from "../../src/base/instant.ts";
import { once, openCalendar, recurring } from "../api/client.ts";
import { useBot } from "../support/bot.ts";
import { useCalendar } from "./calendar.ts";

describe.skipIf(!findChromium())("a draft that was overtaken", () => {
  const bot = useBot();
  const calendar = useCalendar(bot);
  const stored = async (api) =>
    (await api.get("/scheduled")).body.messages.data
      .map(({ summary, status }) => `${summary} ${status}`)
      .sort();

  test("says what has become of its earlier try, and replaces that only when told to", async () => {
    const api = await openCalendar(bot, bot.admin);
    const tab = await calendar.open();
    await tab.click("New post");
    await tab.field("Message").fill("Yak");
    await tab.loseReplyTo("Schedule");
    await api.post("/scheduled/1/cancel");
    await tab.click("Schedule");
    await tab.sees("has since been cancelled");

    await tab.click("New post");
    await tab.field("Message").fill("News");
    await tab.loseReplyTo("Schedule");
    await tab.reload();
    await tab.click("News");
    await tab.field("Message").fill("Other");
    await tab.click("Schedule");
    await tab.sees("An earlier try of this had got through");
    await tab.click("Make it a new one");
    await tab.click("Schedule");
    await tab.closed();
    expect(await stored(api)).toEqual(["News pending", "Other pending", "Yak cancelled"]);

    await tab.chip("News").click();
    await tab.click("Edit");
    await tab.field("Message").fill("Newer");
    await api.post("/scheduled/2/cancel");
    await tab.click("Save");
    await tab.click("Discard it");
    await tab.click("Not now");
    await tab.click("Save and resume");
    await tab.closed();
    expect(await stored(api)).toContain("Newer pending");
  });

  test("leaves a colleague's skip, and goes once its correction is saved", async () => {
    const api = await openCalendar(bot, bot.admin);
    await api.add(
      "/scheduled",
      recurring(bot, { repeat: "thursday at 13:00", message_content: { content: "Raid" } }),
    );
    await api.add(
      "/scheduled",
      once(bot, { scheduled_at: "2027-01-13T13:00", message_content: { content: "Soon" } }),
    );
    const tab = await calendar.open();
    await tab.chip("Raid", "21 January").click();
    await tab.click("Change its text");
    await tab.field("Message").fill("Mine");
    await api.post("/scheduled/1/skip", { at: "2027-01-21" });
    await tab.click("Save");
    await tab.click("Save mine anyway");
    await tab.sees("stays skipped");
    expect((await api.get("/scheduled/1")).body.exceptions).toMatchObject([{ to: null, content: "Mine" }]);

    await tab.chip("Soon").click();
    await tab.click("Edit");
    await tab.field("Message").fill("Soon, mended");
    await bot.advance(HOUR_MS);
    await tab.click("Save");
    await tab.click("Correct the post");
    await tab.sees("This changes the post in Discord");
    await tab.click("Save");
    await tab.closed();
    expect(await tab.unsaved()).toEqual([]);
    expect((await api.get("/scheduled?search=mended")).body.messages.total).toBe(1);

    await api.add("/templates", { name: "quiz", list: "One\nTwo\nThree" });
    await api.add("/scheduled", recurring(bot, { repeat: "daily at 9:00", template_id: 1 }));
    expect((await api.get("/scheduled?search=three")).body.messages.data[0].found.at).toBe(
      "2027-01-16T09:00:00.000Z",
    );
  });
});
