// An embed has more parts than the five inputs of one form.

import { shownText, typedText } from "../../../features/directory/names.ts";
import type { DraftChange } from "../../../features/drafts/drafts.ts";
import { hexColor } from "../../../message/colour.ts";
import { readFields, writeFields } from "../../../message/embed-fields.ts";
import { readColour } from "../../../message/json.ts";
import type { Embed } from "../../../message/message.ts";
import { type Form, type Subject, textField } from "./form.ts";

const PICTURE = { hint: "A web address, or the name of an attached file", maxLength: 2048 };

export const embed: Form = {
  title: "Embed",
  async fields(subject) {
    const { title, description, color, image, fields } = embedOf(subject);
    const hex = color === undefined ? "" : hexColor(color);
    return [
      textField("title", "Title", title, { maxLength: 256 }),
      textField("description", "Description", await shownText(subject.context, description ?? ""), {
        multiline: true,
      }),
      textField("colour", "Colour", hex, { placeholder: "red, or #5865F2", maxLength: 20 }),
      textField("image", "Image", image?.url, PICTURE),
      textField("fields", "Fields", await shownText(subject.context, writeFields(fields)), {
        hint: "A line of # and a name, then the value. (inline) sets fields side by side",
        placeholder: "# Where (inline)\nMain stage\n# When (inline)\n20:00",
        multiline: true,
      }),
    ];
  },
  async apply(subject, { typed }) {
    const before = embedOf(subject);
    const { title, colour, image } = typed;
    const read = (text: string | undefined, stored = ""): ReturnType<typeof typedText> =>
      typedText(subject.context, text ?? stored, stored);
    const description = await read(typed.description, before.description);
    const fields = await read(typed.fields, writeFields(before.fields));
    const change = withEmbed(subject, {
      title: filled(title),
      description: filled(description.text),
      color: colour?.trim() ? readColour(colour, "colour") : undefined,
      image: picture(image),
      fields:
        typed.fields === undefined ? before.fields : fields.text.trim() ? readFields(fields.text) : undefined,
    });
    return { ...change, warnings: [...description.warnings, ...fields.warnings] };
  },
};

export const embedExtras: Form = {
  title: "Author, footer, thumbnail",
  fields(subject) {
    const { author, footer, thumbnail, url } = embedOf(subject);
    return [
      textField("author", "Author", author?.name, { maxLength: 256 }),
      textField("icon", "Author's icon", author?.icon_url, PICTURE),
      textField("footer", "Footer", footer?.text, { maxLength: 2048, multiline: true }),
      textField("thumbnail", "Thumbnail", thumbnail?.url, PICTURE),
      textField("link", "Link of the title", url, { maxLength: 2048 }),
    ];
  },
  apply(subject, { typed }) {
    const { author, footer } = embedOf(subject);
    const name = filled(typed.author) ?? "";
    const iconUrl = picture(typed.icon)?.url;
    const text = filled(typed.footer);
    return withEmbed(subject, {
      author: name || iconUrl ? { ...author, name, icon_url: iconUrl } : undefined,
      footer: text ? { ...footer, text } : undefined,
      thumbnail: picture(typed.thumbnail),
      url: filled(typed.link),
    });
  },
};

/** An index past the last embed is a new one. */
function embedOf({ draft, embedIndex }: Subject): Embed {
  return draft.message.embeds[embedIndex] ?? {};
}

function withEmbed(subject: Subject, parts: Embed): DraftChange {
  const { message } = subject.draft;
  const embeds = message.embeds.toSpliced(subject.embedIndex, 1, { ...embedOf(subject), ...parts });
  return { message: { ...message, embeds } };
}

function picture(text: string | undefined): Embed["image"] {
  const address = filled(text);
  if (!address) return undefined;
  return { url: /[:/]/.test(address) ? address : `attachment://${address}` };
}

function filled(text: string | undefined): string | undefined {
  return text?.trim() || undefined;
}
