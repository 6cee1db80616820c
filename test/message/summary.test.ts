import { expect, test } from "vitest";
import { forumTitle, summarize, summarizeInMarkdown } from "../../src/message/summary.ts";
import { file, message, poll } from "./fixtures.ts";

test.each([
  [{ content: "**Hi**\n\nall", embeds: [{ title: "Title" }] }, "Hi all"],
  [{ content: "# A\n> ***b*** __c__ _d_ ~~e~~ ||f|| `g` [h](https://a.b)" }, "A b c d e f g h"],
  [{ content: "a_b_c 2 * 3 \\*d\\* #1" }, "a_b_c 2 * 3 *d* #1"],
  [{ content: "<@&1> <#2> <:ok:3>" }, "@role #channel :ok:"],
  [{ content: "** **", embeds: [{ title: "Title" }] }, "Title"],
  [{ content: " ", embeds: [{ title: "Title", description: "Text" }] }, "Title"],
  [{ embeds: [{ description: "Text" }], poll: poll() }, "Text"],
  [{ poll: poll() }, "When?"],
  [{ files: [file("a.png"), file("b.pdf")] }, "a.png, b.pdf"],
  [{ buttons: [{ label: "Rules", url: "https://example.com" }] }, "Rules"],
  [{ content: "a".repeat(30) }, `${"a".repeat(19)}…`],
])("a list shows %j as one line", (parts, line) => {
  expect(summarize(message(parts), 20)).toBe(line);
});

test.each([
  ["Good **day** <@&1> <:a_b:2>", "Good day <@&1> <:a_b:2>"],
  ["Good morning <@&158402848158402848>", "Good morning …"],
  ["#1 a_b *c <d> [e 🎉", "\\#1 a\\_b \\*c \\<d\\> \\[e 🎉"],
])("in a reply, %j keeps whole mentions and formats nothing", (content, line) => {
  expect(summarizeInMarkdown(message({ content }), 25)).toBe(line);
});

test("a forum post with no title is named by the words of its first line", () => {
  const facts = { dueAt: 0, zone: "UTC", count: 2 };
  expect(forumTitle(message({ content: "# Hello **no. {count}**\nMore" }), undefined, facts)).toBe(
    "Hello no. 2",
  );
});

test.each([
  ["<@&1>\nRaid night", "Raid night"],
  ["<@&1> <@2>: **Raid** night <@&3>", "Raid night"],
  ["Raid in <#2> at <t:3600:t>", "Raid in … at Thu 1 Jan 1970, 01:00"],
  ["<@&1>", "Thu 1 Jan 1970, 00:00"],
])("a thread under %j has no stand-in for a mention in its name", (content, name) => {
  expect(forumTitle(message({ content }), undefined, { dueAt: 0, zone: "UTC", count: 1 })).toBe(name);
});
