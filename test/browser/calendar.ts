import { readFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { packageFile } from "../../scripts/base/project.ts";
import { launchChromium } from "../../scripts/checks/chromium.ts";
import { calendarLink } from "../../scripts/sandbox/web/sample.ts";

const AXE = readFileSync(packageFile("axe-core", "axe.min.js"), "utf8");

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
export const PIXEL =
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

/**
 * Runs in the page. Each write meets the next of `fates`: its request is "unsent", or its reply is "lost" or "held".
 * Playwright's own routes would not do, since they leave the files out of a request.
 */
function unreliableNetwork() {
  const real = fetch;
  window.network = { delayMs: 0, fates: [], held: [], open: 0, isDown: false };
  window.fetch = async (url, init) => {
    const fate = init.method !== "GET" && !String(url).includes("dry_run") && network.fates.shift();
    if (fate === "unsent" || network.isDown) throw new TypeError("Failed to fetch");
    network.open++;
    try {
      const begun = await real(url, init);
      const response = new Response(begun.status === 204 ? null : await begun.blob(), begun);
      if (fate === "held") await new Promise((release) => network.held.push(release));
      if (network.delayMs) await new Promise((resolve) => setTimeout(resolve, network.delayMs));
      if (fate === "lost") throw new TypeError("Failed to fetch");
      return response;
    } finally {
      network.open--;
    }
  };
}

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
    await profile.addInitScript(unreliableNetwork);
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
    return this.page.locator('.stage[aria-busy="false"], .templates, .gate').waitFor();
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
    return this.page.locator("button.tile", { hasText: new RegExp(`${text}.*${day}`) });
  }

  cell(date) {
    return this.page.locator(`.cell:has(time[datetime="${date}"])`);
  }

  async drag(from, to) {
    const { mouse } = this.page;
    const { x, y, width, height } = await to.boundingBox();
    await from.hover();
    await mouse.down();
    await mouse.move(x + width / 2, y + height - 8, { steps: 3 });
    await mouse.up();
  }

  /** Drops a file on the page, or pastes it where the focus is. */
  give(how, name, base64 = PIXEL) {
    return this.page.evaluate(
      ([how, name, base64]) => {
        const data = new DataTransfer();
        data.items.add(new File([Uint8Array.from(atob(base64), (each) => each.charCodeAt(0))], name));
        const init = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
        document.activeElement.dispatchEvent(new (how === "drop" ? DragEvent : ClipboardEvent)(how, init));
      },
      [how, name, base64],
    );
  }

  network(change) {
    return this.page.evaluate((change) => void Object.assign(network, change), change);
  }

  /** Presses a button whose write is made, but whose reply is lost. */
  async loseReplyTo(name) {
    await this.network({ fates: ["lost"] });
    await this.click(name);
    await this.sees("Bellman did not answer");
  }

  async releaseReply() {
    await this.page.waitForFunction(() => network.held.length > 0);
    await this.page.evaluate(() => network.held.shift()());
  }

  /** Until nothing has been asked for some frames on end, since one answer can lead to another request. */
  idle() {
    return this.page.evaluate(async () => {
      for (let quiet = 0; quiet < 4; ) {
        await new Promise(requestAnimationFrame);
        quiet = network.open > 0 || document.querySelector('button[aria-busy="true"]') ? 0 : quiet + 1;
      }
    });
  }

  closed() {
    return this.dialog.waitFor({ state: "detached" });
  }

  unsaved() {
    return this.page
      .getByRole("region", { name: "Unsaved", includeHidden: true })
      .locator("button")
      .allTextContents();
  }

  /** The keys of the drafts' files. */
  keptFiles() {
    const read = async () => {
      if ((await indexedDB.databases()).length === 0) return [];
      const done = (asked) =>
        new Promise((resolve) => asked.addEventListener("success", () => resolve(asked.result)));
      const database = await done(indexedDB.open("keyval-store"));
      return done(database.transaction("keyval").objectStore("keyval").getAllKeys());
    };
    return this.page.evaluate(read);
  }

  async reload() {
    await this.page.reload();
    await this.settled();
  }

  /** Lets the page's timers run for so long, at the bot's time. */
  async wait(ms) {
    await this.page.clock.setSystemTime(this.bot.now);
    await this.page.clock.fastForward(ms);
    await this.page.clock.setFixedTime(this.bot.now);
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
