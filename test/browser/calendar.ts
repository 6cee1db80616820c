import { readFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { packageFile } from "../../scripts/base/project.ts";
import { launchChromium } from "../../scripts/checks/chromium.ts";
import { calendarLink } from "../../scripts/sandbox/web/sample.ts";

const AXE = readFileSync(packageFile("axe-core", "axe.min.js"), "utf8");

/** Opens the calendar in browsers of their own. After each test, it checks that no page broke or left its origin. */
export function useCalendar(bot) {
  const faults = [];
  const profiles = [];
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterEach(async () => {
    await Promise.all(profiles.splice(0).map((profile) => profile.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser.close());

  async function newProfile(options = {}) {
    const viewport = { width: 1400, height: 900 };
    const profile = await browser.newContext({
      viewport,
      locale: "en-GB",
      timezoneId: "Asia/Tokyo",
      reducedMotion: "reduce",
      ...options,
    });
    profile.setDefaultTimeout(30_000);
    profile.on(
      "request",
      (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()),
    );
    profile.on("weberror", (error) => faults.push(error.error().stack));
    profile.on("dialog", (dialog) => faults.push(`A script opened: ${dialog.message()}`));
    profile.on(
      "console",
      (line) => /Content Security Policy|Trusted/i.test(line.text()) && faults.push(line.text()),
    );
    await profile.clock.setFixedTime(bot.now);
    profiles.push(profile);
    return profile;
  }

  async function link(member = bot.moderator) {
    // The link leads to where the command arrived, and the bot's own address is past the static assets.
    return Object.assign(await calendarLink(member), { port: new URL(bot.pageUrl).port }).href;
  }

  async function visit(address, profile) {
    const tab = new Tab(await (profile ?? (await newProfile())).newPage(), bot);
    await tab.page.goto(address);
    await tab.settled();
    return tab;
  }

  return {
    newProfile,
    link,
    visit,
    open: async (member, options) => visit(await link(member), await newProfile(options)),
  };
}

class Tab {
  constructor(page, bot) {
    this.page = page;
    this.bot = bot;
    this.dialog = page.getByRole("dialog");
  }

  settled() {
    return this.page.locator('.stage[aria-busy="false"], .gate').waitFor();
  }

  click(name) {
    return this.page.getByRole("button", { name, exact: true }).last().click();
  }

  field(label) {
    return this.dialog.getByLabel(label, { exact: true });
  }

  sees(text) {
    return this.page.getByText(text).filter({ visible: true }).first().waitFor();
  }

  /** A post in the month or the week, by its text and the end of its label, such as "14 January". */
  chip(text, day = "") {
    return this.page.locator(".ec-event", { hasText: new RegExp(`${text}.*${day}`) });
  }

  cell(date) {
    return this.page.locator(`.ec-day:has(time[datetime="${date}"])`);
  }

  async drag(from, to) {
    const { mouse } = this.page;
    const { x, y, width, height } = await to.boundingBox();
    await from.hover();
    await mouse.down();
    await mouse.move(x + width / 2, y + height - 8, { steps: 3 });
    await mouse.up();
  }

  /** Comes back to the tab, at the bot's time. */
  async return() {
    await this.page.clock.setFixedTime(this.bot.now);
    await this.page.evaluate(() => dispatchEvent(new Event("focus")));
  }

  /** What axe-core finds serious, in the light and in the dark. */
  async barriers() {
    if (!(await this.page.evaluate(() => "axe" in window))) await this.page.evaluate(AXE);
    const found = [];
    for (const colorScheme of ["dark", "light"]) {
      await this.page.emulateMedia({ colorScheme });
      const only = colorScheme === "dark" ? { runOnly: ["color-contrast"] } : {};
      const { violations } = await this.page.evaluate((options) => axe.run(options), {
        ...only,
        preload: false,
        resultTypes: ["violations"],
      });
      for (const { id, impact, nodes } of violations) {
        if (["serious", "critical"].includes(impact))
          found.push(`${id}, ${colorScheme}: ${nodes[0].html} ${nodes[0].failureSummary}`);
      }
    }
    return found;
  }
}
