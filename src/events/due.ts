// The last look at an event, just before its reminder is posted.
import { type Instant, MINUTE_MS } from "../base/instant.ts";
import { code } from "../base/text.ts";
import type { Move, Reminder } from "../db/reminders.ts";
import { type GuildEvent, getEvent, listAttendees } from "../discord/events.ts";
import type { Discord } from "../discord/rest.ts";
import { MAX_MENTIONS } from "../message/mentions.ts";
import type { EventRule } from "../time/schedule.ts";
import { currentStart, nextStart } from "../time/series.ts";
import { type EventFacts, eventFacts } from "./facts.ts";
import { OPEN_EVENT } from "./find.ts";
import { fateOf, firstOwed, MOVED, planMove, startOfRun } from "./move.ts";

/** For this long after an occurrence starts, Discord having moved the event on does not mean that it is over. */
const JUST_STARTED_MS = 10 * MINUTE_MS;

interface DueRun {
  reminder: Reminder;
  rule: EventRule;
  dueAt: Instant;
  /** A person asked for it, so it is about the next occurrence, however far off. */
  requested: boolean;
  pingInterested: boolean | undefined;
}

/** What to post or why not to, and what becomes of the reminder either way. */
export type Sighting = { move: Move | undefined } & ({ facts: EventFacts } | { reason: string });

/** Throws when Discord cannot say, which is never taken for a cancellation. */
export async function lookAtEvent(discord: Discord, run: DueRun, now: Instant): Promise<Sighting> {
  const { reminder, rule, dueAt } = run;
  const event = await getEvent(discord, { guildId: reminder.guildId, id: rule.eventId });
  const move = planMove(reminder, event, now);
  const start = event && startToAnnounce(run, event, now);
  if (event && start !== undefined) {
    const pinged = run.pingInterested ? await listAttendees(discord, event, MAX_MENTIONS) : [];
    return { move, facts: { ...eventFacts(event, start), pingUserIds: pinged.map(({ id }) => id) } };
  }

  const fate = fateOf(event, startOfRun(rule, dueAt, now), now);
  const reason = `The event ${code(event?.name ?? rule.name)} ${fate}.`;
  if (fate === MOVED || move?.isLoss) return { move, reason };
  const { schedule, nextRunAt } = move ?? reminder;
  const news = `${nextRunAt === null ? "is cancelled" : "was not posted"}. ${reason}`;
  return { move: { before: reminder, schedule, nextRunAt, news, isLoss: true }, reason };
}

function startToAnnounce(
  { rule, dueAt, requested }: DueRun,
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
