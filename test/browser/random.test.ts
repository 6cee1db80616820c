// Two people, three tabs and a bad network. Each typed word is unique, so it can be followed to wherever it ends up.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findChromium } from "../../scripts/checks/chromium.ts";
import { HOUR_MS } from "../../src/base/instant.ts";
import { openCalendar } from "../api/client.ts";
import { useBot } from "../support/bot.ts";
import { PHONE, useCalendar } from "./calendar.ts";

const SEEDS = (process.env.CALENDAR_SEED ?? "1").split(",").map(Number);
const STEPS = Number(process.env.CALENDAR_STEPS ?? 12);

const wordsIn = (value) => JSON.stringify(value).match(/\bw\d+x\b/g) ?? [];

describe.skipIf(!findChromium())("people who act at random in the calendar", () => {
  const bot = useBot();
  const calendar = useCalendar(bot);

  test.each(SEEDS)(
    "post nothing unconfirmed or twice, and lose no text (seed %i)",
    async (seed) => {
      const dice = fc.sample(fc.noBias(fc.nat(999)), { seed, numRuns: STEPS * 40 });
      const pick = (...choices) => choices[dice.pop() % choices.length];
      const api = await openCalendar(bot, bot.admin);
      await api.add("/templates", { name: "quiz", list: "One\nTwo" });
      const first = await calendar.open();
      const tabs = [first, await calendar.visit(first.page.url(), first.page.context())];
      tabs.push(Object.assign(await calendar.open(bot.admin, PHONE), { isPhone: true }));
      const [typed, confirmed, sentByHand, files] = [[], new Set(), [], []];

      let step = 0;

      const press = (tab, locator) => (tab.isPhone ? locator.tap() : locator.click());
      const button = (tab, name) =>
        tab.page.getByRole("button", { name, exact: true }).filter({ visible: true }).last();
      async function fromMenu(tab, locator) {
        if (tab.isPhone) await press(tab, button(tab, "Menu"));
        await press(tab, locator);
      }

      async function type(tab) {
        const word = `w${typed.length}x`;
        typed.push(word);
        await tab.field("Message").fill(`${await tab.field("Message").inputValue()} ${word}`.trim());
        if (pick(true, false, false, false)) {
          const before = await tab.keptFiles();
          await tab.give("paste", `f${files.push(word)}.png`);
          // Nobody reloads sooner than IndexedDB takes a file.
          await expect
            .poll(async () => (await tab.keptFiles()).some((key) => !before.includes(key)))
            .toBe(true);
        }
      }

      /** Goes on in an open editor until that has closed, one way or another. */
      async function work(tab) {
        await type(tab);
        while ((await tab.dialog.count()) > 0) {
          // The first two are seen through, so that there are posts to act on.
          const leaving = step > 1 ? ["held", "close", "reload"] : [];
          const fate = pick("fine", "fine", "lost", "lost", "unsent", "type", ...leaving);
          if (fate === "type") await type(tab);
          else if (fate === "close") await press(tab, button(tab, "Close"));
          else if (fate === "reload") await tab.reload();
          else await save(tab, fate);
        }
      }

      async function save(tab, fate) {
        // Someone who is shown a colleague's words keeps them.
        const theirs = wordsIn(await tab.dialog.locator(".watching").textContent());
        const mine = await tab.field("Message").inputValue();
        const text = [mine, ...new Set(theirs.filter((word) => !mine.includes(word)))].join(" ");
        await tab.field("Message").fill(text);
        for (const word of wordsIn(text)) confirmed.add(word);
        await tab.network({ fates: [fate], delayMs: pick(0, 0, 40) });
        await press(tab, tab.dialog.locator("footer .primary"));
        await tab.page.waitForFunction(() => network.fates.length === 0);
        if (fate === "held") await press(tab, button(tab, "Close")).then(() => tab.releaseReply());
        await tab.idle();
      }

      async function openPanel(tab) {
        const { data } = (await api.get("/scheduled")).body.messages;
        if (data.length === 0) return undefined;
        const [word] = wordsIn(pick(...data).summary);
        await fromMenu(tab, button(tab, "Calendar"));
        await tab.page.getByLabel("Search").fill(word);
        await press(tab, tab.page.locator(".results .entry", { hasText: word }).first());
        return word;
      }

      const acts = {
        async write(tab) {
          await fromMenu(tab, tab.page.locator("#sidebar").getByRole("button", { name: "New post" }));
          await work(tab);
        },
        async edit(tab) {
          if (await openPanel(tab)) await press(tab, button(tab, "Edit")).then(() => work(tab));
        },
        async goOn(tab) {
          const drafts = tab.page.locator('[aria-labelledby="unsaved"] button');
          const count = await drafts.count();
          if (count > 0) await fromMenu(tab, drafts.nth(dice.pop() % count)).then(() => work(tab));
        },
        async template(tab) {
          await fromMenu(tab, button(tab, "Templates"));
          await press(tab, pick(button(tab, "Write a message"), tab.page.locator(".rotation .text").first()));
          await work(tab);
        },
        async send(tab) {
          const word = await openPanel(tab);
          if (!word) return;
          await press(tab, button(tab, "Send now"));
          await tab.dialog.getByText("This goes to").waitFor();
          sentByHand.push(word);
          for (const fate of [...pick([], ["lost"], ["unsent", "lost"]), "fine"]) {
            await tab.network({ fates: [fate] });
            await press(tab, button(tab, "Send now"));
            await tab.page.waitForFunction(() => network.fates.length === 0).then(() => tab.idle());
          }
          await tab.closed();
          await bot.advance();
        },
        async meddle() {
          const { message_count } = (await api.get("/templates/1")).body;
          await api.patch("/templates/1", {
            order: Array.from({ length: message_count }, (_, n) => message_count - n),
          });
          await api.patch("/scheduled/1", { silent: pick(true, false) });
        },
      };
      for (; step < STEPS; step++)
        await acts[step < 2 ? "write" : pick(...Object.keys(acts), "edit", "goOn")](pick(...tabs));

      await bot.advance(2 * HOUR_MS);
      const posts = bot.guild
        .posts()
        .map(({ content, attachments }) => [content, attachments.map((each) => each.filename)]);
      const { messages, message_files } = (await api.get("/templates/1")).body;
      const stored = await bot.sql(
        "select message -> 'content' as text, message -> 'files' as files from scheduled_messages",
      );
      const drafts = await Promise.all(
        tabs.map(({ page }) => page.evaluate(() => Object.values(localStorage).map(JSON.parse))),
      );
      const unsaved = drafts.flat().map((draft) => draft.value?.written.message);

      expect(wordsIn([posts, messages]).filter((word) => !confirmed.has(word))).toEqual([]);
      const saved = wordsIn([stored.map(({ text }) => text), messages]);
      const names = [stored.map((row) => row.files), message_files].flat(2).map(({ name }) => name);
      expect([saved, names]).toEqual([[...new Set(saved)], [...new Set(names)]]);
      const firstWords = (texts) => texts.map((text) => wordsIn(text)[0]).sort();
      expect(firstWords(posts)).toEqual(firstWords([...stored, ...sentByHand]));
      expect(typed.filter((word) => !wordsIn([saved, unsaved]).includes(word))).toEqual([]);
      expect(
        files.filter((_, index) => !JSON.stringify([names, unsaved]).includes(`f${index + 1}.png`)),
      ).toEqual([]);
      expect(posts.length).toBeGreaterThan(1);
    },
    STEPS * 10_000,
  );
});
