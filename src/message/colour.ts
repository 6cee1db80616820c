import { code } from "../base/text.ts";
import { fault } from "./fault.ts";

export const MAX_COLOUR = 0xffffff;

const COLOURS = new Map(
  Object.entries({
    red: 0xed4245,
    orange: 0xe67e22,
    yellow: 0xfee75c,
    gold: 0xf1c40f,
    green: 0x57f287,
    teal: 0x1abc9c,
    blue: 0x3498db,
    blurple: 0x5865f2,
    purple: 0x9b59b6,
    pink: 0xeb459e,
    white: 0xffffff,
    grey: 0x95a5a6,
    gray: 0x95a5a6,
    black: 0x000000,
  }),
);

export function hexColor(color: number): string {
  return `#${color.toString(16).padStart(6, "0")}`;
}

/** Hex, a name, or the number that Discord takes. Six digits are hex. */
export function readColour(text: string, field = "color"): number {
  const typed = text.trim().toLowerCase();
  const long = typed.replace(/^#([\da-f])([\da-f])([\da-f])$/, "$1$1$2$2$3$3");
  const hex = /^(?:#|0x)?([\da-f]{6})$/.exec(long)?.[1];
  const decimal = /^\d{1,8}$/.test(typed) && Number(typed) <= MAX_COLOUR ? Number(typed) : undefined;
  const colour = hex === undefined ? (decimal ?? COLOURS.get(typed)) : Number.parseInt(hex, 16);
  if (colour !== undefined) return colour;
  throw fault(
    field,
    `is ${code(text)}, which is not a colour. Type hex such as \`#5865F2\`, or a name such as \`red\`.`,
  );
}

/** In JSON a colour is usually a number, so six digits in quotes have two readings. */
export function readJsonColour(text: string, field: string, warnings: string[]): number {
  const digits = text.trim();
  if (/^[1-9]\d{5}$/.test(digits)) {
    warnings.push(
      `The colour \`"${digits}"\` could be decimal or hex, and was read as hex, \`#${digits}\`. For decimal, take away its quotes.`,
    );
  }
  return readColour(text, field);
}
