// A zone that is named once for the whole sheet: "Time (CET)", or "All times are Pacific" above the header.
import { orRefusal, Refusal } from "../../../base/refusal.ts";
import { code } from "../../../base/text.ts";
import { readZone } from "../../../time/read/zone.ts";
import { isHeadingWord, REMARK } from "./headings.ts";
import type { Table } from "./table.ts";

/** What a heading says of a time's form, and the small words between. */
const NO_ZONE =
  /^(?:[hms:.]+|[dmyjta]{1,4}(?:[/.-][dmyjta]{1,4}){1,2}|(?:12|24)-?(?:h|hrs?|hours?)?|[ap]m|am\/pm|iso|8601|format|clock|optional|required|local|locale|server|24std|std|uhr|in|of|are|is|all|and|the|to|at|de|del|da|do|du|en|em|la|y|e|et\/ou|und|la|a|à)$/i;
const ABBREVIATION = /^(?:[A-Z]{1,4}T|MSK|MES?Z|(?:UTC|GMT)?[+−-]\d[\d:]*)$/;
const ABOUT_TIMES =
  /(?:times? ?zone|\btimes\b|\bhoras\b|\bhor[aá]rios?\b|\bheures\b|fuseau horaire|zeiten\b|zeitzone|zona horaria)(.{1,50})/iu;
const MAX_ZONE_WORDS = 3;

/** A refusal if a heading names a zone that cannot be read. No other zone may stand in for that. */
export function zoneOfSheet({ columns, roles, titles }: Table, home: string): string | Refusal | undefined {
  for (const index of [roles.time, roles.when, roles.date]) {
    const { title = "", kind } = columns.find((column) => column.index === index) ?? {};
    const words = wordsOf(title);
    const found = zoneAmong(words, home);
    if (typeof found === "string") return found;
    const hasTimes = index === roles.time || kind === "moment";
    const isRemarked = hasTimes && wordsOf(title.match(REMARK)?.join(" ") ?? "").length > 0;
    const isAbbreviated = title !== title.toUpperCase() && words.some((word) => ABBREVIATION.test(word));
    if (!found && !isRemarked && !isAbbreviated) continue;
    const cause = found?.message ?? "Write it like `Time (Europe/Berlin)`, or take it out.";
    return new Refusal(`The time zone in the heading ${code(title)} is not clear. ${cause}`);
  }
  for (const { cells } of titles) {
    const found = zoneAmong(wordsOf(ABOUT_TIMES.exec(cells.join(" "))?.[1] ?? ""), home);
    if (found instanceof Refusal)
      return new Refusal(`The time zone above the header is not clear. ${found.message}`);
    if (found) return found;
  }
  return undefined;
}

function wordsOf(text: string): string[] {
  const words = text
    .slice(0, 100)
    .replace(
      /(utc|gmt) ?([+−–-]) ?(?=\d)/gi,
      (_, name: string, sign: string) => name + (sign === "+" ? "+" : "-"),
    )
    .split(/[\s()[\],;*|]+|:(?!\d|mm)|(?<!\/\S*)[_-](?=\p{L})/iu);
  // "ET" is a zone, and "et" is French.
  return words.filter(
    (word) =>
      /[\p{L}\d]/u.test(word) &&
      word !== "et" &&
      !NO_ZONE.test(word) &&
      !word.split("/").every(isHeadingWord),
  );
}

/** The longest run of words that is a zone. A refusal if that could be several, as "IST" can. */
function zoneAmong(words: readonly string[], home: string): string | Refusal | undefined {
  for (let size = Math.min(MAX_ZONE_WORDS, words.length); size > 0; size--) {
    for (let at = 0; at + size <= words.length; at++) {
      const name = words.slice(at, at + size).join(" ");
      const found = zoneNamed(name, home);
      if (found) return found;
      // "EST/EDT" is one zone, and "EST/PST" is two.
      const halves = name.includes("/") ? name.split("/").map((half) => zoneNamed(half, home)) : [];
      const zones = new Set(halves.filter((half) => typeof half === "string"));
      if (zones.size > 1 && !zones.has("UTC")) return new Refusal("It names two. Keep one.");
      if (zones.size > 0)
        return halves.every(Boolean) ? [...zones].find((zone) => zone !== "UTC") : undefined;
    }
  }
  return undefined;
}

function zoneNamed(name: string, home: string): string | Refusal | undefined {
  const zone = orRefusal(() => readZone(name, home));
  return zone instanceof Refusal && zone.meanings.length === 0 ? undefined : zone;
}
