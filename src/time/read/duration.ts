import { DAY_MS } from "../../base/instant.ts";
import { describeDuration } from "../describe/duration.ts";
import { interpret } from "./interpret.ts";
import { HOURS_AND_MINUTES, LENGTH, parseLength } from "./words/length.ts";
import { Phrase, words } from "./words/phrase.ts";
import type { Locales, Scene } from "./words/scene.ts";
import { simplify } from "./words/vocabulary.ts";

const DURATION = words`${HOURS_AND_MINUTES}|${LENGTH}`;
const ADVICE = "Type a length such as `30m`, `1h30m` or `2 days`.";

/** Elapsed time, in which a day is 24 hours. Zero is allowed. `suffix` is a word that may follow it, such as "before". */
export function readDurationMs(
  text: string,
  field: string,
  locales: Locales | undefined,
  suffix?: RegExp,
): number {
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
