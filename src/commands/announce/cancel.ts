import { moderatorOr } from "../../access/access.ts";
import { getToCancel, OPEN } from "../../features/announcements/find.ts";
import { cancelAnnouncement } from "../../features/announcements/stop.ts";
import { say } from "../../interactions/reply.ts";
import { IN_FLIGHT } from "../views/announcement.ts";
import { action } from "./action.ts";

export const cancel = action({
  name: "cancel",
  description: "Stop an announcement for good, keeping its history",
  statuses: OPEN,
  // Authors may cancel too, so the use case decides once it has the announcement.
  guards: [moderatorOr(({ authorIds }) => authorIds)],
  get: getToCancel,
  async act(context, announcement) {
    const { inFlight } = await cancelAnnouncement(context, announcement);
    return say(`✅ **#${announcement.id}** is cancelled.`, inFlight && IN_FLIGHT);
  },
});
