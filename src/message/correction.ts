// Making in an announcement the correction that was made in one of its posts, whose variables are filled in.

import type { Message } from "./message.ts";
import { isAddress, isBlank, textsOf } from "./texts.ts";

export interface Correction {
  was: string;
  is: string;
}

/** The words that differ, for each line that does. */
export function correctionsOf(was: string, is: string): Correction[] {
  const [old, fresh] = [was.split("\n"), is.split("\n")];
  const pairs =
    old.length === fresh.length ? old.map((line, index) => [line, fresh[index] ?? ""]) : [[was, is]];
  return pairs.flatMap(([a = "", b = ""]) => (a === b ? [] : narrowed(a, b)));
}

function narrowed(was: string, is: string): Correction {
  const [old, fresh] = [was.split(/(\s+)/), is.split(/(\s+)/)];
  const shortest = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === fresh[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const cut = (parts: string[]): string => parts.slice(head, parts.length - tail).join("");
  // Widened until it names one place, which an insertion or a short word does not.
  while ((head > 0 || tail > 0) && (isBlank(cut(old)) || was.split(cut(old)).length !== 2)) {
    if (head > 0) head--;
    else tail--;
  }
  return { was: cut(old), is: cut(fresh) };
}

/** Undefined unless each has exactly one place in the message. */
export function corrected(message: Message, corrections: readonly Correction[]): Message | undefined {
  const copy = structuredClone(message);
  for (const { was, is } of corrections) {
    const places =
      was === "" ? [] : textsOf(copy).filter(({ kind, value }) => !isAddress(kind) && value.includes(was));
    const [place] = places;
    if (!place || places.length > 1 || place.value.split(was).length !== 2) return undefined;
    place.replace(place.value.split(was).join(is));
  }
  return copy;
}
