import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { customId } from "../../discord/custom-id.ts";
import { checkName } from "../../features/templates/template-checks.ts";
import { createTemplate } from "../../features/templates/templates.ts";
import { isEmpty, on, subcommand } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { messageField, nameField, newNameOption } from "./options.ts";
import { type Source, sourceOptions, withMessage } from "./source.ts";
import { savedReply } from "./view.ts";

const formId = customId("template-save");
const guards = [requireModerator];

export const save = subcommand({
  name: "save",
  description: "Save a message as a new template",
  example: "name: tips message: Drink some water",
  guards,
  options: { name: newNameOption("What to call it"), ...sourceOptions },
  opensModal: ({ name: _, ...source }) => isEmpty(source),
  run(context, { name, ...source }) {
    if (!isEmpty(source)) return create(context, name, source);
    return {
      customId: formId.with(),
      title: "New template",
      fields: [nameField(checkName(name)), messageField()],
    };
  },
  handlers: [
    on(formId, {
      guards,
      run: (context, _state, { text }) => create(context, text("name"), { message: text("message") }),
    }),
  ],
});

async function create(context: Context, name: string, source: Source): Promise<Reply> {
  const saved = await withMessage(context, source, (message) =>
    createTemplate(context, { name, shuffle: false, messages: [message] }),
  );
  return savedReply(
    saved,
    "is saved. Post it with `/announce-template schedule`, or make it a rotation with `/announce-template add`.",
  );
}
