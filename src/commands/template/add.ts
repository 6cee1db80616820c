import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import type { Template } from "../../db/templates.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { addMessages, getTemplate } from "../../features/templates/templates.ts";
import { isEmpty, on, subcommand } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { messageField, nameOption } from "./options.ts";
import { type Source, sourceOptions, withMessage } from "./source.ts";
import { describeMessages, savedReply } from "./view.ts";

const formId = customId("template-add", wholeNumber);
const guards = [requireModerator];

export const add = subcommand({
  name: "add",
  description: "Add a message to a template; each run takes the next",
  example: "name: tips message: Take a walk",
  guards,
  options: { name: nameOption, ...sourceOptions },
  opensModal: ({ name: _, ...source }) => isEmpty(source),
  async run(context, { name, ...source }) {
    const template = await getTemplate(context, name);
    if (!isEmpty(source)) return addTo(context, template, source);
    return { customId: formId.with(template.id), title: "Add a message", fields: [messageField()] };
  },
  handlers: [
    on(formId, {
      guards,
      run: async (context, [id], { text }) =>
        addTo(context, await getTemplate(context, id), { message: text("message") }),
    }),
  ],
});

async function addTo(context: Context, before: Template, source: Source): Promise<Reply> {
  const saved = await withMessage(context, source, (message) => addMessages(context, before, [message]));
  return savedReply(saved, `now has ${describeMessages(saved.template.messages.length, saved.template)}.`);
}
