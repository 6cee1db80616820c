import { Refusal } from "../../base/refusal.ts";
import { draw, openTemplateNames } from "../../features/templates/draw.ts";
import { subcommand } from "../../interactions/define.ts";
import { optional, stringOption } from "../../interactions/options.ts";
import { messagePreview } from "../views/message-preview.ts";

export const randomCommand = subcommand({
  name: "random",
  description: "Draw a random fact, question or tip, for everyone here to see",
  example: "name: facts",
  guards: [],
  isPublic: true,
  options: {
    name: optional(
      stringOption("What to draw from, if this server has more than one", {
        autocomplete: {
          suggest: async (context, { text }) =>
            (await openTemplateNames(context, text)).map((name) => ({ name, value: name })),
        },
      }),
    ),
  },
  async run(context, { name }) {
    const { message, facts } = await draw(context, name);
    const replies = await messagePreview(context, message, facts);
    if (replies.length > 0) return replies;
    throw new Refusal(
      "The message that was drawn cannot be shown outside an event's reminder. Draw another.",
    );
  },
});
