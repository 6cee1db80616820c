import * as v from "valibot";

/** Names a button, select or modal, and carries its state in the 100 characters that Discord allows. */
export interface CustomId<State extends unknown[]> {
  name: string;
  with(...state: State): string;
  /** Undefined if the id is not one that `with` could have made. */
  read(customId: string): State | undefined;
}

export function customId<const Items extends v.TupleItems>(
  name: string,
  ...items: Items
): CustomId<v.InferOutput<v.TupleSchema<Items, undefined>>> {
  const schema = v.pipe(v.string(), v.parseJson(), v.tuple(items));
  return {
    name,
    with: (...state) => `${name}:${JSON.stringify(state)}`,
    read(text) {
      const parsed = v.safeParse(schema, text.slice(name.length + 1));
      return parsed.success ? parsed.output : undefined;
    },
  };
}

/** A row id or a page number. */
export const wholeNumber = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
