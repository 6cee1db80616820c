// How long before its event a reminder is posted.
import { DAY_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { readDurationMs } from "./duration.ts";
import type { Locales } from "./words/scene.ts";

const MAX_LEADS = 10;
const MAX_LEAD_DAYS = 365;

/** "1h30m", "2 days before", "at the start". */
export function readLeadMs(text: string, field: string, locales?: Locales): number {
  const isStart = /^\s*(?:at )?(?:the )?start(?:\s+before)?\s*$/i.test(text);
  const leadMs = isStart ? 0 : readDurationMs(text, field, locales, / before$/);
  if (leadMs <= MAX_LEAD_DAYS * DAY_MS) return leadMs;
  throw new Refusal(`A reminder can be ${MAX_LEAD_DAYS} days before its event at most.`, { field });
}

/** "1d, 1h and 0m", longest first. Only a comma, a semicolon or "and" divides: "1h 30m" is one lead. */
export function readLeadsMs(text: string, field: string, locales?: Locales): number[] {
  const parts = text.split(/[,;]|\band\b(?! a (?:half|quarter))/i).filter((part) => part.trim());
  if (/\d,\d+ ?[a-z]/i.test(text)) {
    throw new Refusal("A comma divides reminders, so each needs its unit: `1h, 5m`, or `1.5h`.", { field });
  }
  if (parts.length === 0 || parts.length > MAX_LEADS) {
    throw new Refusal(`Give from 1 to ${MAX_LEADS} lengths, such as \`1d, 1h, 0m\`.`, { field });
  }
  return [...new Set(parts.map((part) => readLeadMs(part, field, locales)))].sort((a, b) => b - a);
}
