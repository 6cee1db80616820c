import { asRefusal } from "../access/failure.ts";
import { escapeMarkdown } from "../base/text.ts";
import { storable } from "../message/fault.ts";
import { inWords } from "../message/part-names.ts";
import { type Reply, say } from "./reply.ts";

const MAX_DESCRIPTION = 4096;

/** A form is gone once it is submitted, so what was `written` in it comes back, escaped so that it can be copied. */
export function refusalReply(error: unknown, written = ""): Reply {
  const reply = say(`❌ ${inWords(asRefusal(error))}`);
  if (!written.trim()) return reply;
  const description = escapeMarkdown(storable(written));
  if (description.length <= MAX_DESCRIPTION)
    return { ...reply, embeds: [{ title: "Your text, to copy", description }] };
  return {
    ...reply,
    uploads: [{ name: "your-text.txt", data: new Blob([written], { type: "text/plain" }) }],
  };
}
