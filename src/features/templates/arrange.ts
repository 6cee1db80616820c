import type { MessageChanges } from "../../db/template-writes.ts";
import type { TemplateMessage } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";

/**
 * The writes that turn one list of messages into another, so that what has had its turn has still had it.
 * Where `origins` does not say which old message a new one is, it is the old one that is the same object, or
 * else a rewording of the one that stood in its place.
 */
export function arrange(
  old: readonly TemplateMessage[],
  messages: readonly Message[],
  origins: readonly (number | null | undefined)[] = [],
): MessageChanges {
  const places = new Map<number, number>();
  const settled = new Set<number>();
  const match = (originOf: (message: Message, place: number) => number | null | undefined): void => {
    for (const [place, message] of messages.entries()) {
      const origin = settled.has(place) ? undefined : originOf(message, place);
      if (origin === undefined || origin === -1) continue;
      settled.add(place);
      if (origin !== null && !places.has(origin)) places.set(origin, place);
    }
  };
  match((_, place) => origins[place]);
  match((message) => old.findIndex((entry, index) => entry.message === message && !places.has(index)));
  match((_, place) => place);

  return {
    changed: old.flatMap(({ id, message }, place) => {
      const replacement = messages[place];
      return replacement && replacement !== message ? { id, message: replacement } : [];
    }),
    added: messages.slice(old.length),
    removedIds: old.slice(messages.length).map(({ id }) => id),
    moved: old.flatMap(({ id }, index) => {
      const place = places.get(index);
      return place === index ? [] : { id, place: place === undefined ? null : place + 1 };
    }),
  };
}
