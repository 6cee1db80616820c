import { HOUR_MS, MINUTE_MS } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import { code, listed, oneLine } from "../base/text.ts";
import { parseOffsetMs } from "./offset.ts";
import { tidy } from "./words/phrase.ts";
import { ALIASES, AMBIGUOUS, LOCAL_MEANINGS, ORDINARY_WORDS, RENAMED } from "./zone-names.ts";

const FIELD = "timezone";
const MAX_SUGGESTIONS = 25;
const MAX_ZONE_WORDS = 4;
/** Intl takes more than this, with surprising meanings: its BST is Bangladesh. */
const IANA_NAME = /^[a-z]+\/[\w/+-]+$|^(?!factory)[a-z]{5,}$/;
const OFFSET = /^(?:utc|gmt) ?([+-]) ?(\d\d?(?::?\d\d)?)$/;
const OFFSET_RANGE_MS = { min: -12 * HOUR_MS, max: 14 * HOUR_MS };

/** An IANA name, a city, an offset or an abbreviation, as the name that schedules store. */
export function readZone(text: string): string {
  const typed = tidy(text, FIELD);
  const zone = findZone(typed.replace(/^(?=[+-])/, "utc"), FIELD) ?? findIanaZone(typed);
  if (zone) return zone;
  const [closest = "Europe/Berlin"] = suggestZones(typed);
  throw new Refusal(
    `I do not know the time zone ${code(text, 40)}. Type a name such as ${code(closest)}, a big city, or an offset such as \`UTC+2\`.`,
    { field: FIELD },
  );
}

export function readIanaZone(text: string): string {
  const zone = findIanaZone(tidy(text, FIELD));
  if (zone) return zone;
  const [closest = "Europe/Berlin"] = suggestZones(text).filter((each) => !each.startsWith("UTC"));
  throw new Refusal(`${code(text, 40)} is not an IANA time zone name. Use one such as ${code(closest)}.`, {
    field: FIELD,
  });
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

/** Takes a zone off the end of tidied text. With none there, `home` is the zone. */
export function splitZone(text: string, home: string, field: string): { rest: string; zone: string } {
  const parts = text
    .replace(/[.!]$/, "")
    .replace(/ ?\(([^()]*)\)$/, " $1")
    .split(" ");
  for (let count = Math.min(MAX_ZONE_WORDS, parts.length - 1); count > 0; count--) {
    const name = parts.slice(-count).join(" ");
    const zone = ORDINARY_WORDS.includes(name) ? undefined : findZone(name, field);
    if (!zone) continue;
    if (LOCAL_MEANINGS.get(name)?.includes(home))
      throw ambiguous(name, { [zone]: zone, [home]: home }, field);
    return {
      rest: parts
        .slice(0, -count)
        .join(" ")
        .replace(/,$| in$/, ""),
      zone,
    };
  }
  return { rest: text, zone: home };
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
