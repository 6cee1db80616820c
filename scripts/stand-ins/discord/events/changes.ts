/** Creating and changing events by Discord's rules, for the bot and for members alike. */
import { hash } from "node:crypto";
import { ApiError, demand } from "../errors.ts";
import { channelPermissions, guildPermissions, has, need } from "../permissions.ts";
import { ChannelType, isoTime } from "../protocol.ts";
import type { World } from "../world.ts";
import { endOccurrence, eventsOf, isOpen } from "./lifecycle.ts";
import { type EventBody, EventKind, EventStatus, GUILD_ONLY, type ScheduledEvent } from "./protocol.ts";
import { acceptRule } from "./recurrence.ts";

const MAX_OPEN_EVENTS = 100;
const TRANSITIONS: Record<number, number[]> = {
  [EventStatus.scheduled]: [EventStatus.active, EventStatus.cancelled],
  [EventStatus.active]: [EventStatus.completed],
};

export function createEvent(world: World, guildId: string, userId: string, body: EventBody): ScheduledEvent {
  const blank: ScheduledEvent = {
    id: world.nextId(),
    guild_id: guildId,
    creator_id: userId,
    name: "",
    description: null,
    image: null,
    status: EventStatus.scheduled,
    privacy_level: GUILD_ONLY,
    entity_type: EventKind.external,
    entity_id: null,
    channel_id: null,
    entity_metadata: null,
    scheduled_start_time: "",
    scheduled_end_time: null,
    recurrence_rule: null,
    guild_scheduled_event_exceptions: [],
    interested: [],
  };
  const event = withChanges(world, blank, body);
  need(rightsOver(world, event, userId), "CreateEvents");
  if (eventsOf(world, guildId).filter(isOpen).length >= MAX_OPEN_EVENTS) throw new ApiError("tooManyEvents");
  world.state.events[event.id] = event;
  return event;
}

export function changeEvent(
  world: World,
  event: ScheduledEvent,
  userId: string,
  { status, ...body }: EventBody,
): void {
  needToManage(world, event, userId);
  if (!isOpen(event)) throw new ApiError("eventFinished");
  const isExternal = (body.entity_type ?? event.entity_type) === EventKind.external;
  const changed = withChanges(world, event, isExternal ? body : { ...body, entity_metadata: null });
  needToManage(world, changed, userId);

  const isMoved = changed.scheduled_start_time !== event.scheduled_start_time;
  inTime(
    !isMoved || event.status === EventStatus.scheduled,
    "scheduled_start_time",
    "Cannot move an event that has started.",
  );
  if (isMoved || JSON.stringify(changed.recurrence_rule) !== JSON.stringify(event.recurrence_rule)) {
    changed.guild_scheduled_event_exceptions = [];
  }
  if (status && status !== event.status) {
    inTime(TRANSITIONS[event.status]?.includes(status), "status", "Invalid status transition.");
    if (status === EventStatus.completed) endOccurrence(changed, status);
    else changed.status = status;
  }
  Object.assign(event, changed);
}

export function deleteEvent(world: World, event: ScheduledEvent, userId: string): void {
  needToManage(world, event, userId);
  delete world.state.events[event.id];
}

export function canSee(world: World, { channel_id }: ScheduledEvent, userId: string): boolean {
  return !channel_id || has(channelPermissions(world, world.channel(channel_id), userId), "ViewChannel");
}

function withChanges(
  world: World,
  before: ScheduledEvent,
  { recurrence_rule: rule, ...body }: EventBody,
): ScheduledEvent {
  const event = { ...before, ...body, entity_type: body.entity_type ?? before.entity_type };
  demand(event.name.trim(), "name", "Must be between 1 and 100 in length.");
  checkPlace(world, event);

  const start = Date.parse(event.scheduled_start_time);
  const end = event.scheduled_end_time ? Date.parse(event.scheduled_end_time) : undefined;
  const isMoved = start !== Date.parse(before.scheduled_start_time);
  inTime(!isMoved || start > world.now(), "scheduled_start_time", "Cannot schedule event in the past.");
  demand(
    end === undefined || end > start,
    "scheduled_end_time",
    "Cannot schedule event to end before starting.",
  );
  event.scheduled_start_time = isoTime(start);
  event.scheduled_end_time = end === undefined ? null : isoTime(end);

  if (rule !== undefined) event.recurrence_rule = rule && acceptRule(rule);
  if (body.image) {
    demand(
      /^data:image\/(png|jpeg|gif|webp);base64,[\w+/=]+$/.test(body.image),
      "image",
      "Invalid image data",
    );
    event.image = hash("md5", body.image);
  }
  return event;
}

function checkPlace(world: World, event: ScheduledEvent): void {
  if (event.entity_type === EventKind.external) {
    demand(!event.channel_id, "channel_id", "An external event cannot have a channel.");
    demand(event.entity_metadata?.location?.trim(), "entity_metadata", "An external event needs a location.");
    demand(event.scheduled_end_time, "scheduled_end_time", "An external event needs an end time.");
    return;
  }
  demand(event.channel_id, "channel_id", "This kind of event needs a channel.");
  demand(!event.entity_metadata, "entity_metadata", "This kind of event cannot have entity metadata.");
  const { type, guild_id } = world.channel(event.channel_id);
  const wanted = event.entity_type === EventKind.stage ? ChannelType.stage : ChannelType.voice;
  demand(
    type === wanted && guild_id === event.guild_id,
    "channel_id",
    "The channel does not fit this kind of event.",
  );
}

/** A rule that the passing of time can break, so that breaking it is no violation. */
function inTime(rule: unknown, path: string, message: string): void {
  if (!rule) throw new ApiError("invalidBody", { path, message }, false);
}

/** The user's rights where the event is held, provided that they include what that place asks for. */
function rightsOver(world: World, event: ScheduledEvent, userId: string): bigint {
  if (!event.channel_id) return guildPermissions(world.guild(event.guild_id), userId);
  if (!canSee(world, event, userId)) throw new ApiError("missingAccess");
  const held = channelPermissions(world, world.channel(event.channel_id), userId);
  if (event.entity_type === EventKind.stage) need(held, "ManageChannels", "MuteMembers", "MoveMembers");
  else need(held, "Connect");
  return held;
}

function needToManage(world: World, event: ScheduledEvent, userId: string): void {
  const held = rightsOver(world, event, userId);
  if (!(event.creator_id === userId && has(held, "CreateEvents"))) need(held, "ManageEvents");
}
