import { plural } from "../../../src/base/text.ts";
import type { Attachment, Embed, Maybe, Poll } from "../../stand-ins/discord/protocol.ts";
import type { View } from "../web/wire.ts";
import { attachment } from "./attachments.ts";
import { type Child, el } from "./dom.ts";
import { link } from "./links.ts";
import { markdown } from "./markdown.ts";
import { time } from "./time.ts";

const DEFAULT_POLL_HOURS = 24;

function shows(image: Embed["image"], file: Attachment): boolean {
  return image?.url === `attachment://${file.filename}`;
}

/** Discord does not show a file a second time below the embed that has it. */
export function isEmbedded(file: Attachment, embeds: Embed[]): boolean {
  return embeds.some(({ image, thumbnail }) => shows(image, file) || shows(thumbnail, file));
}

function picture(className: string, image: Embed["image"], files: Attachment[]): Child {
  if (!image?.url) return undefined;
  const file = files.find((each) => shows(image, each));
  if (file) return el("div", className, attachment(file));
  return el("div", { className: `${className} placeholder`, title: image.url }, "Remote image, not loaded");
}

export function embed(view: View, data: Embed, files: Attachment[]): HTMLElement {
  const { author, title, url, description, fields, image, thumbnail, footer, timestamp, color } = data;
  const text = (className: string, source: Maybe<string>): Child =>
    source && el("div", `text ${className}`, markdown(view, source));
  const cells = fields?.map(({ name, value, inline }) =>
    el("div", inline ? "inline" : "", text("name", name), text("", value)),
  );
  const body = el(
    "div",
    "stack",
    author?.name && el("div", "name", author.name),
    title && link(url, "title", markdown(view, title)),
    text("", description),
    cells?.[0] && el("div", "fields", ...cells),
    picture("image", image, files),
    (footer?.text || timestamp) &&
      el(
        "footer",
        "subtext",
        footer?.text,
        footer?.text && timestamp && " • ",
        timestamp && time(Date.parse(timestamp), "f"),
      ),
  );
  const card = el("div", "card embed", body, picture("thumbnail", thumbnail, files));
  if (color) card.style.borderLeftColor = `#${color.toString(16).padStart(6, "0")}`;
  return card;
}

export function poll({ question, answers, duration, allow_multiselect }: Poll): HTMLElement {
  return el(
    "div",
    "card stack poll",
    el("div", "title", question.text),
    el("div", "subtext", allow_multiselect ? "Select one or more answers" : "Select one answer"),
    ...answers.map(({ poll_media }) => el("div", "answer", poll_media.text)),
    el(
      "div",
      "subtext",
      `Open for ${plural(duration ?? DEFAULT_POLL_HOURS, "hour")}. The stand-in takes no votes.`,
    ),
  );
}
