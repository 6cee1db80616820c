import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import type { Template } from "../../db/templates.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { changeTemplate } from "../../features/announcements/save.ts";
import { getTemplate, withAdded } from "../../features/templates/templates.ts";
import { isEmpty, on, subcommand } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { listOption } from "./list-file.ts";
import { messageField, nameOption } from "./options.ts";
import { choosing, type Source, sourceOptions, withGivenMessages } from "./source.ts";
import { countReply } from "./view.ts";

const formId = customId("template-add", wholeNumber);
const guards = [requireModerator];

export const add = subcommand({
  name: "add",
  description: "Add a message, or a list of them, to a template; each post takes the next",
  example: "name: tips message: Take a walk",
  guards,
  options: { name: nameOption, ...sourceOptions, list: listOption },
  opensModal: ({ name: _, ...source }) => isEmpty(source),
  async run(context, { name, ...source }) {
    const template = await getTemplate(context, name);
    if (isEmpty(source))
      return { customId: formId.with(template.id), title: "Add a message", fields: [messageField()] };
    return addTo(context, template, source).catch(
      choosing(context, source, { kind: "add", templateId: template.id }),
    );
  },
  handlers: [
    on(formId, {
      guards,
      run: async (context, [id], { text }) =>
        addTo(context, await getTemplate(context, id), { written: text("message") }),
    }),
  ],
});

async function addTo(context: Context, before: Template, source: Source): Promise<Reply> {
  const saved = await withGivenMessages(context, source, before.messages, (messages) =>
    changeTemplate(context, { messages: withAdded(before, messages) }, before),
  );
  return countReply(context, saved);
}
