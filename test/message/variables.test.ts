// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the messages quote programs
import { expect, test } from "vitest";
import { textMessage } from "../../src/message/message.ts";
import { fillText, lastCountdownDate, longestText, variableWarnings } from "../../src/message/variables.ts";
import { LANGUAGE_CODES } from "../../src/time/read/languages/list.ts";

/** Wednesday 2 June 2027 has just begun in Berlin. */
const facts = { dueAt: Date.parse("2027-06-01T22:30Z"), zone: "Europe/Berlin", count: 1 };
const countdowns = ["05", "03", "02", "01"].map((date) => `{countdown_words:2027-06-${date}}`).join(", ");

test.each([
  [null, "Wednesday June: in 3 days, tomorrow, today, yesterday"],
  ["es", "miércoles junio: dentro de 3 días, mañana, hoy, ayer"],
  ["pt", "quarta-feira junho: em 3 dias, amanhã, hoje, ontem"],
  ["fr", "mercredi juin: dans 3 jours, demain, aujourd’hui, hier"],
  ["de", "Mittwoch Juni: in 3 Tagen, morgen, heute, gestern"],
])("names and countdowns follow the server's language: %s", (language, text) => {
  expect(fillText(`{weekday} {month}: ${countdowns}`, { ...facts, language })).toBe(text);
});

test("an address keeps its English names", () => {
  const link = fillText("https://example.com/{month}/{weekday}", { ...facts, language: "es" }, "link");
  expect(link).toBe("https://example.com/June/Wednesday");
});

test.each(LANGUAGE_CODES)("no value in %s is longer than it counts as", (language) => {
  for (const text of [
    "{weekday}",
    "{month}",
    "{countdown_words:9999-12-31}",
    "{countdown_words:0001-01-01}",
  ]) {
    for (let step = 0; step < 14; step++) {
      const value = fillText(text, { ...facts, language, dueAt: facts.dueAt + step * 29 * 86_400_000 });
      expect(value.length, value).toBeLessThanOrEqual(longestText(text, "plain", false).length);
    }
  }
});

test("a countdown ends on the latest of its dates, and one that is over by the next post is warned of", () => {
  const message = textMessage("{countdown_words:2027-06-02} {countdown:2027-06-01} {{countdown:2030-01-01}}");
  expect(lastCountdownDate(message)).toBe("2027-06-02");
  expect(variableWarnings(message, facts)).toEqual([expect.stringContaining("1 June 2027, which is over")]);
  expect(lastCountdownDate(textMessage("{date}"))).toBeUndefined();
});

test.each([
  ["```\necho ${date}\n```", "`{{date}}`"],
  ["Type `${Count}`", "`{{Count}}`"],
  ['```py\nprint(f"{time}")\n```', "`{{time}}`"],
])("a program's own braces are warned of: %j", (text, advice) => {
  expect(variableWarnings(textMessage(text))).toEqual([expect.stringContaining(advice)]);
});

test.each(["```\nDay {count}\n```", "```js\n${{date}} ${user}\n```", "The pot is ${count}"])(
  "%j needs no warning",
  (text) => expect(variableWarnings(textMessage(text))).toEqual([]),
);

test.each([
  [
    "{dates} and {Weekday}",
    ["`{dates}` is not a variable, so it will be posted as it is. Did you mean `{date}`?"],
  ],
  ["{ date }", [expect.stringContaining("Did you mean `{date}`?")]],
  ["{event start}", [expect.stringContaining("Did you mean `{event_start}`?")]],
  ["{contdown:2027-12-25}", [expect.stringContaining("`{countdown:YYYY-MM-DD}`")]],
  ["{user}", ["`{user}` is not a variable, so it will be posted as it is."]],
  ["{EVENT}", [expect.stringContaining("only in an event's reminder")]],
  ['`{user}` {{event}} {"a": 1} {x} {1, 2}', []],
])("%s is warned of where it will be posted with its braces", (text, warnings) => {
  expect(variableWarnings(textMessage(text), { dueAt: 0, zone: "UTC", count: 1 })).toEqual(warnings);
});
