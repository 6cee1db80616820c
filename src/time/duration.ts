import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "../base/instant.ts";
import { plural } from "../base/text.ts";
import { interpret } from "./interpret.ts";
import { HOURS_AND_MINUTES, LENGTH, parseLength } from "./words/length.ts";
import { Phrase, words } from "./words/phrase.ts";
import type { Locales, Scene } from "./words/scene.ts";
import { simplify } from "./words/vocabulary.ts";

const DURATION = words`${HOURS_AND_MINUTES}|${LENGTH}`;
const ADVICE = "Type a length such as `30m`, `1h30m` or `2 days`.";

/** Elapsed time, in which a day is 24 hours. Zero is allowed. `suffix` is a word that may follow it, such as "before". */
export function readDurationMs(text: string, field: string, locales?: Locales, suffix?: RegExp): number {
  return interpret(
    text,
    { zone: "UTC", now: 0, locales },
    {
      field,
      examples: "length",
      read: (typed, scene) => parseDurationMs(suffix ? typed.replace(suffix, "") : typed, scene),
      key: String,
      spellings: (ms) => [describeDuration(ms)],
      traits: (ms) => [describeDuration(ms)],
    },
  );
}

function parseDurationMs(text: string, scene: Scene): number {
  const simple = simplify(text);
  if (simple === "0") return 0;
  const phrase = new Phrase(simple, scene);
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
  // "Every 1800 hours" would read as a time of day.
  const largest = everyMs >= 1000 * HOUR_MS && everyMs < 2400 * HOUR_MS ? "minute" : "hour";
  return `every ${describeDuration(everyMs, largest).replace(/^1 (?=\w+$)/, "")}`;
}

/** "1 hour 30 minutes". */
export function describeDuration(ms: number, largest: "day" | "hour" | "minute" = "day"): string {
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
