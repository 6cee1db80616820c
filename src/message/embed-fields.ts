// An embed's fields as one text, since a form holds only five inputs.
import { fault } from "./fault.ts";
import type { Embed } from "./message.ts";

type Fields = NonNullable<Embed["fields"]>;

const INLINE = /\(inline\)$/i;

/** Each is a line of "# Name" or "# Name (inline)", and then its value. */
export function writeFields(fields: Fields = []): string {
  return fields
    .map(
      ({ name, value, inline }) => `# ${name}${inline ? " (inline)" : ""}\n${value.replace(/^# /gm, "\\# ")}`,
    )
    .join("\n");
}

export function readFields(text: string): Fields {
  const [stray, ...blocks] = text.trim().split(/^# /m);
  if (stray)
    throw fault("fields", "must start with a name, as in `# Where`, with its value on the next line.");
  return blocks.map((block) => {
    const [heading = "", ...lines] = block.split(/\r?\n/);
    const name = heading.trim();
    return {
      name: name.replace(INLINE, "").trim(),
      value: lines.join("\n").trim().replace(/^\\# /gm, "# "),
      ...(INLINE.test(name) && { inline: true }),
    };
  });
}
