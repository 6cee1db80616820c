// A new event's own announcements: its link now, and a reminder before it.

import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import type { NewAnnouncement } from "../../db/announcements/insert.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { GuildEvent } from "../../discord/events.ts";
import { textMessage } from "../../message/message.ts";
import { fillText } from "../../message/variables.ts";
import { nextRun } from "../../time/next-run.ts";
import { checkPlan, hasRoomFor, limitReached, storeAnnouncements } from "../announcements/create.ts";
import { eventFacts } from "./facts.ts";
import { defaultReminder, reminderSchedule } from "./remind.ts";

/** The reminder takes the first of these that is still ahead. */
const LEADS_MS = [HOUR_MS, 10 * MINUTE_MS];
const NEWS = "📅 New event: **{event}**, {event_start}\n{event_link}";

/** A post that has passed every check, waiting for its event. */
interface Announcing {
  row: NewAnnouncement;
  leadMs: number;
}

export async function checkAnnouncing(
  context: Context,
  channelId: string,
  start: Instant,
  zone: string,
): Promise<Announcing> {
  await requireModerator(context);
  const leadMs = LEADS_MS.find((each) => start - each > context.now + MINUTE_MS) ?? 0;
  const { row } = await checkPlan(context, {
    kind: "reminder",
    channelId,
    message: textMessage(await defaultReminder(context)),
    schedule: { version: 1, zone, rule: { kind: "once", at: start - leadMs } },
  });
  if (!(await hasRoomFor(context, 2))) throw limitReached(context);
  return { row, leadMs };
}

/** The request keys name the event, so a command that is typed again announces it only once. */
export function announceEvent(
  context: Context,
  event: GuildEvent,
  { row, leadMs }: Announcing,
): Promise<Announcement[]> {
  const { zone } = row.schedule;
  const at = Math.floor(context.now / SECOND_MS) * SECOND_MS;
  // This text is filled in again when it is posted, so a name must not look like a variable.
  const facts = eventFacts({ ...event, name: event.name.replaceAll("{", "{\u200B") }, event.series.start);
  const news: NewAnnouncement = {
    ...row,
    requestKey: `event:${event.id}:news`,
    message: textMessage(fillText(NEWS, { dueAt: at, zone, count: 1, event: facts }, "markdown")),
    schedule: { version: 1, zone, rule: { kind: "once", at } },
    nextRunAt: at,
  };
  const schedule = reminderSchedule(event, leadMs, zone);
  const nextRunAt = nextRun(schedule, context.now) ?? at;
  return storeAnnouncements(context, [
    news,
    { ...row, requestKey: `event:${event.id}:reminder`, schedule, nextRunAt },
  ]);
}
