import { describe, expect, test } from "vitest";
import { checkMessage } from "../../src/message/check.ts";
import { findMessages, parseMessageText } from "../../src/message/find-messages.ts";
import { readMessageJson, readMessageObject, writeMessageJson } from "../../src/message/json.ts";
import { renderMessage } from "../../src/message/render.ts";
import { refusalOf } from "./fixtures.ts";

const url = "https://example.com/a.png";
const facts = { dueAt: Date.parse("2030-03-25T14:00:00Z"), zone: "UTC", count: 1 };
const text = (content) => ({ type: 10, content });
const box = (...components) => ({ type: 17, components });
const link = { type: 2, style: 5, label: "Rules", url };
const read = (...components) => readMessageObject({ flags: 32768, components });
const file = (name) => ({ key: name, name, contentType: "", size: 1 });

describe("a layout", () => {
  const rest = [{ type: 14 }, { type: 12, items: [{ media: { url } }] }, { type: 1, components: [link] }];

  test("is posted as laid out, with its variables filled in and its pings allowed", () => {
    const { message, warnings } = read(box(text("Quiz on {weekday}\n@here"), ...rest));
    expect([...warnings, ...checkMessage(message)]).toEqual([]);
    expect(renderMessage(message, facts)).toEqual({
      flags: 32768,
      components: [box(text("Quiz on Monday\n@here"), ...rest)],
      allowed_mentions: { parse: ["everyone"] },
    });
    expect(readMessageObject(writeMessageJson(message))).toEqual({ message, warnings: [] });
  });

  test("hides no ping behind a backtick of another text", () => {
    const { message } = read(text("`"), text("<@&123> `"));
    expect(renderMessage(message, facts).allowed_mentions.roles).toEqual(["123"]);
  });

  test("has the text above it, and loose files and buttons below", () => {
    const message = {
      ...read(text("Hi")).message,
      content: "Top",
      files: [file("été.png"), file("a.pdf")],
      buttons: [{ label: "Rules", url }],
    };
    expect(renderMessage(message, facts)).toMatchObject({
      components: [
        text("Top"),
        text("Hi"),
        { type: 12, items: [{ media: { url: "attachment://1_ete.png" } }] },
        { type: 13, file: { url: "attachment://a.pdf" } },
        { type: 1, components: [link] },
      ],
      attachments: [{ filename: "1_ete.png" }, { filename: "a.pdf" }],
    });
  });

  test("keeps a section's text when its button cannot be kept", () => {
    const { message, warnings } = read({
      type: 9,
      components: [text("Hi")],
      accessory: { type: 2, style: 1 },
    });
    expect(message.layout).toEqual([text("Hi")]);
    expect(warnings).toEqual([expect.stringContaining("`components[0].accessory`")]);
  });

  test.each([
    [Array(41).fill(text("a")), "there are 41"],
    [[text("a".repeat(2001)), text("a".repeat(2000))], "4,001 characters"],
    [[text(`${"a".repeat(3993)}{count}`)], "with its variables"],
    [[box(box(text("a")))], "cannot stand here"],
    [[box()], "is empty"],
    [[{ type: 12, items: Array(11).fill({ media: { url } }) }], "there are 11"],
    [[{ type: 12, items: [{ media: { url: "attachment://gone.png" } }] }], "no such file"],
    [[{ ...box(text("a")), accent_color: -1 }], "whole number"],
  ])("is refused as Discord would refuse it (%#)", (components, cause) => {
    expect(refusalOf(() => checkMessage(read(...components).message)).message).toContain(cause);
  });

  test("shares no message with an embed", () => {
    const { message } = readMessageObject({ embeds: [{ title: "a" }], components: [text("a")] });
    expect(refusalOf(() => checkMessage(message)).field).toBe("embeds");
  });
});

describe("what editors write", () => {
  test("Embed Generator's export gives the message, and not its note", () => {
    const data = { content: "Welcome!", embeds: [{ id: 1, title: "Rules" }], actions: {} };
    expect(
      readMessageObject({ messages: [{ name: "Rules", description: "Note for staff", data }] }),
    ).toMatchObject({
      message: { content: "Welcome!", embeds: [{ title: "Rules" }] },
      warnings: [],
    });
  });

  test("Discohook's backups give each message, with its backup's name", () => {
    const backup = (name) => ({ name, messages: [0, 1].map((n) => ({ data: { content: name + n } })) });
    const found = findMessages({ version: 7, backups: [backup("A"), backup("B")] });
    expect(found.map(({ name, json }) => `${name}:${json.content}`)).toEqual([
      "A:A0",
      "A:A1",
      "B:B0",
      "B:B1",
    ]);
  });

  test("a link that carries its message is read, and any other is not opened", () => {
    const data = Buffer.from('{"messages":[{"data":{"content":"Olá ??>"}}]}');
    for (const encoded of [data.toString("base64url"), encodeURIComponent(data.toString("base64"))]) {
      expect(readMessageJson(`https://discohook.org/?data=${encoded}\n`).message.content).toBe("Olá ??>");
    }
    expect(() => parseMessageText("https://discohook.app/?share=abc")).toThrow("opens no links");
    expect(() => parseMessageText("https://discohook.org/?data=eyJtZXNzYWdl")).toThrow("cut short");
  });

  test("a forwarded message gives the original", () => {
    const forwarded = {
      content: "",
      flags: 16384,
      message_snapshots: [{ message: { type: 0, content: "Hi" } }],
    };
    expect(readMessageObject(forwarded)).toMatchObject({ message: { content: "Hi" }, warnings: [] });
  });

  test.each(["2030-03-25 14:00:00+01:00", "2030-03-25T14:00:00+0100"])(
    "the timestamp %s is put as Discord takes it",
    (timestamp) => {
      expect(readMessageObject({ title: "a", timestamp }).message.embeds[0].timestamp).toBe(
        "2030-03-25T14:00:00+01:00",
      );
    },
  );

  test("a colour in quotes is a number, and six digits get a warning", () => {
    const coloured = (color) => readMessageObject({ embeds: [{ title: "Hi", color }] });
    expect(coloured("14177041")).toMatchObject({ message: { embeds: [{ color: 14177041 }] }, warnings: [] });
    expect(coloured("255255").warnings).toEqual([expect.stringContaining("decimal or hex")]);
  });
});
