import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { Template } from "../../db/templates.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import {
  changeMessage,
  getTemplate,
  messageAt,
  templateChangedMeanwhile,
  updateTemplate,
} from "../../features/templates/templates.ts";
import { isEmpty, on, subcommand } from "../../interactions/define.ts";
import { booleanOption, optional } from "../../interactions/options.ts";
import { type Modal, type Reply, say } from "../../interactions/reply.ts";
import { messageField, nameOption, newNameOption, numberOption } from "./options.ts";
import { type Source, sourceOptions, withMessage } from "./source.ts";
import { savedReply } from "./view.ts";

// Both carry the template's id, the revision that was on show, and the message's number.
export const editId = customId("template-edit", wholeNumber, wholeNumber, wholeNumber);
const formId = customId("template-edit-form", wholeNumber, wholeNumber, wholeNumber);
const guards = [requireModerator];

export const edit = subcommand({
  name: "edit",
  description: "Change a template's message for all future runs, or rename it",
  example: "name: tips number: 1 message: Drink more water",
  guards,
  options: {
    name: nameOption,
    number: optional(numberOption),
    ...sourceOptions,
    remove_files: optional(booleanOption("Drop the files that it has now")),
    rename: optional(newNameOption("A new name")),
  },
  opensModal: ({ name: _name, number: _number, ...changes }) => isEmpty(changes),
  async run(context, { name, number, rename, ...changes }) {
    const template = await getTemplate(context, name);
    if (rename !== undefined && isEmpty(changes)) {
      const saved = await updateTemplate(context, template, { name: rename });
      return savedReply(saved, `is renamed from ${code(template.name)}.`);
    }
    const chosen = number ?? onlyNumber(template);
    return isEmpty(changes)
      ? form(template, chosen)
      : apply(context, template, chosen, { ...changes, rename });
  },
  handlers: [
    on(editId, {
      guards,
      opening: "modal",
      run: async (context, [id, revision, number]) => form(await getAsShown(context, id, revision), number),
    }),
    on(formId, {
      guards,
      async run(context, [id, revision, number], { text }) {
        const template = await getAsShown(context, id, revision);
        const message = text("message");
        return message.trim() === messageAt(template, number).message.content.trim()
          ? say(`Nothing was changed in template ${code(template.name)}.`)
          : apply(context, template, number, { message });
      },
    }),
  ],
});

function onlyNumber({ name, messages }: Template): number {
  if (messages.length <= 1) return 1;
  throw new Refusal(`Template ${code(name)} has ${messages.length} messages. Choose one with \`number\`.`);
}

/** After a change, the same number may be another message. */
async function getAsShown(context: Context, id: number, revision: number): Promise<Template> {
  const template = await getTemplate(context, id);
  if (template.revision !== revision) throw templateChangedMeanwhile(template);
  return template;
}

function form(template: Template, number: number): Modal {
  return {
    customId: formId.with(template.id, template.revision, number),
    title: `Edit message ${number}`,
    fields: [messageField({ value: messageAt(template, number).message.content, required: false })],
  };
}

async function apply(
  context: Context,
  before: Template,
  number: number,
  {
    remove_files,
    rename,
    ...source
  }: Source & { remove_files?: boolean | undefined; rename?: string | undefined },
): Promise<Reply> {
  const { message: old } = messageAt(before, number);
  const saved = await withMessage(
    context,
    source,
    (message) => changeMessage(context, before, number, message, rename),
    remove_files ? { ...old, files: [] } : old,
  );
  return savedReply(saved, "is changed, for all future runs.");
}
