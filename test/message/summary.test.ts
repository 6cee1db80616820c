import { expect, test } from "vitest";
import { summarize } from "../../src/message/summary.ts";
import { file, message, poll } from "./fixtures.ts";

test.each([
  [{ content: "**Hi**\n\nall", embeds: [{ title: "Title" }] }, "**Hi** all"],
  [{ content: " ", embeds: [{ title: "Title", description: "Text" }] }, "Title"],
  [{ embeds: [{ description: "Text" }], poll: poll() }, "Text"],
  [{ poll: poll() }, "When?"],
  [{ files: [file("a.png"), file("b.pdf")] }, "a.png, b.pdf"],
  [{ buttons: [{ label: "Rules", url: "https://example.com" }] }, "Rules"],
  [{ content: "a".repeat(30) }, `${"a".repeat(19)}…`],
])("a list shows %j as one line", (parts, line) => {
  expect(summarize(message(parts), 20)).toBe(line);
});
