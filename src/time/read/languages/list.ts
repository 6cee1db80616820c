import { german } from "./de.ts";
import { english } from "./en.ts";
import { spanish } from "./es.ts";
import { french } from "./fr.ts";
import type { Language } from "./language.ts";
import { portuguese } from "./pt.ts";

export const LANGUAGES: readonly Language[] = [english, spanish, portuguese, french, german];
export const LANGUAGE_CODES = LANGUAGES.map(({ code }) => code);

/** The language of a locale such as "pt-BR", or of a code. English stands in for any other, and for none. */
export function languageOf(locale: string | null | undefined): Language {
  const code = locale?.toLowerCase().split(/[-_]/)[0];
  return LANGUAGES.find((language) => language.code === code) ?? english;
}
