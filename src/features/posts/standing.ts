// How an announcement stands now, before any of its posts are worked out.

import * as v from "valibot";
import type { Instant } from "../../base/instant.ts";
import type { Brief } from "../../db/agenda.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Message } from "../../message/message.ts";
import { messageSchema } from "../../message/message.ts";
import { withBreaks } from "../../time/edit/breaks.ts";
import { withGapSkipped, withoutPastTexts } from "../../time/edit/exceptions.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { breakAt, scheduleSchema } from "../../time/schedule/schedule.ts";

/** As much of an announcement as decides its posts. */
export type Planned = Pick<
  Announcement,
  | "status"
  | "schedule"
  | "nextRunAt"
  | "channelId"
  | "maxSends"
  | "sendCount"
  | "underWay"
  | "rotation"
  | "options"
> & {
  /** Left out by a caller that has no use for the posts' messages. */
  message?: Message;
};

/** False for a row that was damaged, or written by a later release. It can still be listed and removed. */
export function isReadable({ schedule, message }: Pick<Announcement, "schedule" | "message">): boolean {
  return v.is(scheduleSchema, schedule) && v.is(messageSchema, message);
}

/** Its schedule with every skip in it, so that its next run can be found from that alone, and with no text of a past post. */
export function scheduleOf(announcement: Planned, now: Instant): Schedule {
  const { schedule, nextRunAt } = announcement;
  const whole = nextRunAt === null ? schedule : withGapSkipped(schedule, nextRunAt, now);
  return withoutPastTexts(whole, lookFrom(announcement, now));
}

export function settled(announcement: Announcement, now: Instant): Announcement {
  return isReadable(announcement)
    ? { ...announcement, schedule: scheduleOf(announcement, now) }
    : announcement;
}

/** Where to look for its next post from. One that is due and not yet claimed still counts. */
export function lookFrom({ status, nextRunAt }: Planned, now: Instant): Instant {
  return status === "active" && nextRunAt !== null ? Math.min(now, nextRunAt - 1) : now;
}

/** When a pause that ends by itself will, or a break that is under way. Such an announcement's status stays "active". */
export function pausedUntil(announcement: Brief, now: Instant): Instant | undefined {
  // A damaged row may hold anything, but to check it is slow, so that is done last.
  const { status, schedule } = announcement;
  const mayBe = (schedule?.pausedUntil ?? 0) > now || schedule?.breaks;
  if (status !== "active" || !mayBe || !isReadable(announcement)) return undefined;
  const until = Math.max(schedule.pausedUntil ?? 0, breakAt(schedule, now)?.until ?? 0);
  return until > now ? until : undefined;
}

/** As resuming leaves it. Breaks that have not begun stay. */
export function unpaused(announcement: Planned, now: Instant): Schedule {
  const { pausedUntil: _, pausedFrom: __, ...schedule } = scheduleOf(announcement, now);
  return withBreaks(schedule, schedule.breaks?.filter(({ from }) => from > now) ?? [], now);
}

/** Null unless it is a pool. */
export function messagesLeft({ rotation, options }: Pick<Planned, "rotation" | "options">): number | null {
  return rotation && options.loop === false ? rotation.size - rotation.seen.length : null;
}

/** How long a cancelled one can be resumed, and a change undone. Its files are kept as long. */
export const RESUMABLE_DAYS = 7;

/** A copy of it would post one message every time, where it took turns through several. */
export function hasLostTemplate({ lostTemplate, rotation, options }: Announcement): boolean {
  return lostTemplate || Boolean(rotation?.isDeleted && (rotation.size > 1 || options.loop === false));
}
