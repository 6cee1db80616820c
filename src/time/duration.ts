import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { plural } from "../base/text.ts";
import { HOURS_AND_MINUTES, LENGTH, parseLength } from "./words/length.ts";
import type { ReadContext } from "./words/moment.ts";
import { Phrase, tidy, words } from "./words/phrase.ts";
import { simplify } from "./words/vocabulary.ts";

const DURATION = words`${HOURS_AND_MINUTES}|${LENGTH}`;
const ADVICE = "Type a length such as `30m`, `1h30m` or `2 days`.";

/** Elapsed time, in which a day is 24 hours. Zero is allowed. */
export function readDurationMs(text: string, field: string, _locales?: ReadContext["locales"]): number {
  const simple = simplify(tidy(text, field));
  if (simple === "0") return 0;
  const phrase = new Phrase(simple, field);
  if (/^[\d.]+$/.test(simple)) throw phrase.refusal(`That number has no unit. ${ADVICE}`);
  if (simple.startsWith("-")) throw phrase.refusal(`A length cannot be negative. ${ADVICE}`);
  const [typed] = phrase.take(DURATION) ?? [];
  phrase.finish(ADVICE);
  if (!typed) throw phrase.refusal(`No length was given. ${ADVICE}`);
  const { months, days, elapsedMs } = parseLength(typed, phrase);
  if (months > 0) throw phrase.refusal("Months and years vary in length. Type days, as in `30d`.");
  return days * DAY_MS + elapsedMs;
}

/** "every hour", "every 48 hours": never days, which keep the time of day. */
export function describeInterval(everyMs: number): string {
  return `every ${describeDuration(everyMs, "hour").replace(/^1 (?=\w+$)/, "")}`;
}

/** "1 hour 30 minutes". */
export function describeDuration(ms: number, largest: "day" | "hour" = "day"): string {
  const units = { day: DAY_MS, hour: HOUR_MS, minute: MINUTE_MS, second: SECOND_MS };
  const parts: string[] = [];
  let restMs = Math.round(ms / SECOND_MS) * SECOND_MS;
  for (const [name, unitMs] of Object.entries(units)) {
    if (unitMs > units[largest] || restMs < unitMs) continue;
    parts.push(plural(Math.floor(restMs / unitMs), name).replaceAll(",", ""));
    restMs %= unitMs;
  }
  return parts.join(" ") || "0 minutes";
}
