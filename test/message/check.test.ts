import { expect, test } from "vitest";
import { checkMessage } from "../../src/message/check.ts";
import { type Embed, type Message, textMessage } from "../../src/message/message.ts";
import { inWords } from "../../src/message/part-names.ts";
import { file, message, poll, refusalOf, repeated } from "./fixtures.ts";

const url = "https://example.com/a";
const button = { label: "Go", url };

function embed(parts: Embed) {
  return { embeds: [{ title: "Title", ...parts }] };
}

function refusedField(parts: Partial<Message>) {
  const refusal = refusalOf(() => checkMessage(message(parts)));
  expect(refusal.message).toContain(`\`${refusal.field}\``);
  expect(inWords(refusal)).toMatch(/^(The|Embed|Button|File) [^[]+$/);
  return refusal.field;
}

test.each<[string, number, (text: string) => Partial<Message>]>([
  ["content", 2000, (content) => ({ content })],
  ["embeds[0].title", 256, (title) => embed({ title })],
  ["embeds[0].description", 4096, (description) => embed({ description })],
  ["embeds[0].author.name", 256, (name) => embed({ author: { name } })],
  ["embeds[0].footer.text", 2048, (text) => embed({ footer: { text } })],
  ["embeds[0].fields[0].name", 256, (name) => embed({ fields: [{ name, value: "a" }] })],
  ["embeds[0].fields[0].value", 1024, (value) => embed({ fields: [{ name: "a", value }] })],
  ["buttons[0].label", 80, (label) => ({ buttons: [{ label, url }] })],
  ["poll.question.text", 300, (text) => ({ poll: poll(text) })],
  ["poll.answers[1].poll_media.text", 55, (text) => ({ poll: poll("When?", ["a", text]) })],
])(
  "%s holds %i characters, an emoji counting as one, and only ones that can be stored",
  (field, limit, build) => {
    expect(checkMessage(message(build("🎉".repeat(limit))))).toEqual([]);
    for (const text of ["a".repeat(limit + 1), "a\0", "a\uD83C", " \n"]) {
      if (text.trim() || !/title|description/.test(field)) expect(refusedField(build(text))).toBe(field);
    }
  },
);

test.each<[string, number, (count: number) => Partial<Message>]>([
  ["embeds", 10, (count) => ({ embeds: repeated(count, { title: "a" }) })],
  ["embeds[0].fields", 25, (count) => embed({ fields: repeated(count, { name: "a", value: "b" }) })],
  ["buttons", 25, (count) => ({ buttons: repeated(count, button) })],
  ["files", 10, (count) => ({ files: repeated(count, file("a.png")) })],
  ["poll.answers", 10, (count) => ({ poll: poll("When?", repeated(count, "a")) })],
  ["poll.duration", 768, (duration) => ({ poll: { ...poll(), duration } })],
  ["embeds[0].color", 0xffffff, (color) => embed({ color })],
  ["buttons[0].url", 512, (length) => ({ buttons: [{ ...button, url: url.padEnd(length, "a") }] })],
  ["content", 100, (count) => ({ content: Array.from({ length: count }, (_, n) => `<@${n + 1}>`).join("") })],
  [
    "embeds",
    6000,
    (total) => ({
      embeds: [{ description: "a".repeat(4000), url }, { footer: { text: "a".repeat(total - 4000) } }],
    }),
  ],
])("%s goes up to %i and no further", (field, limit, build) => {
  expect(checkMessage(message(build(limit)))).toEqual([]);
  expect(refusedField(build(limit + 1))).toBe(field);
});

test.each<[Partial<Message>, string]>([
  [{}, "content"],
  [{ embeds: [{ color: 1, url, title: " " }] }, "embeds[0]"],
  [embed({ url: "example.com" }), "embeds[0].url"],
  [embed({ url: "https://intranet" }), "embeds[0].url"],
  [embed({ url: "{event_link}" }), "embeds[0].url"],
  [embed({ thumbnail: { url: "https://example.com/a b.png" } }), "embeds[0].thumbnail.url"],
  [embed({ image: { url: "attachment://a.png" } }), "embeds[0].image.url"],
  [{ ...embed({ image: { url: "attachment://a.pdf" } }), files: [file("a.pdf")] }, "embeds[0].image.url"],
  [embed({ timestamp: "2027-02-30T10:00:00Z" }), "embeds[0].timestamp"],
  [embed({ color: 1.5 }), "embeds[0].color"],
  [{ buttons: [{ ...button, url: "ftp://example.com" }] }, "buttons[0].url"],
  [{ buttons: [{ ...button, emoji: { name: ":tada:" } }] }, "buttons[0].emoji"],
  [{ buttons: [{ ...button, emoji: { id: "1" } }] }, "buttons[0].emoji.name"],
  [{ poll: poll("When?", []) }, "poll.answers"],
  [{ poll: poll(), files: [file("a.png")] }, "poll"],
  [{ files: [file("a\0.png")] }, "files[0].name"],
  [{ content: "{countdown:2027-02-29}" }, "content"],
  [{ content: "{countdown}" }, "content"],
  [embed({ title: "{countdown:25/12/2027}" }), "embeds[0].title"],
])("%j is refused at %s", (parts, field) => {
  expect(refusedField(parts)).toBe(field);
});

test.each<Partial<Message>>([
  { ...embed({ image: { url: "attachment://my map.PNG" } }), files: [file("my map.PNG")] },
  embed({ timestamp: "2027-06-01T18:00:00.123000+00:00" }),
  embed({ url: "https://example.com/{date}" }),
  { buttons: ["🎉", "1️⃣", "🇳🇿", "👩🏽‍💻"].map((name) => ({ url, emoji: { name } })) },
  { buttons: [{ url: "discord://-/channels/1/2", emoji: { id: "1", name: "party" } }] },
  { content: "{countdown:2028-02-29} and {{countdown:YYYY-MM-DD}}" },
])("%j is accepted", (parts) => {
  expect(checkMessage(message(parts))).toEqual([]);
});

test("a variable counts at its longest, and the refusal says so", () => {
  expect(checkMessage(textMessage(`${"a".repeat(1990)}{date}`))).toEqual([]);
  expect(refusalOf(() => checkMessage(textMessage(`${"a".repeat(1991)}{date}`))).message).toBe(
    "`content` can reach 2,001 characters with its variables filled in; Discord allows 2,000.",
  );
});

test("text must also fit as it was typed", () => {
  expect(refusalOf(() => checkMessage(textMessage("{time}".repeat(334)))).message).toContain("has 2,004");
});

test("event variables take room only in an event's reminder", () => {
  const reminder = textMessage(`${"a".repeat(1900)}{event}`);
  expect(checkMessage(reminder)).toEqual([]);
  expect(refusalOf(() => checkMessage(reminder, { event: true })).field).toBe("content");
});

test("a mention inside an embed gets a warning that it pings nobody", () => {
  expect(checkMessage(message(embed({ description: "Hi <@&1>" })))).toEqual([
    expect.stringContaining("(the description of embed 1) pings nobody"),
  ]);
});
