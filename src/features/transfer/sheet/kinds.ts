// What a cell looks like, whatever its heading says.
import { LANGUAGE_CODES } from "../../../time/read/languages/list.ts";
import { looksLikeRepeat, type ReadContext, readDayOrTime, readWhen } from "../../../time/read/read.ts";
import { onlyRefusal } from "../contents.ts";
import { restoreCell } from "./cells.ts";

/** `day` is a day in words alone, such as a weekday. `moment` has both a day and a time. */
export type CellKind =
  "moment" | "date" | "day" | "time" | "repeat" | "number" | "image" | "link" | "channel" | "text";

export const TIMING_KINDS: readonly (CellKind | undefined)[] = ["moment", "date", "time", "repeat"];

const CLOCK = String.raw`\d\d?(?::\d\d){1,2}(?: ?[ap]\.? ?m\.?| ?uhr| ?h)?|\d\d?(?:\.\d\d)? ?(?:[ap]\.? ?m\.?|uhr)|\d\d? ?h ?(?:\d\d)?|noon|midnight`;
const HAS_CLOCK = new RegExp(`(?<![\\d.])(?:${CLOCK})(?![a-y])`, "i");
const CLOCK_ALONE = new RegExp(`^(?:${CLOCK})(?: ?\\(?(?:[a-z]{1,4}t|utc)(?:[+-][\\d:]+)?\\)?)?$`, "i");
const NUMERIC_DATE =
  /^(?:\p{L}{2,9}\.?,? )?\d{1,4}([-/.])\d\d?(?:\1\d{2,4}|\.|(?<=\/\d+))(?:$|[ ,T]+\d.{0,24}$)/u;
const NUMBER = /^#?[\d.,%]+$/;
const PICTURE = /^https?:\/\/\S+\.(?:png|jpe?g|gif|webp)(?:[?#]\S*)?$/i;
const CHANNEL_ID = /^(?:<#\d+>|\d{17,20}|https:\/\/[\w.]*discord\.com\/channels\/\d+\/\d+)$/;
const LONGEST_TIME = 80;
const MAX_WORDS_WITHOUT_FIGURES = 4;
/** Reading a cell in five languages takes milliseconds. Past this many, only figures and headings are gone by. */
const MAX_READ_AS_WORDS = 500;
/** A column that begins with this many cells of plain text is not looked at further. */
const ENOUGH_TEXT = 3;

export interface Surroundings extends ReadContext {
  /** Whether the server has a channel of this name. */
  isChannel(name: string): boolean;
}

export type CellKindOf = (cell: string) => CellKind;

/** It remembers its answers, since each delimiter and each sheet asks about the same cells. */
export function cellKinds(surroundings: Surroundings): CellKindOf {
  const known = new Map<string, CellKind>();
  let readingsLeft = MAX_READ_AS_WORDS;
  const inWords = (text: string): CellKind | undefined =>
    readingsLeft-- > 0 ? kindInWords(text, { ...surroundings, locales: LANGUAGE_CODES }) : undefined;
  return (cell) => {
    const text = restoreCell(cell).replace(/\s+/g, " ");
    const kind = known.get(cell) ?? plainKind(text, surroundings) ?? inWords(text) ?? "text";
    known.set(cell, kind);
    return kind;
  };
}

/** The kind of more than half of these cells. */
export function commonKind(cells: readonly string[], kindOf: CellKindOf): CellKind | undefined {
  if (cells.length > ENOUGH_TEXT && cells.slice(0, ENOUGH_TEXT).every((cell) => kindOf(cell) === "text"))
    return "text";
  const groups = [...Map.groupBy(cells, kindOf)].sort(([, a], [, b]) => b.length - a.length);
  const count = (kinds: readonly (CellKind | undefined)[]): number =>
    groups.reduce((sum, [kind, members]) => sum + (kinds.includes(kind) ? members.length : 0), 0);
  // One column can mix times and repeats, or pictures and other addresses.
  const family = [["moment", "date", "repeat"] as const, ["image", "link"] as const].find(
    (kinds) => count(kinds) > cells.length / 2,
  );
  return groups.find(([kind]) =>
    family ? family.some((each) => each === kind) : count([kind]) > cells.length / 2,
  )?.[0];
}

function plainKind(text: string, surroundings: Surroundings): CellKind | undefined {
  if (CHANNEL_ID.test(text)) return "channel";
  if (/^https?:\/\/\S+$/i.test(text)) return PICTURE.test(text) ? "image" : "link";
  if (text.length > LONGEST_TIME) return "text";
  if (CLOCK_ALONE.test(text)) return "time";
  if (NUMERIC_DATE.test(text)) return HAS_CLOCK.test(text) ? "moment" : "date";
  if (NUMBER.test(text)) return "number";
  if (surroundings.isChannel(text.replace(/^#/, ""))) return "channel";
  return !/\d/.test(text) && text.split(" ").length > MAX_WORDS_WITHOUT_FIGURES ? "text" : undefined;
}

function kindInWords(text: string, context: ReadContext): CellKind | undefined {
  try {
    if (looksLikeRepeat(text, context.locales)) return readWhen(text, context) && "repeat";
    if (readDayOrTime(text, context, "time").wholeDay === undefined) return "moment";
    return /\d/.test(text) ? "date" : "day";
  } catch (error) {
    return void onlyRefusal(error);
  }
}
