import { HOUR_MS, MINUTE_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, listed, oneLine } from "../../base/text.ts";
import { parseOffsetMs } from "../clock/offset.ts";
import { type Choices, explore, unclear } from "./words/choices.ts";
import { tidy } from "./words/phrase.ts";
import type { Scene } from "./words/scene.ts";
import { ALIASES, ALSO_LOCAL, AMBIGUOUS, LOCAL_MEANINGS, ORDINARY_WORDS, RENAMED } from "./zone-names.ts";

const FIELD = "timezone";
const MAX_SUGGESTIONS = 25;
/** Intl also takes offsets, and three-letter names of its own with surprising meanings: its BST is Bangladesh. */
const IANA_NAME = /^(?:cet|eet|met|wet|hst|prc|roc|rok|uct|(?!factory|[a-z]{3}$)[a-z][\w/+-]+)$/;
const OFFSET = /^(?:utc|gmt) ?([+-]) ?(\d\d?(?::?\d\d)?)$/;
const OFFSET_RANGE_MS = { min: -12 * HOUR_MS, max: 14 * HOUR_MS };

/** An IANA name, a city, an offset or an abbreviation, as the name that schedules store. `home` is where it is typed. */
export function readZone(text: string, home?: string): string {
  const typed = tidy(spellCapitalZones(text), FIELD).replace(/^(?=[+-])/, "utc");
  const read = (choices: Choices): string | undefined =>
    findZone(typed, { zone: home ?? "UTC", choices, field: FIELD }) ?? findIanaZone(typed);
  const { values, doubt, refusal } = explore(read, String);
  const zones = values.filter((zone) => zone !== undefined);
  if (doubt)
    throw unclear(
      doubt,
      text,
      zones.map((zone) => ({ label: zone, text: zone })),
      FIELD,
    );
  if (zones[0]) return zones[0];
  throw (
    refusal ??
    new Refusal(
      `I do not know the time zone ${code(text, 40)}. Type a name such as ${code(closestZone(typed))}, a big city, or an offset such as \`UTC+5:30\`.`,
      { field: FIELD },
    )
  );
}

/** Only their capitals tell these from the American west, and from the French "et" and "la". */
export function spellCapitalZones(text: string): string {
  const isCapsLock = /[A-Z]{2}/.test(text.replace(/\b(?:WEST|ET|LA)\b/, "")) && !/[a-z]/.test(text);
  if (isCapsLock) return text;
  return text
    .replace(/\bWEST\b(?! COAST)/, "WET")
    .replace(/(?<=\dh?|[ap]m) ET /, " eastern ")
    .replace(/(?<=\dh?|[ap]m) LA /, " los_angeles ");
}

export function readIanaZone(text: string): string {
  const typed = tidy(text, FIELD);
  const zone = findIanaZone(typed);
  if (zone) return zone;
  // IANA has these two, but keeps them on winter time all year, which few people mean.
  const cause = /^[em]st$/.test(typed)
    ? "could be with or without summer time"
    : "is not an IANA time zone name";
  throw new Refusal(`${code(text, 40)} ${cause}. Use a name such as ${code(closestZone(typed))}.`, {
    field: FIELD,
  });
}

/** An IANA name to offer for "Asia/Mumbai" or "Paris, France". */
function closestZone(typed: string): string {
  const place = typed.replace(/^.*\/|,.*$/g, "");
  return (place && suggestZones(place).find((zone) => zone.includes("/"))) || "Europe/Berlin";
}

/** Exact names first, then those that begin with the text, then those that contain it. Never refuses. */
export function suggestZones(typed: string): string[] {
  const key = keyOf(typed.slice(0, 100));
  if (key === "") return Object.keys(ALIASES).slice(0, MAX_SUGGESTIONS);
  const offset = fixedZone(
    typed
      .trim()
      .toLowerCase()
      .replace(/^(?=[+-])/, "utc"),
  );
  if (offset) return [offset];
  const names = [...zonesByName()];
  const matching = (matches: (name: string) => boolean): string[] =>
    names.filter(([name]) => matches(name)).map(([, zone]) => zone);
  const zones = new Set([
    ...Object.values(AMBIGUOUS.get(key) ?? {}),
    ...matching((name) => name === key),
    ...matching((name) => name.startsWith(key)),
    ...matching((name) => name.includes(key)),
  ]);
  return [...zones].slice(0, MAX_SUGGESTIONS);
}

/** The zone for a signed offset such as "+02:00". */
export function offsetZone(offset: string, field: string): string {
  const zone = fixedZone(`utc${offset}`);
  if (zone) return zone;
  throw new Refusal(`There is no offset ${code(offset)}. Offsets go from UTC-12 to UTC+14.`, {
    field,
  });
}

/** Whether `findZone` knows the name, with one meaning or several. */
export function isZoneName(name: string): boolean {
  return OFFSET.test(name) || (!ORDINARY_WORDS.includes(name) && Object.keys(meaningsOf(name)).length > 0);
}

/** The zone of a name, as it is meant on a server in `zone` or `home`. */
export function findZone(
  name: string,
  { zone, home, choices, field }: Pick<Scene, "zone" | "home" | "choices" | "field">,
): string | undefined {
  const [, sign, size] = OFFSET.exec(name) ?? [];
  if (sign) return offsetZone(sign + size, field);
  const key = nameKey(name);
  const meanings = meaningsOf(name);
  const [usual, other] = Object.values(meanings);
  if (!usual) return undefined;

  const homes = [zone, home ?? zone];
  const isAmong = (list = "", item: string): boolean => list.split(", ").includes(item.replace(/^.*\//, ""));
  const own = homes.find(
    (each) => Object.values(meanings).includes(each) || isAmong(ALSO_LOCAL.get(key), each),
  );
  const [local] = homes.flatMap((each) =>
    LOCAL_MEANINGS.flatMap(([names, places, meant = each]) =>
      isAmong(names, key) && isAmong(places, each) ? meant : [],
    ),
  );
  if (other ? own : !local) return own ?? usual;
  const typed = code(name.length <= 4 ? name.toUpperCase() : name);
  const cause = `${typed} could mean ${listed(local ? [usual, local] : Object.keys(meanings), "or")}.`;
  return choices.ask(cause, local ? [local, usual] : Object.values(meanings));
}

/** What to call each, and its zone. */
function meaningsOf(name: string): Record<string, string> {
  // Most text ends in a time or a cron field, and is spared the building of the index.
  const key = /[\d*]/.test(name) ? undefined : nameKey(name);
  const zone = (key && zonesByName().get(key)) || (name.includes("/") && findIanaZone(name));
  return (key && AMBIGUOUS.get(key)) || (zone ? { [zone]: zone } : {});
}

function nameKey(name: string): string {
  return keyOf(name).replace(/(?: standard| daylight| summer)? time(?: ?zone)?$/, "");
}

function fixedZone(name: string): string | undefined {
  const [, sign, size = ""] = OFFSET.exec(name) ?? [];
  const ms = parseOffsetMs(`${sign}${size}`);
  if (!sign || /[6-9]\d$/.test(size) || ms < OFFSET_RANGE_MS.min || ms > OFFSET_RANGE_MS.max)
    return undefined;
  if (ms === 0) return "UTC";
  const minutes = (Math.abs(ms) % HOUR_MS) / MINUTE_MS;
  return `UTC${sign}${Math.floor(Math.abs(ms) / HOUR_MS)}${minutes ? `:${String(minutes).padStart(2, "0")}` : ""}`;
}

function findIanaZone(name: string): string | undefined {
  if (/^(?:etc\/)?(?:utc|gmt)$/.test(name)) return "UTC";
  if (!IANA_NAME.test(name)) return undefined;
  const known = name.includes("/") && zonesByName().get(keyOf(name));
  if (known) return known;
  try {
    const { timeZone } = new Intl.DateTimeFormat("en-US", { timeZone: name }).resolvedOptions();
    return RENAMED[timeZone] ?? timeZone;
  } catch {
    return undefined;
  }
}

/** "São_Paulo" and "sao paulo" have one key. */
function keyOf(name: string): string {
  const plain = name.normalize("NFKD").replace(/[\p{M}.'’]/gu, "");
  return oneLine(plain.replace(/_|-(?!\d)/g, " ")).toLowerCase();
}

let index: Map<string, string> | undefined;

function zonesByName(): Map<string, string> {
  if (index) return index;
  index = new Map();
  const add = (zone: string, spelling: string): void => {
    const key = spelling.toLowerCase().replace(/[_-]/g, " ");
    index?.set(key.slice(key.lastIndexOf("/") + 1), zone).set(key, zone);
  };
  for (const [zone, aliases] of Object.entries(ALIASES)) {
    for (const spelling of [zone, ...aliases.split(", ")]) add(zone, spelling);
  }
  for (const listedName of Intl.supportedValuesOf("timeZone")) {
    // `Etc/GMT+2` is two hours behind UTC, so it must never answer to "GMT+2".
    if (listedName.startsWith("Etc/")) continue;
    const zone = RENAMED[listedName] ?? listedName;
    for (const spelling of new Set([zone, listedName])) add(zone, spelling);
  }
  return index;
}
