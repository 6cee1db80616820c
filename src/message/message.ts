import * as v from "valibot";

// These schemas give the shape alone, with no transforms, so that they convert to JSON Schema.
// The limits are in check.ts: a length depends on the variables in the text.

const optionalText = v.optional(v.string());
const imageSchema = v.object({ url: v.string() });

/** https://docs.discord.com/developers/resources/message#embed-object */
export const embedSchema = v.object({
  title: optionalText,
  description: optionalText,
  url: optionalText,
  timestamp: optionalText,
  color: v.optional(v.number()),
  author: v.optional(v.object({ name: v.string(), url: optionalText, icon_url: optionalText })),
  footer: v.optional(v.object({ text: v.string(), icon_url: optionalText })),
  image: v.optional(imageSchema),
  thumbnail: v.optional(imageSchema),
  fields: v.optional(
    v.array(v.object({ name: v.string(), value: v.string(), inline: v.optional(v.boolean()) })),
  ),
});

/** A custom emoji has an `id`; a standard one is its `name`. */
const emojiSchema = v.object({ id: optionalText, name: optionalText, animated: v.optional(v.boolean()) });

export const linkButtonSchema = v.object({
  label: optionalText,
  url: v.string(),
  emoji: v.optional(emojiSchema),
  disabled: v.optional(v.boolean()),
});

/** https://docs.discord.com/developers/resources/poll#poll-create-request-object */
export const pollSchema = v.object({
  question: v.object({ text: v.string() }),
  answers: v.array(v.object({ poll_media: v.object({ text: v.string(), emoji: v.optional(emojiSchema) }) })),
  /** In hours. */
  duration: v.optional(v.number()),
  allow_multiselect: v.optional(v.boolean()),
});

/** https://docs.discord.com/developers/components/reference#component-object-component-types */
export const LayoutType = {
  row: 1,
  button: 2,
  section: 9,
  text: 10,
  thumbnail: 11,
  gallery: 12,
  file: 13,
  separator: 14,
  container: 17,
} as const;
export const LINK_STYLE = 5;

const spoiler = v.optional(v.boolean());
const picture = { media: imageSchema, description: optionalText, spoiler };
const text = v.object({ type: v.literal(LayoutType.text), content: v.string() });
const thumbnail = v.object({ type: v.literal(LayoutType.thumbnail), ...picture });
const button = v.object({
  type: v.literal(LayoutType.button),
  style: v.literal(LINK_STYLE),
  ...linkButtonSchema.entries,
});
const gallery = v.object({ type: v.literal(LayoutType.gallery), items: v.array(v.object(picture)) });
const file = v.object({ type: v.literal(LayoutType.file), file: imageSchema, spoiler });
const separator = v.object({
  type: v.literal(LayoutType.separator),
  divider: v.optional(v.boolean()),
  spacing: v.optional(v.picklist([1, 2])),
});
const row = v.object({ type: v.literal(LayoutType.row), components: v.array(button) });
const section = v.object({
  type: v.literal(LayoutType.section),
  components: v.array(text),
  accessory: v.variant("type", [thumbnail, button]),
});
const child = v.variant("type", [text, section, gallery, file, separator, row]);
const container = v.object({
  type: v.literal(LayoutType.container),
  accent_color: v.optional(v.number()),
  spoiler,
  components: v.array(child),
});

export const layoutSchemas = { text, thumbnail, button, gallery, file, separator, container };
export const layoutSchema = v.array(v.variant("type", [...child.options, container]));

/** What can stand in a container. */
export type LayoutChild = v.InferOutput<typeof child>;
/** What can stand at the top of a layout. */
export type LayoutBlock = LayoutChild | v.InferOutput<typeof container>;
export type LayoutPart = LayoutBlock | v.InferOutput<typeof thumbnail | typeof button>;
export type Embed = v.InferOutput<typeof embedSchema>;
export type Emoji = v.InferOutput<typeof emojiSchema>;
export type LinkButton = v.InferOutput<typeof linkButtonSchema>;
export type Poll = v.InferOutput<typeof pollSchema>;

export interface StoredFile {
  /** Where the file store keeps the bytes. */
  key: string;
  name: string;
  contentType: string;
  /** In bytes. */
  size: number;
}

/** What an announcement posts, as its author wrote it: variables are not yet filled in. */
export interface Message {
  content: string;
  embeds: Embed[];
  buttons: LinkButton[];
  /** Layout components. A message that has them has no embeds and no poll. */
  layout?: LayoutBlock[];
  poll?: Poll;
  files: StoredFile[];
}

export const messageSchema: v.GenericSchema<Message> = v.object({
  content: v.string(),
  embeds: v.array(embedSchema),
  buttons: v.array(linkButtonSchema),
  layout: v.optional(layoutSchema),
  poll: v.optional(pollSchema),
  files: v.array(v.object({ key: v.string(), name: v.string(), contentType: v.string(), size: v.number() })),
});

export function textMessage(content: string): Message {
  return { content, embeds: [], buttons: [], files: [] };
}
