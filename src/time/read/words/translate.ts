// Puts another language into English, phrase by phrase, so that one grammar reads them all.

import { memo } from "../../../base/memo.ts";
import { code } from "../../../base/text.ts";
import type { Language } from "../languages/language.ts";
import { isZoneName } from "../zone.ts";
import type { Choices } from "./choices.ts";
import { tidy } from "./phrase.ts";
import { DOTTED_FORMS, MONTH, rewrite, TH, WEEKDAY } from "./vocabulary.ts";
import { splitLastZone } from "./zone-words.ts";

/** What each slot of a phrase takes, once that is in English. */
const SLOTS: Record<string, RegExp> = {
  n: /^\d+$/,
  minutes: /^[1-5][05]$/,
  time: /^(?:\d\d?(?:[:.h]\d\d)?(?:h|[ap]m)?|noon|midnight)(?: in the \w+)?$/,
  date: new RegExp(`^\\d\\d?(?:${TH}|/[\\d/]+)$`),
  weekday: new RegExp(`^${WEEKDAY}s?$`),
  month: new RegExp(`^${MONTH}$`),
  unit: /^(?:day|week|month|year)$/,
  zone: /^\(.+\)$/,
};
const SLOT = /\{(([a-z]+)2?)\}/;
/** Marks that are words of their own. A dot after a number makes an ordinal in German. */
const MARKS =
  /([;()&]|(?<!\d),|,(?!\d)|(?<=[a-z.])[-/+](?=[a-z])|(?<=^\d\d?)-(?=[a-z])|(?<=^\d\d?|\})\.(?!\d))/;
/** Part of a time in any language. */
const NEUTRAL = /^(?:[^a-z]*|[\d:.]*(?:h\d*|[ap]m|m|min|x))$/;

interface Entry {
  words: string[];
  english: string;
}

interface Match {
  /** Just after its last word. */
  end: number;
  english: string;
}

export interface Translation {
  /** How many of the text's words the language has, and how many it lacks. */
  known: number;
  unknown: number;
  toEnglish(choices: Choices): string;
}

/** Words that the language lacks stay as they are, for the grammar to read or refuse. */
export function translate(tidied: string, language: Language): Translation {
  const entries = entriesOf(language);
  const [text, zone] = splitLastZone(tidied);
  const words = wordsOf(rewrite(text, DOTTED_FORMS).replace(/¡|[.!]$/g, "")).flatMap((word) =>
    splitCompound(word, entries),
  );
  // In brackets, no word list can take the zone "ET" or "LA" for its own.
  if (zone) words.push(`(${zone})`);

  // A slot can hold a phrase that has a slot: "de {time} à" holds "{n} heures".
  const plain = findPhrases(words, entries, null);
  const phrases = findPhrases(words, entries, findPhrases(words, entries, plain));

  const pieces: { typed: string; meanings: string[] }[] = [];
  let [known, unknown] = [0, 0];
  for (let at = 0; at < words.length; ) {
    const found = phrases[at] ?? [];
    const end = Math.max(at + 1, ...found.map((match) => match.end));
    const typed = words.slice(at, end).join(" ");
    const meanings = new Set(found.flatMap((match) => (match.end === end ? match.english : [])));
    // "ET" and "LA" alone do not make a text French.
    const tellsLanguage = !NEUTRAL.test(typed) && !SLOTS.zone?.test(typed) && !isZoneName(typed);
    if (meanings.size > 0 && !isZoneName(typed)) known++;
    else if (tellsLanguage) unknown++;
    pieces.push({ typed, meanings: meanings.size > 0 ? [...meanings] : [typed] });
    at = end;
  }
  const toEnglish = (choices: Choices): string =>
    pieces
      .map(({ typed, meanings }) =>
        choices.settle(`${code(typed)} has two meanings in ${language.name}.`, meanings),
      )
      .join(" ")
      .replace(/ \.(?= |$)/g, ".");
  return { known, unknown, toEnglish };
}

/** For each word, every phrase that begins there. `inner` has the phrases that may fill a slot, or null if none may. */
function findPhrases(words: string[], entries: Map<string, Entry[]>, inner: Match[][] | null): Match[][] {
  const follow = (
    pattern: string[],
    at: number,
    english: string,
    filled: Record<string, string>,
  ): Match[] => {
    const [word] = pattern;
    if (word === undefined) return [{ end: at, english }];
    const [slot, name = "", kind = ""] = (word.startsWith("{") && SLOT.exec(word)) || [];
    if (!slot) return words[at] === word ? follow(pattern.slice(1), at + 1, english, filled) : [];
    // A slot that comes twice holds the same both times, with or without a comma: "dia sim, dia não".
    const from = filled[name] && words[at] === "," ? at + 1 : at;
    const fillings = inner ? [{ end: from + 1, english: words[from] ?? "" }, ...(inner[from] ?? [])] : [];
    return fillings
      .filter(({ english: value }) => SLOTS[kind]?.test(value) && value === (filled[name] ?? value))
      .flatMap(({ end, english: value }) =>
        follow(
          pattern.slice(1),
          end,
          english.replace(slot, () => value),
          { ...filled, [name]: value },
        ),
      );
  };
  const withSlotFirst = (inner && entries.get("{}")) || [];
  return words.map((word, at) =>
    [...(entries.get(word) ?? []), ...withSlotFirst].flatMap((entry) =>
      follow(entry.words, at, entry.english, {}),
    ),
  );
}

/** Without accents, which are optional, and without the dot of an abbreviation. */
function wordsOf(text: string): string[] {
  const plain = text.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ß", "ss");
  return plain
    .split(" ")
    .flatMap((chunk) => (/\w{3}\/\w{3}/.test(chunk) && isZoneName(chunk) ? chunk : chunk.split(MARKS)))
    .map((word) => word.replace(/(?<=[a-z])\.$/, ""))
    .filter(Boolean);
}

/** "Montagabend", "18uhr" and "2horas" are two words each. */
function splitCompound(word: string, entries: Map<string, Entry[]>): string[] {
  const isWord = (part: string): boolean =>
    entries.get(part)?.some(({ words }) => words.length === 1) ?? false;
  if (entries.has(word)) return [word];
  const [, number, suffix = ""] = /^([\d:.,]+)([a-z]+)$/.exec(word) ?? [];
  // The "am" of "9am" is no German word.
  if (number) return isWord(suffix) && !/^[ap]m?$/.test(suffix) ? [number, suffix] : [word];
  for (let cut = word.length - 3; cut >= 3; cut--) {
    const parts = [word.slice(0, cut), word.slice(cut)];
    if (parts.every(isWord)) return parts;
  }
  return [word];
}

/** A language's phrases by their first word. Those that begin with a slot are under "{}". */
const entriesOf = memo(20, ({ words = {} }: Language): Map<string, Entry[]> => {
  const entries = new Map<string, Entry[]>();
  for (const [english, list] of Object.entries(words)) {
    for (const phrase of list.split(", ").map((each) => tidy(each, "words"))) {
      // Keyboards without umlauts write "ä" as "ae", and hyphens are often left out.
      const spellings = [phrase, phrase.replace(/[äöü]/g, "$&e"), phrase.replaceAll("-", " ")];
      for (const spelling of new Set(spellings)) {
        const entry = { words: wordsOf(spelling), english };
        const first = entry.words[0]?.replace(SLOT, "{}") ?? "";
        entries.set(first, [...(entries.get(first) ?? []), entry]);
      }
    }
  }
  return entries;
});
