// The phrases and their readings are model-labelled. Each begins with the member's language.
import { describe, expect, test } from "vitest";
import { scheduleText } from "../../src/time/describe/describe.ts";
import { readDurationMs } from "../../src/time/read/duration.ts";
import { LANGUAGES } from "../../src/time/read/languages/list.ts";
import { readLeadMs } from "../../src/time/read/lead.ts";
import { looksLikeRepeat, readOnce, readRepeat, readWhen } from "../../src/time/read/read.ts";
import { berlin, refusalOf, rows } from "./support.ts";

const speaking = (...locales: (string | undefined)[]) => ({ ...berlin, locales });

const TIMES = {
  "2027-01-13 13:30": [
    "es en media hora",
    "pt daqui a meia hora",
    "fr dans une demi-heure",
    "de in einer halben Stunde",
  ],
  "2027-01-13 14:30": [
    "es en una hora y media",
    "pt daqui a 1h30",
    "fr dans une heure et demie",
    "de in 1,5 Stunden",
  ],
  "2027-01-13 20:30": [
    "es esta noche a las ocho y media",
    "pt hoje às 8 e meia da noite",
    "pt 20h30",
    "fr ce soir à 8 heures et demie",
    "fr aujourd’hui 20 h 30",
    "de heute 20.30 Uhr",
  ],
  "2027-01-14 00:30": ["fr 0h30", "pt meia-noite e meia", "de heute Nacht um halb 1"],
  "2027-01-14 08:45": [
    "es manana a las nueve menos cuarto de la manana",
    "pt amanhã às 15 para as 9 da manhã",
    "fr demain à 9h moins le quart",
    "de morgen früh um viertel vor 9",
  ],
  "2027-01-15 20:00": [
    "es viernes 15 a las 20 horas",
    "pt 6ª feira às 20hs",
    "fr le vendredi 15 janvier à 20h",
    "de Freitagabend um 8",
    "de uebermorgen 20Uhr",
  ],
  "2027-01-22 19:00": [
    "es el viernes de la semana que viene a las 19:00",
    "pt sexta da semana que vem às 19h",
    "fr vendredi de la semaine prochaine à 19h",
    "de nächste Woche Freitag 19 Uhr",
  ],
  "2027-02-06 19:00": [
    "es el primer sábado de febrero a las 19:00",
    "pt dia 6 do mês que vem às 19h",
    "fr le 6 févr. à 19h",
    "de Sa, 06.02. 19 Uhr",
  ],
  "2027-03-04 10:00": [
    "es 4/3/27 10:00",
    "es 4 mar 10:00",
    "pt dia 04/03 às 10h",
    "fr 04/03 10h",
    "de 04/03 10:00",
  ],
  "2027-12-25 18:00": ["es 25 de diciembre del 2027 a las 6 p. m.", "pt 25 dez 18h", "de 12/25/2027 6pm"],
};

const REPEATS = {
  "every weekday at 09:00": [
    "es lun-vie 9:00",
    "pt nos dias úteis às 9h",
    "fr du lundi au vendredi à 9h",
    "de von Montag bis Freitag um 9 Uhr",
  ],
  "every Monday, Tuesday, Wednesday, Thursday, Friday and Saturday at 09:00": [
    "es todos los días excepto los domingos a las 9:00",
    "pt todo dia às 9h exceto domingo",
    "fr tous les jours sauf le dimanche à 9h",
    "de taeglich ausser sonntags um 9 Uhr",
  ],
  "every Monday at 19:00 and every Saturday at 14:00": [
    "es los lunes a las 7 de la tarde y los sábados a las 2 de la tarde",
    "pt toda segunda às 19h e sábado às 14h",
    "fr 19h le lundi et 14h le samedi",
    "de Mo 19 Uhr, Sa 14 Uhr",
  ],
  "every 2 weeks on Tuesday at 19:00 starting 2027-01-19": [
    "es un martes sí y otro no a las 19:00",
    "pt terça sim, terça não às 19h",
    "fr tous les 15 jours le mardi à 19h",
    "de alle 14 Tage dienstags 19 Uhr",
  ],
  "every 2 hours from 09:00 to 17:00 on weekdays": [
    "es cada 2 horas entre las 9 y las 17 de lunes a viernes",
    "pt de 2 em 2 horas das 9h às 17h de segunda a sexta",
    "fr toutes les 2 heures de 9 heures à 17 heures en semaine",
    "de werktags alle 2 Stunden von 9-17 Uhr",
  ],
  "every 6 hours starting 2027-01-13 18:00": [
    "es cada 6 horas a partir de las 18:00",
    "fr toutes les 6h à partir de 18h",
    "de alle 6 Stunden ab 18 Uhr",
  ],
  "every month on the 1st and the 15th at 09:00": [
    "es los días 1 y 15 de cada mes a las 9:00",
    "pt todo dia 1 e 15 às 9h",
    "fr le 1er et le 15 de chaque mois à 9h",
    "de am 1. und 15. jedes Monats um 9 Uhr",
  ],
  "every month on the 2nd Monday at 10:00": [
    "pt toda segunda segunda-feira do mês às 10h",
    "de jeden 2. Montag im Monat 10 Uhr",
  ],
  "every month on the 2nd to last Friday at 19:00": [
    "es el penúltimo viernes de cada mes a las 19:00",
    "pt toda penúltima sexta do mês às 19h",
    "fr l'avant-dernier vendredi de chaque mois à 19h",
    "de jeden vorletzten Freitag im Monat um 19 Uhr",
  ],
  "every day at 09:00 starting 2027-02-01 until 2027-02-14": [
    "es todos los días del 1 al 14 de febrero a las 9:00",
    "pt todo dia às 9h de 01/02 a 14/02",
    "fr tous les jours à 9h du 1er au 14 février",
    "de täglich um 9 Uhr vom 1. bis 14. Februar",
  ],
  "every Friday at 19:00 until 2027-02-19": [
    "es cada viernes a las 19:00 durante 6 semanas",
    "pt toda sexta às 19h 6 vezes",
    "fr tous les vendredis à 19h jusqu'au 19 février",
    "de freitags 19 Uhr sechs Wochen lang",
  ],
};

test.each([
  ...rows(TIMES).map((row) => [...row, readOnce] as const),
  ...rows(REPEATS).map((row) => [...row, readRepeat] as const),
])("%s is %s", (row, meaning, read) => {
  const [text, context] = [String(row).slice(3), speaking(String(row).slice(0, 2))];
  expect(scheduleText(read(text, context).schedule)).toBe(meaning);
  // Commands tell by this that a repeat was typed for one time, or the reverse.
  expect(readWhen(text, context).schedule.rule.kind === "once").toBe(read === readOnce);
});

test.each([
  ["es", "sábado 8pm hora de Los Angeles", "America/Los_Angeles"],
  ["pt", "sábado às 20h (horário de Brasília)", "America/Sao_Paulo"],
  ["fr", "samedi 20h ET", "America/New_York"],
  ["fr", "20h LA samedi", "America/Los_Angeles"],
])("%s: %s is in %s", (locale, text, zone) => {
  const { schedule } = readOnce(text, speaking(locale));
  expect([scheduleText(schedule), schedule.zone]).toEqual(["2027-01-16 20:00", zone]);
});

test.each([
  ["es", "mar 19 20:00", ["2027-01-19 20:00", "2027-03-19 20:00"]],
  ["es", "mañana a las 12 de la mañana", ["2027-01-14 00:00", "2027-01-14 12:00"]],
  ["fr", "2h", ["2027-01-14 02:00", "2027-01-13 15:00"]],
  ["fr", "dans quinze jours", ["2027-01-27 13:00", "2027-01-28 13:00"]],
  ["fr", "le vendredi à 18h", ["2027-01-15 18:00", "every Friday at 18:00"]],
  ["de", "morgen um halb 9", ["2027-01-14 08:30", "2027-01-14 20:30"]],
])("%s: %s has two meanings", (locale, text, texts) => {
  expect(refusalOf(() => readWhen(text, speaking(locale))).meanings.map((each) => each.text)).toEqual(texts);
});

describe("which language", () => {
  const read = (text: string, ...locales: (string | undefined)[]) =>
    scheduleText(readOnce(text, speaking(...locales)).schedule);

  test("English keeps its meaning where it shares a word", () => {
    expect(read("12:30 am monday", "de")).toBe("2027-01-18 00:30");
    expect(read("in a day", "es")).toBe("2027-01-14 13:00");
  });

  test("the server's is read too, but its habits are not forced on a member who has another", () => {
    expect(read("le 04/03 à 10h", "en-US", "fr")).toBe("2027-03-04 10:00");
    expect(read("04/03 10:00", undefined, "fr")).toBe("2027-03-04 10:00");
    for (const text of ["04/03 10:00", "20h"])
      expect(refusalOf(() => read(text, "en-US", "fr")).meanings).toHaveLength(2);
  });

  test("a refusal has examples in the writer's language, or names those that are read", () => {
    expect(refusalOf(() => read("demain", "en-US", "fr")).message).toMatch(
      /no time of day.*In French.*`demain à 18h`/,
    );
    expect(refusalOf(() => read("明日 18:00", "ja")).message).toContain("Spanish, Portuguese, French");
  });

  test("leads and repeats are told in it too", () => {
    expect(readLeadMs("2 Stunden vorher", "before", ["de"])).toBe(7_200_000);
    expect(["todos los días", "mañana 18:00"].map((text) => looksLikeRepeat(text, ["es"]))).toEqual([
      true,
      false,
    ]);
  });
});

describe.each(LANGUAGES)("the file for $name", ({ code, examples, words = {} }) => {
  test("has examples that are read", () => {
    for (const text of examples.time) expect(readWhen(text, speaking(code)).schedule.rule.kind).toBe("once");
    for (const text of examples.repeat)
      expect(readWhen(text, speaking(code)).schedule.rule.kind).not.toBe("once");
    for (const text of examples.length) expect(readDurationMs(text, "before", [code])).toBeGreaterThan(0);
  });

  test("names each month and weekday as Intl does", () => {
    const format = new Intl.DateTimeFormat(code, { dateStyle: "full", timeZone: "UTC" });
    for (let month = 1; month <= 12; month++) {
      const day = new Date(Date.UTC(2027, month, month));
      const { schedule } = readOnce(`${format.format(day)} 18:00`, speaking(code));
      expect(scheduleText(schedule)).toBe(`${day.toISOString().slice(0, 10)} 18:00`);
    }
  });

  test("has the same slots on both sides of each phrase", () => {
    const slots = (phrase: string) => [...new Set(phrase.match(/\{\w*\}/g))].sort().join();
    const uneven = Object.entries(words).filter(([english, list]) =>
      list.split(", ").some((each) => slots(each) !== slots(english)),
    );
    expect(uneven).toEqual([]);
  });
});
