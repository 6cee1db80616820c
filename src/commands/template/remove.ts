import { requireModerator } from "../../access/access.ts";
import { escapeMarkdown } from "../../base/text.ts";
import { changeTemplate } from "../../features/announcements/save.ts";
import { getTemplate, messageAt, withChanged } from "../../features/templates/templates.ts";
import { subcommand } from "../../interactions/define.ts";
import { summarize } from "../../message/summary.ts";
import { nameOption, numberOption } from "./options.ts";
import { countReply } from "./view.ts";

export const remove = subcommand({
  name: "remove",
  description: "Remove one message from a template",
  example: "name: tips number: 2",
  guards: [requireModerator],
  options: { name: nameOption, number: numberOption },
  async run(context, { name, number }) {
    const before = await getTemplate(context, name);
    const { id, message } = messageAt(before, number);
    const saved = await changeTemplate(context, { messages: withChanged(before, id, null) }, before);
    // The text is handed back, in case it was the wrong number.
    const description = escapeMarkdown(message.content.trim() || summarize(message, 200));
    return {
      ...(await countReply(context, saved)),
      embeds: [{ title: `Removed message ${number}`, description }],
    };
  },
});
