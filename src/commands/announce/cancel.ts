import { isModerator, moderatorOr } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { rows } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { getToCancel, OPEN } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { RESUMABLE_DAYS } from "../../features/posts/standing.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { optional } from "../../interactions/options.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { idOption } from "../id-option.ts";
import { IN_FLIGHT, undoButton } from "../views/announcement.ts";
import { manyAtOnce, manyChannel, requireOneScope } from "./many.ts";

export const cancelId = customId("cancel", wholeNumber);
// Authors may cancel too, so the use case decides once it has the announcement.
const guards = [moderatorOr(({ authorIds }) => authorIds)];

export const cancel = subcommand({
  name: "cancel",
  description: "Stop one announcement or many; they can be resumed for seven days",
  example: "id: 1",
  guards,
  options: { id: optional(idOption(OPEN)), channel: manyChannel },
  run(context, { id, channel }) {
    requireOneScope(id, channel);
    return id === undefined
      ? manyAtOnce(context, "Cancel", { kind: "cancel" }, { channelId: channel })
      : cancelOne(context, id);
  },
  handlers: [on(cancelId, { guards, run: (context, [id]) => cancelOne(context, id) })],
});

async function cancelOne(context: Context, id: number): Promise<Reply> {
  const { announcement, inFlight } = await makeChange(
    context,
    { kind: "cancel" },
    await getToCancel(context, id),
  );
  const mayUndo = await isModerator(context);
  return {
    ...say(
      `✅ **#${id}** is cancelled, and will not post again.`,
      mayUndo && `-# For ${RESUMABLE_DAYS} days, \`/announce resume id: ${id}\` brings it back.`,
      inFlight && IN_FLIGHT,
    ),
    components: mayUndo ? rows(undoButton(announcement)) : [],
  };
}
