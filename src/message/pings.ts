import { layoutTexts } from "./layout.ts";
import { type Mentions, mentionsIn } from "./mentions.ts";
import type { Message } from "./message.ts";

/** Whom a message pings, from its text and its layout's. Rights and `allowed_mentions` both come from here. */
export function pingsOf({ content, layout }: Message): Mentions {
  // Each is read alone: a backtick in one text closes no code in another.
  const all = [content, ...layoutTexts(layout)].map((text) => mentionsIn(text));
  return {
    everyone: all.some(({ everyone }) => everyone),
    roleIds: [...new Set(all.flatMap(({ roleIds }) => roleIds))],
    userIds: [...new Set(all.flatMap(({ userIds }) => userIds))],
  };
}
