import { isEmptyMessage } from "../../message/check.ts";
import { attachedName } from "../../message/files.ts";
import {
  type Embed,
  type LayoutBlock,
  type LayoutChild,
  LayoutType,
  type Message,
} from "../../message/message.ts";
import { isBlank } from "../../message/texts.ts";

/** The message without its files and the images that show them. Undefined if that leaves nothing. */
export function withoutFiles(message: Message): Message | undefined {
  if (message.files.length === 0) return message;
  const { layout = [], ...parts } = message;
  const blocks = layout.flatMap(withoutAttachedMedia);
  const embeds = message.embeds.flatMap(withoutAttachedImages);
  const rest = { ...parts, embeds, ...(blocks.length > 0 && { layout: blocks }), files: [] };
  return isEmptyMessage(rest) ? undefined : rest;
}

function withoutAttachedImages({ image, thumbnail, author, footer, ...rest }: Embed): Embed[] {
  const linked = (url: string | undefined): string | undefined =>
    url && !attachedName(url) ? url : undefined;
  const parts = {
    image: linked(image?.url) ? image : undefined,
    thumbnail: linked(thumbnail?.url) ? thumbnail : undefined,
    author: author && { ...author, icon_url: linked(author.icon_url) },
    footer: footer && { ...footer, icon_url: linked(footer.icon_url) },
  };
  const hasText = !isBlank(rest.title) || !isBlank(rest.description) || Boolean(rest.fields?.length);
  return hasText || Object.values(parts).some(Boolean) ? [{ ...rest, ...parts }] : [];
}

function withoutAttachedMedia(block: LayoutBlock): LayoutBlock[] {
  if (block.type !== LayoutType.container) return childWithout(block);
  const components = block.components.flatMap(childWithout);
  return components.length > 0 ? [{ ...block, components }] : [];
}

function childWithout(child: LayoutChild): LayoutChild[] {
  if (child.type === LayoutType.file) return [];
  if (child.type === LayoutType.gallery) {
    const items = child.items.filter(({ media }) => !attachedName(media.url));
    return items.length > 0 ? [{ ...child, items }] : [];
  }
  const isBare =
    child.type === LayoutType.section &&
    "media" in child.accessory &&
    attachedName(child.accessory.media.url);
  return isBare ? child.components : [child];
}
