import { requireModerator } from "../../access/access.ts";
import { code, plural } from "../../base/text.ts";
import { button, rows } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { changeTemplate } from "../../features/announcements/save.ts";
import { proposeTemplate } from "../../features/announcements/template-change.ts";
import { getTemplate, usesOf } from "../../features/templates/templates.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { nameOption } from "./options.ts";
import { describeUses } from "./view.ts";

const confirmId = customId("template-delete", wholeNumber);
const keepId = customId("template-keep");
const guards = [requireModerator];

export const deleteCommand = subcommand({
  name: "delete",
  description: "Delete a template; its announcements go on posting",
  example: "name: tips",
  guards,
  options: { name: nameOption },
  async run(context, { name }) {
    const template = await getTemplate(context, name);
    // Refused before it is asked.
    await proposeTemplate(context, { deleted: true }, template);
    const uses = await usesOf(context, template);
    return {
      ...say(
        `Delete template ${code(template.name)} (${plural(template.messages.length, "message")}) for good?`,
        uses.length > 0 &&
          `${describeUses(uses)} will go on posting from it, but nobody will be able to edit its messages.`,
      ),
      components: rows(
        button("Delete", confirmId.with(template.id), { style: "danger" }),
        button("Keep", keepId.with()),
      ),
    };
  },
  handlers: [
    on(confirmId, {
      guards,
      opening: "update",
      async run(context, [id]) {
        const template = await getTemplate(context, id);
        await changeTemplate(context, { deleted: true }, template);
        return say(`✅ Template ${code(template.name)} is deleted.`);
      },
    }),
    on(keepId, { guards, opening: "update", run: () => say("The template is kept.") }),
  ],
});
