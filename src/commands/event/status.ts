import { ask } from "../../access/ask.ts";
import { timestamp } from "../../base/text.ts";
import { EventStatus } from "../../discord/events.ts";
import { changeStatus, TRANSITIONS } from "../../features/events/change.ts";
import { findEvent } from "../../features/events/find.ts";
import { requireMayChange } from "../../features/events/rights.ts";
import { type Subcommand, subcommand } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { currentStart } from "../../time/schedule/series.ts";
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
      const before = await findEvent(context, values.event);
      if (name === "cancel" && before.series.repeat && before.status === TRANSITIONS.cancel.from) {
        await requireMayChange(context, before);
        const choice = ask(context, {
          key: `cancel ${before.id}`,
          lines: [
            `❓ ${titleOf(before)} repeats, and cancelling it calls off every date for good. To call off one date, open it in Discord's list of events.`,
          ],
          choices: { keep: "Keep it", cancel: "Cancel every date" },
        });
        if (choice === "keep") return say(`${titleOf(before)} is kept.`);
      }
      const { event, ...followed } = await changeStatus(context, before, name);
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
