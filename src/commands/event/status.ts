import { timestamp } from "../../base/text.ts";
import { EventStatus } from "../../discord/events.ts";
import { changeStatus, TRANSITIONS } from "../../features/events/change.ts";
import { findEvent } from "../../features/events/find.ts";
import { type Subcommand, subcommand } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { currentStart } from "../../time/series.ts";
import { eventOption } from "./options.ts";
import { followedLines, titleOf } from "./view.ts";

function transition(name: keyof typeof TRANSITIONS, description: string, outcome: string): Subcommand {
  return subcommand({
    name,
    description,
    example: "event: Game night",
    guards: [],
    options: { event: eventOption([TRANSITIONS[name].from]) },
    async run(context, values) {
      const { event, ...followed } = await changeStatus(
        context,
        await findEvent(context, values.event),
        name,
      );
      return say(
        `✅ ${titleOf(event)} ${outcome}.`,
        event.status === EventStatus.scheduled && `It is next on ${timestamp(currentStart(event.series))}.`,
        ...followedLines(followed),
      );
    },
  });
}

export const start = transition("start", "Start an event now", "has started");
export const end = transition("end", "End an event that has started", "has ended");
export const cancel = transition("cancel", "Call off an event, with all its repeats", "is cancelled");
