import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import type { LoopbackServer } from "../../scripts/base/loopback.ts";
import { launchChromium } from "../../scripts/checks/chromium.ts";
import { servePage } from "../../scripts/sandbox/web/server.ts";
import { START } from "../support/bot.ts";

/** Each test gets the page of its own server. After each, it checks that the page kept to its origin. */
export function useTab(bot) {
  const tab = new Tab();
  const faults: string[] = [];
  let browser: Browser;
  let server: LoopbackServer;

  beforeAll(async () => {
    browser = await launchChromium();
    const page = await browser.newPage({ locale: "en-GB", timezoneId: "Asia/Tokyo" });
    page.on(
      "request",
      (request) => request.url().startsWith(`${server.origin}/`) || faults.push(request.url()),
    );
    page.on("pageerror", (error) => faults.push(error.message));
    // What the policy blocks never becomes a request, but the page should not have tried.
    page.on("console", (line) => /Content Security Policy/i.test(line.text()) && faults.push(line.text()));
    await page.clock.setFixedTime(START);
    tab.page = page;
  });
  beforeEach(async () => {
    server = await servePage(bot.discord, bot.guild, 0);
    await tab.page.goto(server.origin);
    await tab.open("general");
  });
  afterEach(async () => {
    await tab.page.goto("about:blank");
    await server.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser.close());
  return tab;
}

class Tab {
  page;

  get box() {
    return this.page.getByRole("combobox", { name: "Command or message" });
  }

  get log() {
    return this.page.getByRole("log");
  }

  /** Waits for the newest message with this text. */
  async sees(text) {
    const message = this.log.locator("article", { hasText: text }).last();
    await message.waitFor();
    return message;
  }

  async enter(line) {
    await this.box.fill(line);
    await this.box.press("Enter");
  }

  click(name) {
    return this.page.getByRole("button", { name }).last().click();
  }

  open(channel) {
    return this.page.getByRole("navigation").getByRole("link", { name: channel }).click();
  }

  /** Fills the open form by its labels: with text, `{ label }` for a select, or a file. */
  async submit(answers) {
    const form = this.page.getByRole("dialog");
    for (const [label, answer] of Object.entries(answers)) {
      const input = form.getByLabel(label, { exact: true });
      if (answer.buffer) await input.setInputFiles(answer);
      else await (answer.label ? input.selectOption(answer) : input.fill(answer));
    }
    await this.click("Submit");
    await form.waitFor({ state: "hidden" });
  }
}
