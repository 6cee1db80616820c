import type { Instant } from "../../../base/instant.ts";
import type { Language } from "../languages/language.ts";
import type { Choices } from "./choices.ts";

/** Discord locales or language codes, the member's first and then the server's. English is always read. */
export type Locales = readonly (string | null | undefined)[];

export interface ReadContext {
  zone: string;
  now: Instant;
  /** The server's own zone, if it has set one. Its day counts too where "tomorrow" is typed for another zone. */
  home?: string | null | undefined;
  locales?: Locales | undefined;
  /** The coming time that the text is to replace. */
  was?: Instant | undefined;
  /** The times of day that a new repeat keeps if it names none. */
  wereTimesMs?: number[] | undefined;
}

/** One try at a text, which is in English by now. */
export interface Scene extends ReadContext {
  field: string;
  /** Whose habits hold: whether `04/03` is day first, and whether `20h` is a time of day. */
  language: Language;
  choices: Choices;
}
