import { layoutParts, type PlacedPart } from "./layout.ts";
import { type Embed, LayoutType, type LinkButton, type Message, type Poll } from "./message.ts";

export const MAX_CONTENT_CHARACTERS = 2000;
/** Of all the texts of a layout together. Discord's API is reported to enforce it; its documentation is silent. */
export const MAX_LAYOUT_CHARACTERS = 4000;

/** What Discord does with a text: formats it, shows it as it is, opens it, or loads a picture from it. */
export type TextKind = "markdown" | "plain" | "link" | "image";

interface TextRule {
  kind: TextKind;
  maxCharacters: number;
  required?: true;
}

// https://docs.discord.com/developers/resources/message#embed-object-embed-limits
const RULES = {
  content: { kind: "markdown", maxCharacters: MAX_CONTENT_CHARACTERS },
  title: { kind: "markdown", maxCharacters: 256 },
  description: { kind: "markdown", maxCharacters: 4096 },
  fieldName: { kind: "markdown", maxCharacters: 256, required: true },
  fieldValue: { kind: "markdown", maxCharacters: 1024, required: true },
  author: { kind: "plain", maxCharacters: 256, required: true },
  footer: { kind: "plain", maxCharacters: 2048, required: true },
  link: { kind: "link", maxCharacters: 2048 },
  image: { kind: "image", maxCharacters: 2048 },
  buttonLabel: { kind: "plain", maxCharacters: 80 },
  buttonLink: { kind: "link", maxCharacters: 512 },
  layoutText: { kind: "markdown", maxCharacters: MAX_LAYOUT_CHARACTERS, required: true },
  altText: { kind: "plain", maxCharacters: 1024 },
  question: { kind: "plain", maxCharacters: 300, required: true },
  answer: { kind: "plain", maxCharacters: 55, required: true },
} satisfies Record<string, TextRule>;

export interface MessageText extends TextRule {
  /** Such as `embeds[0].fields[2].value`. */
  path: string;
  value: string;
  /** Writes into the message that the text came from. */
  replace(value: string): void;
}

/** Every text of a message. Checking and filling in both walk this list, so neither can miss one. */
export function textsOf(message: Message): MessageText[] {
  return [
    ...text(message, "", "content", RULES.content),
    ...message.embeds.flatMap((embed, index) => embedTexts(embed, `embeds[${index}].`)),
    ...layoutParts(message.layout).flatMap(partTexts),
    ...message.buttons.flatMap((button, index) => buttonTexts(button, `buttons[${index}].`)),
    ...(message.poll ? pollTexts(message.poll) : []),
  ];
}

/** Discord counts code points, so most emoji are one character where `length` says two. */
export function countCharacters(value: string): number {
  return value.length - (value.match(/[\u{10000}-\u{10FFFF}]/gu)?.length ?? 0);
}

export function isAddress(kind: TextKind): boolean {
  return kind === "link" || kind === "image";
}

export function isBlank(value: string | undefined): boolean {
  return !value?.trim();
}

function embedTexts(embed: Embed, prefix: string): MessageText[] {
  return [
    ...text(embed, prefix, "title", RULES.title),
    ...text(embed, prefix, "description", RULES.description),
    ...text(embed.author, `${prefix}author.`, "name", RULES.author),
    ...(embed.fields ?? []).flatMap((field, index) => [
      ...text(field, `${prefix}fields[${index}].`, "name", RULES.fieldName),
      ...text(field, `${prefix}fields[${index}].`, "value", RULES.fieldValue),
    ]),
    ...text(embed.footer, `${prefix}footer.`, "text", RULES.footer),
    ...text(embed, prefix, "url", RULES.link),
    ...text(embed.author, `${prefix}author.`, "url", RULES.link),
    ...text(embed.image, `${prefix}image.`, "url", RULES.image),
    ...text(embed.thumbnail, `${prefix}thumbnail.`, "url", RULES.image),
    ...text(embed.author, `${prefix}author.`, "icon_url", RULES.image),
    ...text(embed.footer, `${prefix}footer.`, "icon_url", RULES.image),
  ];
}

function buttonTexts(button: LinkButton, prefix: string): MessageText[] {
  return [
    ...text(button, prefix, "label", RULES.buttonLabel),
    ...text(button, prefix, "url", RULES.buttonLink),
  ];
}

function partTexts({ part, path }: PlacedPart): MessageText[] {
  switch (part.type) {
    case LayoutType.text:
      return text(part, `${path}.`, "content", RULES.layoutText);
    case LayoutType.button:
      return buttonTexts(part, `${path}.`);
    case LayoutType.thumbnail:
      return pictureTexts(part, `${path}.`);
    case LayoutType.gallery:
      return part.items.flatMap((item, index) => pictureTexts(item, `${path}.items[${index}].`));
    case LayoutType.file:
      return text(part.file, `${path}.file.`, "url", RULES.image);
    default:
      return [];
  }
}

function pictureTexts(
  picture: { media: { url: string }; description?: string },
  prefix: string,
): MessageText[] {
  return [
    ...text(picture, prefix, "description", RULES.altText),
    ...text(picture.media, `${prefix}media.`, "url", RULES.image),
  ];
}

function pollTexts(poll: Poll): MessageText[] {
  return [
    ...text(poll.question, "poll.question.", "text", RULES.question),
    ...poll.answers.flatMap((answer, index) =>
      text(answer.poll_media, `poll.answers[${index}].poll_media.`, "text", RULES.answer),
    ),
  ];
}

function text<Key extends string>(
  owner: { [K in Key]?: string } | undefined,
  prefix: string,
  key: Key,
  rule: TextRule,
): MessageText[] {
  const value = owner?.[key];
  if (owner === undefined || value === undefined) return [];
  const replace = (next: string): void => {
    owner[key] = next;
  };
  return [{ ...rule, path: prefix + key, value, replace }];
}
