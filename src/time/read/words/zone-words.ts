// Finds a zone among the words of a time or a repeat.
import { Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { findZone, isZoneName } from "../zone.ts";
import type { Scene } from "./scene.ts";

const MAX_ZONE_WORDS = 4;
const CLOCK_END = String.raw`\d ?[ap]\.?m\.?|\d[:.h]\d\d|\d ?(?:h|hrs|uhr)|\b\d{4}|noon|midnight`;
/** Besides at the end, a zone may stand right after the time of day, or before it: "8pm ET on friday", "UTC 18:00". */
const AFTER_CLOCK = ["[a-z]+ [a-z]+", String.raw`[a-z][\w/+:-]*`].map(
  (name) => new RegExp(`(?<=${CLOCK_END}) \\(?(${name})(?: time)?\\)?(?=,? )`, "g"),
);
const BEFORE_CLOCK = /(?<!\S)(utc|gmt|[cemp][sd]t|ces?t|bst) (?=\d)/g;
/** A repeat's own words may end before its start or end. */
const BEFORE_BOUND = /(?= (?:starting|starts|beginning|from|until|till|ending|ends) )/g;
/** "8pmEST", "1900z". The Z of an ISO time fixes only that instant. */
const GLUED = /(?<=\d ?[ap]m|\d:\d\d|(?<!\S)\d{4})(?![ap]m)(?<!\d-\d\d[t ][\d:]+(?=z))[a-z]{1,4}(?![a-z\d])/g;
const ZONED_CLOCK = String.raw`(?:\d{1,2}(?:[:.h]?\d\d)?(?: ?[ap]m|h)?|noon) ([a-z]{2,8})`;
/** "8pm ET/5pm PT", "20:00 CET (19:00 UK)". */
const ZONED_CLOCKS = new RegExp(
  `(?<!\\S)${ZONED_CLOCK}(?:(?: ?[/|,(=] ?| or | - | )${ZONED_CLOCK}\\)?)+(?![^\\s,])`,
);

/** Takes a zone out of tidied text. With none there, the text comes back as it is, with the scene's zone. */
export function splitZone(text: string, scene: Scene): { rest: string; zone: string } {
  const spaced = text.replace(GLUED, (name) => (isZoneName(name) ? ` ${name}` : name));
  for (const { name, rest } of placesForZone(chooseZonedClock(spaced, scene))) {
    const zone = isZoneName(name) ? findZone(name, scene) : undefined;
    if (zone) return { rest, zone };
  }
  return { rest: text, zone: scene.zone };
}

/** A repeat has one zone, for its start and end too. */
export function splitOnlyZone(
  text: string,
  scene: Scene,
): { rest: string; zone: string; namesZone: boolean } {
  const first = splitZone(text, scene);
  if (first.rest === text) return { ...first, namesZone: false };
  const second = splitZone(first.rest, { ...scene, zone: first.zone });
  if (second.zone === first.zone) return { ...second, namesZone: true };
  throw new Refusal(`That names two zones, ${second.zone} and ${first.zone}. Keep one.`, scene);
}

/** A zone's name at the very end, which must not be translated: the "los" of "Los Angeles" is no Spanish "the". */
export function splitLastZone(text: string): [rest: string, name?: string] {
  const found = [...placesAtEnd(text)].find(({ name }) => isZoneName(name));
  return found ? [found.rest, found.name] : [text];
}

/** One time that is given in several zones is read in each, and they must agree. */
function chooseZonedClock(text: string, { choices }: Scene): string {
  const [typed] = ZONED_CLOCKS.exec(text) ?? [];
  const each = [...(typed ?? "").matchAll(new RegExp(ZONED_CLOCK, "g"))];
  if (!typed || !each.every(([, name = ""]) => isZoneName(name))) return text;
  const cause = `The times in ${code(typed)} differ.`;
  return text.replace(typed, choices.ask(cause, each)[0]);
}

/** The words that might name a zone, likeliest first, each with the text that it would leave. */
function* placesForZone(text: string): Generator<{ name: string; rest: string }> {
  yield* placesAtEnd(text);
  for (const { index } of text.matchAll(BEFORE_BOUND)) {
    for (const { name, rest } of placesAtEnd(text.slice(0, index)))
      yield { name, rest: rest + text.slice(index) };
  }
  for (const match of [...AFTER_CLOCK, BEFORE_CLOCK].flatMap((place) => [...text.matchAll(place)])) {
    yield {
      name: match[1] ?? "",
      rest: text.slice(0, match.index) + text.slice(match.index + match[0].length),
    };
  }
}

function* placesAtEnd(text: string): Generator<{ name: string; rest: string }> {
  const parts = text
    .replace(/[.!]$/, "")
    // JavaScript prints "GMT+0100 (Central European Standard Time)", where the name only repeats the offset.
    .replace(/(?<=gmt[+-]\d{4}) \([^()]*\)$/, "")
    .replace(/ ?\(([^()]*)\)$/, " $1")
    .split(" ");
  for (let count = Math.min(MAX_ZONE_WORDS, parts.length - 1); count > 0; count--) {
    const before = parts.slice(0, -count).join(" ");
    yield { name: parts.slice(-count).join(" "), rest: before.replace(/,$| in$/, "") };
  }
}
