import type { TemplateMessage } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { gist } from "./duplicates.ts";

/**
 * Gives ids to a list of messages that came without, so that what has had its turn has still had it. Each is the old
 * one that says the same, or else a rewording of the one that stood in its place, or else new.
 */
export function arrange(old: readonly TemplateMessage[], messages: readonly Message[]): TemplateMessage[] {
  const [was, is] = [old.map(({ message }) => gist(message)), messages.map(gist)];
  const origins = new Map<number, number>();
  const taken = new Set<number>();
  const match = (originOf: (place: number) => number): void => {
    for (const place of messages.keys()) {
      const origin = origins.has(place) ? -1 : originOf(place);
      if (origin < 0 || taken.has(origin)) continue;
      origins.set(place, origin);
      taken.add(origin);
    }
  };
  match((place) => (was[place] === is[place] ? place : -1));
  match((place) => was.findIndex((text, index) => text === is[place] && !taken.has(index)));
  match((place) => place);
  return messages.map((message, place) => ({ id: old[origins.get(place) ?? -1]?.id ?? 0, message }));
}
