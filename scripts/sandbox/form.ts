import { listed } from "../../src/base/text.ts";
import type { Answer } from "../stand-ins/discord/client-inputs.ts";
import { namedValues } from "../stand-ins/discord/named-values.ts";
import { ComponentType, leaves, type Modal } from "../stand-ins/discord/protocol.ts";
import { mostValues } from "../stand-ins/discord/rules/message.ts";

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
    if (input?.type === ComponentType.textInput) answers[name] = value.replaceAll("\\n", "\n");
    else answers[name] = (input && mostValues(input) > 1 ? value.split(/\s*,\s*/) : [value]).filter(Boolean);
  }
  if (files.length === 0) return answers;
  const upload = inputs.find(({ type }) => type === ComponentType.fileUpload)?.custom_id;
  if (!upload) throw new Error('This form takes no files. Type "attach" alone to drop them.');
  return { ...answers, [upload]: files };
}
