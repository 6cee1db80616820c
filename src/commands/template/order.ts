import { requireModerator } from "../../access/access.ts";
import { changeTemplate } from "../../features/announcements/save.ts";
import { getTemplate } from "../../features/templates/templates.ts";
import { subcommand } from "../../interactions/define.ts";
import { choiceOption } from "../../interactions/options.ts";
import { nameOption } from "./options.ts";
import { savedReply } from "./view.ts";

export const order = subcommand({
  name: "order",
  description: "Post a template's messages in order, or shuffled",
  example: "name: tips order: shuffled",
  guards: [requireModerator],
  options: {
    name: nameOption,
    order: choiceOption("How each post chooses its message", ["in order", "shuffled"]),
  },
  async run(context, { name, order }) {
    const shuffle = order === "shuffled";
    const saved = await changeTemplate(context, { shuffle }, await getTemplate(context, name));
    return savedReply(
      saved,
      `is now posted ${shuffle ? "in shuffled order" : "in order"}. No message repeats until all have had their turn.`,
    );
  },
});
