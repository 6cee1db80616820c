// Puts another language into English, phrase by phrase, so that one grammar reads them all.
import { code } from "../../base/text.ts";
import type { Language } from "../languages/language.ts";
import { memo } from "../memo.ts";
import { isZoneName } from "../zone.ts";
import type { Choices } from "./choices.ts";
import { tidy } from "./phrase.ts";
import { DOTTED_FORMS, MONTH, rewrite, WEEKDAY } from "./vocabulary.ts";
import { splitLastZone } from "./zone-words.ts";

/** What each slot of a phrase takes, once that is in English. */
const SLOTS: Record<string, (english: string) => boolean> = {
  n: (word) => /^\d+$/.test(word),
  minutes: (word) => /^[1-5][05]$/.test(word),
  time: (word) => /^(?:\d\d?(?:[:.h]\d\d)?(?:h|[ap]m)?|noon|midnight)$/.test(word),
  weekday: (word) => new RegExp(`^${WEEKDAY}s?$`).test(word),
  month: (word) => new RegExp(`^${MONTH}$`).test(word),
  unit: (word) => /^(?:day|week|month|year)$/.test(word),
  zone: (word) => /^\(.+\)$/.test(word),
};
const SLOT = /\{(([a-z]+)2?)\}/;
/** A slot can hold a phrase that has a slot: "de {time} à" holds "{n} heures". */
const MAX_DEPTH = 2;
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
  end: number;
  meanings: string[];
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
  const words = wordsOf(rewrite(text, DOTTED_FORMS).replace(/[.!]$/, "")).flatMap((word) =>
    splitCompound(word, entries),
  );
  // In brackets, no word list can take the zone "ET" or "LA" for its own.
  if (zone) words.push(`(${zone})`);

  const pieces: { typed: string; meanings: string[] }[] = [];
  let [known, unknown] = [0, 0];
  for (let at = 0; at < words.length; ) {
    const match = longest(matchesAt(words, at, entries, MAX_DEPTH));
    const typed = words.slice(at, match?.end ?? at + 1).join(" ");
    // "ET" and "LA" alone do not make a text French.
    if (match) known += isZoneName(typed) ? 0 : 1;
    else if (!NEUTRAL.test(typed) && !isZoneName(typed) && typed !== `(${zone})`) unknown++;
    pieces.push({ typed, meanings: match?.meanings ?? [typed] });
    at = match?.end ?? at + 1;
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

/** Every phrase that begins at this word. */
function matchesAt(words: string[], at: number, entries: Map<string, Entry[]>, depth: number): Match[] {
  const candidates = [...(entries.get(words[at] ?? "") ?? []), ...((depth > 0 && entries.get("{}")) || [])];
  return candidates.flatMap((entry) => {
    const filled = new Map<string, string>();
    let end = at;
    for (const word of entry.words) {
      // "Dia sim, dia não" may have its comma.
      if (words[end] === "," && filled.has(SLOT.exec(word)?.[1] ?? "")) end++;
      const [, name, kind = ""] = SLOT.exec(word) ?? [];
      if (!name) {
        if (words[end++] !== word) return [];
        continue;
      }
      if (depth === 0 || end >= words.length) return [];
      const inner = [
        { end: end + 1, meanings: [words[end] ?? ""] },
        ...matchesAt(words, end, entries, depth - 1),
      ];
      const fitting = longest(inner.filter(({ meanings: [meaning = ""] }) => SLOTS[kind]?.(meaning)));
      const value = fitting?.meanings.at(-1);
      if (!fitting || !value || (filled.get(name) ?? value) !== value) return [];
      filled.set(name, value);
      end = fitting.end;
    }
    return {
      end,
      meanings: [entry.english.replace(new RegExp(SLOT, "g"), (_, name) => filled.get(name) ?? "")],
    };
  });
}

function longest(matches: Match[]): Match | undefined {
  const end = Math.max(...matches.map((match) => match.end));
  const meanings = matches.flatMap((match) => (match.end === end ? match.meanings : []));
  return meanings.length > 0 ? { end, meanings: [...new Set(meanings)] } : undefined;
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
