import { timestamp } from "../../base/text.ts";
import { isRepeated } from "../../features/announcements/change.ts";
import { nextPostOf, skipPosts } from "../../features/announcements/single-post.ts";
import { say } from "../../interactions/reply.ts";
import { action } from "./action.ts";

export const skip = action({
  name: "skip",
  description: "Leave out an announcement's next run",
  statuses: ["active"],
  async act(context, announcement) {
    if (isRepeated(context, announcement)) return say("That is skipped already.");
    const skippedAt = nextPostOf(announcement, context.now);
    const { nextRunAt } = (await skipPosts(context, announcement, [skippedAt])).announcement;
    return say(
      `✅ **#${announcement.id}** skips its run of ${timestamp(skippedAt, "f")}.`,
      nextRunAt === null ? "That was its last, so it is complete." : `**Next run:** ${timestamp(nextRunAt)}`,
    );
  },
});
