import { timestamp } from "../../base/text.ts";
import { skipNextRun } from "../../features/announcements/runs.ts";
import { say } from "../../interactions/reply.ts";
import { action } from "./action.ts";

export const skip = action({
  name: "skip",
  description: "Leave out an announcement's next run",
  statuses: ["active"],
  async act(context, announcement) {
    const { skippedAt, nextRunAt } = await skipNextRun(context, announcement);
    return say(
      `✅ **#${announcement.id}** skips its run of ${timestamp(skippedAt, "f")}.`,
      nextRunAt === undefined
        ? "That was its last, so it is complete."
        : `**Next run:** ${timestamp(nextRunAt)}`,
    );
  },
});
