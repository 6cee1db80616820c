import type { Context } from "../../../access/context.ts";
import { Refusal } from "../../../base/refusal.ts";
import type { Draft } from "../../../db/drafts.ts";
import type { FormField, FormInput } from "../../../discord/components.ts";
import {
  field,
  fileUpload,
  MAX_INPUT_CHARACTERS,
  type SelectOption,
  stringSelect,
  type TextInput,
  textInput,
} from "../../../discord/components.ts";
import type { DraftChange } from "../../../features/drafts/drafts.ts";
import type { Input } from "../../../interactions/input.ts";

/** What a form is about. Only the forms of an embed use `embedIndex`. */
export interface Subject {
  context: Context;
  draft: Draft;
  embedIndex: number;
}

export interface Field {
  name: string;
  label: string;
  hint?: string | undefined;
  /** What it is filled with. A select's values have spaces between them, as in `Input.typed`. */
  value: string;
  input(value: string): FormInput;
}

export type Applied = DraftChange & { warnings?: string[] };

/** One modal of the editor. */
export interface Form {
  title: string;
  fields(subject: Subject): Field[] | Promise<Field[]>;
  /** Throws a Refusal for what it cannot read. A field that was too long to show is absent from `input`. */
  apply(subject: Subject, input: Input): Applied | Promise<Applied>;
}

export function textField(
  name: string,
  label: string,
  value: string | undefined,
  { hint, maxLength = MAX_INPUT_CHARACTERS, ...rest }: Partial<TextInput> & { hint?: string } = {},
): Field {
  // Text that came from elsewhere may be over the limit, and has to be shown to be shortened.
  const input = (text: string): FormInput =>
    textInput(name, { required: false, ...rest, value: text, maxLength: Math.max(maxLength, text.length) });
  return { name, label, hint, value: value ?? "", input };
}

export function choicesField(
  name: string,
  label: string,
  chosen: readonly string[],
  { options, max = options.length }: { options: readonly SelectOption[]; max?: number },
): Field {
  const input = (text: string): FormInput =>
    stringSelect(name, options, { chosen: text.split(" "), min: 0, max: Math.min(max, options.length) });
  return { name, label, value: chosen.join(" "), input };
}

export function uploadField(name: string, label: string, max: number, hint?: string): Field {
  return { name, label, hint, value: "", input: () => fileUpload(name, max) };
}

/** What was `typed` takes the place of the fields' own values. One too long for a form is left out. */
export function inputsOf(fields: readonly Field[], typed: Record<string, string> = {}): FormField[] {
  const inputs = fields
    .filter(({ value }) => value.length <= MAX_INPUT_CHARACTERS)
    .map(({ name, label, hint, value, input }) => field(label, input(typed[name] ?? value), hint));
  if (inputs.length > 0) return inputs;
  throw new Refusal("That is too long for a form. Upload the changed message under **JSON**.");
}

export function linesOf(text: string): string[] {
  return text.split("\n").flatMap((line) => line.trim() || []);
}
