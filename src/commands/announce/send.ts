import { requireModerator } from "../../access/access.ts";
import { EDITABLE } from "../../features/announcements/edit.ts";
import { sendAgain, sendNow } from "../../features/announcements/runs.ts";
import { sendAgainId } from "../../features/servers/notices.ts";
import { on } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { action } from "./action.ts";

const again = on(sendAgainId, {
  guards: [requireModerator],
  async run(context, [runId]) {
    const { id, channelId } = await sendAgain(context, runId);
    return say(`✅ **#${id}** is being sent to <#${channelId}> again.`);
  },
});

export const send = action({
  name: "send",
  description: "Post an announcement now, leaving its schedule as it is",
  statuses: EDITABLE,
  handlers: [again],
  async act(context, announcement) {
    await sendNow(context, announcement);
    return say(
      `✅ **#${announcement.id}** is being sent to <#${announcement.channelId}> now. Its schedule is unchanged.`,
    );
  },
});
