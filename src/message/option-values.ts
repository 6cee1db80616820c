// Between the posting options as they are stored, and as people and scripts give and see them.

import { DAY_MS, SECOND_MS } from "../base/instant.ts";
import { describeDuration } from "../time/describe/duration.ts";
import { readDurationMs } from "../time/read/duration.ts";
import type { Locales } from "../time/read/words/scene.ts";
import { fault } from "./fault.ts";
import type {
  GivenOptions,
  OptionName,
  OptionValue,
  OptionValues,
  PostOptions,
  Terms,
} from "./post-options.ts";
import { byOption, OPTION_NAMES, POST_OPTIONS } from "./post-options.ts";

const MAX_LENGTH_DAYS = 10 * 366;

export function showOptions(terms: Terms): OptionValues {
  return byOption<OptionValues>((name) => POST_OPTIONS[name].show(terms));
}

export const DEFAULT_OPTIONS = showOptions({});

/** What is not given stays as in `before`. */
export function readOptions(
  given: GivenOptions,
  locales: Locales | undefined,
  before: Terms = {},
): { options: PostOptions; lateLimitMs: number | null } {
  const terms = { ...before };
  for (const name of OPTION_NAMES) {
    const { kind, show, store } = POST_OPTIONS[name];
    let value = given[name] === undefined ? show(before) : (given[name] ?? DEFAULT_OPTIONS[name]);
    if (kind === "length" && given[name] !== undefined && value !== null) {
      value = typeof value === "number" ? value : readDurationMs(String(value), name, locales) / SECOND_MS;
      checkLength(name, value);
    }
    Object.assign(terms, store(value, terms));
  }
  const { lateLimitMs = null, ...options } = terms;
  return { options, lateLimitMs };
}

export function checkLength(name: OptionName, seconds: number): void {
  const { maxDays = MAX_LENGTH_DAYS } = POST_OPTIONS[name];
  if (seconds >= 1 && seconds * SECOND_MS <= maxDays * DAY_MS) return;
  throw fault(name, `must be from 1 second to ${maxDays} days.`);
}

/** A value as a form's box has it. */
export function valueText(value: OptionValue): string {
  return typeof value === "number" ? describeDuration(value * SECOND_MS) : [value ?? []].flat().join(" ");
}

export function changedOptions(was: GivenOptions, is: GivenOptions): OptionName[] {
  return OPTION_NAMES.filter((name) => valueText(was[name] ?? null) !== valueText(is[name] ?? null));
}

/** Each completes "Each post: …". */
export function describeOptions(values: GivenOptions): string[] {
  return changedOptions(DEFAULT_OPTIONS, values)
    .filter((name) => name !== "pin" || !values.keep_pins)
    .flatMap((name) => POST_OPTIONS[name].words?.(valueText(values[name] ?? null)) ?? []);
}
