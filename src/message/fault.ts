import { Refusal } from "../base/refusal.ts";

/** A refusal that opens with the field at fault: "`embeds[0].title` is blank." */
export function fault(field: string, problem: string): Refusal {
  return new Refusal(`\`${field}\` ${problem}`, { field });
}

export function checkCount(field: string, items: readonly unknown[], max: number): void {
  if (items.length > max)
    throw fault(field, `are too many: there are ${items.length}, and Discord allows ${max}.`);
}

/** Postgres stores neither NUL nor half a surrogate pair. */
export function checkStorable(field: string, text: string): void {
  if (text.includes("\0") || !text.isWellFormed()) {
    throw fault(field, "has a character that cannot be stored (a NUL, or half of an emoji). Type it again.");
  }
}

/** For text that must be kept even though it is at fault. */
export function storable(text: string): string {
  return text.toWellFormed().replaceAll("\0", "\uFFFD");
}
