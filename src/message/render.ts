import { buttonRows } from "./buttons.ts";
import { attachedName, safeFileName } from "./files.ts";
import { LAYOUT_FLAG, layoutParts, layoutTexts, MAX_COMPONENTS, wholeLayout } from "./layout.ts";
import { MAX_MENTIONS, pingsOf } from "./mentions.ts";
import { type Embed, type LayoutBlock, LayoutType, type Message, type Poll, textMessage } from "./message.ts";
import { countCharacters, isBlank, MAX_CONTENT_CHARACTERS, MAX_LAYOUT_CHARACTERS, textsOf } from "./texts.ts";
import { fillText, type RunFacts } from "./variables.ts";

/** https://docs.discord.com/developers/resources/message#create-message */
export interface MessageBody {
  content?: string;
  embeds?: Embed[];
  components?: LayoutBlock[];
  /** Set for a layout. Any other flag must be added to it. */
  flags?: number;
  poll?: Poll;
  /** Each `id` is the n of a `files[n]` part. */
  attachments?: { id: string; filename: string }[];
  allowed_mentions: { parse: "everyone"[]; roles?: string[]; users?: string[] };
}

/** What one run posts. A message that passed `checkMessage` stays within every limit, whatever the facts. */
export function renderMessage(message: Message, facts: RunFacts): MessageBody {
  const filled = fillMessage(message, facts);
  const { embeds, buttons, layout, poll, files } = filled;
  // Read from the text as it was written and checked, so that no variable can add a ping.
  const { everyone, roleIds, userIds } = pingsOf(message);
  const interested = [...new Set(facts.event?.pingUserIds)].filter((id) => !userIds.includes(id));
  // Delivery fetches only as many of the interested as one post could ping.
  const isCut = facts.event?.pingUserIds.length === MAX_MENTIONS;
  const unlisted = isCut ? Math.max(0, (facts.event?.interestedCount ?? 0) - MAX_MENTIONS) : 0;
  const { line, pinged } = pingLine(
    interested,
    MAX_MENTIONS - userIds.length,
    unlisted,
    roomForPings(filled),
  );
  const users = [...userIds, ...pinged];
  const content = [filled.content, line].filter((text) => !isBlank(text)).join("\n");
  const components = layout
    ? [...layout, ...(line ? [{ type: LayoutType.text, content: line }] : [])]
    : buttonRows(buttons);
  const attachments = files.map((file, index) => ({ id: String(index), filename: file.name }));
  return {
    ...(layout ? { flags: LAYOUT_FLAG } : content && { content }),
    ...(embeds.length > 0 && { embeds }),
    ...(components.length > 0 && { components }),
    ...(poll && { poll }),
    ...(files.length > 0 && { attachments }),
    allowed_mentions: {
      parse: everyone ? ["everyone"] : [],
      ...(roleIds.length > 0 && { roles: roleIds }),
      ...(users.length > 0 && { users }),
    },
  };
}

/** With its variables filled in, and its files under the names that they are posted with. */
function fillMessage(message: Message, facts: RunFacts): Message {
  const filled = structuredClone(
    message.layout ? { ...textMessage(""), layout: wholeLayout(message), files: message.files } : message,
  );
  const names = message.files.map(({ name }) => safeFileName(name));
  const postedNames = [...names];
  for (const { value, kind, replace } of textsOf(filled)) {
    const name = kind === "image" ? attachedName(value) : undefined;
    if (name === undefined) {
      replace(fillText(value, facts, kind));
      continue;
    }
    // Discord finds the file of an `attachment://` address only by a name in ASCII.
    const index = names.indexOf(name);
    const posted = /^[\w.-]+$/.test(name)
      ? name
      : `${index + 1}_${name.normalize("NFD").replace(/[^\w.-]/g, "")}`;
    if (index >= 0) postedNames[index] = posted;
    replace(`attachment://${posted}`);
  }
  return {
    ...filled,
    files: filled.files.map((file, index) => ({ ...file, name: postedNames[index] ?? file.name })),
  };
}

function roomForPings({ content, layout }: Message): number {
  if (!layout) return MAX_CONTENT_CHARACTERS - (isBlank(content) ? 0 : countCharacters(`${content}\n`));
  if (layoutParts(layout).length >= MAX_COMPONENTS) return 0;
  return MAX_LAYOUT_CHARACTERS - countCharacters(layoutTexts(layout).join(""));
}

/** As many mentions as fit, and how many did not. */
function pingLine(
  userIds: string[],
  max: number,
  unlisted: number,
  room: number,
): { line: string; pinged: string[] } {
  for (let count = Math.min(max, userIds.length); count > 0; count--) {
    const pinged = userIds.slice(0, count);
    const left = userIds.length + unlisted - count;
    const rest = left > 0 ? ` and ${left} more` : "";
    const line = pinged.map((id) => `<@${id}>`).join(" ") + rest;
    if (line.length <= room) return { line, pinged };
  }
  return { line: "", pinged: [] };
}
