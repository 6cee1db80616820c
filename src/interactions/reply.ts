import type { APIInteractionResponseCallbackData } from "discord-api-types/v10";
import { truncate } from "../base/text.ts";
import type { FormField, Row } from "../discord/components.ts";
import type { Upload } from "../discord/multipart.ts";
import { MAX_EMBED_CHARACTERS, MAX_EMBEDS } from "../message/check.ts";
import type { Embed } from "../message/message.ts";
import { MAX_CONTENT_CHARACTERS } from "../message/texts.ts";

const MAX_ROWS = 5;

/** One ephemeral message. */
export interface Reply {
  content?: string | undefined;
  embeds?: Embed[] | undefined;
  components?: Row[] | undefined;
  uploads?: Upload[] | undefined;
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
export function bodyOf({
  content = "",
  embeds = [],
  components = [],
  uploads = [],
}: Reply): APIInteractionResponseCallbackData {
  const attachments = uploads.map(({ name }, index) => ({ id: String(index), filename: name }));
  return { content, embeds, components, attachments, allowed_mentions: { parse: [] } };
}

export function pack(replies: readonly Reply[]): Reply[] {
  const packed: Reply[] = [];
  for (const reply of replies) {
    const last = packed.at(-1);
    const merged = last && merge(last, reply);
    if (merged) packed.splice(-1, 1, merged);
    else packed.push(reply);
  }
  return packed;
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
