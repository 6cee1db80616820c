// https://docs.discord.com/developers/resources/guild-scheduled-event

import type {
  APIGuildScheduledEvent,
  APIGuildScheduledEventUser,
  RESTPatchAPIGuildScheduledEventJSONBody,
} from "discord-api-types/v10";
import * as v from "valibot";
import type { Instant } from "../base/instant.ts";
import type { CalendarRule, Series } from "../time/schedule/schedule.ts";
import { type DiscordError, failedAs } from "./errors.ts";
import type { Recurrence } from "./recurrence.ts";
import { fromRecurrence, isoInstant, recurrenceSchema, toRecurrence } from "./recurrence.ts";
import type { Discord } from "./rest.ts";
import { madeAt, snowflake } from "./snowflake.ts";
import { reads } from "./wire.ts";

export const EventKind = { stage: 1, voice: 2, external: 3 } as const;
export const EventStatus = { scheduled: 1, active: 2, completed: 3, cancelled: 4 } as const;
export const EventErrorCode = { unknownEvent: 10070, tooManyEvents: 30038 } as const;
const GUILD_ONLY = 2;

/** Where an event is held: in a channel or, if it is external, at a location. */
export interface Venue {
  kind: number;
  channelId: string | null;
  location: string | null;
}

export interface GuildEvent {
  id: string;
  guildId: string;
  creatorId: string | null;
  createdAt: Instant;
  name: string;
  description: string | null;
  coverUrl: string | null;
  status: number;
  venue: Venue;
  series: Series;
  /** The first occurrence of all, which may be over. */
  firstStart: Instant;
  durationMs: number | null;
  interestedCount: number;
}

/** In Discord's OpenAPI file, but not in its docs. The id is a snowflake of the original start. */
const exceptionSchema = v.object({
  event_exception_id: snowflake,
  scheduled_start_time: v.nullish(isoInstant),
  is_canceled: v.nullish(v.boolean()),
});

const wireSchema = reads<
  APIGuildScheduledEvent & { guild_scheduled_event_exceptions?: v.InferInput<typeof exceptionSchema>[] }
>()(
  v.object({
    id: snowflake,
    guild_id: snowflake,
    creator_id: v.nullish(snowflake, null),
    name: v.string(),
    description: v.nullish(v.string(), null),
    image: v.nullish(v.string()),
    status: v.number(),
    entity_type: v.number(),
    channel_id: v.nullish(snowflake, null),
    entity_metadata: v.nullish(v.object({ location: v.nullish(v.string()) })),
    scheduled_start_time: isoInstant,
    scheduled_end_time: v.nullish(isoInstant, null),
    recurrence_rule: v.nullish(recurrenceSchema, null),
    guild_scheduled_event_exceptions: v.nullish(v.array(exceptionSchema), []),
    user_count: v.nullish(v.number(), 0),
  }),
);

const eventSchema = v.pipe(wireSchema, v.transform(fromWire));

function fromWire(wire: v.InferOutput<typeof wireSchema>): GuildEvent {
  const { id, scheduled_start_time: start, scheduled_end_time: end, recurrence_rule: rule } = wire;
  const exceptions = wire.guild_scheduled_event_exceptions.map((exception) => {
    const from = madeAt(exception.event_exception_id);
    return { from, to: exception.is_canceled ? null : (exception.scheduled_start_time ?? from) };
  });
  return {
    id,
    guildId: wire.guild_id,
    creatorId: wire.creator_id,
    createdAt: madeAt(id),
    name: wire.name,
    description: wire.description,
    coverUrl: wire.image ? `https://cdn.discordapp.com/guild-events/${id}/${wire.image}.png?size=1024` : null,
    status: wire.status,
    venue: {
      kind: wire.entity_type,
      channelId: wire.channel_id,
      location: wire.entity_metadata?.location ?? null,
    },
    series: { start, repeat: rule && fromRecurrence(rule), exceptions },
    firstStart: rule?.start ?? start,
    durationMs: end === null ? null : end - start,
    interestedCount: wire.user_count,
  };
}

/** What is left out stays as it is. */
export interface EventFields {
  name?: string | undefined;
  description?: string | null | undefined;
  /** A data URI. */
  cover?: string | undefined;
  venue?: Venue | undefined;
  start?: Instant | undefined;
  end?: Instant | null | undefined;
  /** In UTC, counting from `from`. */
  repeat?: { rule: CalendarRule; from: Instant } | null | undefined;
  status?: number;
}

type EventBody = Omit<RESTPatchAPIGuildScheduledEventJSONBody, "recurrence_rule" | "scheduled_end_time"> & {
  /** Discord's OpenAPI file allows null, which takes the end away. */
  scheduled_end_time?: string | null;
  recurrence_rule?: Recurrence | null;
};

function toWire({ name, description, cover, venue, start, end, repeat, status }: EventFields): EventBody {
  return {
    name,
    description,
    image: cover,
    status,
    scheduled_start_time: start ? new Date(start).toISOString() : undefined,
    scheduled_end_time: typeof end === "number" ? new Date(end).toISOString() : end,
    recurrence_rule: repeat && toRecurrence(repeat.rule, repeat.from),
    ...(venue && {
      entity_type: venue.kind,
      channel_id: venue.channelId,
      entity_metadata: venue.location === null ? null : { location: venue.location },
    }),
  };
}

type EventRef = Pick<GuildEvent, "guildId" | "id">;

const pathOf = ({ guildId, id }: EventRef): string => `/guilds/${guildId}/scheduled-events/${id}`;

export function eventLink({ guildId, id }: EventRef): string {
  return `https://discord.com/events/${guildId}/${id}`;
}

/** The scheduled and active events that the bot can see. */
export function listEvents(discord: Discord, guildId: string): Promise<GuildEvent[]> {
  const path = `/guilds/${guildId}/scheduled-events?with_user_count=true`;
  return discord.call({ method: "GET", path }, v.array(eventSchema));
}

/** The event itself, rather than its server. */
export function isEventGone(error: unknown): error is DiscordError {
  return failedAs(error, "gone") && error.code === EventErrorCode.unknownEvent;
}

/** Undefined once it has been deleted. */
export async function getEvent(discord: Discord, event: EventRef): Promise<GuildEvent | undefined> {
  try {
    return await discord.call({ method: "GET", path: `${pathOf(event)}?with_user_count=true` }, eventSchema);
  } catch (error) {
    if (isEventGone(error)) return undefined;
    throw error;
  }
}

/** It takes no nonce, so it must never be retried blindly. */
export function postEvent(discord: Discord, guildId: string, fields: EventFields): Promise<GuildEvent> {
  const body = { ...toWire(fields), privacy_level: GUILD_ONLY };
  return discord.call({ method: "POST", path: `/guilds/${guildId}/scheduled-events`, body }, eventSchema);
}

export async function patchEvent(
  discord: Discord,
  event: GuildEvent,
  fields: EventFields,
): Promise<GuildEvent> {
  const changed = await discord.call(
    { method: "PATCH", path: pathOf(event), body: toWire(fields) },
    eventSchema,
  );
  return { ...changed, interestedCount: event.interestedCount };
}

export async function deleteEvent(discord: Discord, event: EventRef): Promise<void> {
  await discord.call({ method: "DELETE", path: pathOf(event) }, v.unknown());
}

const attendeeSchema = reads<APIGuildScheduledEventUser>()(
  v.object({ user: v.object({ id: snowflake, username: v.string() }) }),
);

type Attendee = v.InferOutput<typeof attendeeSchema>["user"];

/** One page of the interested members, by id. `limit` is 100 at most. */
export async function listAttendees(
  discord: Discord,
  event: EventRef,
  limit: number,
  [side, userId]: [side: "before" | "after", userId: string] = ["after", "0"],
): Promise<Attendee[]> {
  const path = `${pathOf(event)}/users?limit=${limit}&${side}=${userId}`;
  return (await discord.call({ method: "GET", path }, v.array(attendeeSchema))).map(({ user }) => user);
}
