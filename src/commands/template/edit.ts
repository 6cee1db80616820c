import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code } from "../../base/text.ts";
import type { Template } from "../../db/templates.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { changeTemplate } from "../../features/announcements/save.ts";
import { shownText, typedText } from "../../features/directory/names.ts";
import {
  getTemplate,
  messageAt,
  templateChangedMeanwhile,
  withChanged,
} from "../../features/templates/templates.ts";
import { isEmpty, on, subcommand } from "../../interactions/define.ts";
import { booleanOption, optional } from "../../interactions/options.ts";
import { type Modal, type Reply, say } from "../../interactions/reply.ts";
import { messageField, nameOption, newNameOption, numberOption } from "./options.ts";
import { choosing, type Source, sourceOptions, withMessage } from "./source.ts";
import { savedReply } from "./view.ts";

// Both carry the template's id, the revision that was on show, and the message's number.
export const editId = customId("template-edit", wholeNumber, wholeNumber, wholeNumber);
const formId = customId("template-edit-form", wholeNumber, wholeNumber, wholeNumber);
const guards = [requireModerator];

export const edit = subcommand({
  name: "edit",
  description: "Change a template's message for all coming posts, rename it, or open it to /random",
  example: "name: tips number: 1 message: Drink more water",
  guards,
  options: {
    name: nameOption,
    number: optional(numberOption),
    ...sourceOptions,
    remove_files: optional(booleanOption("Drop the files that it has now")),
    rename: optional(newNameOption("A new name")),
    open: optional(booleanOption("Let any member draw from it with /random")),
  },
  opensModal: ({ name: _name, number: _number, ...changes }) => isEmpty(changes),
  async run(context, { name, number, rename, open, ...changes }) {
    const template = await getTemplate(context, name);
    if (!isEmpty(changes)) {
      const options = { ...changes, rename, open };
      const which = number ?? onlyNumber(template);
      const target = {
        kind: "replace",
        templateId: template.id,
        messageId: messageAt(template, which).id,
      } as const;
      return apply(context, template, which, changes, { rename, open }).catch(
        choosing(context, options, target),
      );
    }
    if (isEmpty({ rename, open })) return form(context, template, number ?? onlyNumber(template));
    const saved = await changeTemplate(context, { name: rename, open }, template);
    const renamed = rename !== undefined && `is renamed from ${code(template.name)}`;
    return savedReply(saved, `${[renamed, describeOpen(open)].filter(Boolean).join(" and ")}.`);
  },
  handlers: [
    on(editId, {
      guards,
      opening: "modal",
      run: async (context, [id, revision, number]) =>
        form(context, await getAsShown(context, id, revision), number),
    }),
    on(formId, {
      guards,
      async run(context, [id, revision, number], { text }) {
        const template = await getAsShown(context, id, revision);
        const written = text("message");
        const { content } = messageAt(template, number).message;
        return (await typedText(context, written, content)).text.trim() === content.trim()
          ? say(`Nothing was changed in template ${code(template.name)}.`)
          : apply(context, template, number, { written });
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

async function form(context: Context, template: Template, number: number): Promise<Modal> {
  const value = await shownText(context, messageAt(template, number).message.content);
  return {
    customId: formId.with(template.id, template.revision, number),
    title: `Edit message ${number}`,
    fields: [messageField({ value, required: false })],
  };
}

async function apply(
  context: Context,
  before: Template,
  number: number,
  { remove_files, ...source }: Source & { remove_files?: boolean | undefined },
  { rename, open }: { rename?: string | undefined; open?: boolean | undefined } = {},
): Promise<Reply> {
  const { id, message: old } = messageAt(before, number);
  const saved = await withMessage(
    context,
    source,
    (message) =>
      changeTemplate(context, { name: rename, open, messages: withChanged(before, id, message) }, before),
    remove_files ? { ...old, files: [] } : old,
  );
  const which = before.messages.length > 1 ? `message ${number}` : "message";
  const also = open === undefined ? "" : ` It ${describeOpen(open)}.`;
  return savedReply(saved, `has its new ${which}, for all coming posts.${also}`);
}

function describeOpen(open: boolean | undefined): string | false {
  if (open === undefined) return false;
  return open
    ? "is open: any member can draw from it with `/random`"
    : "is closed: members cannot draw from it";
}
