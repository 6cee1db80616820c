/** Splits `name: value name: value`, for a command and for a form. It is pure, since the page uses it too. */

/** Where a name starts in the text, and where its value does. */
export type NamedValue = { name: string; value: string; start: number; valueStart: number };

/** A value runs to the next name that is known and not yet used. `stray` is what stands before the first. */
export function namedValues(text: string, names: string[]): { stray: string; values: NamedValue[] } {
  const unused = new Set(names);
  const marks = [...text.matchAll(/(?<=^|\s)[\w-]+(?=:)/g)].filter(([name]) => unused.delete(name));
  return {
    stray: text.slice(0, marks[0]?.index).trim(),
    values: marks.map(({ 0: name, index: start }, position) => {
      const valueStart = start + `${name}:`.length;
      return { name, value: text.slice(valueStart, marks[position + 1]?.index).trim(), start, valueStart };
    }),
  };
}
