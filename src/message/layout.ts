// A message made of layout components, stored as Discord writes them.
// https://docs.discord.com/developers/components/reference
import { buttonRows } from "./buttons.ts";
import { attachedName, contentTypeOf, safeFileName } from "./files.ts";
import { type LayoutBlock, type LayoutPart, LayoutType, type Message } from "./message.ts";

/** The flag of a message that has a layout. Once set, no edit can take it off. */
export const LAYOUT_FLAG = 1 << 15;
/** Nested ones count too. */
export const MAX_COMPONENTS = 40;

export interface PlacedPart {
  part: LayoutPart;
  /** Such as `components[0].components[2].accessory`. */
  path: string;
}

/** Every component, at any depth, in reading order. */
export function layoutParts(layout: readonly LayoutPart[] = [], prefix = ""): PlacedPart[] {
  return layout.flatMap((part, index) => {
    const path = `${prefix}components[${index}]`;
    return [
      { part, path },
      ...("components" in part ? layoutParts(part.components, `${path}.`) : []),
      ...("accessory" in part ? [{ part: part.accessory, path: `${path}.accessory` }] : []),
    ];
  });
}

export function layoutTexts(layout: readonly LayoutPart[] | undefined): string[] {
  return layoutParts(layout).flatMap(({ part }) => (part.type === LayoutType.text ? part.content : []));
}

/** The address of each picture, video and file. */
function layoutMedia(layout: readonly LayoutPart[] | undefined): string[] {
  return layoutParts(layout).flatMap(({ part }) => {
    if (part.type === LayoutType.gallery) return part.items.map(({ media }) => media.url);
    if (part.type === LayoutType.thumbnail) return part.media.url;
    return part.type === LayoutType.file ? part.file.url : [];
  });
}

/** Whether it shows what a member could show only with Embed Links. */
export function embedsAnything({ embeds, layout }: Message): boolean {
  return embeds.length > 0 || layoutMedia(layout).some((url) => attachedName(url) === undefined);
}

/**
 * The whole message as components. Beside a layout Discord takes no text and hides any file that no
 * component shows, so the text goes above it, and such files and the buttons below.
 */
export function wholeLayout({ content, layout = [], files, buttons }: Message): LayoutBlock[] {
  const shown = layoutMedia(layout).map(attachedName);
  const rest = files.map(({ name }) => safeFileName(name)).filter((name) => !shown.includes(name));
  const isVisual = (name: string): boolean => /^(image|video)\//.test(contentTypeOf(name));
  const items = rest.filter(isVisual).map((name) => ({ media: { url: `attachment://${name}` } }));
  return [
    ...(content.trim() ? [{ type: LayoutType.text, content }] : []),
    ...layout,
    ...(items.length > 0 ? [{ type: LayoutType.gallery, items }] : []),
    ...rest
      .filter((name) => !isVisual(name))
      .map((name) => ({ type: LayoutType.file, file: { url: `attachment://${name}` } })),
    ...buttonRows(buttons),
  ];
}
