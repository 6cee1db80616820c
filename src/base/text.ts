import { type Instant, SECOND_MS } from "./instant.ts";

/** Cuts to `limit` UTF-16 units, ellipsis included, and never through a surrogate pair. */
export function truncate(text: string, limit: number): string {
  if (text.length <= limit) return text;
  return `${text.slice(0, limit - 1).replace(/[\uD800-\uDBFF]$/, "")}…`;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

export function sentence(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase());
}

/** Users' text as inline code, where it can neither format a reply nor mention anyone. */
export function code(text: string, limit = 60): string {
  return `\`${truncate(oneLine(text), limit).replaceAll("`", "ˋ") || " "}\``;
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\*_~`|<>[\]]|^[#-]/gm, "\\$&");
}

/** Discord shows this in each reader's own zone. */
export function timestamp(at: Instant, style: "F" | "f" | "D" | "t" | "R" = "F"): string {
  return `<t:${Math.floor(at / SECOND_MS)}:${style}>`;
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[], conjunction: "and" | "or" = "and"): string {
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** "a, b and 3 more". */
export function listedUpTo<T>(max: number, items: readonly T[], name: (item: T) => string): string {
  const named = items.slice(0, max).map((item) => name(item));
  return listed(items.length > max ? [...named, `${items.length - max} more`] : named);
}

/** From 0 to 1: the share of their runs of three characters that two texts have in common. */
export function likeness(a: string, b: string): number {
  const [ours, theirs] = [trigrams(a), trigrams(b)];
  return [...ours].filter((each) => theirs.has(each)).length / Math.max(ours.size, theirs.size);
}

function trigrams(text: string): Set<string> {
  const padded = `  ${text.toLowerCase()}  `;
  return new Set(Array.from({ length: padded.length - 2 }, (_, index) => padded.slice(index, index + 3)));
}
