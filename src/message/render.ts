import { type ButtonRow, buttonRows } from "./buttons.ts";
import { attachedName, safeFileName } from "./files.ts";
import { MAX_MENTIONS, mentionsIn } from "./mentions.ts";
import type { Embed, Message, Poll } from "./message.ts";
import { countCharacters, isBlank, MAX_CONTENT_CHARACTERS, textsOf } from "./texts.ts";
import { fillText, type RunFacts } from "./variables.ts";

/** https://docs.discord.com/developers/resources/message#create-message */
export interface MessageBody {
  content?: string;
  embeds?: Embed[];
  components?: ButtonRow[];
  poll?: Poll;
  /** Each `id` is the n of a `files[n]` part. */
  attachments?: { id: string; filename: string }[];
  allowed_mentions: { parse: "everyone"[]; roles?: string[]; users?: string[] };
}

/** What one run posts. A message that passed `checkMessage` stays within every limit, whatever the facts. */
export function renderMessage(message: Message, facts: RunFacts): MessageBody {
  const { content: text, embeds, buttons, poll, files } = fillMessage(message, facts);
  // Read from the text as it was written and checked, so that no variable can add a ping.
  const { everyone, roleIds, userIds } = mentionsIn(message.content);
  const interested = [...new Set(facts.event?.pingUserIds)].filter((id) => !userIds.includes(id));
  // Delivery fetches only as many of the interested as one post could ping.
  const isCut = facts.event?.pingUserIds.length === MAX_MENTIONS;
  const unlisted = isCut ? Math.max(0, (facts.event?.interestedCount ?? 0) - MAX_MENTIONS) : 0;
  const { content, pinged } = appendPings(text, interested, MAX_MENTIONS - userIds.length, unlisted);
  const users = [...userIds, ...pinged];
  const attachments = files.map((file, index) => ({ id: String(index), filename: safeFileName(file.name) }));
  return {
    ...(!isBlank(content) && { content }),
    ...(embeds.length > 0 && { embeds }),
    ...(buttons.length > 0 && { components: buttonRows(buttons) }),
    ...(poll && { poll }),
    ...(files.length > 0 && { attachments }),
    allowed_mentions: {
      parse: everyone ? ["everyone"] : [],
      ...(roleIds.length > 0 && { roles: roleIds }),
      ...(users.length > 0 && { users }),
    },
  };
}

function fillMessage(message: Message, facts: RunFacts): Message {
  const filled = structuredClone(message);
  for (const { value, kind, replace } of textsOf(filled)) {
    const fileName = kind === "image" ? attachedName(value) : undefined;
    replace(fileName ? `attachment://${fileName}` : fillText(value, facts, kind));
  }
  return filled;
}

/** Adds as many mentions as fit, and says how many did not. */
function appendPings(
  text: string,
  userIds: string[],
  max: number,
  unlisted: number,
): { content: string; pinged: string[] } {
  const lead = isBlank(text) ? "" : `${text}\n`;
  const room = MAX_CONTENT_CHARACTERS - countCharacters(lead);
  for (let count = Math.min(max, userIds.length); count > 0; count--) {
    const pinged = userIds.slice(0, count);
    const left = userIds.length + unlisted - count;
    const rest = left > 0 ? ` and ${left} more` : "";
    const line = pinged.map((id) => `<@${id}>`).join(" ") + rest;
    if (line.length <= room) return { content: lead + line, pinged };
  }
  return { content: text, pinged: [] };
}
