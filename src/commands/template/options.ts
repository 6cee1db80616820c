import { MAX_TEMPLATE_MESSAGES, MAX_TEMPLATE_NAME_CHARACTERS } from "../../announcements/template-checks.ts";
import { getTemplate, listTemplates } from "../../announcements/templates.ts";
import { type Component, field, textInput } from "../../discord/components.ts";
import { integerOption, stringOption } from "../../interactions/options.ts";
import { summarize } from "../../message/summary.ts";
import { MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";

const MAX_CHOICES = 25;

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
        .map(({ message }, index) => ({ name: `${index + 1} · ${summarize(message, 90)}`, value: index + 1 }))
        .filter(({ name }) => name.toLowerCase().includes(wanted))
        .slice(0, MAX_CHOICES);
    },
  },
});

export function nameField(value: string): Component {
  return field("Name", textInput("name", { value, maxLength: MAX_TEMPLATE_NAME_CHARACTERS }));
}

export function messageField(input: { value?: string; required?: boolean } = {}): Component {
  return field(
    "Message",
    textInput("message", { ...input, maxLength: MAX_CONTENT_CHARACTERS, multiline: true }),
  );
}
