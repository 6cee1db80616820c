import { requireModerator } from "../../access/access.ts";
import { type Context, serverZone } from "../../access/context.ts";
import { code, escapeMarkdown } from "../../base/text.ts";
import type { Template } from "../../db/templates.ts";
import { button, rows } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { getTemplate, messageAt, usesOf } from "../../features/templates/templates.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { optional } from "../../interactions/options.ts";
import { type Reply, say } from "../../interactions/reply.ts";
import { messagePreview } from "../views/message-preview.ts";
import { pager } from "../views/pager.ts";
import { editId } from "./edit.ts";
import { nameOption, numberOption } from "./options.ts";
import { describeMessages, describeUses, poolLines } from "./view.ts";

const pageId = customId("template-show", wholeNumber, wholeNumber);
const guards = [requireModerator];

export const show = subcommand({
  name: "show",
  description: "Preview a template's messages",
  example: "name: tips",
  guards,
  options: { name: nameOption, number: optional(numberOption) },
  run: async (context, { name, number = 1 }) =>
    showMessage(context, await getTemplate(context, name), number),
  handlers: [
    on(pageId, {
      guards,
      opening: "update",
      async run(context, [id, number]) {
        const template = await getTemplate(context, id);
        return showMessage(context, template, Math.min(number, template.messages.length));
      },
    }),
  ],
});

async function showMessage(context: Context, template: Template, number: number): Promise<Reply[]> {
  const { id, name, revision, authorId, messages } = template;
  if (messages.length === 0) {
    return [say(`Template ${code(name)} is empty. \`/announce-template add\` gives it a message.`)];
  }
  const { message } = messageAt(template, number);
  const [zone, { language }, uses, pools] = await Promise.all([
    serverZone(context),
    context.settings(),
    usesOf(context, template),
    poolLines(context, template),
  ]);
  const lines = [
    `**Holds:** ${describeMessages(messages.length, template)}`,
    `**Used by:** ${describeUses(uses) || "no announcement"}`,
    ...pools,
    `**Members:** ${template.open ? "can draw from it with `/random`" : "cannot draw from it"}`,
    `**Author:** <@${authorId}>`,
  ];
  const position = messages.length > 1 ? ` · message ${number} of ${messages.length}` : "";
  return [
    ...(await messagePreview(context, message, { dueAt: context.now, zone, language, count: 1 })),
    {
      embeds: [{ title: escapeMarkdown(name) + position, description: lines.join("\n") }],
      components: [
        ...pager(number, number < messages.length, (to) => pageId.with(id, to)),
        ...rows(button("Edit", editId.with(id, revision, number), { style: "primary" })),
      ],
    },
  ];
}
