import fc from "fast-check";
import { expect, test } from "vitest";
import { corrected, correctionsOf } from "../../src/message/correction.ts";
import { STANDARD_EMOJI } from "../../src/message/emoji.ts";
import { textMessage } from "../../src/message/message.ts";
import { resolveNames, showNames, withLineBreaks } from "../../src/message/names.ts";

const named = (names, from) => names.map((name, index) => ({ id: String(from + index), name }));
const directory = {
  roles: named(["@everyone", "Raid", "Raid Team", "Twin", "Twin", "Équipe", "🎉 Party"], 10),
  channels: named(["general", "raid-log", "📢・news"], 20),
  emojis: [...named(["logo"], 30), { id: "31", name: "spin", animated: true }],
  standard: new Map([...STANDARD_EMOJI, ["logo", "🪵"]]),
};

test.each([
  ["@Raid Team, go", "<@&12>, go"],
  ["(@raid) @RAID team!", "(<@&11>) <@&12>!"],
  ["**@équipe** @🎉 Party", "**<@&15>** <@&16>"],
  ["see #general. #raid-log #📢・news", "see <#20>. <#21> <#22>"],
  [":logo::spin:", "<:logo:30><a:spin:31>"],
  [":fire::Tada: :+1: :x: :piñata: `:fire:` 1:100:2", "🔥🎉 👍 ❌ 🪅 `:fire:` 1:100:2"],
])("%j becomes %j", (typed, text) => {
  expect(resolveNames(typed, directory)).toMatchObject({ text, warnings: [] });
});

test.each([
  "`@Raid` and ```\n#general :logo:\n```",
  "https://example.com/@Raid#general www.example.com/:logo:",
  "me@Raid.example",
  "\\@Raid <@&11> <:logo:30> <t:1:F>",
  "# Heading\n-# small, #1 in #5865F2 or #ff0000, at 12:30:45 @ 8pm, C# @everyone @here",
])("%j is left alone", (typed) => {
  expect(resolveNames(typed, directory)).toMatchObject({ text: typed, warnings: [] });
});

test.each([
  ["@Raiders", "is no role"],
  ["#general-chat", "is no channel"],
  [":smilee:", "is no emoji"],
  ["@Twin", "more than one"],
])("%j stays, with a warning", (typed, warning) => {
  expect(resolveNames(typed, directory)).toMatchObject({
    text: typed,
    warnings: [expect.stringContaining(warning)],
  });
});

test("what a form shows reads back as what was stored", () => {
  const parts = [
    "<@&11>",
    "<@&12>",
    "<@&13>",
    "<@&99>",
    "<#20>",
    "<#22>",
    "<:logo:30>",
    " Team",
    " ",
    "x",
    "-",
    "`",
    "\n",
    "/",
    ".com",
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 8 }), (chosen) => {
      const stored = chosen.join("");
      expect(resolveNames(showNames(stored, directory), directory).text).toBe(stored);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  ["one\\ntwo", "one\ntwo"],
  ["C:\\\\new", "C:\\new"],
  ["`a\\nb`\\n```c\\nd```", "`a\\nb`\n```c\\nd```"],
])("in a slash option, %s", (typed, text) => {
  expect(withLineBreaks(typed)).toBe(text);
});

test.each([
  [
    "Nihgt {count}\nBring potoins",
    "Nihgt 3\nBring potoins",
    "Night 3\nBring potions",
    "Night {count}\nBring potions",
  ],
  ["a b a b {date}", "a b a b 2027", "a b a very b 2027", "a b a very b {date}"],
  ["Night {count}", "Night 3", "Night 4", undefined],
])("a correction of a post made from %j is made in that too", (source, was, is, result) => {
  expect(corrected(textMessage(source), correctionsOf(was, is))?.content).toBe(result);
});
