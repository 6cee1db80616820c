import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Run } from "../../db/runs/history.ts";
import { type Row, rows, stringSelect } from "../../discord/components.ts";
import { customId } from "../../discord/custom-id.ts";
import { EDITABLE } from "../../features/announcements/edit.ts";
import { getRun, UNSENT } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { sendAgainId } from "../../features/settings/notices.ts";
import { on } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { formatLocal } from "../../time/clock/wall-clock.ts";
import { action } from "./action.ts";

const pickId = customId("again-pick");
const guards = [requireModerator];

async function sendAgain(context: Context, runId: number): Promise<Reply> {
  const found = await getRun(context, runId);
  if (!found)
    throw new Refusal(
      "That post was not found: its announcement has been deleted, or you cannot view its channel.",
      { kind: "not-found" },
    );
  const { id, channelId } = (
    await makeChange(context, { kind: "send", again: found.run }, found.announcement)
  ).announcement;
  return say(
    `✅ **#${id}** is being sent to <#${channelId}>${found.run.status === "missed" ? " now" : " again"}.`,
  );
}

/** Offers those of a page of the history that did not get through. */
export function unsentPicker(runs: readonly Run[], zone: string): Row[] {
  const options = runs
    .filter(({ status, isSentAgain }) => UNSENT.includes(status) && !isSentAgain)
    .map(({ id, announcementId, dueAt, status }) => ({
      label: `#${announcementId} · ${formatLocal(dueAt, zone)} · ${status}`,
      value: String(id),
    }));
  if (options.length === 0) return [];
  return rows({
    ...stringSelect(pickId.with(), options, { chosen: [] }),
    placeholder: "Send one of these now",
  });
}

export const send = action({
  name: "send",
  description: "Post an announcement now, leaving its schedule as it is",
  statuses: EDITABLE,
  handlers: [
    on(sendAgainId, { guards, run: (context, [runId]) => sendAgain(context, runId) }),
    on(pickId, { guards, run: (context, _, { chosen: [runId] }) => sendAgain(context, Number(runId)) }),
  ],
  async act(context, announcement) {
    await makeChange(context, { kind: "send" }, announcement);
    return say(
      `✅ **#${announcement.id}** is being sent to <#${announcement.channelId}> now. Its schedule is unchanged.`,
    );
  },
});
