import type { Context } from "../../access/context.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Template } from "../../db/templates.ts";
import { findTemplate } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { nextMessage } from "../templates/rotation.ts";

export interface TemplateEntry {
  template: Template;
  /** From 1. */
  number: number;
  message: Message;
}

/** The message of its template that a new text most likely mends: the one with most of its words, or else the next. */
export async function entryLike(
  context: Context,
  announcement: Announcement,
  text: string,
): Promise<TemplateEntry | undefined> {
  const { guildId, templateId } = announcement;
  const template = templateId === null ? undefined : await findTemplate(context.db, guildId, templateId);
  if (!template) return undefined;
  const { templateMessageId } = await nextMessage(context, announcement);
  const wanted = trigrams(text);
  const [best] = template.messages
    .map(({ id, message }, index) => {
      const own = trigrams(message.content);
      const shared = [...own].filter((each) => wanted.has(each)).length / Math.max(own.size, wanted.size, 1);
      // Below a third in common it is a new text, and not a mended one.
      const likeness = (shared > 1 / 3 ? shared : 0) + (id === templateMessageId ? 0.001 : 0);
      return { template, number: index + 1, message, likeness };
    })
    .sort((a, b) => b.likeness - a.likeness);
  return best;
}

function trigrams(text: string): Set<string> {
  const padded = `  ${text.toLowerCase()}  `;
  return new Set(Array.from({ length: padded.length - 2 }, (_, index) => padded.slice(index, index + 3)));
}
