import { requireModerator } from "../../access/access.ts";
import { rows } from "../../discord/components.ts";
import { calendarLink, LIFETIME_MS } from "../../features/credentials/sessions.ts";
import { subcommand } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { LayoutType, LINK_STYLE } from "../../message/message.ts";
import { describeDuration } from "../../time/describe/duration.ts";

export const calendar = subcommand({
  name: "calendar",
  description: "Open the calendar in your browser, to see the month and plan it",
  guards: [requireModerator],
  options: {},
  async run(context) {
    const url = await calendarLink(context);
    return {
      ...say(
        `Here is your link to the calendar. It works once, in the next ${describeDuration(LIFETIME_MS.link)}.`,
        "Keep it to yourself: whoever opens it acts as you.",
      ),
      components: rows({ type: LayoutType.button, style: LINK_STYLE, label: "Open the calendar", url }),
    };
  },
});
