import type { APIInteractionResponseCallbackData } from "discord-api-types/v10";
import { truncate } from "../base/text.ts";
import type { FormField, Row } from "../discord/components.ts";
import type { Upload } from "../discord/multipart.ts";
import { MAX_EMBED_CHARACTERS, MAX_EMBEDS } from "../message/check.ts";
import { LAYOUT_FLAG } from "../message/layout.ts";
import type { Embed } from "../message/message.ts";
import { MAX_CONTENT_CHARACTERS } from "../message/texts.ts";

const MAX_ROWS = 5;

/** One message, which as a rule only its asker sees. */
export interface Reply {
  content?: string | undefined;
  embeds?: Embed[] | undefined;
  components?: Row[] | undefined;
  uploads?: Upload[] | undefined;
  /** Its components are a whole layout, which shares a message with nothing else. */
  isLayout?: boolean;
  /** Called once Discord has taken it. */
  onShown?(): Promise<void>;
}

export interface Modal {
  customId: string;
  title: string;
  fields: FormField[];
}

/** Several replies are shown as one message where they fit, and otherwise one after another. */
export type Answer = Reply | Reply[] | Modal;

export function isModal(answer: Answer): answer is Modal {
  return "fields" in answer;
}

/** A reply of these lines. Absent ones are left out, so a line can be conditional. */
export function say(...lines: (string | false | null | undefined)[]): Reply {
  return {
    content: truncate(lines.filter((line) => typeof line === "string").join("\n"), MAX_CONTENT_CHARACTERS),
  };
}

/** Every part is stated, so that an edit leaves nothing of the message before. */
export function bodyOf(reply: Reply): APIInteractionResponseCallbackData {
  const { content = "", embeds = [], components = [], uploads = [], isLayout } = reply;
  const attachments = uploads.map(({ name }, index) => ({ id: String(index), filename: name }));
  const shown = isLayout ? { flags: LAYOUT_FLAG } : { content, embeds };
  return { ...shown, components, attachments, allowed_mentions: { parse: [] } };
}

/** Layouts go last. The first message may be updated later, and one that has been a layout stays one. */
export function pack(replies: readonly Reply[]): Reply[] {
  const packed: Reply[] = [];
  for (const reply of replies.filter(({ isLayout }) => !isLayout)) {
    const last = packed.at(-1);
    const merged = last && merge(last, reply);
    if (merged) packed.splice(-1, 1, merged);
    else packed.push(reply);
  }
  return [...packed, ...replies.filter(({ isLayout }) => isLayout)];
}

function merge(first: Reply, second: Reply): Reply | undefined {
  const embeds = [...(first.embeds ?? []), ...(second.embeds ?? [])];
  const components = [...(first.components ?? []), ...(second.components ?? [])];
  const customIds = JSON.stringify(components).match(/"custom_id":"(\\.|[^"\\])*"/g) ?? [];
  const fits =
    !second.content &&
    !second.uploads?.length &&
    embeds.length <= MAX_EMBEDS &&
    // The JSON is longer than the text that Discord counts, which errs on the safe side.
    JSON.stringify(embeds).length <= MAX_EMBED_CHARACTERS &&
    components.length <= MAX_ROWS &&
    new Set(customIds).size === customIds.length;
  return fits ? { ...first, embeds, components } : undefined;
}
