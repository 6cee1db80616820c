import { button, rows } from "../../discord/components.ts";
import { customId } from "../../discord/custom-id.ts";
import { snowflake } from "../../discord/snowflake.ts";
import { removeEvent } from "../../features/events/change.ts";
import { findEvent } from "../../features/events/find.ts";
import { requireMayChange } from "../../features/events/rights.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { eventOption } from "./options.ts";
import { followedLines, titleOf } from "./view.ts";

const confirmId = customId("event-delete", snowflake);
const keepId = customId("event-keep");

export const remove = subcommand({
  name: "delete",
  description: "Delete an event for good",
  example: "event: Game night",
  guards: [],
  options: { event: eventOption() },
  async run(context, values) {
    const event = await findEvent(context, values.event);
    await requireMayChange(context, event);
    return {
      ...say(`Delete ${titleOf(event)} for good${event.series.repeat ? ", with all its repeats" : ""}?`),
      components: rows(
        button("Delete", confirmId.with(event.id), { style: "danger" }),
        button("Keep", keepId.with()),
      ),
    };
  },
  handlers: [
    on(confirmId, {
      guards: [],
      opening: "update",
      async run(context, [id]) {
        const event = await findEvent(context, id);
        return say(`✅ ${titleOf(event)} is deleted.`, ...followedLines(await removeEvent(context, event)));
      },
    }),
    on(keepId, { guards: [], opening: "update", run: () => say("The event is kept.") }),
  ],
});
