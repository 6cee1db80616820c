import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readColour, readMessageJson, readMessageObject, writeMessageJson } from "../../src/message/json.ts";
import { textMessage } from "../../src/message/message.ts";
import { message, poll, refusalOf } from "./fixtures.ts";

const url = "https://example.com/a";
const link = { type: 2, style: 5, label: "Rules", url };

function row(...components: object[]) {
  return { type: 1, components };
}

describe("JSON from other tools", () => {
  const editor = {
    content: null,
    embeds: [{ id: 7, title: "News", color: null, author: { name: "" }, fields: [] }],
    attachments: [],
    tts: false,
    flags: 0,
  };

  test.each([
    ["editor JSON", editor],
    ["a shared message", { version: "d2", messages: [{ _id: "a", data: editor }] }],
    ["a backup", { version: 7, backups: [{ name: "News", messages: [{ data: editor }], targets: [] }] }],
    ["a lone embed", { title: "News" }],
    ["the older single embed", { embed: { title: "News" } }],
  ])("%s is read without a warning", (_, json) => {
    expect(readMessageObject(json)).toStrictEqual({
      message: message({ embeds: [{ title: "News" }] }),
      warnings: [],
    });
  });

  test.each(['\uFEFF{"content":"Hi"}', ' ```json\n{"content":"Hi"}\n```\n', '`{"content":"Hi"}`'])(
    "%j is read as it was pasted",
    (text) => expect(readMessageJson(text).message).toEqual(textMessage("Hi")),
  );

  test("a fetched message keeps what its author wrote, and the length of its poll", () => {
    const fetched = {
      id: "1",
      type: 0,
      author: { id: "2", username: "moderator" },
      timestamp: "2027-06-01T10:00:00.120000+00:00",
      edited_timestamp: null,
      content: `See ${url}`,
      embeds: [
        { type: "article", url, title: "A preview", provider: { name: "Example" } },
        { type: "rich", image: { url, proxy_url: url, width: 1, height: 1 }, content_scan_version: 2 },
      ],
      components: [{ ...row({ ...link, id: 2 }), id: 1 }],
      poll: {
        question: { text: "When?" },
        answers: [{ answer_id: 1, poll_media: { text: "Now", emoji: { id: null, name: "🎉" } } }],
        expiry: "2027-06-04T10:00:00.000000+00:00",
        layout_type: 1,
        results: { is_finalized: false },
      },
    };
    expect(readMessageObject(fetched)).toStrictEqual({
      message: message({
        content: `See ${url}`,
        embeds: [{ image: { url } }],
        buttons: [{ label: "Rules", url }],
        poll: {
          ...poll(),
          answers: [{ poll_media: { text: "Now", emoji: { name: "🎉" } } }],
          duration: 72,
        },
      }),
      warnings: [],
    });
  });

  test("a field left blank as a spacer stays a spacer", () => {
    const { embeds } = readMessageObject({ embeds: [{ fields: [{ name: "", value: "a" }] }] }).message;
    expect(embeds).toEqual([{ fields: [{ name: "\u200B", value: "a" }] }]);
  });

  test.each([
    [{ username: "Herald", tts: true }, "`username` and `tts`"],
    [{ sticker_items: [{ id: "1" }] }, "`sticker_items`"],
    [{ embeds: [{ title: "a", descripton: "b" }] }, "`embeds[0].descripton`"],
    [{ embeds: [{ type: "link", url }] }, "`embeds[0]`"],
    [{ components: [row(link, { type: 2, style: 1, custom_id: "a" })] }, "`components[0].components[1]`"],
    [{ components: [row(link), row(link)] }, "regrouped"],
    [{ attachments: [{ filename: "a.png" }] }, "files cannot be copied"],
    [{ content: "@everyone", allowed_mentions: { parse: [] } }, "will ping"],
    [{ a: 1, b: 1, c: 1, d: 1, e: 1, f: 1, g: 1 }, "`e` and 2 more"],
  ])("%j is not dropped silently", (extra, words) => {
    expect(readMessageObject({ content: "Hi", ...extra }).warnings).toEqual([expect.stringContaining(words)]);
  });
});

describe("faulty JSON", () => {
  test.each([
    [{ content: 5 }, "content", "must be text"],
    [{ embeds: "a" }, "embeds", "must be a list"],
    [{ embeds: [null] }, "embeds[0]", "must be an object"],
    [{ embeds: [{}, { fields: [{ name: "a", value: 1 }] }] }, "embeds[1].fields[0].value", "must be text"],
    [{ embeds: [{ footer: { icon_url: url } }] }, "embeds[0].footer.text", "is missing"],
    [{ embeds: [{ image: url }] }, "embeds[0].image", "must be an object"],
    [{ embeds: [{ color: "sunset" }] }, "embeds[0].color", "not a colour"],
    [{ components: [{ type: 3 }] }, "components[0]", "neither a row of buttons"],
    [{ poll: { answers: [{}] } }, "poll.question", "is missing"],
    [{ messages: [{ content: "a" }, { content: "b" }] }, "json", "holds 2 messages"],
    [{ name: "bellman" }, "json", "holds no message"],
    [null, "json", "holds no message"],
  ])("%j is refused, naming the field", (json, field, words) => {
    const refusal = refusalOf(() => readMessageObject(json));
    expect(refusal.field).toBe(field);
    expect(refusal.message).toContain(field);
    expect(refusal.message).toContain(words);
  });

  test.each([
    ["cut short", '{"content": "Hi"', "not valid JSON"],
    ["typed with a phone's quotes", "{“content”: “Hi”}", "straight quotes"],
    ["too long", " ".repeat(2_000_001), "2,000,000 characters"],
    ["nested very deeply", `{"content":${"[".repeat(20_000)}${"]".repeat(20_000)}}`, "levels deep"],
  ])("text that is %s is refused with the cause", (_, text, words) => {
    expect(refusalOf(() => readMessageJson(text)).message).toContain(words);
  });
});

test.each([
  ["#5865F2", 0x5865f2],
  [" 5865f2 ", 0x5865f2],
  ["0xFF0000", 0xff0000],
  ["#f80", 0xff8800],
  ["Black", 0],
])("the colour %j is read", (text, colour) => {
  expect(readColour(text)).toBe(colour);
  expect(readMessageObject({ title: "a", color: text }).message.embeds[0]?.color).toBe(colour);
});

test("a message written as JSON reads back the same", () => {
  const text = fc.string({ unit: "grapheme", minLength: 1 }).filter((value) => value.trim() !== "");
  const list = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 1, maxLength: 7 });
  const emoji = fc.record({ name: text, id: text, animated: fc.boolean() }, { requiredKeys: ["name"] });
  const embed = fc.record(
    {
      title: text,
      description: text,
      url: text,
      timestamp: text,
      color: fc.nat(0xffffff),
      author: fc.record({ name: text, url: text, icon_url: text }, { requiredKeys: ["name"] }),
      footer: fc.record({ text, icon_url: text }, { requiredKeys: ["text"] }),
      image: fc.record({ url: text }),
      thumbnail: fc.record({ url: text }),
      fields: list(fc.record({ name: text, value: text, inline: fc.boolean() })),
    },
    { requiredKeys: [] },
  );
  const parts = fc.record(
    {
      content: fc.string(),
      embeds: list(embed),
      buttons: list(fc.record({ url: text, label: text, emoji }, { requiredKeys: ["url"] })),
      poll: fc.record({
        question: fc.record({ text }),
        answers: list(fc.record({ poll_media: fc.record({ text, emoji }) })),
        duration: fc.nat(),
        allow_multiselect: fc.boolean(),
      }),
    },
    { requiredKeys: [] },
  );
  const property = fc.property(parts.map(message), (original) => {
    const reading = readMessageJson(JSON.stringify(writeMessageJson(original)));
    expect(reading).toEqual({ message: original, warnings: [] });
  });
  fc.assert(property, { seed: 1 });
});
