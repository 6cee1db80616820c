// The last look at an event, just before its reminder is posted.

import { type Instant, MINUTE_MS } from "../../base/instant.ts";
import { code } from "../../base/text.ts";
import type { Move, Reminder } from "../../db/reminders.ts";
import { DiscordError, failedAs } from "../../discord/errors.ts";
import { type GuildEvent, getEvent, isEventGone, listAttendees } from "../../discord/events.ts";
import type { Discord } from "../../discord/rest.ts";
import { MAX_MENTIONS } from "../../message/mentions.ts";
import type { PostOptions } from "../../message/post-options.ts";
import type { EventFacts } from "../../message/variables.ts";
import type { EventRule } from "../../time/schedule/schedule.ts";
import { currentStart, nextStart } from "../../time/schedule/series.ts";
import { eventFacts } from "./facts.ts";
import { OPEN_EVENT } from "./find.ts";
import { eventRuleOf, fateOf, firstOwed, MOVED, planMove, startOfRun } from "./move.ts";

/** For this long after an occurrence starts, Discord having moved the event on does not mean that it is over. */
const JUST_STARTED_MS = 10 * MINUTE_MS;

interface DueRun {
  dueAt: Instant;
  /** A person asked for it, so it is about the next occurrence, however far off. */
  requested: boolean;
  options: PostOptions;
}

/** What to post or how the run ends instead, and what becomes of the reminder either way. */
type Sighting = { move?: Move | undefined } & (
  | { event: EventFacts }
  | { status: "cancelled" | "failed"; reason: string; trouble?: true }
);

/** Throws when Discord cannot say, which is never taken for a cancellation. */
export async function lookAtEvent(
  discord: Discord,
  reminder: Reminder,
  run: DueRun,
  now: Instant,
): Promise<Sighting> {
  const rule = eventRuleOf(reminder.schedule);
  if (!rule) return { status: "failed", reason: "Its stored schedule cannot be read.", trouble: true };
  try {
    const event = await getEvent(discord, { guildId: reminder.guildId, id: rule.eventId });
    const move = planMove(reminder, event, now);
    const start = event && startToAnnounce(rule, run, event, now);
    if (!event || start === undefined) {
      const fate = fateOf(event, startOfRun(rule, run.dueAt, now), now);
      const reason = `The event ${code(event?.name ?? rule.name)} ${fate}.`;
      return { status: "cancelled", reason, move: fate === MOVED ? move : withLoss(reminder, move, reason) };
    }
    const pinged = run.options.pingInterested ? await listAttendees(discord, event, MAX_MENTIONS) : [];
    return { move, event: { ...eventFacts(event, start), pingUserIds: pinged.map(({ id }) => id) } };
  } catch (error) {
    // Deleted between the two requests: the next try will find that out. Its channel is not what is gone.
    if (isEventGone(error)) throw new DiscordError("unknown", error.message);
    if (!failedAs(error, "forbidden")) throw error;
    const reason = `The bot cannot see the event ${code(rule.name)}. It needs View Channel where the event is held.`;
    return { status: "failed", reason, trouble: true };
  }
}

/** The schedule has already moved past this run, so `planMove` does not report its loss, and that is added here. */
function withLoss(before: Reminder, move: Move | undefined, reason: string): Move {
  if (move?.isLoss) return move;
  const { schedule, nextRunAt } = move ?? before;
  const news = `${nextRunAt === null ? "is cancelled" : "was not posted"}. ${reason}`;
  return { before, schedule, nextRunAt, news, isLoss: true };
}

function startToAnnounce(
  rule: EventRule,
  { dueAt, requested }: DueRun,
  event: GuildEvent,
  now: Instant,
): Instant | undefined {
  const { series, status, firstStart } = event;
  if (requested)
    return OPEN_EVENT.includes(status) ? (nextStart(series, now) ?? currentStart(series)) : undefined;

  const atStart = rule.leadMs === 0;
  const seen =
    atStart && now - dueAt <= JUST_STARTED_MS
      ? { ...event, series: { ...series, start: firstStart } }
      : event;
  const owed = firstOwed(rule, startOfRun(rule, dueAt, now), seen, { after: atStart ? dueAt - 1 : now, now });
  return owed !== undefined && owed - rule.leadMs <= now ? owed : undefined;
}
