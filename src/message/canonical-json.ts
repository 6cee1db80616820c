import { isObject } from "./loose-json.ts";

/** The same text for the same value, whatever the order of its keys. A key that is null counts as left out. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => {
    if (!isObject(item)) return item;
    const entries = Object.entries(item).filter(([, each]) => each !== null);
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}
