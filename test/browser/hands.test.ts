// The calendar works for fingers and keys, keeps itself current, and leaves nobody at a dead end.
import { describe, expect, test } from "vitest";
import { findChromium } from "../../scripts/checks/chromium.ts";
import { DAY_MS, HOUR_MS, SECOND_MS } from "../../src/base/instant.ts";
import { once, openCalendar, recurring } from "../api/client.ts";
import { useBot } from "../support/bot.ts";
import { PHONE, useCalendar } from "./calendar.ts";

describe.skipIf(!findChromium())("the calendar, by hand", () => {
  const bot = useBot();
  const calendar = useCalendar(bot);
  const focused = (tab) => tab.page.evaluate(() => document.activeElement.textContent.slice(0, 60));
  const visit = async (query, options) =>
    calendar.visit((await calendar.link()).replace("#", `?${query}#`), await calendar.newProfile(options));

  test("a tap opens what was tapped and nothing inside it, and Back closes that", async () => {
    const api = await openCalendar(bot);
    for (const hour of [10, 11, 12, 13, 14, 15, 16, 17, 18])
      await api.add("/scheduled", once(bot, { scheduled_at: `2027-01-29T${hour}:00` }));
    const tab = await visit("view=month", PHONE);
    const { page } = tab;
    const tapHead = (date) => tab.cell(date).tap({ position: { x: 25, y: 12 } });

    await tapHead("2027-01-29");
    await tab.dialog.getByRole("heading", { name: "Friday 29 January" }).waitFor();
    await tab.dialog.getByRole("button", { name: /^12:00/ }).tap();
    await tab.dialog.getByRole("heading", { name: /#3/ }).waitFor();
    // A tap beside a sheet closes it, and does not reach the day beneath.
    await page.touchscreen.tap(200, 20);
    await tab.closed();

    // Where the editor's Schedule button will be.
    const { y, height } = await tab.cell("2027-01-30").boundingBox();
    await page.touchscreen.tap(300, y + height - 24);
    await tab.field("Message").fill("Half written");
    expect(await tab.dialog.getByRole("alert").count()).toBe(0);
    await tab.click("Add an emoji");
    await page.goBack();
    await expect.poll(() => tab.dialog.count()).toBe(1);
    await page.goBack();
    await tab.closed();
    expect([await tab.unsaved(), page.url()]).toEqual([
      ["Half written"],
      expect.stringContaining("view=month"),
    ]);

    // A dialog that was closed by its button costs no extra press of Back.
    await tab.click("Later");
    await tab.click("New post");
    await tab.click("Close");
    await page.goBack();
    await page.getByRole("heading", { name: "January 2027" }).waitFor();
  });

  test("a post is dragged to another hour by a finger that holds it first, and a swipe only scrolls", async () => {
    await bot.schedule("once", { time: "friday 10:10", message: "Quiz" });
    const tab = await visit("view=week", PHONE);
    const screen = await tab.page.context().newCDPSession(tab.page);
    async function swipe(by, wait) {
      const { x, y } = await tab.chip("Quiz").boundingBox();
      const touch = (type, share) =>
        screen.send("Input.dispatchTouchEvent", {
          type,
          touchPoints: type === "touchEnd" ? [] : [{ x: x + 20 + by.x * share, y: y + 10 + by.y * share }],
        });
      await touch("touchStart", 0).then(wait);
      for (const share of [0.5, 1]) await touch("touchMove", share);
      await touch("touchEnd");
    }
    const scrolled = () => tab.page.locator(".scrolled").evaluate(({ scrollTop }) => scrollTop);
    await swipe({ x: 50, y: 104 }, () => tab.page.locator(".ghost").waitFor());
    await tab.sees("Moved to Sat 16 Jan at 12:10");
    await tab.chip("12:10 Quiz").waitFor();
    const before = await scrolled();
    await swipe({ x: 0, y: -104 });
    await expect.poll(scrolled).toBeGreaterThan(before);
    expect([await tab.dialog.count(), await bot.sql("select revision from scheduled_messages")]).toEqual([
      0,
      [{ revision: 1 }],
    ]);
  });

  test("what is typed is what is stored: a date, a length, an emoji, a time and a thread's name", async () => {
    const tab = await calendar.open(bot.admin, { locale: "en-US" });
    const { keyboard } = tab.page;
    await keyboard.press("n");
    await keyboard.type("@Subscribers Raid :fire: :+1: ");
    await tab.click("Add an emoji");
    await tab.dialog.getByLabel("Find an emoji").fill("sloth");
    await keyboard.press("Enter");
    await tab.click("Add a time");
    await tab.dialog.getByLabel("Day and time").fill("2028-12-28T20:00");
    await tab.dialog.getByRole("button", { name: "8:00 PM", exact: true }).click();
    await tab.dialog.getByText("Options", { exact: true }).click();
    await tab.dialog.getByLabel("Start a thread").check();
    await tab.field("Delete it after").fill("7");
    await tab.click("Schedule");
    await tab.sees("7 of what?");
    await tab.click("7 days");

    await tab.field("Date").focus();
    await keyboard.type("1228202");
    await tab.click("Schedule");
    await tab.dialog.getByRole("alert").getByText("finish the date").waitFor();
    await tab.field("Date").click({ position: { x: 15, y: 18 } });
    await keyboard.type("12282028");
    await tab.click("Schedule");
    await tab.sees("Dec 28, 2028");
    await bot.jump(Date.parse("2028-12-28T13:00Z") - bot.now);
    await bot.tick();
    expect(bot.posted()).toEqual([`<@&${bot.guild.roles.mentionable}> Raid 🔥 👍 🦥<t:1861646400:t>`]);
    expect(bot.guild.threads(bot.channels.general).at(-1).name).toBe("Raid 🔥 👍 🦥Thu 28 Dec 2028, 20:00");
    expect(await bot.sql("select options -> 'deleteAfterMs' as ms from scheduled_messages")).toEqual([
      { ms: 7 * DAY_MS },
    ]);
  });

  test("the focus stays with the post that was changed, and errors speak in the page's words", async () => {
    await bot.schedule("every", { repeat: "thursday at 20:00", message: "Raid" });
    const tab = await calendar.open();
    const press = (name) => tab.dialog.getByRole("button", { name, exact: true }).press("Enter");
    await tab.chip("Raid", "21 January").press("Enter");
    await press("Skip");
    await expect.poll(() => focused(tab)).toMatch(/21 January.*Skipped/);
    await tab.page.keyboard.press("Enter");
    await tab.dialog.getByText("Last changed by moderator").waitFor();
    await tab.dialog.getByText("Written by admin").waitFor();
    await press("Undo");
    await expect.poll(() => focused(tab)).toMatch(/21 January, #general\s*$/);

    await tab.page.keyboard.press("Enter");
    await press("Edit");
    await tab.field("Most posts").fill("lots");
    await press("Save");
    expect(await tab.dialog.getByRole("alert").innerText()).toBe(
      "“Most posts” must be a whole number from 1 to 1000000.",
    );
  });

  test("a reload keeps the place, the week opens on its posts, and a failed refresh keeps the month", async () => {
    const api = await openCalendar(bot);
    await api.add("/scheduled", recurring(bot, { repeat: "day at 22:30" }));
    await api.add(
      "/scheduled",
      once(bot, { channel_id: bot.channels.announcements, message_content: { content: "News" } }),
    );
    for (const name of ["first", "second"]) await api.add("/templates", { name, list: `Café **${name}**` });
    const tab = await calendar.open(bot.moderator, { viewport: { width: 1200, height: 600 } });
    await tab.page.getByLabel("#announcements").uncheck();
    await tab.reload();
    expect(await tab.chip("News").count()).toBe(0);

    await tab.network({ isDown: true });
    await tab.page.getByLabel("Time zone").selectOption({ index: 1 });
    await tab.sees("could not be reached");
    expect(await tab.chip("Hello").count()).toBeGreaterThan(10);
    await tab.network({ isDown: false });
    await tab.page.getByLabel("Time zone").selectOption({ index: 0 });

    await tab.click("Week");
    await tab.page.keyboard.press("g");
    await tab.field("Date").fill("2027-06-16");
    await tab.click("Go");
    const post = tab.chip("Hello", "16 June");
    await expect.poll(async () => (await post.boundingBox())?.y).toBeLessThan(580);

    await tab.page.getByLabel("Search").fill("second cafe");
    await tab.page.getByRole("button", { name: /^Template Café second/ }).click();
    await tab.reload();
    expect(await tab.page.getByLabel("Name of the template").inputValue()).toBe("second");
  });

  test("a colleague's change, a post that goes out and a new zone show within half a minute, and Postgres sleeps between", async () => {
    const tab = await calendar.open();
    await bot.schedule("once", { time: "in 1h", message: "Theirs" });
    await tab.wait(30 * SECOND_MS);
    await tab.chip("13:00 Theirs").waitFor();
    await bot.advance(HOUR_MS);
    await tab.wait(30 * SECOND_MS);
    await tab.chip("Theirs", "Posted").waitFor();
    await bot.admin.run("/announce-settings timezone timezone: Berlin");
    await tab.wait(30 * SECOND_MS);
    await tab.chip("14:00 Theirs").waitFor();

    await tab.idle();
    const queries = await bot.queries();
    for (const pass of [() => tab.wait(30 * SECOND_MS), () => tab.return()]) {
      await bot.jump(HOUR_MS);
      await Promise.all([tab.page.waitForResponse(/\/events/), pass()]);
      await tab.idle();
    }
    expect(await bot.queries()).toBe(queries);
  });

  test("Resume leads on where the time has passed or the channel is gone", async () => {
    const api = await openCalendar(bot);
    const gone = bot.guild.addChannel("gone");
    await api.add("/scheduled", once(bot, { message_content: { content: "Past" } }));
    await api.add("/scheduled", recurring(bot, { repeat: "day at 13:00", channel_id: gone }));
    await api.post("/scheduled/1/pause", {});
    bot.guild.deleteChannel(gone);
    await bot.advance(2 * HOUR_MS);
    const tab = await calendar.open();
    await tab.click("Resume");
    await tab.field("Channel").selectOption(bot.channels.general);
    await tab.click("Save and resume");
    await tab.closed();
    await tab.click("Past");
    await tab.click("Resume");
    await tab.click("Save and resume");
    await tab.sees("#1 is saved and resumed");
    await bot.advance(DAY_MS);
    expect(bot.posted()).toEqual(["Past", "Hello"]);
  });

  test("Every post is offered only where it works, and keeps 02:30 across the night that skips it", async () => {
    await bot.admin.run("/announce-settings timezone timezone: Berlin");
    await bot.schedule("every", { repeat: "mon and thu at 20:00", message: "Raid", starts: "2027-03-20" });
    await bot.schedule("every", { repeat: "saturday at 20:00", message: "Night", starts: "2027-03-25" });
    const tab = await visit("date=2027-03-01");
    await tab.drag(tab.chip("Raid", "25 March"), tab.cell("2027-03-26"));
    await tab.sees("Every post cannot be moved like that");
    expect(await tab.dialog.getByRole("button", { name: "Every post" }).isDisabled()).toBe(true);
    await tab.click("Not now");
    await tab.chip("Night", "27 March").click();
    await tab.click("Move");
    await tab.dialog.getByLabel("New time").fill("2027-03-28T02:30");
    await tab.click("Every post");
    await tab.chip("02:30 Night", "4 April").waitFor();
    await tab.chip("03:30 Night", "28 March").waitFor();
  });

  test("a test goes where it is asked to, once, pings nobody and uses up nothing", async () => {
    const api = await openCalendar(bot, bot.admin);
    await api.add("/templates", { name: "quiz", list: "@everyone Question {count}, {weekday}\nNext" });
    await api.add("/scheduled", recurring(bot, { repeat: "friday at 13:00", template_id: 1, loop: false }));
    const tab = await calendar.open();
    await tab.chip("Question 1").click();
    await tab.click("Send me a test");
    await tab.dialog.getByRole("combobox").selectOption(bot.channels.announcements);
    await tab.loseReplyTo("Send the test");
    await tab.click("Send the test");
    await tab.sees("The test is in #announcements");
    await bot.advance(3 * DAY_MS);
    expect(bot.guild.posts()).toMatchObject([
      {
        content: "@everyone Question 1, Friday",
        channel_id: bot.channels.announcements,
        pinged: { everyone: false },
      },
      {
        content: "@everyone Question 1, Friday",
        channel_id: bot.channels.general,
        pinged: { everyone: true },
      },
    ]);
  });
});
