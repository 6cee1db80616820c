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
  poll?: Poll;
  files: StoredFile[];
}

export const messageSchema: v.GenericSchema<Message> = v.object({
  content: v.string(),
  embeds: v.array(embedSchema),
  buttons: v.array(linkButtonSchema),
  poll: v.optional(pollSchema),
  files: v.array(v.object({ key: v.string(), name: v.string(), contentType: v.string(), size: v.number() })),
});

export function textMessage(content: string): Message {
  return { content, embeds: [], buttons: [], files: [] };
}
