/** "unavailable" means "could not check or do it just now", which is never the same as "forbidden". */
export type RefusalKind = "invalid" | "forbidden" | "not-found" | "conflict" | "unavailable";

/** An error whose message is written for the user. Each front door shows it as it is. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly kind: RefusalKind;
  /** The part of the input at fault, for the doors that name fields. */
  readonly field: string | undefined;

  constructor(message: string, details: { kind?: RefusalKind; field?: string | undefined } = {}) {
    super(message);
    this.kind = details.kind ?? "invalid";
    this.field = details.field;
  }
}
