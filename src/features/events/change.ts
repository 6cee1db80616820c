import { type Context, chosenZone, readContext } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { onBehalfOf } from "../../discord/audit.ts";
import {
  deleteEvent,
  type EventFields,
  EventStatus,
  type GuildEvent,
  patchEvent,
  type Venue,
} from "../../discord/events.ts";
import type { ReadContext } from "../../time/read/read.ts";
import type { Series } from "../../time/schedule/schedule.ts";
import { nextStart } from "../../time/schedule/series.ts";
import { readCover } from "./cover.ts";
import {
  type Details,
  isNone,
  readLengthMs,
  readLine,
  readStart,
  readVenue,
  refuseEvent,
} from "./details.ts";
import { OPEN_EVENT, requireState } from "./find.ts";
import { type Followed, followNow } from "./follow.ts";
import { signed, signerOf } from "./organiser.ts";
import { readEventRepeat, repeatWarnings, restartRepeat } from "./repeat.ts";
import { requireMayChange } from "./rights.ts";

/** Discord allows no others. */
export const TRANSITIONS = {
  start: { from: EventStatus.scheduled, to: EventStatus.active, verb: "started", advice: "" },
  end: {
    from: EventStatus.active,
    to: EventStatus.completed,
    verb: "ended",
    advice: "Use `/announce-event cancel` to call it off.",
  },
  cancel: {
    from: EventStatus.scheduled,
    to: EventStatus.cancelled,
    verb: "cancelled",
    advice: "Use `/announce-event end` to finish it.",
  },
} as const;

export interface Changed extends Followed {
  event: GuildEvent;
}

export async function changeStatus(
  context: Context,
  before: GuildEvent,
  transition: keyof typeof TRANSITIONS,
): Promise<Changed> {
  const { from, to, verb, advice } = TRANSITIONS[transition];
  await requireMayChange(context, before);
  requireState(before, [from], verb, advice);
  return patch(context, before, { status: to });
}

export async function removeEvent(context: Context, event: GuildEvent): Promise<Followed> {
  await requireMayChange(context, event);
  await deleteEvent(await onBehalfOf(context, context.caller), event).catch(refuseEvent);
  return followNow(context, event.id, undefined);
}

/** What is left out stays as it is. */
export async function editEvent(
  context: Context,
  before: GuildEvent,
  details: Details,
): Promise<Changed & { zone: string }> {
  const { discord } = context;
  const { name, description, image } = details;
  await requireMayChange(context, before);
  requireState(before, OPEN_EVENT, "edited");
  if (Object.entries(details).every(([key, value]) => key === "timezone" || value === undefined)) {
    throw new Refusal("Say what to change, such as its `name`, `start`, `location` or `channel`.");
  }
  const venue = await readVenue(context, details);
  if (venue) await requireMayChange(context, before, venue);

  const { timing, zone, warnings } = await retime(context, before, details, venue ?? before.venue);
  const signer = signerOf(before, discord.applicationId);
  const changed = await patch(context, before, {
    ...timing,
    venue,
    name: name === undefined ? undefined : readLine(name, "name"),
    description:
      description === undefined ? undefined : signed(isNone(description) ? null : description.trim(), signer),
    cover: image && (await readCover(discord, image)),
  });
  if (changed.event.series.exceptions.length < before.series.exceptions.length) {
    warnings.push("Discord has dropped the changes that were made to single occurrences.");
  }
  return { ...changed, zone, warnings: [...warnings, ...changed.warnings] };
}

/** A new start keeps the event's length and its kind of repeat. */
async function retime(
  context: Context,
  before: GuildEvent,
  details: Details,
  venue: Venue,
): Promise<{ timing: EventFields; zone: string; warnings: string[] }> {
  const { series } = before;
  const reading = await readContext(context, await chosenZone(context, details.timezone));
  const { at, zone, warnings } = details.start
    ? readNewStart(reading, series, details.start)
    : { at: series.start, zone: reading.zone, warnings: [] };

  let repeat: EventFields["repeat"];
  if (details.repeat)
    repeat = isNone(details.repeat) ? null : readEventRepeat(details.repeat, at, zone, reading.locales);
  else if (details.start && series.repeat) repeat = restartRepeat(series.repeat, series.start, at, zone);
  if (repeat) warnings.push(...repeatWarnings(repeat, at, zone));

  const start = repeat?.from ?? at;
  const isMoved = start !== series.start;
  if (isMoved) requireState(before, [EventStatus.scheduled], "moved", "You can still change its `duration`.");
  const lengthMs = readLengthMs(reading, details.duration, venue, before.durationMs);
  const end = lengthMs === null ? null : start + lengthMs;
  if (details.duration && end !== null && end <= context.now) {
    throw new Refusal(
      "That `duration` would end it in the past. Give a longer one, or use `/announce-event end`.",
    );
  }
  // Discord wants the end again whenever an event becomes external.
  const statesEnd = isMoved || details.duration !== undefined || details.location !== undefined;
  return {
    timing: { start: isMoved ? start : undefined, end: statesEnd ? end : undefined, repeat },
    zone,
    warnings,
  };
}

/** A time of day alone keeps the day: of this occurrence, or of the next if that time has passed. */
function readNewStart(reading: ReadContext, series: Series, text: string): ReturnType<typeof readStart> {
  const read = readStart({ ...reading, was: series.start }, text);
  const starts = [series.start, nextStart({ ...series, exceptions: [] }, series.start) ?? series.start];
  const at =
    read.adjustment?.names === "clock" && starts.map(read.adjustment.from).find((each) => each > reading.now);
  return at && at !== read.at ? { ...read, at, warnings: [] } : read;
}

async function patch(context: Context, before: GuildEvent, fields: EventFields): Promise<Changed> {
  const event = await patchEvent(await onBehalfOf(context, context.caller), before, fields).catch(
    refuseEvent,
  );
  return { event, ...(await followNow(context, event.id, event)) };
}
