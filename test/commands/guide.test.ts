import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DAY_MS } from "../../src/base/instant.ts";
import { useBot } from "../support/bot.ts";

const bot = useBot();
const guide = readFileSync(join(import.meta.dirname, "../../docs/guide.md"), "utf8");

// The examples name no year, so they are followed on days all round one.
test.each([0, 100, 200, 345])("the guide's examples work in order, %i days into the year", async (days) => {
  await bot.jump(days * DAY_MS);
  const lines = [...guide.matchAll(/```\n(.*?)```/gs)].flatMap(([, block]) => block.trim().split("\n"));
  expect(lines.length).toBeGreaterThan(10);
  for (const line of lines) {
    const [, name] = / list: (\S+)/.exec(line) ?? [];
    const values = name && { list: new File(["First?\nSecond?"], name) };
    // Only the steps that the guide keeps for Manage Server are taken by someone who has it.
    const member = /^\/announce-(settings|event)/.test(line) ? bot.admin : bot.moderator;
    let reply = await member.run(line.replace(/ list: \S+/, ""), values);
    if (reply.text.includes("Only this post")) reply = await member.click(reply, "Only this post");
    expect(reply.text, line).toMatch(/^✅/);
  }
});
