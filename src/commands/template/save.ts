import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { plural } from "../../base/text.ts";
import { customId } from "../../discord/custom-id.ts";
import { changeTemplate } from "../../features/announcements/save.ts";
import { checkName } from "../../features/templates/template-checks.ts";
import { withAdded } from "../../features/templates/templates.ts";
import { isEmpty, on, subcommand } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { summarizeInMarkdown } from "../../message/summary.ts";
import { listOption } from "./list-file.ts";
import { messageField, nameField, newNameOption } from "./options.ts";
import { choosing, type Source, sourceOptions, withGivenMessages } from "./source.ts";
import { savedReply } from "./view.ts";

const formId = customId("template-save");
const guards = [requireModerator];

export const saveCommand = subcommand({
  name: "save",
  description: "Save a message, or a list of them, as a new template",
  example: "name: tips message: Drink some water",
  guards,
  options: { name: newNameOption("What to call it"), ...sourceOptions, list: listOption },
  opensModal: ({ name: _, ...source }) => isEmpty(source),
  run(context, { name, ...source }) {
    if (!isEmpty(source))
      return create(context, name, source).catch(choosing(context, source, { kind: "save", name }));
    return {
      customId: formId.with(),
      title: "New template",
      fields: [nameField(checkName(name)), messageField()],
    };
  },
  handlers: [
    on(formId, {
      guards,
      run: (context, _state, { text }) => create(context, text("name"), { written: text("message") }),
    }),
  ],
});

async function create(context: Context, name: string, source: Source): Promise<Reply> {
  const saved = await withGivenMessages(context, source, [], (messages) =>
    changeTemplate(context, { name, messages: withAdded(undefined, messages) }),
  );
  const { messages } = saved.template;
  const [first, second] = messages;
  if (!first || !second) {
    return savedReply(
      saved,
      "is saved. Post it with `/announce-template schedule`, or give it more messages with `/announce-template add`.",
    );
  }
  return savedReply(saved, `is saved with ${plural(messages.length, "message")}. The first is:`, [
    `> ${summarizeInMarkdown(first.message, 200)}`,
    "Post them in turn with `/announce-template schedule`. With `loop: false`, each is posted only once.",
  ]);
}
