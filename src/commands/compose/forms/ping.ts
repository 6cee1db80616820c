import { mentionableSelect } from "../../../discord/components.ts";
import type { Form } from "./form.ts";

const MAX_PICKED = 10;

/** A form has no list that opens on `@`, so roles and members are picked here. */
export const ping: Form = {
  title: "Ping",
  fields: () => [
    {
      name: "who",
      label: "Roles and members to ping",
      hint: "They go before the text. Move or remove them under Text and time",
      value: "",
      input: () => mentionableSelect("who", MAX_PICKED),
    },
  ],
  apply({ context, draft: { message } }, input) {
    const picked = input
      .mentions("who")
      .map((tag) => (tag === `<@&${context.caller.guildId}>` ? "@everyone" : tag));
    const added = picked.filter((tag) => !message.content.includes(tag));
    return { message: { ...message, content: [...added, message.content].filter(Boolean).join(" ") } };
  },
};
