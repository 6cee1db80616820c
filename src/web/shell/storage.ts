// What the page keeps in the browser. What the browser refuses to store is kept for as long as the tab is open.

const PREFIX = "bellman:";
const unstored = new Map<string, string>();

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) =>
      key.startsWith(PREFIX) ? key.slice(PREFIX.length) : [],
    );
  } catch {
    return [];
  }
}

export function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(unstored.get(key) ?? localStorage.getItem(PREFIX + key) ?? "");
  } catch {
    return undefined;
  }
}

/** Undefined forgets it. False if the browser's storage is full, or switched off. */
export function keep(key: string, value: unknown): boolean {
  unstored.delete(key);
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    if (value !== undefined) unstored.set(key, JSON.stringify(value));
    return false;
  }
}

export function keysUnder(start: string): string[] {
  return [...new Set([...storedKeys(), ...unstored.keys()])].filter((key) => key.startsWith(start));
}
