import { pauseAnnouncement } from "../../features/announcements/stop.ts";
import { say } from "../../interactions/reply.ts";
import { IN_FLIGHT } from "../views/announcement.ts";
import { action } from "./action.ts";

export const pause = action({
  name: "pause",
  description: "Stop an announcement until it is resumed",
  statuses: ["active"],
  async act(context, announcement) {
    const { id } = announcement;
    const { inFlight } = await pauseAnnouncement(context, announcement);
    return say(
      `✅ **#${id}** is paused. \`/announce resume id: ${id}\` starts it again.`,
      inFlight && IN_FLIGHT,
    );
  },
});
