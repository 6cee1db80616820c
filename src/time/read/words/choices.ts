// Where words have two meanings, a reader takes one, and the text is then read again with the other.
import { type Meaning, Refusal } from "../../../base/refusal.ts";
import { code, listed, truncate } from "../../../base/text.ts";

const MAX_TRIES = 40;
const MAX_MEANINGS = 4;
const MAX_LABEL = 80;

interface Fork {
  /** What is unclear, for the user. */
  cause: string;
  index: number;
  count: number;
  mustAsk: boolean;
}

/** The choices of one try at a text. */
export class Choices {
  readonly forks: Fork[] = [];
  readonly #path: readonly number[];

  constructor(path: readonly number[] = []) {
    this.#path = path;
  }

  /** For where the rest of the text may rule options out: of "2/5", only one reading may be a Friday. */
  settle<Option>(cause: string, options: readonly Option[]): Option {
    return this.#take(cause, options, false);
  }

  /** The user chooses, even if only one option works, since a slip may be why the other does not. */
  ask<Option>(cause: string, options: readonly Option[]): Option {
    return this.#take(cause, options, true);
  }

  /** What is being read is likely but not sure, so it is offered rather than taken. */
  confirm(cause: string, field: string): void {
    if (!this.ask(cause, [true, false])) throw new Refusal(cause, { field });
  }

  #take<Option>(cause: string, options: readonly Option[], mustAsk: boolean): Option {
    const index = options.length > 1 ? (this.#path[this.forks.length] ?? 0) : 0;
    const option = options[index];
    if (option === undefined) throw new Error("There is nothing to choose from");
    if (options.length > 1) this.forks.push({ cause, index, count: options.length, mustAsk });
    return option;
  }
}

export interface Exploration<Value> {
  /** No two are the same. */
  values: Value[];
  /** Why the user must choose, if so. */
  doubt: string | undefined;
  /** Why the first try that failed did. */
  refusal: Refusal | undefined;
}

/** Reads with each combination of choices. Values with one `key` mean the same. */
export function explore<Value>(
  read: (choices: Choices) => Value,
  key: (value: Value) => string,
): Exploration<Value> {
  const found: { value: Value; key: string; forks: Fork[] }[] = [];
  let refusal: Refusal | undefined;
  let path: number[] | undefined = [];
  for (let tries = 0; path && tries < MAX_TRIES; tries++) {
    const choices: Choices = new Choices(path);
    try {
      const value = read(choices);
      found.push({ value, key: choices.forks.length > 0 ? key(value) : "", forks: choices.forks });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusal ??= error;
    }
    path = nextPath(choices.forks);
  }
  const distinct = found.filter((each, index) => found.findIndex(({ key }) => key === each.key) === index);
  const [first, second] = distinct;
  const optionsThatWork = (depth: number): number =>
    new Set(
      found
        .filter(({ forks }) => forks[depth]?.cause === first?.forks[depth]?.cause)
        .map(({ forks }) => forks[depth]?.index),
    ).size;
  const doubtful = first?.forks.find(({ index, count, mustAsk }, depth) =>
    second ? index !== second.forks[depth]?.index : path || (mustAsk && optionsThatWork(depth) < count),
  );
  return { values: distinct.map(({ value }) => value), doubt: doubtful?.cause, refusal };
}

/** Counts on like an odometer. */
function nextPath(forks: readonly Fork[]): number[] | undefined {
  const last = forks.findLastIndex(({ index, count }) => index + 1 < count);
  if (last < 0) return undefined;
  return forks.slice(0, last + 1).map(({ index }, depth) => (depth === last ? index + 1 : index));
}

/** A refusal that offers each meaning. `typed` is the whole input, which their texts replace. */
export function unclear(
  cause: string,
  typed: string,
  offers: Omit<Meaning, "typed">[],
  field: string,
): Refusal {
  const meanings = offers
    .slice(0, MAX_MEANINGS)
    .map(({ label, text }) => ({ label: truncate(label, MAX_LABEL), typed, text }));
  const texts = listed(
    meanings.map(({ text }) => code(text, 300)),
    "or",
  );
  return new Refusal(texts ? `${cause} Type ${texts}.` : cause, { field, meanings });
}
