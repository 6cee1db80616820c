import { editEvent } from "../../features/events/change.ts";
import { findEvent } from "../../features/events/find.ts";
import { subcommand } from "../../interactions/define.ts";
import { optional } from "../../interactions/options.ts";
import { say } from "../../interactions/reply.ts";
import { detailOptions, eventOption, nameOption, startOption } from "./options.ts";
import { eventLines, followedLines, titleOf } from "./view.ts";

export const edit = subcommand({
  name: "edit",
  description: "Change an event; its reminders follow",
  example: "event: Game night start: tomorrow 20:00",
  guards: [],
  options: {
    event: eventOption(),
    name: optional(nameOption),
    start: optional(startOption),
    ...detailOptions,
  },
  async run(context, { event: text, ...details }) {
    const { event, zone, ...followed } = await editEvent(context, await findEvent(context, text), details);
    return say(`✅ ${titleOf(event)} is changed.`, ...eventLines(event, zone), ...followedLines(followed));
  },
});
