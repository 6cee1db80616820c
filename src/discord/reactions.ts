import { Refusal } from "../base/refusal.ts";
import { code } from "../base/text.ts";
import { checkCount } from "../message/fault.ts";

const MAX_REACTIONS = 20;
const CUSTOM = /^<a?:(\w{2,32}):(\d{1,20})>$/;
const STANDARD = /^(?:\p{RGI_Emoji}|\p{Regional_Indicator})$/v;
/** An emoji in any of its forms, or else all up to the next space or comma. */
const PIECE =
  /<a?:\w+:\d+>|:\w+:|(?:\p{RGI_Emoji}|\p{Regional_Indicator}|\p{Extended_Pictographic})\uFE0F?|[^\s,]+/gv;

/** As they are typed: with or without spaces or commas between them. `checkReactions` judges the pieces. */
export function splitReactions(text: string): string[] {
  return [...new Set(text.match(PIECE)?.map(qualified))];
}

/** Keyboards differ on the variation selector, and Discord knows each emoji in one form. */
function qualified(piece: string): string {
  return [piece, `${piece}\uFE0F`, piece.replace(/\uFE0F$/, "")].find((form) => STANDARD.test(form)) ?? piece;
}

/** Undefined for a standard emoji. */
export function customEmoji(reaction: string): { name: string; id: string } | undefined {
  const [, name, id] = CUSTOM.exec(reaction) ?? [];
  return name && id ? { name, id } : undefined;
}

export function checkReactions(reactions: readonly string[]): void {
  checkCount("reactions", reactions, MAX_REACTIONS);
  const wrong = reactions.find((each) => !customEmoji(each) && !STANDARD.test(qualified(each)));
  if (wrong === undefined) return;
  throw new Refusal(
    `${code(wrong)} is not an emoji to react with. Paste the emoji itself, or give one of this server's.`,
    { field: "reactions" },
  );
}
