// https://docs.discord.com/developers/components/reference

import type {
  APIButtonComponent,
  APIButtonComponentWithCustomId,
  APIChannelSelectComponent,
  APIFileUploadComponent,
  APILabelComponent,
  APIMentionableSelectComponent,
  APIMessageTopLevelComponent,
  APISelectMenuComponent,
  APIStringSelectComponent,
  APITextInputComponent,
} from "discord-api-types/v10";
import { truncate } from "../base/text.ts";

const ComponentType = {
  mentionableSelect: 7,
  actionRow: 1,
  button: 2,
  stringSelect: 3,
  textInput: 4,
  channelSelect: 8,
  label: 18,
  fileUpload: 19,
} as const;

const ButtonStyle = { primary: 1, secondary: 2, success: 3, danger: 4 } as const;
const TextInputStyle = { short: 1, paragraph: 2 } as const;
const BUTTONS_PER_ROW = 5;
const MAX_OPTION_LABEL = 100;
export const MAX_INPUT_CHARACTERS = 4000;

export type Button = APIButtonComponentWithCustomId;
/** What stands at the top of a message. */
export type Row = APIMessageTopLevelComponent;
/** One field of a modal, and the input in it. */
export type FormField = APILabelComponent;
export type FormInput = APILabelComponent["component"];

export function button(
  label: string,
  customId: string,
  { style = "secondary", disabled = false }: { style?: keyof typeof ButtonStyle; disabled?: boolean } = {},
): Button {
  return { type: ComponentType.button, style: ButtonStyle[style], label, custom_id: customId, disabled };
}

/** As many action rows as these buttons need, or one row for one select. */
export function rows(...components: (APIButtonComponent | APISelectMenuComponent)[]): Row[] {
  return Array.from({ length: Math.ceil(components.length / BUTTONS_PER_ROW) }, (_, row) => ({
    type: ComponentType.actionRow,
    components: components.slice(row * BUTTONS_PER_ROW, (row + 1) * BUTTONS_PER_ROW),
  }));
}

export function field(label: string, component: FormInput, description?: string): FormField {
  return { type: ComponentType.label, label, description, component };
}

export interface TextInput {
  value?: string | undefined;
  placeholder?: string;
  maxLength: number;
  required?: boolean;
  multiline?: boolean;
}

export function textInput(name: string, input: TextInput): APITextInputComponent {
  return {
    type: ComponentType.textInput,
    custom_id: name,
    style: input.multiline ? TextInputStyle.paragraph : TextInputStyle.short,
    value: input.value || undefined,
    placeholder: input.placeholder,
    max_length: input.maxLength,
    required: input.required ?? true,
  };
}

export function channelSelect(
  name: string,
  types: readonly number[],
  chosenId?: string,
): APIChannelSelectComponent {
  // Its `type` is a string enum, which cannot be written without the package's runtime.
  const chosen: object = chosenId ? { default_values: [{ id: chosenId, type: "channel" }] } : {};
  return { type: ComponentType.channelSelect, custom_id: name, channel_types: [...types], ...chosen };
}

/** Roles and members, of which none need be chosen. */
export function mentionableSelect(name: string, max: number): APIMentionableSelectComponent {
  return {
    type: ComponentType.mentionableSelect,
    custom_id: name,
    min_values: 0,
    max_values: max,
    required: false,
  };
}

export interface SelectOption {
  label: string;
  value: string;
}

export function stringSelect(
  name: string,
  options: readonly SelectOption[],
  { chosen, min = 1, max = 1 }: { chosen: readonly string[]; min?: number; max?: number },
): APIStringSelectComponent {
  return {
    type: ComponentType.stringSelect,
    custom_id: name,
    options: options.map(({ label, value }) => ({
      label: truncate(label, MAX_OPTION_LABEL),
      value,
      default: chosen.includes(value),
    })),
    min_values: min,
    max_values: max,
    required: min > 0,
  };
}

/** Always optional. */
export function fileUpload(name: string, max: number): APIFileUploadComponent {
  return { type: ComponentType.fileUpload, custom_id: name, min_values: 0, max_values: max, required: false };
}
