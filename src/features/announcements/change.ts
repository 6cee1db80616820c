// What every change that a person makes has in common: it can be undone, and the history follows its skips.

import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { truncate } from "../../base/text.ts";
import type { Change, Changed } from "../../db/announcements/change.ts";
import { changeAnnouncement } from "../../db/announcements/change.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findAnnouncement } from "../../db/announcements/read.ts";
import type { Undo } from "../../db/schema/announcements.ts";
import { skipsIn, withGapSkipped } from "../../time/exceptions.ts";
import { scheduling } from "../servers/wake.ts";
import { hasRoomFor, limitReached } from "./create.ts";
import { changedMeanwhile, isReadable, requireStatus } from "./find.ts";

const UNDOABLE = [
  "status",
  "channelId",
  "webhookId",
  "message",
  "templateId",
  "options",
  "schedule",
  "maxSends",
  "lateLimitMs",
] as const;

/** `deed` completes "#12 was … by @someone", and `details` follow that. */
export type Intent = Pick<Change, "expected" | "set" | "withdraw"> & {
  deed: string;
  details?: string;
  isStop?: boolean;
};

/** With every skip in its schedule, so that its next run can be found from that alone. */
export function settled(announcement: Announcement, now: Instant): Announcement {
  const { schedule, nextRunAt } = announcement;
  if (nextRunAt === null || !isReadable(announcement)) return announcement;
  return { ...announcement, schedule: withGapSkipped(schedule, nextRunAt, now) };
}

export function planChange(
  context: Context,
  before: Announcement,
  { deed, details, isStop = false, ...intent }: Intent,
): Change {
  const { caller, now, requestKey } = context;
  const { set } = intent;
  const was = { ...settled(before, now), message: before.templateId === null ? before.message : null };
  const changed = UNDOABLE.filter(
    (key) => set[key] !== undefined && JSON.stringify(set[key]) !== JSON.stringify(was[key]),
  );
  const undo: Undo = {
    revision: before.revision + 1,
    by: caller.userId,
    at: now,
    requestKey,
    isStop,
    left: {
      status: set.status ?? before.status,
      nextRunAt: set.nextRunAt === undefined ? before.nextRunAt : set.nextRunAt,
    },
    columns: Object.fromEntries(changed.map((key) => [key, was[key]])),
  };
  const skipped = set.schedule && skipsIn(set.schedule, now);
  return {
    ...intent,
    set: { ...set, undo },
    skips: skipped && { dueAts: skipped, reason: `Skipped by <@${caller.userId}>.` },
    logText: truncate(`${deed} by <@${caller.userId}>${details ? `: ${details}` : ""}.`, 1500),
    now,
  };
}

/** `waking` will do for a change that only stops posts. */
export async function commit(
  context: Context,
  before: Announcement,
  change: Change,
  via = scheduling,
): Promise<Changed> {
  const changed = await via(context, () => changeAnnouncement(context.db, before, change));
  if (changed) return changed;
  if (change.expected.openBelow !== undefined && !(await hasRoomFor(context, 1))) throw limitReached(context);
  const latest = await findAnnouncement(context.db, before.guildId, before.id);
  // Most likely its last post went out in between, which is worth saying.
  if (latest && latest.status !== before.status)
    requireStatus(latest, change.expected.statuses, change.set.status ?? "changed");
  throw changedMeanwhile(before);
}

/** Whether this very request has made its change already, having been delivered twice. */
export function isRepeated({ requestKey }: Context, { undo }: Announcement): boolean {
  return undo?.requestKey === requestKey;
}

/** Where to look for its next post from. One that is due and not yet claimed still counts. */
export function lookFrom({ status, nextRunAt }: Announcement, now: Instant): Instant {
  return status === "active" && nextRunAt !== null ? Math.min(now, nextRunAt - 1) : now;
}
