// What doctor makes of the real Worker's health. deployment.test.ts has its other checks.
import { expect, test } from "vitest";
import { MINUTE_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";
import { run } from "./maintainer.ts";

const bot = useBot();

async function health() {
  const { output } = await run("doctor", { env: bot.discord.settings });
  return /^\w+ +Health.*/m.exec(output)?.[0];
}

test("a Cron Trigger that has not started is waited for, and only then blamed", async () => {
  await health();
  await bot.jump(14 * MINUTE_MS);
  expect(await health()).toMatch(/^ok .*can take 15 minutes/);
  await bot.jump(6 * MINUTE_MS);
  expect(await health()).toMatch(/^FAILED .*Cron Trigger has never run/);
});

test("a wrong public key in the Worker is named, though this machine has the right one", async () => {
  await bot.configure({ DISCORD_PUBLIC_KEY: "ab".repeat(32) });
  expect(await health()).toMatch(/^FAILED .*DISCORD_PUBLIC_KEY is not the application's/);
});

test("a block of the Worker's address is named, with no advice to deploy again", async () => {
  await bot.schedule("once", { time: "in 5s" });
  bot.discord.fault({
    method: "POST",
    answer: { status: 429, json: { code: 0, message: "You are being blocked" } },
  });
  await bot.advance(MINUTE_MS);
  expect(await health()).toMatch(/^FAILED .*blocking the address.*relay\.$/);
});
