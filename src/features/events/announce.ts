// A new event's own announcements: its link now, and a reminder before it.

import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { HOUR_MS, type Instant, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { listAnnouncements } from "../../db/announcements/read.ts";
import type { GuildEvent } from "../../discord/events.ts";
import type { Message } from "../../message/message.ts";
import { textMessage } from "../../message/message.ts";
import { fillText } from "../../message/variables.ts";
import type { Proposal } from "../announcements/change.ts";
import { limitReached } from "../announcements/check-result.ts";
import type { Plan } from "../announcements/create.ts";
import { propose } from "../announcements/propose.ts";
import { save } from "../announcements/save.ts";
import { eventFacts } from "./facts.ts";
import { defaultReminder, reminderSchedule } from "./remind.ts";

/** The reminder takes the first of these that is still ahead. */
const LEADS_MS = [HOUR_MS, 10 * MINUTE_MS];
const NEWS = "📅 New event: **{event}**, {event_start}\n{event_link}";

/** A post that has passed every check, waiting for its event. */
interface Announcing {
  channelId: string;
  message: Message;
  zone: string;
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
  const message = textMessage(await defaultReminder(context));
  const schedule = reminderSchedule(
    { id: "0", name: "", series: { start, repeat: null, exceptions: [] } },
    leadMs,
    zone,
  );
  await propose(context, { kind: "create", channelId, message, schedule }, undefined, { others: [] });
  const { total } = await listAnnouncements(
    context.db,
    { guildId: context.caller.guildId, statuses: OPEN },
    { limit: 0 },
  );
  if (total + 2 > context.policy.maxActive) throw limitReached(context);
  return { channelId, message, zone, leadMs };
}

/** The request keys name the event, so a command that is typed again announces it only once. */
export async function announceEvent(
  context: Context,
  event: GuildEvent,
  { channelId, message, zone, leadMs }: Announcing,
): Promise<Announcement[]> {
  const at = Math.floor(context.now / SECOND_MS) * SECOND_MS;
  // This text is filled in again when it is posted, so a name must not look like a variable.
  const facts = eventFacts({ ...event, name: event.name.replaceAll("{", "{\u200B") }, event.series.start);
  const news = textMessage(fillText(NEWS, { dueAt: at, zone, count: 1, event: facts }, "markdown"));
  // Proposed as of a moment ago, so that a post which is due now is still ahead.
  const proposed = (name: string, plan: Omit<Plan, "channelId">): Promise<Proposal> =>
    propose(
      { ...context, now: at - 1, requestKey: `event:${event.id}:${name}` },
      { kind: "create", channelId, ...plan },
      undefined,
      { others: [] },
    );
  const written = await save(context, [
    await proposed("news", { message: news, schedule: { version: 1, zone, rule: { kind: "once", at } } }),
    await proposed("reminder", { message, schedule: reminderSchedule(event, leadMs, zone) }),
  ]);
  if (!written) throw limitReached(context);
  return written.announcements;
}
