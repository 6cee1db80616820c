import type { MessageChanges } from "../../db/template-writes.ts";
import type { TemplateMessage } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { gist } from "./duplicates.ts";

/**
 * The writes that turn one list of messages into another, so that what has had its turn has still had it.
 * Where `origins` does not say which old message a new one is, it is the old one that says the same, or
 * else a rewording of the one that stood in its place.
 */
export function arrange(
  old: readonly TemplateMessage[],
  messages: readonly Message[],
  origins: readonly (number | null | undefined)[] = [],
): MessageChanges {
  const places = new Map<number, number>();
  const settled = new Set<number>();
  const match = (originOf: (place: number) => number | null | undefined): void => {
    for (const place of messages.keys()) {
      const origin = settled.has(place) ? undefined : originOf(place);
      if (origin === undefined || origin === -1) continue;
      settled.add(place);
      if (origin !== null && !places.has(origin)) places.set(origin, place);
    }
  };
  match((place) => origins[place]);
  const [was, is] = [old.map(({ message }) => gist(message)), messages.map(gist)];
  match((place) => (was[place] === is[place] && !places.has(place) ? place : undefined));
  match((place) => was.findIndex((text, index) => text === is[place] && !places.has(index)));
  match((place) => place);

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
