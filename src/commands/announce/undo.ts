import { requireModerator } from "../../access/access.ts";
import { rows } from "../../discord/components.ts";
import { getAnnouncement, OPEN } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { on } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { confirmation, IN_FLIGHT, undoButton, warningLines } from "../views/announcement.ts";
import { undoId } from "./ids.ts";

export const undo = on(undoId, {
  guards: [requireModerator],
  opening: "update",
  async run(context, [id, revision, presses]) {
    const { announcement, inFlight, warnings } = await makeChange(
      context,
      { kind: "undo", revision },
      await getAnnouncement(context, id),
    );
    const reply = OPEN.includes(announcement.status)
      ? await confirmation(
          context,
          presses % 2 === 0 ? "is back as it was, in" : "has that change again, in",
          announcement,
          [...warningLines(warnings), inFlight && IN_FLIGHT],
        )
      : say(`✅ **#${id}** is ${announcement.status}, and will not post.`, inFlight && IN_FLIGHT);
    return { ...reply, components: rows(undoButton(announcement, presses + 1)) };
  },
});
