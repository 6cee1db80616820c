import type { Context } from "../../access/context.ts";
import { likeness } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Template, TemplateMessage } from "../../db/templates.ts";
import { nextTurn } from "../posts/shown.ts";
import { templateOf } from "./check-result.ts";

interface Entry extends TemplateMessage {
  template: Template;
  /** From 1. */
  number: number;
}

/** The message of its template that a new text most likely mends: the one with most of its words, or else the next. */
export async function entryLike(
  context: Context,
  announcement: Announcement,
  text: string,
): Promise<Entry | undefined> {
  const template = await templateOf(context, announcement);
  if (!template) return undefined;
  const { entry } = await nextTurn(context, announcement);

  const [best] = template.messages
    .map(({ id, message }, index) => {
      const shared = likeness(message.content, text);
      // Below a third in common it is a new text, and not a mended one.
      const rank = (shared > 1 / 3 ? shared : 0) + (index + 1 === entry ? 0.001 : 0);
      return { template, id, number: index + 1, message, rank };
    })
    .sort((a, b) => b.rank - a.rank);
  return best;
}
