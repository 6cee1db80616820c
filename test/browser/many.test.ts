import { describe, expect, test } from "vitest";
import { findChromium } from "../../scripts/checks/chromium.ts";
import { HOUR_MS } from "../../src/base/instant.ts";
import { once, openCalendar, recurring } from "../api/client.ts";
import { useBot } from "../support/bot.ts";
import { useCalendar } from "./calendar.ts";

describe.skipIf(!findChromium())("the whole plan in the calendar", () => {
  const bot = useBot();
  const calendar = useCalendar(bot);
  async function plan() {
    const api = await openCalendar(bot, bot.admin);
    await api.add(
      "/scheduled",
      recurring(bot, { repeat: "thursday at 20:00", message_content: { content: "Raid" } }),
    );
    for (const [content, day] of [
      ["Launch teaser", 13],
      ["Launch day", 19],
    ])
      await api.add(
        "/scheduled",
        once(bot, { scheduled_at: `2027-01-${day}T13:00`, message_content: { content } }),
      );
    const next = async (id) =>
      (await api.get(`/scheduled/${id}`)).body.upcoming.map((at) => at.slice(5, 13)).join(" ");
    return { api, next, tab: await calendar.open(bot.admin) };
  }

  test("a break is taken, undone, and taken back; a later time keeps the earlier posts", async () => {
    const { tab, next } = await plan();
    await tab.click("Take a break");
    await tab.field("First day with no posts").fill("2027-01-18");
    await tab.field("Last day with no posts").fill("2027-01-21");
    await tab.dialog.getByRole("checkbox", { name: /Launch day.*waits/ }).uncheck();
    expect(await tab.barriers()).toEqual([]);
    await tab.loseReplyTo("Pause 1 announcement");
    await tab.click("Pause 1 announcement");
    await tab.chip("Raid", "21 January.*Paused").click();
    expect([await next(1), await next(3)]).toEqual(["01-14T20 01-28T20 02-04T20", "01-19T13"]);
    await tab.click("Take back");
    await tab.closed();

    await tab.chip("Raid", "28 January").click();
    await tab.click("Move");
    await tab.dialog.getByLabel("New time").fill("2027-01-28T21:00");
    await tab.sees("and from 28 January 2027 every Thursday at 21:00");
    await tab.click("This and following");
    await tab.closed();
    expect(await next(1)).toBe("01-14T20 01-21T20 01-28T21");

    await tab.chip("Raid", "14 January").click();
    await tab.click("Edit");
    await tab.field("When").fill("every friday at 9am starting 20 jan");
    await tab.click("Save");
    await tab.click("This and following");
    await tab.closed();
    expect(await next(1)).toBe("01-14T20 01-22T09 01-29T09");
  });

  test("posts are selected by click, by day, by range and from a search", async () => {
    const { tab, next } = await plan();
    await tab.click("Select");
    await tab.chip("Raid", "28 January").click();
    await tab.cell("2027-01-18").click();
    await tab.cell("2027-01-22").click({ modifiers: ["Shift"] });
    await tab.sees("3 posts of 2 announcements");
    expect(await tab.barriers()).toEqual([]);
    await tab.click("Skip");
    await tab.click("Skip 2 announcements");
    await tab.closed();
    expect([await next(1), await next(3)]).toEqual(["01-14T20 02-04T20 02-11T20", ""]);
    await tab.click("Undo");
    await tab.sees("Undone");

    await tab.page.getByLabel("Search").fill("launch");
    await tab.click("Shift");
    await tab.field("How far").fill("1 week");
    await tab.click("Shift 2 announcements");
    await tab.closed();
    expect([await next(1), await next(2), await next(3)]).toEqual([
      "01-14T20 01-21T20 01-28T20",
      "01-20T13",
      "01-26T13",
    ]);
  });

  test("all posts are stopped, and what fell due is left out", async () => {
    const { tab } = await plan();
    await tab.sees(/Bellman [\d.]+ is well/);
    await tab.click("Stop all posts");
    await tab.click("Switch off");
    await tab.sees("nothing is being posted");
    await bot.advance(2 * HOUR_MS);
    await tab.return();
    await tab.click("Switch on");
    await tab.sees("1 post fell due");
    expect(await tab.barriers()).toEqual([]);
    await tab.click("Leave them out");
    await tab.chip("Launch teaser", "Missed").click();
    await bot.advance();
    expect(bot.posted()).toEqual([]);
    await tab.click("Send again");
    await tab.closed();
    await bot.advance();
    expect(bot.posted()).toEqual(["Launch teaser"]);
  });
});
