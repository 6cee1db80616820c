// Discord has no nonce for events, so an event is known by its name, place and time.

import type { Context } from "../../access/context.ts";
import { type Instant, MINUTE_MS, SECOND_MS } from "../../base/instant.ts";
import { logError } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { sleep } from "../../base/timers.ts";
import { onBehalfOf } from "../../discord/audit.ts";
import { failedAs } from "../../discord/errors.ts";
import {
  deleteEvent,
  type EventFields,
  type GuildEvent,
  listEvents,
  postEvent,
  type Venue,
} from "../../discord/events.ts";
import { oldestFirst } from "../../discord/snowflake.ts";
import { MAX_OPEN_EVENTS, refuseEvent, tooManyEvents } from "./details.ts";

/** A request can come again this much later, and "in 2h" is then that much later too. */
const REPEAT_WINDOW_MS = 5 * MINUTE_MS;
/** The longest between reading the clock and Discord making the event. */
const REQUEST_MS = 30 * SECOND_MS;
const SETTLING_MS = SECOND_MS;

type NewEvent = EventFields & { name: string; venue: Venue; start: Instant };

/** `isNew` is false when the same request, or the same command typed again, had made it already. */
export async function createOnce(
  context: Context,
  fields: NewEvent,
): Promise<{ event: GuildEvent; isNew: boolean }> {
  const { caller } = context;
  const [discord, open] = await Promise.all([
    onBehalfOf(context, caller),
    listEvents(context.discord, caller.guildId),
  ]);
  const existing = firstDuplicate(context, open, fields);
  if (existing) return { event: existing, isNew: false };
  if (open.length >= MAX_OPEN_EVENTS) throw tooManyEvents();

  const posted = await postEvent(discord, caller.guildId, fields).catch((error: unknown) =>
    failedAs(error, "unknown") ? sleep(SETTLING_MS) : refuseEvent(error),
  );
  // A second look finds the event if its reply was lost, and a rival if the request came twice at once.
  const first = firstDuplicate(context, await listEvents(discord, caller.guildId).catch(() => []), fields);
  if (first && posted && BigInt(first.id) < BigInt(posted.id)) {
    await deleteEvent(discord, posted).catch((error: unknown) => logError("duplicate_event_kept", error));
    return { event: first, isNew: true };
  }
  const event = posted || first;
  if (event) return { event, isNew: true };
  throw new Refusal(
    "Discord did not confirm the event. Run the same command again now: if the event was made after all, it is not made twice.",
    { kind: "unavailable" },
  );
}

function firstDuplicate(
  { discord, now }: Context,
  events: readonly GuildEvent[],
  fields: NewEvent,
): GuildEvent | undefined {
  const isDuplicate = ({ creatorId, createdAt, name, venue, series }: GuildEvent): boolean => {
    const ageMs = now - createdAt;
    const slackMs = ageMs <= REPEAT_WINDOW_MS ? Math.abs(ageMs) + REQUEST_MS : 0;
    return (
      creatorId === discord.applicationId &&
      name === fields.name &&
      venue.channelId === fields.venue.channelId &&
      venue.location === fields.venue.location &&
      Math.abs(series.start - fields.start) <= slackMs
    );
  };
  return oldestFirst(events.filter(isDuplicate))[0];
}
