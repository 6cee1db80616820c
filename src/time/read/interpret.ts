// Reads a text in each language that applies, and with each meaning that it has. One result is taken; several are offered.
import { Refusal } from "../../base/refusal.ts";
import { code, listed, plural } from "../../base/text.ts";
import { english } from "./languages/en.ts";
import type { Language } from "./languages/language.ts";
import { LANGUAGES, languageOf } from "./languages/list.ts";
import { type Choices, type Exploration, explore, unclear } from "./words/choices.ts";
import { NOT_UNDERSTOOD, tidy } from "./words/phrase.ts";
import type { Locales, ReadContext, Scene } from "./words/scene.ts";
import { type Translation, translate } from "./words/translate.ts";
import { spellCapitalZones } from "./zone.ts";

/** How to read one kind of value, and to tell its meanings apart. */
export interface Kind<Value> {
  field: string;
  examples: keyof Language["examples"];
  /** Takes tidied text in English. */
  read(typed: string, scene: Scene): Value;
  /** The same for values that mean the same. */
  key(value: Value): string;
  /** Ways to type it, shortest first. */
  spellings(value: Value): string[];
  /** Things to say of it. A label holds those in which it differs from the other meanings. */
  traits(value: Value): string[];
}

/** A lone capital M is a month to many other bots. */
const CAPITAL_M = /(?<![\w.]|\d ?[a-z]+,? )(1[0-2]|[1-9]) ?M\b(?! ?\d)/;

export function interpret<Value>(text: string, context: ReadContext, kind: Kind<Value>): Value {
  const { field } = kind;
  const tidied = tidy(spellCapitalZones(text), field);
  const own = ownLanguage(context.locales);
  // UTC is where a server starts, and no sign of where its people live.
  const home = context.home ?? (context.zone === "UTC" ? undefined : context.zone);
  const sceneOf = (language: Language, choices: Choices): Scene => ({
    ...context,
    home,
    field,
    language,
    choices,
  });
  const readIn = (language: Language, toEnglish: Translation["toEnglish"]): Exploration<Value> =>
    explore(
      (choices) => kind.read(settleCapitalM(text, toEnglish(choices), choices), sceneOf(language, choices)),
      kind.key,
    );

  const foreign = translations(tidied, context.locales).map((each) => ({
    ...each,
    ...readIn(each.language, each.toEnglish),
  }));
  const asEnglish = readIn(own, () => tidied);
  // English text can hold a few words of another language by chance, such as the "am" of "9 am".
  const readings = [
    ...foreign.filter(({ unknown }) => unknown === 0 || asEnglish.values.length === 0),
    asEnglish,
  ];
  const values = readings.flatMap((reading) => reading.values);
  const distinct = values.filter(
    (value, index) => index === 0 || values.findIndex((each) => kind.key(each) === kind.key(value)) === index,
  );
  const doubt = readings.find((reading) => reading.doubt)?.doubt;
  const [only, other] = distinct;
  if (only === undefined) {
    // The refusal to show is that of the language that understood the most.
    const lost = ({ refusal }: Exploration<Value>): number =>
      NOT_UNDERSTOOD.exec(refusal?.message ?? "")?.[0].length ?? 0;
    const likeliest = foreign.find((each) => each.unknown === 0 || lost(each) < lost(asEnglish));
    throw withLanguages((likeliest ?? asEnglish).refusal, (likeliest ?? foreign[0])?.language ?? own, kind);
  }
  if (other === undefined && !doubt) return only;

  const readsAs = (value: Value, spelling: string): boolean => {
    const again = explore((choices) => kind.read(tidy(spelling, field), sceneOf(own, choices)), kind.key);
    return !again.doubt && again.values.some((each) => kind.key(each) === kind.key(value));
  };
  const labels = labelsOf(distinct.map(kind.traits));
  const offers = distinct.flatMap((value, index) => {
    const spelling = kind.spellings(value).find((each) => readsAs(value, each));
    return spelling ? { label: labels[index] ?? spelling, text: spelling } : [];
  });
  throw unclear(
    doubt ?? "That means one thing in one language, and another in the next.",
    text,
    offers,
    field,
  );
}

/** Whether every meaning that the text has in some language passes the test. */
export function meansOnly(
  text: string,
  locales: Locales | undefined,
  test: (typed: string) => boolean,
): boolean {
  const tidied = tidy(text, "time");
  const passes = ({ toEnglish }: Translation): boolean =>
    !explore((choices) => test(toEnglish(choices)), String).values.includes(false);
  return test(tidied) || translations(tidied, locales).some(passes);
}

/** The member's, or where nobody is typing, the server's. */
export function ownLanguage(locales: Locales = []): Language {
  return languageOf(locales.find(Boolean));
}

/** For the languages that know some of its words, best first. */
function translations(tidied: string, locales: Locales = []): (Translation & { language: Language })[] {
  return [...new Set(locales.map(languageOf))]
    .flatMap((language) => (language === english ? [] : { language, ...translate(tidied, language) }))
    .filter(({ known }) => known > 0)
    .sort((a, b) => a.unknown - b.unknown);
}

function settleCapitalM(text: string, typed: string, choices: Choices): string {
  const [match, count] = CAPITAL_M.exec(text) ?? [];
  const isCapsLock = /[A-Z]{2}/.test(text) && !/[a-z]/.test(text);
  if (!match || (isCapsLock && count !== "1")) return typed;
  const [minutes, months] = ["minute", "month"].map((unit) =>
    count === "1" ? `a ${unit}` : plural(Number(count), unit),
  );
  const cause = `${code(match)} could be ${minutes} or ${months}.`;
  // A repeat in months that names no day takes one from its start.
  const unit = choices.settle(cause, ["min", "mo", "mo from now"]);
  return typed.replace(new RegExp(`\\b${count} ?m\\b`), `${count} ${unit}`);
}

function labelsOf(traits: string[][]): string[] {
  const differs = (index: number): boolean => new Set(traits.map((each) => each[index])).size > 1;
  return traits.map(
    (each) => each.filter((trait, index) => trait && differs(index)).join(", ") || (each[0] ?? ""),
  );
}

/** The advice in a refusal is in English, so it gains examples in the writer's language, or says which are read. */
function withLanguages(
  refusal: Refusal | undefined,
  language: Language,
  { examples, field }: Pick<Kind<unknown>, "examples" | "field">,
): Error {
  if (!refusal) return new Error("A text was neither read nor refused");
  // A refusal of another option has had its turn.
  if (refusal.field !== field) return refusal;
  if (language !== english) {
    const some = language.examples[examples].map((example) => code(example));
    return new Refusal(
      `${refusal.message} In ${language.name}, type for instance ${listed(some.slice(0, 2), "or")}.`,
      refusal,
    );
  }
  if (!NOT_UNDERSTOOD.test(refusal.message)) return refusal;
  const others = listed(LANGUAGES.flatMap((each) => (each === english ? [] : each.name)));
  return new Refusal(
    `${refusal.message} I read English, and ${others} where that is your Discord's language or the server's.`,
    refusal,
  );
}
