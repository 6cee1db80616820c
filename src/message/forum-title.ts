import { oneLine, truncate } from "../base/text.ts";
import type { Message } from "./message.ts";
import { summarize } from "./summary.ts";
import { fillText, type RunFacts } from "./variables.ts";

export const MAX_FORUM_TITLE = 100;

/** With no title of its own, a forum post is named by its message's first line. */
export function forumTitle(message: Message, title: string | undefined, facts: RunFacts): string {
  const [firstLine = ""] = message.content.trim().split("\n");
  const text = title || summarize({ ...message, content: firstLine }, 2 * MAX_FORUM_TITLE);
  return truncate(oneLine(fillText(text, facts)), MAX_FORUM_TITLE);
}
