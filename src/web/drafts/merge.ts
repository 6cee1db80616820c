// Two people's changes to one JSON value, as one. Where both changed the same text, mine stays.

import { canonicalJson, isObject } from "../../base/json.ts";
import { likeness } from "../../base/text.ts";

/** Less alike than this, an item is another one and not the old one changed, unless it stands in its place. */
const ALIKE = 0.5;

export function isSame(a: unknown, b: unknown): boolean {
  return canonicalJson(a) === canonicalJson(b);
}

export function merge<Value>(base: Value, mine: Value, theirs: Value): Value {
  // The result has the parts of one or the other, each where it was.
  return mergeAny(base, mine, theirs) as Value;
}

function mergeAny(base: unknown, mine: unknown, theirs: unknown): unknown {
  if (isSame(mine, base)) return theirs;
  if (isSame(theirs, base)) return mine;
  if (Array.isArray(mine) && Array.isArray(theirs))
    return mergeLists(Array.isArray(base) ? base : [], mine, theirs);
  if (!isObject(mine) || !isObject(theirs)) return mine;
  const old = isObject(base) ? base : {};
  const parts = Object.keys({ ...mine, ...theirs }).map((key) => [
    key,
    mergeAny(old[key], mine[key], theirs[key]),
  ]);
  return Object.fromEntries(parts.filter(([, value]) => value !== undefined));
}

/** For each item, where it was in `base`, or -1 if it is new. */
function origins(base: unknown[], items: unknown[]): number[] {
  const found = items.map(() => -1);
  const words = (item: unknown): string => canonicalJson(item).replace(/"\w+":/g, "");
  const pairs = items.flatMap((item, index) =>
    base.map((old, from) => {
      const isInPlace = index === from && items.length === base.length && isObject(item);
      const score = isSame(item, old) ? 2 : isObject(item) ? likeness(words(item), words(old)) : 0;
      return { index, from, score: Math.max(score, isInPlace ? ALIKE : 0) };
    }),
  );
  for (const { index, from, score } of pairs.sort((a, b) => b.score - a.score))
    if (score >= ALIKE && found[index] === -1 && !found.includes(from)) found[index] = from;
  return found;
}

/** An item that one removed and the other changed stays. The order is theirs, unless I have changed it. */
function mergeLists(base: unknown[], mine: unknown[], theirs: unknown[]): unknown[] {
  const sides = [mine, theirs].map((items) => ({ items, from: origins(base, items) }));
  const kept = sides[0]?.from.filter((from) => from >= 0) ?? [];
  const isReordered = kept.some((from, index) => from < (kept[index - 1] ?? 0));
  const merged: { from: number; item: unknown }[] = [];
  for (const side of isReordered ? sides : sides.toReversed()) {
    for (const [index, item] of side.items.entries()) {
      const from = side.from[index] ?? -1;
      const isThere = merged.some((each) =>
        from < 0 ? each.from < 0 && isTwice(each.item, item) : each.from === from,
      );
      const [own, other] = sides.map((each) => (from < 0 ? undefined : each.items[each.from.indexOf(from)]));
      const isRemoved = from >= 0 && (own === undefined || other === undefined) && isSame(item, base[from]);
      if (isThere || isRemoved) continue;
      merged.push({
        from,
        item: own === undefined || other === undefined ? item : mergeAny(base[from], own, other),
      });
    }
  }
  return merged.map(({ item }) => item);
}

/** A file that has been saved meanwhile has another key than it had in the draft. */
function isTwice(a: unknown, b: unknown): boolean {
  return isObject(a) && isObject(b) ? isSame({ ...a, key: 0 }, { ...b, key: 0 }) : isSame(a, b);
}
