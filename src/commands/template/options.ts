import type { FormField } from "../../discord/components.ts";
import { field, MAX_INPUT_CHARACTERS, textInput } from "../../discord/components.ts";
import {
  MAX_TEMPLATE_MESSAGES,
  MAX_TEMPLATE_NAME_CHARACTERS,
} from "../../features/templates/template-checks.ts";
import { getTemplate, listTemplates } from "../../features/templates/templates.ts";
import { integerOption, MAX_CHOICES, stringOption } from "../../interactions/options.ts";
import type { Message } from "../../message/message.ts";
import { summarize } from "../../message/summary.ts";
import { MAX_CONTENT_CHARACTERS, textsOf } from "../../message/texts.ts";

export const nameOption = stringOption("The template's name", {
  autocomplete: {
    async suggest(context, { text }) {
      const { items } = await listTemplates(context, { limit: MAX_CHOICES, text });
      return items.map(({ name }) => ({ name, value: name }));
    },
  },
});

export function newNameOption(description: string): typeof nameOption {
  return stringOption(description, { maxLength: MAX_TEMPLATE_NAME_CHARACTERS });
}

export const numberOption = integerOption("The message's number, or part of its text", {
  min: 1,
  max: MAX_TEMPLATE_MESSAGES,
  autocomplete: {
    async suggest(context, { text, others }) {
      if (!others.name) return [];
      const { messages } = await getTemplate(context, others.name);
      const wanted = text.trim().toLowerCase();
      return messages
        .map(({ message }, index) => ({ message, number: index + 1 }))
        .filter(({ message, number }) => String(number).startsWith(wanted) || hasWords(message, wanted))
        .slice(0, MAX_CHOICES)
        .map(({ message, number }) => ({ name: `${number} · ${summarize(message, 90)}`, value: number }));
    },
  },
});

function hasWords(message: Message, wanted: string): boolean {
  const texts = [...textsOf(message).map(({ value }) => value), ...message.files.map(({ name }) => name)];
  return texts.some((text) => text.toLowerCase().includes(wanted));
}

export function nameField(value: string): FormField {
  return field("Name", textInput("name", { value, maxLength: MAX_TEMPLATE_NAME_CHARACTERS }));
}

/** A name can be longer than the mention that it stands for, so `value` may be over the limit. */
export function messageField({ value = "", required = true } = {}): FormField {
  const maxLength = Math.min(Math.max(MAX_CONTENT_CHARACTERS, value.length), MAX_INPUT_CHARACTERS);
  return field("Message", textInput("message", { value, required, maxLength, multiline: true }));
}
