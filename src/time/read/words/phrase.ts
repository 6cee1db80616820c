import { Refusal } from "../../../base/refusal.ts";
import { code, oneLine } from "../../../base/text.ts";
import type { WallClock } from "../../clock/wall-clock.ts";
import type { Scene } from "./scene.ts";

/** How `finish` begins its refusal. */
export const NOT_UNDERSTOOD = /^I did not understand `[^`]*`/;

const MAX_LENGTH = 500;
/** Marks where words were taken, so that their neighbours are never read as one. */
const TAKEN = "\n";
const FILLER = /^(?:at|on|the|of|and|,|-)$/;
/** At the very end these join nothing: the text was cut short, or `AT` is a zone. */
const DANGLING = /(?<!\S)(?:at|on|the|of|and)$/;

/** Undoes what keyboards and pasting do: odd spaces and dashes, full-width digits, quotes, bold, letter case. */
export function tidy(text: string, field: string): string {
  const tidied = oneLine(
    text
      .normalize("NFKC")
      .replace(/[\p{Cf}\p{Pi}\p{Pf}"'`„‚]/gu, "")
      .replace(/[\p{Pd}−]/gu, "-"),
  ).replace(/^\*\*(\w[^*]*)\*\*$/, "$1");
  if (tidied.length > MAX_LENGTH) {
    throw new Refusal(`That is too long: ${code(field)} takes ${MAX_LENGTH} characters at most.`, { field });
  }
  return tidied.toLowerCase();
}

/** A pattern that matches whole words only. */
export function words(source: TemplateStringsArray, ...parts: string[]): RegExp {
  return new RegExp(`(?<!\\S)(?:${String.raw(source, ...parts)})(?!\\S)`);
}

/** Text being read. Each reader takes the words that it knows, and whatever is left over is refused. */
export class Phrase {
  readonly warnings: string[] = [];
  readonly scene: Scene;
  /** The day and time of day that it was found to name. */
  wall: WallClock | undefined;
  #rest: string;

  constructor(text: string, scene: Scene) {
    this.#rest = text;
    this.scene = scene;
  }

  /** The first match and its groups, which stay in the text. */
  peek(pattern: RegExp): (string | undefined)[] | undefined {
    return pattern.exec(this.#rest) ?? undefined;
  }

  /** Removes the first match and returns it, followed by its groups. */
  take(pattern: RegExp): (string | undefined)[] | undefined {
    const match = pattern.exec(this.#rest);
    if (!match) return undefined;
    this.#rest = this.#rest.slice(0, match.index) + TAKEN + this.#rest.slice(match.index + match[0].length);
    return match;
  }

  takeAll(pattern: RegExp): (string | undefined)[][] {
    const match = this.take(pattern);
    return match ? [match, ...this.takeAll(pattern)] : [];
  }

  refusal(message: string): Refusal {
    return new Refusal(message, { field: this.scene.field });
  }

  /** Refuses any words that no reader took. */
  finish(advice: string): void {
    const left = this.#rest.split(/\s+/).filter((word) => word !== "" && !FILLER.test(word));
    left.push(...(DANGLING.exec(this.#rest) ?? []));
    if (left.length > 0) throw this.refusal(`I did not understand ${code(left.join(" "), 40)}. ${advice}`);
  }
}
