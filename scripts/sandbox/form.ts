import { listed } from "../../src/base/text.ts";
import type { Answer } from "../stand-ins/discord/client-inputs.ts";
import { namedValues } from "../stand-ins/discord/named-values.ts";
import { type Component, ComponentType, leaves, type Modal } from "../stand-ins/discord/protocol.ts";
import { mostValues } from "../stand-ins/discord/rules/message.ts";

/** Commas part the values of a select that takes several. */
export function picksIn(text: string, select: Component): string[] {
  return (mostValues(select) > 1 ? text.split(/\s*,\s*/) : [text]).filter(Boolean);
}

/** Reads `when: in 5s text: Hello`. A form's field can hold line breaks, which a terminal writes as `\n`. */
export function formAnswers(modal: Modal, text: string, files: File[]): Record<string, Answer> {
  const inputs = leaves(modal.components);
  const names = inputs.flatMap(({ custom_id }) => custom_id ?? []);
  const { stray, values } = namedValues(text, names);
  if (stray)
    throw new Error(
      `After "fill", start with ${listed(
        names.map((name) => `${name}:`),
        "or",
      )}`,
    );

  const answers: Record<string, Answer> = {};
  for (const { name, value } of values) {
    const input = inputs.find(({ custom_id }) => custom_id === name);
    if (!input) continue;
    answers[name] =
      input.type === ComponentType.textInput ? value.replaceAll("\\n", "\n") : picksIn(value, input);
  }
  if (files.length === 0) return answers;
  const upload = inputs.find(({ type }) => type === ComponentType.fileUpload)?.custom_id;
  if (!upload) throw new Error('This form takes no files. Type "attach" alone to drop them.');
  return { ...answers, [upload]: files };
}
