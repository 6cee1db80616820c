/** The limits on messages and modals that Discord's published schemas leave out. */
import { ApiError, demand } from "../errors.ts";
import {
  type AllowedMentions,
  ButtonStyle,
  type Component,
  ComponentType,
  type Embed,
  leaves,
  type MessageBody,
  MessageFlag,
  type Modal,
  type Poll,
} from "../protocol.ts";
import { distinct, length, type Upload } from "./body.ts";

const MAX_FILE_BYTES = 10 * 1024 * 1024;
const SETTABLE_FLAGS = MessageFlag.suppressEmbeds | MessageFlag.silent;

export function checkMessage(body: MessageBody, uploads: Upload[], alsoSettable = 0): void {
  demand(length(body.content) <= 2000, "content", "Must be 2000 or fewer in length.");
  demand(!((body.flags ?? 0) & ~(SETTABLE_FLAGS | alsoSettable)), "flags", "This flag cannot be set here.");
  demand(uploads.length <= 10, "files", "Must be 10 or fewer in length.");
  if (uploads.some(({ bytes }) => bytes.length > MAX_FILE_BYTES)) throw new ApiError("tooLarge");
  checkEmbeds(body.embeds ?? []);
  checkRows(body.components ?? []);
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

function checkRows(rows: Component[]): void {
  demand(rows.length <= 5, "components", "Must be 5 or fewer in length.");
  for (const [index, { type, components = [] }] of rows.entries()) {
    const path = `components.${index}`;
    demand(type === ComponentType.row, path, "Without Components V2, only action rows can be at the top.");
    const buttons = components.filter((each) => each.type === ComponentType.button);
    demand(components.length === 1 || buttons.length === components.length, path, "A select fills its row.");
    for (const { style, url, custom_id, label, emoji } of buttons) {
      const fits = style === ButtonStyle.link ? url && !custom_id : custom_id && !url;
      demand(fits, path, "A link button takes a url, and any other a custom_id.");
      demand(label || emoji, path, "A button needs a label or an emoji.");
    }
  }
  checkInputs(leaves(rows));
}

function checkInputs(inputs: Component[]): void {
  demand(
    distinct(inputs.flatMap((each) => each.custom_id ?? [])),
    "components",
    "Component custom id cannot be duplicated",
  );
  for (const { custom_id, options, min_values, max_values, value, max_length } of inputs) {
    const path = `components.${custom_id}`;
    demand((min_values ?? 1) <= (max_values ?? 1), path, "min_values exceeds max_values.");
    demand(length(value) <= (max_length ?? Infinity), path, "The value is longer than max_length.");
    if (!options) continue;
    demand(
      distinct(options.map((option) => option.value)),
      path,
      "The specified option value is already used",
    );
    demand((max_values ?? 1) <= options.length, path, "max_values exceeds the number of options.");
    demand(
      options.filter((option) => option.default).length <= (max_values ?? 1),
      path,
      "Too many defaults.",
    );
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
  for (const { component: input } of components) {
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
