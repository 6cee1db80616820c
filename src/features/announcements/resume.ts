import { requireRunning } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { liveWebhook, requireWorking } from "../../access/webhook.ts";
import type { Instant } from "../../base/instant.ts";
import { DAY_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { isReadable, pausedUntil, RESUMABLE_DAYS, unpaused } from "../posts/standing.ts";
import type { Change, Intent } from "./change.ts";
import { firstRun } from "./create.ts";
import { editing } from "./edit.ts";
import { requireReadable, requireStatus } from "./find.ts";
import { retime } from "./retime.ts";

export function isResumable(announcement: Announcement, now: Instant): boolean {
  const { status, updatedAt } = announcement;
  if (status === "cancelled") return now - updatedAt <= RESUMABLE_DAYS * DAY_MS;
  const pausesLater = status === "active" && announcement.schedule?.pausedFrom !== undefined;
  return status === "paused" || pausesLater || pausedUntil(announcement, now) !== undefined;
}

/** Where it would go on from, with no catching up. Undefined if its time has passed. */
export function resumesAt(announcement: Announcement, now: Instant): Instant | undefined {
  return isReadable(announcement) ? nextRun(unpaused(announcement, now), now) : undefined;
}

/** Its schedule with no post before `from`. */
export function goingOnFrom(
  announcement: Announcement,
  from: Instant,
  now: Instant,
): { schedule: Schedule; nextRunAt: Instant } {
  const { pausedFrom = 0 } = announcement.schedule;
  const schedule = {
    ...unpaused(announcement, now),
    pausedUntil: from,
    ...(pausedFrom > from && { pausedFrom }),
  };
  const nextRunAt = nextRun(schedule, now);
  if (nextRunAt !== undefined) return { schedule, nextRunAt };
  throw new Refusal(
    `#${announcement.id} has no post from ${timestamp(from)} on, so it would never go on. Give it a new time with \`/announce edit\`, or cancel it.`,
    { field: "until" },
  );
}

export async function resuming(
  context: Context,
  before: Announcement,
  how: Extract<Change, { kind: "resume" }>,
): Promise<Intent> {
  requireResumable(before, context.now);
  await requireRunning(context);
  const { warnings, ...timing } = timingOf(before, how, context.now);
  requireReadable({ ...before, ...timing });
  const resumed = { ...timing, status: "active", trouble: null, failuresInARow: 0 } as const;
  // One whose channel is gone cannot be resumed before it is edited, and a cancelled one cannot be edited before that.
  const edited = how.edit && (await editing(context, { ...before, ...resumed }, how.edit));
  const { webhookId = before.webhookId } = edited?.set ?? {};
  // A dead webhook would only pause it again, one post later.
  if (webhookId) requireWorking(await liveWebhook(context, webhookId));
  return {
    set: { ...resumed, ...edited?.set },
    template: edited?.template,
    deed: timing.schedule.pausedUntil ? "was set to go on later" : "was resumed",
    details: [`its next post is on ${timestamp(timing.nextRunAt)}`, edited?.details]
      .filter(Boolean)
      .join("; "),
    isNewRule: how.schedule !== undefined,
    warnings: [...warnings, ...(edited?.warnings ?? [])],
  };
}

export function requireResumable(announcement: Announcement, now: Instant): void {
  const { id, status } = announcement;
  if (isResumable(announcement, now)) return;
  const later = announcement.schedule?.breaks?.some(({ from }) => from > now)
    ? ` \`/announce show id: ${id}\` takes back a break that has not begun.`
    : "";
  if (status === "active") throw new Refusal(`#${id} is not paused.${later}`, { kind: "conflict" });
  if (status !== "cancelled") requireStatus(announcement, ["paused"], "resumed");
  throw new Refusal(
    `#${id} was cancelled over ${RESUMABLE_DAYS} days ago, so it cannot be resumed. **Duplicate** in \`/announce show\` makes a new one like it.`,
    { kind: "conflict" },
  );
}

function timingOf(
  announcement: Announcement,
  { schedule, from }: { schedule?: Schedule | undefined; from?: Instant | undefined },
  now: Instant,
): { schedule: Schedule; nextRunAt: Instant; warnings: string[] } {
  if (schedule && !isReadable(announcement))
    return { schedule, nextRunAt: firstRun({ now }, schedule), warnings: [] };
  if (schedule) {
    const stopped = { status: "paused", schedule: unpaused(announcement, now), nextRunAt: null } as const;
    const { columns, warnings } = retime({ ...announcement, ...stopped }, { schedule }, now);
    const timed = columns.schedule ?? schedule;
    return { schedule: timed, nextRunAt: firstRun({ now }, timed), warnings };
  }
  const nextRunAt = resumesAt(announcement, now);
  if (nextRunAt === undefined) {
    throw new Refusal(
      `The time of #${announcement.id} has passed, so it needs a new one before it can be resumed.`,
      { field: "time" },
    );
  }
  const timing =
    from !== undefined && from > now
      ? goingOnFrom(announcement, from, now)
      : { schedule: unpaused(announcement, now), nextRunAt };
  return { ...timing, warnings: [] };
}
