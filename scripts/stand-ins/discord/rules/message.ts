/** The limits on messages and modals that Discord's published schemas leave out. */
import { demand } from "../errors.ts";
import {
  type AllowedMentions,
  type ApiMessage,
  ButtonStyle,
  type Component,
  ComponentType,
  descendants,
  type Embed,
  layoutTexts,
  leaves,
  type MessageBody,
  MessageFlag,
  type Modal,
  type Poll,
} from "../protocol.ts";
import { isReference, referredTo } from "../uploads.ts";
import { distinct, length, type Upload } from "./body.ts";

const SETTABLE_FLAGS = MessageFlag.suppressEmbeds | MessageFlag.silent | MessageFlag.layout;

export function checkMessage(body: MessageBody, uploads: Upload[], alsoSettable = 0): void {
  demand(length(body.content) <= 2000, "content", "Must be 2000 or fewer in length.");
  demand(!((body.flags ?? 0) & ~(SETTABLE_FLAGS | alsoSettable)), "flags", "This flag cannot be set here.");
  demand(uploads.length <= 10, "files", "Must be 10 or fewer in length.");
  checkEmbeds(body.embeds ?? []);
  checkComponents(body.components ?? []);
  if (body.poll) checkPoll(body.poll);
  if (body.allowed_mentions) checkMentions(body.allowed_mentions);
}

export function embedTexts({ author, title, description, fields, footer }: Embed): string[] {
  const pairs = (fields ?? []).flatMap(({ name, value }) => [name, value]);
  return [author?.name, title, description, ...pairs, footer?.text].flatMap((text) => text || []);
}

function checkEmbeds(embeds: Embed[]): void {
  demand(length(...embeds.flatMap(embedTexts)) <= 6000, "embeds", "Embed size exceeds maximum size of 6000");
  for (const [index, embed] of embeds.entries()) {
    const shows = embedTexts(embed).join("").trim() || embed.image?.url || embed.thumbnail?.url;
    demand(shows, `embeds.${index}.description`, "This field is required");
    for (const url of [embed.url, embed.image?.url, embed.thumbnail?.url]) {
      demand(!url || /^(https?|attachment):/i.test(url), `embeds.${index}`, "Scheme is not supported.");
    }
  }
}

/** The rules that depend on the whole message, as an edit leaves it. */
export function checkLayout(
  message: Pick<ApiMessage, "content" | "embeds" | "components" | "attachments" | "poll" | "flags">,
): void {
  const { content, embeds, components, attachments, poll, flags } = message;
  if (!(flags & MessageFlag.layout)) {
    demand(components.length <= 5, "components", "Must be 5 or fewer in length.");
    const onlyRows = components.every(({ type }) => type === ComponentType.row);
    demand(onlyRows, "components", "Without Components V2, only action rows can be at the top.");
    return;
  }
  demand(
    !content && embeds.length === 0 && !poll,
    "flags",
    "Components V2 takes no content, embeds or poll.",
  );
  const all = descendants(components);
  demand(all.length <= 40, "components", "Total number of components cannot exceed 40");
  demand(
    length(...layoutTexts(components)) <= 4000,
    "components",
    "Displayable text size exceeds maximum size of 4000",
  );
  for (const { url } of all.flatMap(mediaOf)) {
    if (isReference(url))
      demand(
        referredTo(attachments, url),
        "components",
        `The referenced attachment ("${url}") was not found`,
      );
    else demand(/^https?:/i.test(url), "components", "Scheme is not supported.");
  }
}

export function mediaOf({ media, file, items = [] }: Component): { url: string }[] {
  return [media, file, ...items.map((item) => item.media)].flatMap((each) => each ?? []);
}

function checkComponents(top: Component[]): void {
  const all = descendants(top);
  demand(distinct(all.flatMap(({ id }) => id || [])), "components", "Component id cannot be duplicated");
  for (const [index, { type, components = [], accessory }] of all.entries()) {
    const path = `components.${index}`;
    const buttons: Component[] = [...components, ...(accessory ? [accessory] : [])].filter(
      (each) => each.type === ComponentType.button,
    );
    const fills =
      type !== ComponentType.row || components.length === 1 || buttons.length === components.length;
    demand(fills, path, "A select fills its row.");
    for (const { style, url, custom_id, label, emoji } of buttons) {
      const fits = style === ButtonStyle.link ? url && !custom_id : custom_id && !url;
      demand(fits, path, "A link button takes a url, and any other a custom_id.");
      demand(label || emoji, path, "A button needs a label or an emoji.");
    }
  }
  checkInputs(leaves(top));
}

export function mostValues({ type, max_values, options = [] }: Component): number {
  return max_values ?? (type === ComponentType.checkboxGroup ? options.length : 1);
}

function checkInputs(inputs: Component[]): void {
  demand(
    distinct(inputs.flatMap((each) => each.custom_id ?? [])),
    "components",
    "Component custom id cannot be duplicated",
  );
  for (const input of inputs) {
    const { custom_id, options, min_values, value, max_length } = input;
    const max_values = mostValues(input);
    const path = `components.${custom_id}`;
    demand((min_values ?? 1) <= max_values, path, "min_values exceeds max_values.");
    demand(length(value) <= (max_length ?? Infinity), path, "The value is longer than max_length.");
    if (!options) continue;
    demand(
      distinct(options.map((option) => option.value)),
      path,
      "The specified option value is already used",
    );
    demand(max_values <= options.length, path, "max_values exceeds the number of options.");
    demand(options.filter((option) => option.default).length <= max_values, path, "Too many defaults.");
  }
}

function checkPoll({ question, answers }: Poll): void {
  demand(question.text?.trim(), "poll.question.text", "This field is required");
  for (const [index, { poll_media }] of answers.entries()) {
    const size = length(poll_media.text?.trim());
    demand(
      size >= 1 && size <= 55,
      `poll.answers.${index}.poll_media.text`,
      "Must be between 1 and 55 in length.",
    );
  }
}

function checkMentions(allowed: AllowedMentions): void {
  for (const kind of ["users", "roles"] as const) {
    const both = allowed.parse?.includes(kind) && allowed[kind]?.length;
    demand(!both, "allowed_mentions", `parse:["${kind}"] and ${kind}: [ids...] are mutually exclusive.`);
  }
}

export function checkModal({ components }: Modal): void {
  demand(components.length <= 5, "components", "Must be 5 or fewer in length.");
  for (const part of components) {
    const input: Component | undefined = part.type === ComponentType.label ? part.component : undefined;
    if (!input) continue;
    const path = `components.${input.custom_id}`;
    demand(!input.label, path, "An input inside a label has no label of its own.");
    demand(!input.disabled, path, "A modal cannot hold a disabled component.");
    demand(
      input.min_values !== 0 || input.required === false,
      path,
      "A required input needs min_values of 1 or more.",
    );
  }
  checkInputs(leaves(components));
}
