import { listed } from "../../src/base/text.ts";
import type { Answer } from "../stand-ins/discord/client-inputs.ts";
import { ComponentType, leaves, type Modal } from "../stand-ins/discord/protocol.ts";

/** Reads `when: in 5s text: Hello`. A value runs to the next field name that has not been used yet. */
export function formAnswers(modal: Modal, text: string, files: File[]): Record<string, Answer> {
  const inputs = leaves(modal.components);
  const unused = new Set(inputs.flatMap(({ custom_id }) => custom_id ?? []));
  const names = listed(
    [...unused].map((name) => `${name}:`),
    "or",
  );
  const marks = [...text.matchAll(/(?<=^|\s)[\w-]+(?=:)/g)].filter(([name]) => unused.delete(name));
  if (text && marks[0]?.index !== 0) throw new Error(`After "fill", start with ${names}`);

  const answers: Record<string, Answer> = {};
  for (const [position, { 0: name, index }] of marks.entries()) {
    const value = text.slice(index + `${name}:`.length, marks[position + 1]?.index).trim();
    const { type, max_values } = inputs.find(({ custom_id }) => custom_id === name) ?? {};
    if (type === ComponentType.textInput) answers[name] = value.replaceAll("\\n", "\n");
    else answers[name] = ((max_values ?? 1) > 1 ? value.split(/\s*,\s*/) : [value]).filter(Boolean);
  }
  if (files.length === 0) return answers;
  const upload = inputs.find(({ type }) => type === ComponentType.fileUpload)?.custom_id;
  if (!upload) throw new Error('This form takes no files. Type "attach" alone to drop them.');
  return { ...answers, [upload]: files };
}
