import { listedUpTo, oneLine } from "../../base/text.ts";
import type { TemplateMessage } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { textsOf } from "../../message/texts.ts";

const MAX_NAMED = 8;

export interface Labelled {
  message: Message;
  /** Where it stands in its file, such as "line 12". */
  label: string;
}

/** Leaves out, and names, those that say what an earlier one or one of `stored` says. */
export function withoutDuplicates<T extends Labelled>(
  given: readonly T[],
  stored: readonly TemplateMessage[],
): { fresh: T[]; note: string | undefined } {
  const known = new Map(stored.map(({ message }, index) => [gist(message), `message ${index + 1}`]));
  const duplicates: string[] = [];
  const fresh = given.filter(({ message, label }) => {
    const key = gist(message);
    const earlier = known.get(key);
    if (earlier) duplicates.push(`${label} (same as ${earlier})`);
    else known.set(key, label);
    return !earlier;
  });
  const named = listedUpTo(MAX_NAMED, duplicates, (text) => text);
  const note = `Left out as ${duplicates.length === 1 ? "a duplicate" : "duplicates"}: ${named}.`;
  return { fresh, note: duplicates.length > 0 ? note : undefined };
}

/** One message that is added by itself may be meant to come up twice, so it is kept. */
export function duplicateWarning(message: Message, stored: readonly TemplateMessage[]): string[] {
  const key = gist(message);
  const index = stored.findIndex((entry) => gist(entry.message) === key);
  return index < 0 ? [] : [`It is a duplicate of message ${index + 1}.`];
}

/** Case, spacing and the shape of quotation marks make no difference. In a link, case does. */
export function gist(message: Message): string {
  const texts = textsOf(message).map(({ value }) =>
    oneLine(value)
      .normalize()
      .replace(/[‘’]/g, "'")
      .replace(/[“”]/g, '"')
      .replace(/\S+/g, (word) => (word.includes("://") ? word : word.toLowerCase())),
  );
  return JSON.stringify([texts, message.files.map(({ key }) => key)]);
}
