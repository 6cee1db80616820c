import { describe, expect, test } from "vitest";
import { readList } from "../../../src/features/templates/list.ts";
import { useBot } from "../../support/bot.ts";
import { file } from "../drafts/support.ts";
import { templatesOf } from "./support.ts";

const read = (name, text) => readList(text, name).entries.map((entry) => entry.text);

describe("reading a list", () => {
  const both = ["Tea, or coffee?", 'What is "home"?'];

  test.each([
    ["q.txt", 'Tea, or coffee?\n\n  What is "home"?  \n'],
    ["q.txt", 'Tea, or coffee?\rWhat is "home"?'],
    ["q.txt", '1. Tea, or coffee?\n2) What is "home"?'],
    ["q.md", '- Tea, or coffee?\n- What is "home"?'],
    ["q.csv", '"Tea, or coffee?"\r\n"What is ""home""?"\r\n'],
    ["q.CSV", 'Question\nTea, or coffee?\nWhat is "home"?'],
    ["q.csv", 'sep=;\nFrage;;\nTea, or coffee?;;\n;;\n"What is ""home""?";;'],
    ["q.csv", '1,"Tea, or coffee?"\n2,"What is ""home""?"'],
    ["q.csv", 'No.,Topic,Question\n1,Food,"Tea, or coffee?"\n2,Life,"What is ""home""?"'],
    ["q.tsv", 'message\tby\nTea, or coffee?\tAda\nWhat is "home"?\tBo'],
    ["q.json", JSON.stringify([...both, " "])],
    ["q.txt", JSON.stringify({ questions: both }, null, 2)],
  ])("%s: %j", (name, text) => {
    expect(read(name, text)).toEqual(both);
  });

  test.each([
    ["q.csv", "Tea, or coffee?\nCats, or dogs?", ["Tea, or coffee?", "Cats, or dogs?"]],
    ["q.csv", '"Less is more" is true?\nWhy?', ['"Less is more" is true?', "Why?"]],
    ["q.csv", '"One\nTwo"\nThree', ["One\nTwo", "Three"]],
    ["q.csv", "Spend 1,000 on what?\nWhy?\nHow?", ["Spend 1,000 on what?", "Why?", "How?"]],
    ["q.csv", "Spend 1,000 on what?", ["Spend 1,000 on what?"]],
    [
      "q.txt",
      '"A quotation"\n[A link](https://example.com)',
      ['"A quotation"', "[A link](https://example.com)"],
    ],
    ["q.txt", "1969. The moon\n1989. The wall", ["1969. The moon", "1989. The wall"]],
    ["q.txt", "{date} is today\n- or not", ["{date} is today", "- or not"]],
  ])("keeps what is part of the text in %s: %j", (name, text, texts) => {
    expect(read(name, text)).toEqual(texts);
  });

  test.each([
    ["q.txt", " \n\n", "no messages"],
    ["q.csv", "Question\n", "no messages"],
    ["q.csv", "Capital of Peru?,Lima\nCapital of Mali?,Bamako", "several columns"],
    ["q.csv", "id,question\n1,Tea, or coffee?", "Row 2 has more cells"],
    ["q.json", '["One", 2]', "not a list of texts"],
    ["q.json", '["One",', "not valid JSON"],
    ["q.txt", "a\n".repeat(100_000), "too long"],
    ["q.csv", "a\n".repeat(100_000), "too long"],
  ])("refuses %s, case %#", (name, text, cause) => {
    expect(() => readList(text, name)).toThrow(cause);
  });
});

describe("through the commands", () => {
  const bot = useBot();
  const { run, ok, texts } = templatesOf(bot);

  test("a longer copy of the list adds only what is new, and each duplicate is named", async () => {
    const saved = await ok("save", { list: file("q.txt", Buffer.from("Café?\nTwo?\n\ncafé?", "latin1")) });
    expect(saved.text).toContain("saved with 2 messages");
    expect(saved.text).toContain("line 4 (same as line 1)");
    expect(saved.text).toContain("Windows-1252");

    const longer = file("q.txt", Buffer.from("\uFEFFCafé?\r\nTwo?\r\nThree?", "utf16le"));
    expect((await ok("add", { list: longer })).text).toContain("line 2 (same as message 2)");
    expect((await run("add", { list: longer })).text).toContain("none was added");
    expect((await ok("add", { message: "two?" })).text).toContain("duplicate of message 2");
    expect(await texts()).toEqual(["Café?", "Two?", "Three?", "two?"]);
  });

  test("a list that is given as the attachment is pointed to its own option", async () => {
    const attachment = file("q.txt", "One?\nTwo?");
    expect((await ok("save", { attachment })).text).toContain("give it as `list` instead");
    expect((await ok("add", { attachment, message: "The rules" })).text).not.toContain("`list`");
  });

  test("a fault names its line, and nothing is saved", async () => {
    const long = await run("save", { list: file("q.txt", `One\n\n${"x".repeat(2001)}`) });
    expect(long.text).toMatch(/^❌ Line 3: The message .*2,000/);
    const many = Array.from({ length: 501 }, (_, index) => `Question ${index}`).join("\n");
    expect((await run("save", { list: file("q.txt", many) })).text).toContain("at most 500 messages");
    expect((await run("save", { list: file("q.txt", "x".repeat(3_000_001)) })).text).toContain("over 3 MB");
    expect((await run("save", { list: file("q.txt"), message: "Hi" })).text).toContain("leave out `message`");
    expect(await texts()).toEqual([]);
  });

  test("typed names and line breaks become the real thing in options, lists and forms", async () => {
    const { general } = bot.channels;
    const role = bot.guild.addRole("Quiz Fans", [], true);
    await ok("save", { message: "@Quiz Fans\\nsee #general" });
    const added = await ok("add", { list: file("q.txt", "Ask in #general\\nnow\nAsk @Nobody") });
    expect(added.text).toContain("Line 2: `@Nobody` is no role");
    await ok("add", { list: file("q.json", JSON.stringify(["C:\\new #general"])) });
    await bot.moderator.submit(await run("add"), { message: "Hi @Quiz Fans" });
    expect(await texts()).toEqual([
      `<@&${role}>\nsee <#${general}>`,
      `Ask in <#${general}>\nnow`,
      "Ask @Nobody",
      `C:\\new <#${general}>`,
      `Hi <@&${role}>`,
    ]);

    const form = await run("edit", { number: 1 });
    expect(JSON.stringify(form.modal)).toContain("@Quiz Fans\\nsee #general");
    expect((await bot.moderator.submit(form)).text).toContain("Nothing was changed");
  });

  test("a file of several messages offers a choice, unless another option would be lost", async () => {
    const json_file = file("m.json", JSON.stringify([{ content: "One" }, { content: "Two" }]));
    expect((await run("save", { json_file, message: "Hi" })).text).toContain("no other option");
    await bot.moderator.click(await run("save", { json_file }), "Make a rotation of all");
    await bot.moderator.choose(await run("add", { json_file }), "0");
    await bot.moderator.choose(await run("edit", { number: 1, json_file }), "1");
    expect(await texts()).toEqual(["Two", "Two", "One"]);
  });
});
