import { requireOn } from "../../access/access.ts";
import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { liveWebhook, requireWorking } from "../../access/webhook.ts";
import type { Instant } from "../../base/instant.ts";
import { DAY_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import type { Changed } from "../../db/announcements/change.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { nextRun } from "../../time/next-run.ts";
import type { Schedule } from "../../time/schedule.ts";
import { requireFilesKept } from "../servers/files.ts";
import { commit, planChange, settled } from "./change.ts";
import { firstRun } from "./create.ts";
import { isReadable, requireStatus } from "./find.ts";
import { retime } from "./retime.ts";
import { requireNoTwin } from "./twins.ts";
/** As long as its files are kept. */
export const RESUMABLE_DAYS = 7;

/** When a pause that ends by itself will. Such an announcement's status stays "active". */
export function pausedUntil(announcement: Announcement, now: Instant): Instant | undefined {
  const until =
    announcement.status === "active" && isReadable(announcement)
      ? announcement.schedule.pausedUntil
      : undefined;
  return until !== undefined && until > now ? until : undefined;
}

export function isResumable(announcement: Announcement, now: Instant): boolean {
  const { status, updatedAt } = announcement;
  if (status === "cancelled") return now - updatedAt <= RESUMABLE_DAYS * DAY_MS;
  return status === "paused" || pausedUntil(announcement, now) !== undefined;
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
  const schedule = { ...unpaused(announcement, now), pausedUntil: from };
  const nextRunAt = nextRun(schedule, now);
  if (nextRunAt !== undefined) return { schedule, nextRunAt };
  throw new Refusal(
    `#${announcement.id} has no post from ${timestamp(from)} on, so it would never go on. Give it a new time with \`/announce edit\`, or cancel it.`,
    { field: "until" },
  );
}

/**
 * Goes on from now, or with the same rule from `from`. A `schedule` replaces the old one, which a one-time
 * announcement needs once its time has passed.
 */
export async function resumeAnnouncement(
  context: Context,
  announcement: Announcement,
  how: { schedule?: Schedule | undefined; from?: Instant | undefined } = {},
): Promise<Changed & { warnings: string[] }> {
  const { now } = context;
  const { revision, status, webhookId } = announcement;
  requireResumable(announcement, now);
  await requireOn(context);
  const { warnings, ...timing } = timingOf(announcement, how, now);
  // A dead webhook would only pause it again, one post later.
  if (webhookId) requireWorking(await liveWebhook(context, webhookId));
  await checkPost(context, { ...announcement, schedule: timing.schedule });
  await requireNoTwin(context, announcement, { ...announcement, schedule: timing.schedule });
  if (status === "cancelled") await requireFilesKept(context, announcement.message.files);

  const change = planChange(context, announcement, {
    expected: {
      statuses: [status],
      revision,
      ...(status === "cancelled" && { openBelow: context.policy.maxActive }),
    },
    set: { ...timing, status: "active", trouble: null, failuresInARow: 0 },
    deed: timing.schedule.pausedUntil ? "was set to go on later" : "was resumed",
    details: `its next post is on ${timestamp(timing.nextRunAt)}`,
  });
  return { ...(await commit(context, announcement, change)), warnings };
}

export function requireResumable(announcement: Announcement, now: Instant): void {
  const { id, status } = announcement;
  if (isResumable(announcement, now)) return;
  if (status === "active") throw new Refusal(`#${id} is not paused.`, { kind: "conflict" });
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

function unpaused(announcement: Announcement, now: Instant): Schedule {
  const { pausedUntil: _, ...schedule } = settled(announcement, now).schedule;
  return schedule;
}
