import { escapeMarkdown } from "../../base/text.ts";
import { refusalReply } from "../../interactions/boundary.ts";
import type { Reply } from "../../interactions/reply.ts";

/** A modal is gone once it is submitted, so a refusal hands back the text, escaped so that it can be copied. */
export function refusalWithText(error: unknown, text: string): Reply {
  const embeds = text.trim() ? [{ title: "Your text, to copy", description: escapeMarkdown(text) }] : [];
  return { ...refusalReply(error), embeds };
}
