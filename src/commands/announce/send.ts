import { requireModerator } from "../../access/access.ts";
import { Refusal } from "../../base/refusal.ts";
import { EDITABLE } from "../../features/announcements/edit.ts";
import { getRun } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { sendAgainId } from "../../features/settings/notices.ts";
import { on } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { action } from "./action.ts";

const again = on(sendAgainId, {
  guards: [requireModerator],
  async run(context, [runId]) {
    const found = await getRun(context, runId);
    if (!found)
      throw new Refusal(
        "That post was not found: its announcement has been deleted, or you cannot view its channel.",
        { kind: "not-found" },
      );
    const { id, channelId } = (
      await makeChange(context, { kind: "send", again: found.run }, found.announcement)
    ).announcement;
    return say(`✅ **#${id}** is being sent to <#${channelId}> again.`);
  },
});

export const send = action({
  name: "send",
  description: "Post an announcement now, leaving its schedule as it is",
  statuses: EDITABLE,
  handlers: [again],
  async act(context, announcement) {
    await makeChange(context, { kind: "send" }, announcement);
    return say(
      `✅ **#${announcement.id}** is being sent to <#${announcement.channelId}> now. Its schedule is unchanged.`,
    );
  },
});
