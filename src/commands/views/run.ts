import { SECOND_MS } from "../../base/instant.ts";
import { plural, timestamp, truncate } from "../../base/text.ts";
import type { Run } from "../../db/runs/history.ts";
import type { RunStatus } from "../../db/schema/runs.ts";
import type { StepKind } from "../../db/schema/steps.ts";
import { messageLink } from "../../discord/messages.ts";
import { describeDuration } from "../../time/describe/duration.ts";

const ICONS: Record<RunStatus, string> = {
  pending: "⏳",
  sent: "✅",
  missed: "💤",
  failed: "❌",
  cancelled: "🚫",
  skipped: "⏭️",
  unconfirmed: "❓",
};

const STEPS: Record<StepKind, [done: string, toDo: string]> = {
  thread: ["thread started", "start its thread"],
  react: ["reactions added", "add its reactions"],
  publish: ["published", "publish"],
  unpin: ["unpinned the one before", "unpin the one before"],
  pin: ["pinned", "pin"],
  replace: ["replaced the one before", "replace the one before"],
  delete: ["deleted", "delete"],
};

export const MAX_RUN_LENGTH = 500;

export function describeRun(run: Run): string {
  const { status, dueAt, announcementId, guildId, post, reason, steps } = run;
  const parts = [
    `${ICONS[status]} **#${announcementId}** ${timestamp(dueAt)}`,
    outcome(run),
    post && `[open the post](${messageLink(guildId, post.channelId, post.messageId)})`,
    ...steps.map(stepOutcome),
  ];
  const reasons = [reason, ...steps.map((step) => step.reason)].filter(Boolean).map((text) => `\n> ${text}`);
  return truncate(parts.filter(Boolean).join(" · ") + reasons.join(""), MAX_RUN_LENGTH);
}

function stepOutcome({ kind, status }: Run["steps"][number]): string {
  const [done, toDo] = STEPS[kind];
  return status === "done" ? done : `${status === "failed" ? "failed" : "waiting"} to ${toDo}`;
}

function outcome({ status, dueAt, settledAt, standsFor, requestKey }: Run): string {
  if (status === "missed" && standsFor > 1) return `missed ${plural(standsFor, "post")} from then on`;
  if (status !== "sent") return status;
  const lateMs = (settledAt ?? dueAt) - dueAt;
  const lateness = lateMs < SECOND_MS ? "on time" : `${describeDuration(lateMs)} late`;
  return `sent ${requestKey === null ? lateness : "by hand"}`;
}
