// A few megabytes of `{}` or `[` parse into more than a Worker's 128 MB, so JSON is measured first.
import { Refusal } from "./refusal.ts";
import { code, plural } from "./text.ts";

export const MAX_JSON_ITEMS = 300_000;
export const MAX_JSON_DEPTH = 32;

/** Parses what someone brought. `reviver` is as for `JSON.parse`. */
export function parseJson(text: string, reviver?: (key: string, value: unknown) => unknown): unknown {
  const { items, depth } = measureJson(text);
  if (depth > MAX_JSON_DEPTH) throw refusal(`That JSON is nested more than ${MAX_JSON_DEPTH} levels deep.`);
  if (items > MAX_JSON_ITEMS) {
    throw refusal(`That JSON holds more than ${plural(MAX_JSON_ITEMS, "item")}. Split it.`);
  }
  try {
    return JSON.parse(text, reviver);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    const hint = /[{,]\s*“/.test(text) ? ' Use straight quotes ("), not curly ones.' : "";
    throw refusal(`That is not valid JSON: ${code(error.message, 120)}.${hint}`);
  }
}

/** Counts without building anything, and stops once a limit is passed. */
export function measureJson(text: string): { items: number; depth: number } {
  let [items, depth, open, inString] = [0, 0, 0, false];
  for (let at = 0; at < text.length && items <= MAX_JSON_ITEMS && depth <= MAX_JSON_DEPTH; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === "\\" ? 1 : 0;
    else if (character === ",") items++;
    else if (character === "]" || character === "}") open--;
    else if (character === "[" || character === "{") {
      items++;
      depth = Math.max(depth, ++open);
    }
  }
  return { items, depth };
}

function refusal(message: string): Refusal {
  return new Refusal(message, { field: "json" });
}

/** The same text for the same value, whatever the order of its keys. A key that is null counts as left out. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => {
    if (!isObject(item)) return item;
    const entries = Object.entries(item).filter(([, each]) => each !== null);
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
