import { HOUR_MS, type Instant } from "../../../../src/base/instant.ts";
import { ChannelType, isoTime } from "../protocol.ts";
import type { World } from "../world.ts";
import { changeEvent, createEvent, deleteEvent } from "./changes.ts";
import { eventOf, eventsOf, exceptionId } from "./lifecycle.ts";
import {
  type EventBody,
  type EventException,
  EventKind,
  EventStatus,
  type RecurrenceRule,
  type ScheduledEvent,
} from "./protocol.ts";
import { nextOccurrence } from "./recurrence.ts";

/** With a `channel` it is a voice or stage event. Otherwise it is external, and lasts an hour unless told. */
type NewEvent = {
  name: string;
  start: Instant;
  end?: Instant;
  channel?: string;
  location?: string;
  description?: string;
  rule?: Omit<RecurrenceRule, "start">;
  /** A user id. The owner, unless given. */
  by?: string;
};

/** A server's events, as its members handle them in Discord itself. */
export class EventsHandle {
  readonly #world: World;
  readonly #guildId: string;

  constructor(world: World, guildId: string) {
    this.#world = world;
    this.#guildId = guildId;
  }

  get #ownerId(): string {
    return this.#world.guild(this.#guildId).owner_id;
  }

  /** Finished events too. */
  list(): ScheduledEvent[] {
    return eventsOf(this.#world, this.#guildId);
  }

  get(id: string): ScheduledEvent {
    return eventOf(this.#world, this.#guildId, id);
  }

  create({
    name,
    start,
    end,
    channel,
    location = "Town square",
    description,
    rule,
    by,
  }: NewEvent): ScheduledEvent {
    const isStage = channel && this.#world.channel(channel).type === ChannelType.stage;
    const place = channel
      ? { entity_type: isStage ? EventKind.stage : EventKind.voice, channel_id: channel }
      : { entity_type: EventKind.external, entity_metadata: { location } };
    return createEvent(this.#world, this.#guildId, by ?? this.#ownerId, {
      ...place,
      name,
      description: description ?? null,
      scheduled_start_time: isoTime(start),
      scheduled_end_time: end || !channel ? isoTime(end ?? start + HOUR_MS) : null,
      recurrence_rule: rule ? { ...rule, start: isoTime(start) } : null,
    });
  }

  change(id: string, body: EventBody): void {
    changeEvent(this.#world, this.get(id), this.#ownerId, body);
  }

  /** Keeps the event's length. A recurring event's rule starts over from the new time. */
  move(id: string, start: Instant): void {
    const {
      scheduled_start_time: oldStart,
      scheduled_end_time: oldEnd,
      recurrence_rule: rule,
    } = this.get(id);
    this.change(id, {
      scheduled_start_time: isoTime(start),
      scheduled_end_time: oldEnd && isoTime(start + Date.parse(oldEnd) - Date.parse(oldStart)),
      recurrence_rule: rule && { ...rule, start: isoTime(start) },
    });
  }

  cancel(id: string): void {
    this.change(id, { status: EventStatus.cancelled });
  }

  delete(id: string): void {
    deleteEvent(this.#world, this.get(id), this.#ownerId);
  }

  moveOccurrence(id: string, originalStart: Instant, start: Instant): void {
    this.#except(id, originalStart, { scheduled_start_time: isoTime(start), is_canceled: false });
  }

  cancelOccurrence(id: string, originalStart: Instant): void {
    this.#except(id, originalStart, { scheduled_start_time: null, is_canceled: true });
  }

  markInterest(id: string, ...userIds: string[]): void {
    const event = this.get(id);
    event.interested = [...new Set([...event.interested, ...userIds])];
  }

  #except(
    id: string,
    originalStart: Instant,
    change: Pick<EventException, "scheduled_start_time" | "is_canceled">,
  ): void {
    const event = this.get(id);
    if (
      !event.recurrence_rule ||
      nextOccurrence(event.recurrence_rule, originalStart - 1) !== originalStart
    ) {
      throw new Error(`"${event.name}" does not recur at ${isoTime(originalStart)}.`);
    }
    const event_exception_id = exceptionId(originalStart);
    event.guild_scheduled_event_exceptions = [
      ...event.guild_scheduled_event_exceptions.filter(
        (each) => each.event_exception_id !== event_exception_id,
      ),
      { event_id: id, event_exception_id, scheduled_end_time: null, ...change },
    ];
  }
}
