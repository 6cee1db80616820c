/** What happens to an event as time passes. Nothing runs in the background: it catches up when read. */
import { HOUR_MS, type Instant } from "../../../../src/base/instant.ts";
import { found } from "../errors.ts";
import { isoTime } from "../protocol.ts";
import { snowflake } from "../state.ts";
import type { World } from "../world.ts";
import { EventKind, EventStatus, type ScheduledEvent } from "./protocol.ts";
import { nextOccurrence } from "./recurrence.ts";

/** Discord cancels an event that nobody starts after "a few hours". */
const UNSTARTED_GRACE_MS = 3 * HOUR_MS;

export function isOpen({ status }: ScheduledEvent): boolean {
  return status === EventStatus.scheduled || status === EventStatus.active;
}

export function eventsOf(world: World, guildId: string): ScheduledEvent[] {
  const events = Object.values(world.state.events).filter((event) => event.guild_id === guildId);
  for (const event of events) catchUp(event, world.now());
  return events;
}

export function eventOf(world: World, guildId: string, id: string): ScheduledEvent {
  return found(
    eventsOf(world, guildId).find((event) => event.id === id),
    "unknownEvent",
  );
}

export function exceptionId(originalStart: Instant): string {
  return snowflake(originalStart, 0);
}

function catchUp(event: ScheduledEvent, now: Instant): void {
  while (isOpen(event)) {
    const { start, end, isCancelled } = currentOccurrence(event);
    if (now < start) return;
    if (isCancelled) {
      endOccurrence(event, EventStatus.cancelled);
    } else if (event.entity_type === EventKind.external) {
      event.status = EventStatus.active;
      if (now < end) return;
      endOccurrence(event, EventStatus.completed);
    } else {
      // Nobody joins or leaves a voice channel here, so a started event runs until it is ended.
      if (event.status === EventStatus.active || now < start + UNSTARTED_GRACE_MS) return;
      endOccurrence(event, EventStatus.cancelled);
    }
  }
}

function durationMs({ scheduled_start_time: start, scheduled_end_time: end }: ScheduledEvent): number {
  return Date.parse(end ?? start) - Date.parse(start);
}

function currentOccurrence(event: ScheduledEvent): { start: Instant; end: Instant; isCancelled: boolean } {
  const id = exceptionId(Date.parse(event.scheduled_start_time));
  const exception = event.guild_scheduled_event_exceptions.find((each) => each.event_exception_id === id);
  const start = Date.parse(exception?.scheduled_start_time ?? event.scheduled_start_time);
  const end = exception?.scheduled_end_time
    ? Date.parse(exception.scheduled_end_time)
    : start + durationMs(event);
  return { start, end, isCancelled: exception?.is_canceled ?? false };
}

/** A recurring event moves on to its next occurrence. Any other takes the final status. */
export function endOccurrence(event: ScheduledEvent, finalStatus: number): void {
  const next =
    event.recurrence_rule && nextOccurrence(event.recurrence_rule, Date.parse(event.scheduled_start_time));
  event.status = next ? EventStatus.scheduled : finalStatus;
  if (!next) return;
  event.scheduled_end_time &&= isoTime(next + durationMs(event));
  event.scheduled_start_time = isoTime(next);
}
