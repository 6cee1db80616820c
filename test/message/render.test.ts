import { MessageCreateRequestSchema } from "discord-api-spec/zod";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkMessage } from "../../src/message/check.ts";
import { mentionsIn } from "../../src/message/mentions.ts";
import { textMessage } from "../../src/message/message.ts";
import { renderMessage } from "../../src/message/render.ts";
import { fillText } from "../../src/message/variables.ts";
import { file, message, poll, repeated } from "./fixtures.ts";

/** Half past midnight on Tuesday in Berlin, while it is still Monday in UTC. */
const run = { dueAt: Date.parse("2027-05-31T22:30:00Z"), zone: "Europe/Berlin", count: 3 };
const event = {
  name: "Game night",
  startsAt: Date.parse("2027-06-01T18:00:00Z"),
  place: "<#5>",
  link: "https://discord.com/events/1/2",
  interestedCount: 12,
  pingUserIds: [] as string[],
};

function remind(content: string, changes: Partial<typeof event> = {}) {
  return renderMessage(textMessage(content), { ...run, event: { ...event, ...changes } });
}

function memberIds(count: number, digits: number) {
  return Array.from({ length: count }, (_, index) => String(10n ** BigInt(digits - 1) + BigInt(index)));
}

test("plain text is posted exactly as written, and allows no ping", () => {
  const content = '  **Hi**\n\\n $& {name} {{x}} { date } {"a":{"b":1}} {constructor} {event} ';
  expect(renderMessage(textMessage(content), run)).toStrictEqual({
    content,
    allowed_mentions: { parse: [] },
  });
});

test.each([
  ["{date} {time} {weekday} #{count}", "2027-06-01 00:30 Tuesday #3"],
  ["{DateTime}", "2027-06-01 00:30"],
  ["{timestamp}", "<t:1811802600:F>"],
  ["{{date}} is {date}", "{date} is 2027-06-01"],
  ["{countdown:2027-12-25}", "207"],
  ["{countdown: 2027-06-02} {countdown:2027-06-01} {countdown:2027-05-01}", "1 0 0"],
])("%s is filled in from the due time in its zone", (content, filled) => {
  expect(renderMessage(textMessage(content), run).content).toBe(filled);
});

test("a forum title, which Discord does not format, gets plain values", () => {
  const facts = { ...run, event: { ...event, name: "Q_and_A" } };
  expect(fillText("{event} {timestamp}", facts)).toBe("Q_and_A 2027-06-01 00:30");
});

test("every part is filled in, in a body that Discord's schema takes, and the stored message is untouched", () => {
  const stored = message({
    content: "@here <@&1> <@2>",
    embeds: [{ title: "{date}", footer: { text: "{timestamp}" }, image: { url: "attachment://my map.png" } }],
    buttons: repeated(6, { label: "Day {count}", url: "https://example.com/{date}" }),
    files: [file("my map.png")],
  });
  const before = structuredClone(stored);
  const button = { type: 2, style: 5, label: "Day 3", url: "https://example.com/2027-06-01" };
  const body = renderMessage(stored, run);
  expect(body).toStrictEqual({
    content: "@here <@&1> <@2>",
    embeds: [
      {
        title: "2027-06-01",
        footer: { text: "2027-06-01 00:30" },
        image: { url: "attachment://my_map.png" },
      },
    ],
    components: [
      { type: 1, components: repeated(5, button) },
      { type: 1, components: [button] },
    ],
    attachments: [{ id: "0", filename: "my_map.png" }],
    allowed_mentions: { parse: ["everyone"], roles: ["1"], users: ["2"] },
  });
  expect(MessageCreateRequestSchema.safeParse(body).error).toBeUndefined();
  expect(stored).toEqual(before);
  expect(renderMessage(message({ poll: poll("Free on {weekday}?") }), run)).toStrictEqual({
    poll: poll("Free on Tuesday?"),
    allowed_mentions: { parse: [] },
  });
});

describe("an event's reminder", () => {
  test("gives the event's details", () => {
    expect(
      remind("{event} {event_start} {event_relative} {event_place} {event_link} {event_interested}").content,
    ).toBe("Game night <t:1811872800:F> <t:1811872800:R> <#5> https://discord.com/events/1/2 12");
  });

  test.each([
    ["**big** [a](b)", "\\*\\*big\\*\\* \\[a\\](b)"],
    ["# Hall\n> 2", "\\# Hall \\> 2"],
    ["{date}", "{date}"],
    ["Party @ home @everyone", "Party @ home @\u200Beveryone"],
    ["https://example.com/a_b", "https://example.com/a_b"],
    ["", "—"],
  ])("shows the place %j as it was typed", (place, shown) => {
    expect(remind("{event_place}", { place }).content).toBe(shown);
  });

  test.each([
    ["@here {event}", "@everyone"],
    ["@here @{event}", "everyone"],
    ["@here {event}everyone", "@"],
  ])("%j is not widened to @everyone by an event named %j", (content, name) => {
    expect(remind(content, { name }).content).not.toContain("@everyone");
  });

  test("pings each interested member once", () => {
    expect(remind("Hi <@1>", { pingUserIds: ["1", "2", "3", "2"] })).toEqual({
      content: "Hi <@1>\n<@2> <@3>",
      allowed_mentions: { parse: [], users: ["1", "2", "3"] },
    });
  });

  test.each([
    ["the text holds", 19, 86],
    ["Discord pings at once", 4, 100],
  ])("pings as many as %s, and counts the rest", (_, digits, fitting) => {
    const pingUserIds = memberIds(150, digits);
    const body = remind("Hi", { pingUserIds });
    expect(body.allowed_mentions.users).toEqual(pingUserIds.slice(0, fitting));
    expect(body.content).toMatch(new RegExp(`> and ${150 - fitting} more$`));
  });
});

describe("whatever the run and the event", () => {
  const joined = (pieces: string[], maxLength: number) =>
    fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength, size: "max" }).map((all) => all.join(""));
  const fragments = ["@", "every", "one", "here", "<@", "<@&", "7", ">", "`", "\\", "*", " ", "🎉", "{", "}"];
  const names =
    "date time datetime weekday count timestamp countdown:9999-12-31 event event_place event_start";
  const variables = `${names} event_relative event_link event_interested`
    .split(" ")
    .map((name) => `{${name}}`);
  const texts = joined([...fragments, ...variables, "@here"], 8);
  const foreign = fc.oneof(
    joined([...fragments, "@everyone", "<@&7>", "{date}"], 3),
    joined(["*", "@"], 120),
    fc.constant("*".repeat(100)),
  );
  const instants = fc.integer({ min: 0, max: Date.parse("2200-01-01") });
  const facts = fc.record({
    dueAt: instants,
    zone: fc.constantFrom("UTC", "Pacific/Kiritimati", "America/St_Johns"),
    count: fc.maxSafeNat().map((count) => count % 2 ** 31),
    event: fc.record({
      name: foreign,
      place: foreign,
      startsAt: instants,
      link: fc.constant(`https://discord.com/events/${memberIds(2, 19).join("/")}`),
      interestedCount: fc.nat(),
      pingUserIds: fc.nat(120).map((count) => memberIds(count, 19)),
    }),
  });

  /** The text, padded to the greatest length that is still accepted. */
  function fullest(text: string) {
    let accepted = `${text}.`;
    for (let step = 1024; step >= 1; step /= 2) {
      const longer = accepted + ".".repeat(step);
      try {
        checkMessage(textMessage(longer), { event: true });
        accepted = longer;
      } catch {
        // Too long: try a smaller step.
      }
    }
    return accepted;
  }

  test("no expansion passes the limit", () => {
    const property = fc.property(texts, facts, (text, runFacts) => {
      const { content = "" } = renderMessage(textMessage(fullest(text)), runFacts);
      expect([...content].length).toBeLessThanOrEqual(2000);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("no expansion creates a ping", () => {
    const property = fc.property(texts, facts, (text, runFacts) => {
      const body = renderMessage(textMessage(text), {
        ...runFacts,
        event: { ...runFacts.event, pingUserIds: [] },
      });
      const { parse, roles = [], users = [] } = body.allowed_mentions;
      expect({ everyone: parse.length > 0, roleIds: roles, userIds: users }).toEqual(mentionsIn(text));
      const shouts = (content = "") => content.match(/@(everyone|here)/g);
      expect(shouts(body.content)).toEqual(shouts(text));
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});
