import { readFileSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { serveOnLoopback } from "../../scripts/base/loopback.ts";
import { findChromium } from "../../scripts/checks/chromium.ts";
import { addSampleMonth } from "../../scripts/sandbox/web/sample.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../src/base/instant.ts";
import { once, openCalendar, recurring } from "../api/client.ts";
import { useBot } from "../support/bot.ts";
import { PHONE, useCalendar } from "./calendar.ts";

describe.skipIf(!findChromium())("the calendar, in Chromium", () => {
  const bot = useBot();
  const calendar = useCalendar(bot);

  test("from the command to a post arriving", async () => {
    const tab = await calendar.open();
    const { page } = tab;
    expect(page.url()).not.toContain("#");
    const policy = (await fetch(page.url())).headers.get("content-security-policy");
    expect(policy).toMatch(
      /^default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'/,
    );
    await tab.cell("2027-01-14").click();
    await tab.click("Schedule");
    await page.locator('[data-field="content"]').getByText("The message is empty").waitFor();
    await page.keyboard.type("**{weekday}** quiz, @Sub\n:tad\n");
    await tab.give("paste", "image.png");
    await tab.dialog.getByRole("img", { name: "image.png" }).waitFor();
    expect(await tab.dialog.locator(".content").innerText()).toBe("Thursday quiz, @Subscribers 🎉");

    await tab.field("When").fill("03/04/2027 18:00");
    await tab.dialog.getByRole("button", { name: /3 Apr/ }).click();
    await tab.sees("Sat 3 Apr at 18:00");
    await tab.field("When").fill("every thursday 9am");
    await tab.sees("Thu 28 Jan at 09:00");
    await tab.field("Time").fill("10:30");
    await tab.click("Schedule");
    await tab.sees("Scheduled for #general, Thu 14 Jan at 10:30");
    await tab.chip("Thursday quiz", "28 January").waitFor();

    await bot.advance(22.5 * HOUR_MS);
    const { mentionable } = bot.guild.roles;
    expect(bot.guild.posts()).toMatchObject([
      {
        content: `**Thursday** quiz, <@&${mentionable}> 🎉 `,
        pinged: { roles: [mentionable] },
        attachments: [{ filename: "image.png" }],
      },
    ]);

    await page.goto(await calendar.link());
    await tab.chip("Thursday quiz", "14 January.*Posted").click();
    expect(await tab.dialog.getByRole("link", { name: "Open the post" }).getAttribute("href")).toContain(
      bot.guild.posts()[0].id,
    );
  });

  test("one week of a repeat is dragged across a clock change, and keeps its time of day", async () => {
    await bot.admin.run("/announce-settings timezone", { timezone: "Europe/Berlin" });
    await bot.schedule("every", { repeat: "thursday at 20:00", message: "Raid", starts: "2027-03-20" });
    const api = await openCalendar(bot);
    const upcoming = async () => (await api.get("/scheduled/1")).body.upcoming.map((at) => at.slice(5, 16));
    const tab = await calendar.visit((await calendar.link()).replace("#", "?date=2027-03-01#"));

    await tab.drag(tab.chip("Raid", "25 March"), tab.cell("2027-03-29"));
    await tab.click("Only this post");
    await tab.chip("20:00 Raid", "29 March.*Moved").waitFor();
    expect(await upcoming()).toEqual(["03-29T18:00", "04-01T18:00", "04-08T18:00"]);
    await tab.page.getByLabel("Time zone").selectOption({ label: "Asia/Tokyo (mine)" });
    await tab.chip("03:00 Raid", "30 March").waitFor();
    await tab.click("Undo");
    await tab.chip("04:00 Raid", "26 March").waitFor();

    // The same by keyboard, for every post.
    await tab.page.getByLabel("Time zone").selectOption({ index: 0 });
    await tab.settled();
    await tab.chip("20:00 Raid", "25 March").press("Enter");
    await tab.dialog.getByRole("button", { name: "Move" }).press("Enter");
    await tab.dialog.getByLabel("New time").fill("2027-03-26T21:00");
    await tab.sees("it posts every Friday at 21:00");
    await tab.dialog.getByRole("button", { name: "Every post" }).press("Enter");
    await tab.chip("21:00 Raid", "2 April").waitFor();
    expect(await upcoming()).toEqual(["03-26T20:00", "04-02T19:00", "04-09T19:00"]);
  });

  test("a reused link lets nobody else in, two servers share a browser, and no other origin can write", async () => {
    await bot.schedule("once", { time: "in 1h", message: "Ours" });
    const [link, profile] = [await calendar.link(), await calendar.newProfile()];
    const tab = await calendar.visit(link, profile);
    await (await calendar.visit(link)).sees(/used already.*\/announce calendar/);
    const theirs = await calendar.visit(await calendar.link(bot.discord.addGuild().admin), profile);
    await theirs.sees("Nothing is planned yet");
    await tab.page.reload();
    await tab.chip("Ours").waitFor();

    // Another port is the same site, so the browser does send the cookie from there.
    const other = await serveOnLoopback(
      () => new Response("", { headers: { "content-type": "text/html" } }),
      0,
    );
    onTestFinished(other.close);
    await theirs.page.goto(other.origin);
    await theirs.page.evaluate(
      ([url, id]) => {
        const tries = [{ mode: "no-cors" }, { headers: { "bellman-server": id } }];
        return Promise.allSettled(
          tries.map((init) => fetch(url, { method: "POST", credentials: "include", ...init })),
        );
      },
      [`${bot.pageUrl}/scheduled/1/cancel`, bot.guild.id],
    );
    expect(await bot.sql("select status from scheduled_messages")).toEqual([{ status: "active" }]);

    await tab.click("Sign out");
    await tab.sees("You have signed out");
    expect((await profile.cookies()).map(({ name }) => name)).not.toContain(`bellman-${bot.guild.id}`);
  });

  test("a hidden channel shows nothing, a colleague's change and an ended session lose no text, and a demoted member is out", async () => {
    const { adminOnly } = bot.channels;
    bot.guild.setOverwrite(adminOnly, bot.guild.roles.moderators, { deny: ["ViewChannel"] });
    await bot.schedule("once", { time: "in 2 days", message: "First" });
    await bot.schedule("once", { time: "in 2 days", message: "Secret", channel: adminOnly });
    const tab = await calendar.open();
    await tab.sees("Not shown: 1 announcement");
    await tab.chip("First").click();
    await tab.click("Edit");
    await tab.field("Message").fill("Mine");
    expect(await tab.page.content()).not.toMatch(/Secret|admin-only/);

    await bot.admin.run("/announce edit", { id: 1, message: "Theirs" });
    await tab.click("Save");
    await tab.dialog.getByText("Theirs", { exact: true }).waitFor();
    await bot.jump(12 * HOUR_MS);
    await tab.click("Save mine anyway");
    await tab.dialog.getByText(/session has ended/).waitFor();
    expect(await tab.field("Message").inputValue()).toBe("Mine");

    const next = await calendar.visit(await calendar.link(), tab.page.context());
    await next.click("Changes to #1");
    await next.click("Save mine anyway");
    await next.chip("Mine").waitFor();

    bot.guild.setRoles(bot.moderator.id, []);
    await bot.jump(MINUTE_MS);
    await next.return();
    await next.sees("for moderators only");
    expect(await next.page.content()).not.toContain("Mine");
  });

  test("a change that reaches further than the post that was clicked says so", async () => {
    await bot.moderator.run("/announce-template save name: tips message: Drink water");
    await bot.moderator.run(
      "/announce-template schedule name: tips when: every thursday at 8pm channel: #general",
    );
    const tab = await calendar.open();
    const open = async (action) => {
      await tab.chip("Drink water", "28 January").click();
      await tab.click(action);
    };
    await open("Pause");
    await tab.sees("It begins now, with the post of Thu 14 Jan");
    await tab.page.keyboard.press("Escape");
    await open("Change its text");
    expect(await tab.field("Message").inputValue()).toBe("");
    await tab.click("Close");
    await open("Edit");
    await tab.field("When").fill("9pm");
    await tab.sees("Thu 14 Jan at 21:00");
    await tab.click("Make it one-time");
    await tab.chip("21:00 Drink water", "14 January").waitFor();
  });

  test("a post that is out shows as it went, a draft follows its message, and dropping a post asks first", async () => {
    const api = await openCalendar(bot);
    await api.add("/templates", { name: "quiz", list: "First {count}\nSecond {count}" });
    await api.add("/scheduled", recurring(bot, { repeat: "thursday at 20:00", template_id: 1 }));
    await bot.advance(7 * DAY_MS);
    await bot.moderator.run("/announce-template edit name: quiz number: 1 message: Reworded");
    const tab = await calendar.open();
    await tab.chip("First 1", "14 January").click();
    await tab.dialog.getByText("First 1").waitFor();
    await tab.click("Edit");
    await tab.field("When").fill("every tuesday at 20:00");
    await tab.sees("Tue 26 Jan at 20:00");
    await tab.click("Save");
    await tab.sees(/drops the post of Thu 21 Jan/);
    await tab.click("Go back");
    expect(await bot.sql("select schedule #> '{rule,weekdays}' as days from scheduled_messages")).toEqual([
      { days: [4] },
    ]);
    await tab.click("Save");
    await tab.click("Change it anyway");
    await tab.chip("Second 2", "26 January").waitFor();

    await tab.page.getByText("Templates", { exact: true }).first().click();
    await tab.page.getByRole("button", { name: /Second/ }).click();
    await tab.field("Message").fill("Unsaved {ev");
    await tab.sees("{event_interested}");
    await tab.click("Close");
    await tab.click("Move message 2 up");
    await tab.page.getByRole("button", { name: /1.*Second/ }).click();
    expect(await tab.field("Message").inputValue()).toBe("Unsaved {ev");
  });

  test("markup stays text in every field", async () => {
    const html = "<img src=x onerror=alert(1)>";
    const { forum, voice } = bot.channels;
    const { guilds, channels } = bot.discord.state;
    guilds[bot.guild.id].name = html;
    guilds[bot.guild.id].members[bot.admin.id].nick = html;
    channels[forum].name = html;
    channels[forum].available_tags[0].name = html;
    bot.guild.role(bot.guild.roles.mentionable).name = html;
    await bot.admin.run("/announce-event create", {
      name: html,
      description: html,
      start: "tomorrow 19:00",
      channel: voice,
    });
    const api = await openCalendar(bot, bot.admin);
    await api.add("/templates", { name: html, messages: [{ content: html }] });
    const embed = {
      title: html,
      description: html,
      author: { name: html },
      footer: { text: html },
      fields: [{ name: html, value: html }],
    };
    const message_content = {
      content: `${html} <@&${bot.guild.roles.mentionable}> <#${forum}> [a](javascript:alert(1))`,
      embeds: [embed],
      components: [
        { type: 1, components: [{ type: 2, style: 5, label: html, url: "https://example.com/" }] },
      ],
    };
    await api.add("/scheduled", once(bot, { channel_id: forum, forum_title: html, message_content }));

    const tab = await calendar.open(bot.admin);
    async function isText(count) {
      await expect
        .poll(async () => (await tab.page.locator("body").textContent()).split(html).length - 1, {
          timeout: 20_000,
        })
        .toBeGreaterThanOrEqual(count);
      expect(await tab.page.locator('[onerror], img[src="x"], a[href^="javascript"]').count()).toBe(0);
    }
    await tab.chip("img", "Discord event").click();
    await isText(7);
    await tab.click("Close");
    await tab.chip("img", "13 January").click();
    await isText(18);
    await tab.click("Edit");
    await tab.click("Add a poll");
    for (const label of ["Question", "Answer 1", "When", "The title's link"])
      await tab.field(label).fill(html);
    await tab.dialog.locator(".reading .wrong").waitFor();
    await isText(22);
    await tab.click("Close");
    await tab.click("List");
    await isText(8);
    await tab.click("Templates");
    await isText(4);
    await tab.give(
      "drop",
      "a.csv",
      btoa(`when,channel,message,${html}\nin 1h,#general,${html},${html}\nin 1h,${html},Hi\n`),
    );
    await isText(8);
  });

  test("a rotation is pasted and reordered, a dropped sheet is imported, and a backup downloads", async () => {
    const tab = await calendar.open();
    await tab.click("Templates");
    await tab.click("New template");
    await tab.field("Name").fill("Tips");
    await tab.dialog.getByLabel("Messages").fill("1. One\n2. Two\n3. See #announcements");
    await tab.click("Create");
    const rows = tab.page.locator(".rotation li");
    await rows.nth(2).dragTo(rows.nth(0));
    await rows.nth(0).getByText("See #announcements").waitFor();
    await tab.click("Move message 2 down");
    await rows.nth(2).getByText("One").click();
    await tab.field("Message").fill("Last");
    await tab.click("Save");
    await tab.sees("Message 3 is saved");

    await tab.give("drop", "plan.csv", btoa("Date,Notes,Text\n2027-01-20 14:00,Not this,From a sheet\n"));
    await tab.dialog.getByLabel("For rows that name no channel").selectOption({ label: "#general" });
    await tab.sees("Wed 20 Jan at 14:00");
    await tab.click("Import");
    await tab.sees("Imported 1 announcement");

    await tab.click("Import and export");
    const downloading = tab.page.waitForEvent("download");
    await tab.dialog.getByRole("button", { name: "Backup" }).last().click();
    const backup = readFileSync(await (await downloading).path(), "utf8");
    expect(backup).toMatch(new RegExp(`See <#${bot.channels.announcements}>.*Two.*Last`, "s"));
    expect(backup).toContain("From a sheet");
  });

  test("trouble is mended from the top of the page, and axe-core finds nothing serious", async () => {
    const { general } = bot.channels;
    await addSampleMonth(bot.guild);
    await (await openCalendar(bot)).add(
      "/scheduled",
      recurring(bot, { when: "every day at 12:30", max_sends: 2 }),
    );
    bot.guild.setOverwrite(general, bot.guild.roles.bot, { deny: ["SendMessages"] });
    await bot.advance(HOUR_MS);
    bot.guild.setOverwrite(general, bot.guild.roles.bot, {});

    const tab = await calendar.open();
    await tab.sees("Send Messages in #general");
    const found = await tab.barriers();
    const back = () => tab.page.keyboard.press("Escape");
    const screens = {
      week: () => tab.click("Week"),
      panel: () =>
        tab
          .chip("Raid")
          .click()
          .then(() => tab.sees("week 1")),
      move: () => tab.click("Move"),
      send: async () => {
        await back();
        await tab.chip("Raid").click();
        await tab.click("Send now");
        await tab.dialog.locator(".preview").waitFor();
      },
      editor: async () => {
        await back();
        await tab.chip("Raid").click();
        await tab.click("Edit");
        await tab.page.keyboard.type(" @");
      },
      emoji: () => tab.click("Add an emoji").then(() => tab.dialog.getByLabel("Find an emoji").fill("cat")),
      time: () =>
        back()
          .then(back)
          .then(() => tab.click("Add a time")),
      test: () => back().then(() => tab.click("Send me a test")),
      search: async () => {
        await back().then(() => tab.click("Close"));
        await tab.page.getByLabel("Search").fill("game");
        await tab.sees("1 template");
      },
      templates: () => tab.click("Templates").then(() => tab.sees("Shuffle")),
      list: () => tab.click("Paste a list"),
      transfer: () => back().then(() => tab.click("Import and export")),
      signOut: () => back().then(() => tab.click("Sign out")),
      gate: () => tab.click("Sign out and forget them").then(() => tab.sees("You have signed out")),
    };
    for (const [name, open] of Object.entries(screens)) {
      await open();
      found.push(...(await tab.barriers()).map((barrier) => `${name}: ${barrier}`));
    }
    const phone = await calendar.open(bot.moderator, PHONE);
    await phone.page.getByRole("heading", { name: "Tomorrow" }).waitFor();
    expect([...found, ...(await phone.barriers())]).toEqual([]);

    const trouble = phone.page.getByRole("region", { name: "Trouble" });
    await phone.click("Send again");
    await trouble.waitFor({ state: "detached" });
    await bot.advance();
    expect(bot.posted()).toEqual(["Hello"]);
  });
});
