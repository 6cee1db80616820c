/**
 * "unavailable" means "could not check or do it just now", which is never the same as "forbidden". "overtaken" means
 * that it is no longer as the caller saw it.
 */
export type RefusalKind = "invalid" | "forbidden" | "not-found" | "conflict" | "overtaken" | "unavailable";

/** One thing that an unclear text could mean. */
export interface Meaning {
  /** Plain text of at most 80 characters, as on a button. */
  label: string;
  /** The whole input that was unclear, as it was given. */
  typed: string;
  /** Accepted in its place, with this meaning alone. */
  text: string;
}

/** An error whose message is written for the user. Each front door shows it as it is. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly kind: RefusalKind;
  /** The part of the input at fault, for the doors that name fields. */
  readonly field: string | undefined;
  /** What the user can choose from, in place of typing again. */
  readonly meanings: readonly Meaning[];

  constructor(
    message: string,
    details: { kind?: RefusalKind; field?: string | undefined; meanings?: readonly Meaning[] } = {},
  ) {
    super(message);
    this.kind = details.kind ?? "invalid";
    this.field = details.field;
    this.meanings = details.meanings ?? [];
  }
}

/** For `catch`. */
export function unlessNotFound(error: unknown): undefined {
  if (!(error instanceof Refusal && error.kind === "not-found")) throw error;
}

/** What `read` gives, or its refusal. Any other error goes on. */
export function orRefusal<Value>(read: () => Value): Value | Refusal {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
