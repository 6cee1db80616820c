import type { Context } from "../../access/context.ts";
import { logError } from "../../base/log.ts";
import { rows } from "../../discord/components.ts";
import { dismissNotices, waitingNotices } from "../../features/posts/history.ts";
import { noticeButtons, noticeText } from "../../features/settings/notices.ts";
import type { Reply } from "../../interactions/reply.ts";

/** One row of buttons. */
const SHOWN_AT_ONCE = 5;

/** What would have gone to the log channel, had the server one that works. */
export async function unseenTrouble(context: Context): Promise<Reply | undefined> {
  try {
    const waiting = await waitingNotices(context, SHOWN_AT_ONCE + 1);
    if (waiting.length === 0) return undefined;

    const shown = waiting.slice(0, SHOWN_AT_ONCE);
    const buttons = new Map(shown.flatMap(noticeButtons).map((button) => [button.custom_id, button]));
    const more = waiting.length > shown.length ? "More will follow with your next command. " : "";
    const footer = { text: `${more}To hear of these at once, use /announce-settings log-channel.` };
    return {
      embeds: [{ title: "While you were away", description: shown.map(noticeText).join("\n"), footer }],
      components: rows(...buttons.values()),
      onShown: () => dismissNotices(context, shown),
    };
  } catch (error) {
    // The command itself has worked, and the notices keep until the next one.
    logError("notices_unread", error);
    return undefined;
  }
}
