import type { Notice } from "../../db/notices.ts";
import type { NoticeKind } from "../../db/schema/notices.ts";
import type { Button } from "../../discord/components.ts";
import { button } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";

// These sit on messages in log channels for good, so their names and states must not change.
export const sendAgainId = customId("again", wholeNumber);
export const resumeId = customId("resume", wholeNumber);

const HEADLINES: Record<Exclude<NoticeKind, "change" | "restored">, string> = {
  failed: "failed to post",
  missed: "missed a post",
  unconfirmed: "has an unconfirmed post",
  paused: "was paused automatically",
  step: "was posted, but a later step failed",
  held: "is held up",
  recovered: "is posting again",
  "running low": "is running out of messages",
  "run out": "has no messages left",
};

export function noticeText({ kind, announcementId, text }: Notice): string {
  if (kind === "restored")
    return `⚠️ **Bellman's database was restored to an earlier time.** ${text} A cancelled post may be back, so look at \`/announce list\`. Bellman looks in the channel before it makes a post that is overdue.`;
  if (kind !== "change")
    return `${kind === "recovered" ? "✅" : "⚠️"} **#${announcementId} ${HEADLINES[kind]}.** ${text}`;
  return announcementId === null ? text : `**#${announcementId}** ${text}`;
}

export function noticeButtons({ kind, announcementId: id, runId }: Notice): Button[] {
  if (id === null || ["change", "step", "held", "recovered"].includes(kind)) return [];
  if (kind === "paused") return [button(`Resume #${id}`, resumeId.with(id), { style: "primary" })];
  return runId === null ? [] : [button(`Send #${id} again`, sendAgainId.with(runId), { style: "primary" })];
}
