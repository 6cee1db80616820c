import { HOUR_MS, MINUTE_MS } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import { code, listed, oneLine } from "../base/text.ts";
import { parseOffsetMs } from "./offset.ts";
import { tidy } from "./words/phrase.ts";
import { ALIASES, AMBIGUOUS, LOCAL_MEANINGS, ORDINARY_WORDS, RENAMED } from "./zone-names.ts";

const FIELD = "timezone";
const MAX_SUGGESTIONS = 25;
const MAX_ZONE_WORDS = 4;
/** Intl also takes offsets, and three-letter names of its own with surprising meanings: its BST is Bangladesh. */
const IANA_NAME = /^(?:cet|eet|met|wet|hst|prc|roc|rok|uct|(?!factory|[a-z]{3}$)[a-z][\w/+-]+)$/;
/** Besides at the end, a zone may stand right after the time of day: "8pm ET on friday". */
const AFTER_CLOCK = /(?<=\d ?[ap]\.?m\.?|\d:\d\d|noon|midnight) \(?([a-z][\w/+:-]*)(?: time)?\)?(?=,? )/;
const OFFSET = /^(?:utc|gmt) ?([+-]) ?(\d\d?(?::?\d\d)?)$/;
const OFFSET_RANGE_MS = { min: -12 * HOUR_MS, max: 14 * HOUR_MS };

/** An IANA name, a city, an offset or an abbreviation, as the name that schedules store. `home` is where it is typed. */
export function readZone(text: string, home?: string): string {
  const typed = tidy(text, FIELD);
  const zone = findZone(typed.replace(/^(?=[+-])/, "utc"), FIELD) ?? findIanaZone(typed);
  if (zone && home) refuseLocalMeaning(typed, zone, home, FIELD);
  if (zone) return zone;
  throw new Refusal(
    `I do not know the time zone ${code(text, 40)}. Type a name such as ${code(closestZone(typed))}, a big city, or an offset such as \`UTC+5:30\`.`,
    { field: FIELD },
  );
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

/** Takes a zone out of tidied text. With none there, `home` is the zone. */
export function splitZone(text: string, home: string, field: string): { rest: string; zone: string } {
  for (const { name, rest } of placesForZone(text)) {
    const zone = ORDINARY_WORDS.includes(name) ? undefined : findZone(name, field);
    if (!zone) continue;
    refuseLocalMeaning(name, zone, home, field);
    return { rest, zone };
  }
  return { rest: text, zone: home };
}

/** Whether a time or repeat that has been read names this zone itself. */
export function namesZone(text: string, zone: string): boolean {
  const typed = tidy(text, FIELD);
  const split = splitZone(typed, zone, FIELD);
  return split.zone === zone && split.rest !== typed;
}

function refuseLocalMeaning(name: string, usual: string, home: string, field: string): void {
  if (LOCAL_MEANINGS.get(name)?.includes(home))
    throw ambiguous(name, { [usual]: usual, [home]: home }, field);
}

/** The words that might name a zone, likeliest first, each with the text that it would leave. */
function* placesForZone(text: string): Generator<{ name: string; rest: string }> {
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
  const name = AFTER_CLOCK.exec(text)?.[1];
  if (name) yield { name, rest: text.replace(AFTER_CLOCK, "") };
}

/** The zone for a signed offset such as "+02:00". */
export function offsetZone(offset: string, field: string): string {
  const zone = fixedZone(`utc${offset}`);
  if (zone) return zone;
  throw new Refusal(`There is no offset ${code(offset)}. Offsets run from \`UTC-12\` to \`UTC+14\`.`, {
    field,
  });
}

function findZone(name: string, field: string): string | undefined {
  const [, sign, size] = OFFSET.exec(name) ?? [];
  if (sign) return offsetZone(sign + size, field);
  // Most text ends in a time or a cron field, and is spared the building of the index.
  if (/[\d*]/.test(name)) return name.includes("/") ? findIanaZone(name) : undefined;
  const key = keyOf(name).replace(/(?: standard| daylight| summer)? time(?: ?zone)?$/, "");
  const meanings = AMBIGUOUS.get(key);
  if (meanings) throw ambiguous(name, meanings, field);
  return zonesByName().get(key) ?? (name.includes("/") ? findIanaZone(name) : undefined);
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

function ambiguous(name: string, meanings: Record<string, string>, field: string): Refusal {
  const zones = Object.values(meanings).map((zone) => code(zone));
  return new Refusal(
    `${code(name.length <= 4 ? name.toUpperCase() : name)} could mean ${listed(Object.keys(meanings), "or")}. Type ${listed(zones, "or")}.`,
    { field },
  );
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
