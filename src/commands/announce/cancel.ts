import { isModerator, moderatorOr } from "../../access/access.ts";
import { rows } from "../../discord/components.ts";
import { getToCancel, OPEN } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { RESUMABLE_DAYS } from "../../features/posts/standing.ts";
import { say } from "../../interactions/reply.ts";
import { IN_FLIGHT, undoButton } from "../views/announcement.ts";
import { action } from "./action.ts";

export const cancel = action({
  name: "cancel",
  description: "Stop an announcement; it can be resumed for seven days",
  statuses: OPEN,
  // Authors may cancel too, so the use case decides once it has the announcement.
  guards: [moderatorOr(({ authorIds }) => authorIds)],
  get: getToCancel,
  async act(context, announcement) {
    const { announcement: cancelled, inFlight } = await makeChange(context, { kind: "cancel" }, announcement);
    const { id } = cancelled;
    const mayUndo = await isModerator(context);
    return {
      ...say(
        `✅ **#${id}** is cancelled, and will not post again.`,
        mayUndo && `-# For ${RESUMABLE_DAYS} days, \`/announce resume id: ${id}\` brings it back.`,
        inFlight && IN_FLIGHT,
      ),
      components: mayUndo ? rows(undoButton(cancelled)) : [],
    };
  },
});
