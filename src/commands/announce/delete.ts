import { requireModerator } from "../../access/access.ts";
import { button, rows } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { getAnnouncement } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { on } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { IN_FLIGHT, quoteNext } from "../views/announcement.ts";
import { action } from "./action.ts";

const confirmId = customId("delete-confirm", wholeNumber);
const keepId = customId("delete-keep", wholeNumber);

const confirm = on(confirmId, {
  guards: [requireModerator],
  opening: "update",
  async run(context, [id]) {
    const { inFlight } = await makeChange(context, { kind: "delete" }, await getAnnouncement(context, id));
    return say(`✅ **#${id}** is deleted.`, inFlight && IN_FLIGHT);
  },
});

const keep = on(keepId, {
  guards: [requireModerator],
  opening: "update",
  run: (_context, [id]) => say(`**#${id}** is kept.`),
});

export const remove = action({
  name: "delete",
  description: "Delete an announcement with its history and files",
  statuses: ["active", "paused", "completed", "failed", "cancelled"],
  handlers: [confirm, keep],
  async act(context, announcement) {
    const { id } = announcement;
    return {
      ...say(
        `Delete **#${id}** for good, with its history and files? What it has posted stays.`,
        await quoteNext(context, announcement, 200),
      ),
      components: rows(
        button("Delete", confirmId.with(id), { style: "danger" }),
        button("Keep", keepId.with(id)),
      ),
    };
  },
});
