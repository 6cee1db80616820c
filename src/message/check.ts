import { orRefusal, Refusal } from "../base/refusal.ts";
import { code, plural } from "../base/text.ts";
import { BUTTONS_PER_ROW, MAX_BUTTONS } from "./buttons.ts";
import { MAX_COLOUR } from "./colour.ts";
import { checkCount, checkStorable, fault } from "./fault.ts";
import { attachedName, checkFiles, contentTypeOf, safeFileName } from "./files.ts";
import { layoutParts, MAX_COMPONENTS, type PlacedPart, wholeLayout } from "./layout.ts";
import { hasMentions, isSnowflake, MAX_MENTIONS, pingsOf } from "./mentions.ts";
import {
  type Embed,
  type Emoji,
  LayoutType,
  type LinkButton,
  type Message,
  type Poll,
  type StoredFile,
} from "./message.ts";
import { partName } from "./part-names.ts";
import { MAX_FORUM_TITLE } from "./summary.ts";
import {
  countCharacters,
  isAddress,
  isBlank,
  MAX_LAYOUT_CHARACTERS,
  type MessageText,
  textsOf,
} from "./texts.ts";
import { countdownDates, isDate, longestText } from "./variables.ts";

export const MAX_EMBEDS = 10;
const MAX_FIELDS = 25;
export const MAX_EMBED_CHARACTERS = 6000;
const MAX_SECTION_TEXTS = 3;
const MAX_GALLERY_ITEMS = 10;
const MAX_ANSWERS = 10;
const MAX_POLL_HOURS = 32 * 24;

const ISO_TIME = /^T([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,9})?)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)?$/;
/** Digits count as emoji, for the sake of keycaps, so plain ASCII is ruled out first. */
const STANDARD_EMOJI = /^(?!\p{ASCII}+$)[\p{Emoji}\p{Emoji_Component}]{1,16}$/u;

/**
 * Refuses now what Discord would refuse when the message is due, and returns warnings about the rest.
 * `event` is for an event's reminder, whose event variables will be filled in.
 */
export function checkMessage(message: Message, { event = false }: { event?: boolean } = {}): string[] {
  checkParts(message);
  const texts = textsOf(message);
  let [embedCharacters, layoutCharacters] = [0, 0];
  for (const text of texts) {
    // Text that is too long as it stands is refused without the work of expanding it.
    const fits = countCharacters(text.value) <= text.maxCharacters;
    const longest = fits ? longestText(text.value, text.kind, event) : text.value;
    checkText(text, longest);
    if (isAddress(text.kind)) checkAddress(text, longest, message.files);
    else if (text.path.startsWith("embeds")) embedCharacters += countCharacters(longest);
    else if (text.path.endsWith("content")) layoutCharacters += countCharacters(longest);
  }
  if (layoutCharacters > MAX_LAYOUT_CHARACTERS) {
    const size = plural(layoutCharacters, "character");
    throw fault("components", `come to ${size} of text; Discord allows ${figure(MAX_LAYOUT_CHARACTERS)}.`);
  }
  if (embedCharacters > MAX_EMBED_CHARACTERS) {
    const size = plural(embedCharacters, "character");
    throw fault("embeds", `come to ${size} in all; Discord allows ${figure(MAX_EMBED_CHARACTERS)}.`);
  }
  const { roleIds, userIds } = pingsOf(message);
  if (Math.max(roleIds.length, userIds.length) > MAX_MENTIONS) {
    throw fault("content", `pings too many; Discord allows ${MAX_MENTIONS} roles and as many members.`);
  }
  const silent = texts.find(
    ({ path, kind, value }) => path.startsWith("embeds") && !isAddress(kind) && hasMentions(value),
  );
  if (!silent) return [];
  return [
    `A mention inside an embed (${partName(silent.path)}) pings nobody. To ping, put it in the message's text.`,
  ];
}

export function isPostable(message: Message, rules: { event: boolean }): boolean {
  return !(orRefusal(() => checkMessage(message, rules)) instanceof Refusal);
}

export function isEmptyMessage({ content, embeds, buttons, layout = [], poll, files }: Message): boolean {
  return isBlank(content) && !poll && embeds.length + buttons.length + layout.length + files.length === 0;
}

/** An event's name is not counted: a title that it makes too long is cut instead. */
export function checkForumTitle(title: string): void {
  const text = { path: "title", value: title, maxCharacters: MAX_FORUM_TITLE };
  checkText(text, longestText(title, "plain", false));
}

function checkParts(message: Message): void {
  const { embeds, buttons, poll, files } = message;
  if (isEmptyMessage(message)) {
    throw fault("content", "is empty. Write some text, or add an embed, a file or a poll.");
  }
  checkCount("embeds", embeds, MAX_EMBEDS);
  checkCount("buttons", buttons, MAX_BUTTONS);
  checkFiles(files);
  for (const [index, embed] of embeds.entries()) checkEmbed(embed, `embeds[${index}]`);
  for (const [index, button] of buttons.entries()) checkButton(button, `buttons[${index}]`);
  for (const [index, file] of files.entries()) checkStorable(`files[${index}].name`, file.name);
  if (message.layout) checkLayout(message);
  if (poll) checkPoll(poll);
  // Not in Discord's documentation; its API is reported to answer INVALID_POLL_ATTACHMENTS.
  if (poll && files.length > 0)
    throw fault("poll", "cannot share a message with files. Post them separately.");
}

function checkEmbed(embed: Embed, path: string): void {
  const { title, description, author, footer, image, thumbnail, fields = [], color, timestamp } = embed;
  if (isBlank(title) && isBlank(description) && !(author || footer || image || thumbnail || fields.length)) {
    throw fault(path, "has nothing to show. Give it a title, a description, a field or an image.");
  }
  checkCount(`${path}.fields`, fields, MAX_FIELDS);
  checkColour(color, `${path}.color`);
  if (timestamp !== undefined && !isTimestamp(timestamp)) {
    throw fault(`${path}.timestamp`, "must be a date and time such as `2027-06-01T18:00:00Z`.");
  }
}

function checkLayout(message: Message): void {
  const beside = message.poll ? "poll" : message.embeds.length > 0 && "embeds";
  if (beside) throw fault(beside, "cannot share a message with layout components. Keep one or the other.");
  checkCount("components", layoutParts(wholeLayout(message)), MAX_COMPONENTS);
  for (const placed of layoutParts(message.layout)) checkComponent(placed);
}

function checkComponent({ part, path }: PlacedPart): void {
  const holds = (key: string, items: readonly unknown[], max: number): void => {
    if (items.length === 0) throw fault(path, "is empty. Fill it in or remove it.");
    checkCount(`${path}.${key}`, items, max);
  };
  if (part.type === LayoutType.button) checkButton(part, path);
  if (part.type === LayoutType.row) holds("components", part.components, BUTTONS_PER_ROW);
  if (part.type === LayoutType.section) holds("components", part.components, MAX_SECTION_TEXTS);
  if (part.type === LayoutType.gallery) holds("items", part.items, MAX_GALLERY_ITEMS);
  if (part.type === LayoutType.file && !attachedName(part.file.url)) {
    throw fault(`${path}.file.url`, "must name an attached file, as in `attachment://rules.pdf`.");
  }
  if (part.type === LayoutType.container) {
    holds("components", part.components, MAX_COMPONENTS);
    checkColour(part.accent_color, `${path}.accent_color`);
  }
}

function checkColour(colour: number | undefined, path: string): void {
  if (colour === undefined || isWholeBetween(colour, 0, MAX_COLOUR)) return;
  throw fault(path, `must be a whole number from 0 to ${MAX_COLOUR}.`);
}

function checkButton({ label, emoji }: LinkButton, path: string): void {
  if (isBlank(label) && !emoji) throw fault(`${path}.label`, "is blank. A button needs a label or an emoji.");
  if (emoji && !emoji.name) throw fault(`${path}.emoji.name`, "is missing.");
  if (emoji) checkEmoji(emoji, `${path}.emoji`);
}

function checkPoll({ answers, duration }: Poll): void {
  if (answers.length === 0) throw fault("poll.answers", "are missing. Give the poll at least one answer.");
  checkCount("poll.answers", answers, MAX_ANSWERS);
  if (duration !== undefined && !isWholeBetween(duration, 1, MAX_POLL_HOURS)) {
    throw fault("poll.duration", `must be a whole number of hours from 1 to ${MAX_POLL_HOURS}.`);
  }
  for (const [index, { poll_media }] of answers.entries()) {
    if (poll_media.emoji) checkEmoji(poll_media.emoji, `poll.answers[${index}].poll_media.emoji`);
  }
}

function checkEmoji({ id, name = "" }: Emoji, path: string): void {
  const isValid = id === undefined ? STANDARD_EMOJI.test(name) : isSnowflake(id) && /^\w{0,32}$/.test(name);
  if (!isValid) throw fault(path, "needs an emoji such as 🎉 as its `name`, or a custom emoji's `id`.");
}

function checkText(text: Omit<MessageText, "kind" | "replace">, longest: string): void {
  const { path, value, maxCharacters, required } = text;
  const count = countCharacters(longest);
  if (count > maxCharacters) {
    const size = plural(count, "character");
    const problem = longest === value ? `has ${size}` : `can reach ${size} with its variables filled in`;
    throw fault(path, `${problem}; Discord allows ${figure(maxCharacters)}.`);
  }
  checkStorable(path, value);
  if (required && isBlank(value)) throw fault(path, "is blank. Fill it in or remove it.");
  const date = countdownDates(value).find((candidate) => !isDate(candidate));
  if (date !== undefined) {
    const problem = date
      ? `counts down to ${code(date)}, which is not a date`
      : "has a countdown with no date";
    throw fault(path, `${problem}. Write it like \`{countdown:2027-12-25}\`.`);
  }
}

function checkAddress({ path, value, kind }: MessageText, address: string, files: StoredFile[]): void {
  const name = kind === "image" ? attachedName(value) : undefined;
  if (name === undefined) {
    const isWeb = /^https?:\/\/[^\s/]\S*$/i.test(address) && URL.parse(address)?.hostname.includes(".");
    const opensDiscord = kind === "link" && !path.startsWith("embeds") && /^discord:\/\/\S+$/.test(address);
    if (isWeb || opensDiscord) return;
    throw fault(path, "must be a web address such as `https://example.com/page`, with no spaces.");
  }
  if (!files.some((file) => safeFileName(file.name) === name)) {
    throw fault(
      path,
      `shows ${code(name)}, but the message has no such file. Attach it or use a web address.`,
    );
  }
  const [type] = contentTypeOf(name).split("/");
  if (type === "image" || path.endsWith(".file.url") || (type === "video" && path.includes(".items[")))
    return;
  throw fault(path, "can show only a jpg, png, gif or webp file.");
}

function isTimestamp(text: string): boolean {
  const dateLength = "2027-06-01".length;
  return isDate(text.slice(0, dateLength)) && ISO_TIME.test(text.slice(dateLength));
}

function isWholeBetween(value: number, min: number, max: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max;
}

function figure(value: number): string {
  return value.toLocaleString("en-US");
}
