import * as v from "valibot";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { type Announcement, findAnnouncement } from "../../db/announcements/read.ts";
import type { Status } from "../../db/schema/announcements.ts";
import { messageSchema } from "../../message/message.ts";
import { nextRuns } from "../../time/next-run.ts";
import { scheduleSchema } from "../../time/schedule.ts";

export async function getAnnouncement({ db, caller }: Context, id: number): Promise<Announcement> {
  const announcement = await findAnnouncement(db, caller.guildId, id);
  if (announcement) return announcement;
  throw new Refusal(`Announcement #${id} was not found in this server. \`/announce list\` shows the ids.`, {
    kind: "not-found",
  });
}

/** `verb` completes "so it cannot be …". */
export function requireStatus({ id, status }: Announcement, allowed: readonly Status[], verb: string): void {
  if (allowed.includes(status)) return;
  const state = status === "failed" ? "has failed" : `is ${status === verb ? "already " : ""}${status}`;
  throw new Refusal(`#${id} ${state}${status === verb ? "" : `, so it cannot be ${verb}`}.`, {
    kind: "conflict",
  });
}

/** False for a row that was damaged, or written by a later release. It can still be listed and removed. */
export function isReadable({ schedule, message }: Announcement): boolean {
  return v.is(scheduleSchema, schedule) && v.is(messageSchema, message);
}

export function requireReadable(announcement: Announcement): void {
  if (isReadable(announcement)) return;
  throw new Refusal(
    `#${announcement.id} is stored in a form that cannot be read. Delete it and schedule it anew.`,
    {
      kind: "conflict",
    },
  );
}

/** The next runs, as far as the announcement's status, skips and limit on sends allow. */
export function upcomingRuns(announcement: Announcement, count: number): Instant[] {
  const { status, nextRunAt, schedule, maxSends, sendCount } = announcement;
  if (status !== "active" || nextRunAt === null || !isReadable(announcement)) return [];
  const wanted = Math.min(count, (maxSends ?? Number.POSITIVE_INFINITY) - sendCount);
  return [nextRunAt, ...(wanted > 1 ? nextRuns(schedule, nextRunAt, wanted - 1) : [])];
}

export function changedMeanwhile({ id }: Announcement): Refusal {
  return new Refusal(
    `#${id} was changed by someone else just now, so your change was not made. Look at it and try again.`,
    {
      kind: "conflict",
    },
  );
}
