import { escapeMarkdown } from "../../base/text.ts";
import { refusalReply } from "../../interactions/boundary.ts";
import type { Reply } from "../../interactions/reply.ts";
import { storable } from "../../message/fault.ts";

const MAX_DESCRIPTION = 4096;

/** A modal is gone once it is submitted, so a refusal hands back the text, escaped so that it can be copied. */
export function refusalWithText(error: unknown, text: string): Reply {
  const reply = refusalReply(error);
  if (!text.trim()) return reply;
  const description = escapeMarkdown(storable(text));
  if (description.length > MAX_DESCRIPTION) {
    return { ...reply, uploads: [{ name: "your-text.txt", data: new Blob([text], { type: "text/plain" }) }] };
  }
  return { ...reply, embeds: [{ title: "Your text, to copy", description }] };
}
