// What someone typed about an event, read into what Discord is sent. Creating and editing share it.

import type { Context } from "../../access/context.ts";
import { findPlace } from "../../access/place.ts";
import { type Instant, MINUTE_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { oneLine } from "../../base/text.ts";
import type { Attachment } from "../../discord/attachments.ts";
import { ChannelType } from "../../discord/channels.ts";
import { failedAs } from "../../discord/errors.ts";
import { EventErrorCode, EventKind, type Venue } from "../../discord/events.ts";
import { readDurationMs } from "../../time/read/duration.ts";
import type { ReadContext, Reading } from "../../time/read/read.ts";
import { looksLikeRepeat, readOnce } from "../../time/read/read.ts";
import { firstRun } from "../announcements/create.ts";

export const MAX_OPEN_EVENTS = 100;

export interface Details {
  name?: string | undefined;
  start?: string | undefined;
  location?: string | undefined;
  channel?: string | undefined;
  duration?: string | undefined;
  description?: string | undefined;
  image?: Attachment | undefined;
  repeat?: string | undefined;
  timezone?: string | undefined;
}

/** The words that take a repeat, a duration or a description away. */
export function isNone(text: string): boolean {
  return /^(?:none|never|)$/i.test(text.trim());
}

export function readLine(text: string, field: string): string {
  const line = oneLine(text).toWellFormed();
  if (line) return line;
  throw new Refusal(`The \`${field}\` is blank. Type at least one character.`, { field });
}

/** The text may name a zone of its own. */
export function readStart(
  context: ReadContext,
  text: string,
): { at: Instant; zone: string } & Omit<Reading, "schedule"> {
  if (looksLikeRepeat(text, context.locales)) {
    throw new Refusal("`start` is one time, such as `friday 6pm`. How often goes in `repeat`.", {
      field: "start",
    });
  }
  const { schedule, ...rest } = readOnce(text, context);
  return { at: firstRun(context, schedule), zone: schedule.zone, ...rest };
}

/** Undefined when neither a channel nor a location is given. */
export async function readVenue(
  context: Context,
  { channel, location }: Details,
): Promise<Venue | undefined> {
  if (channel && location !== undefined) {
    throw new Refusal("An event is in a `channel` or at a `location`, not both. Leave one out.");
  }
  if (location !== undefined) {
    return { kind: EventKind.external, channelId: null, location: readLine(location, "location") };
  }
  if (!channel) return undefined;
  const { type } = (await findPlace(context, channel)).channel;
  if (type === ChannelType.stage) return { kind: EventKind.stage, channelId: channel, location: null };
  if (type === ChannelType.voice) return { kind: EventKind.voice, channelId: channel, location: null };
  throw new Refusal(`<#${channel}> is not a voice or stage channel. Choose one, or give a \`location\`.`, {
    field: "channel",
  });
}

/** Null for an event with no set end. */
export function readLengthMs(
  { locales }: ReadContext,
  text: string | undefined,
  venue: Venue,
  keptMs: number | null = null,
): number | null {
  const field = "duration";
  const ms = text === undefined ? keptMs : isNone(text) ? null : readDurationMs(text, field, locales);
  if (ms === null && venue.kind === EventKind.external) {
    throw new Refusal("An event at a location needs an end. Add a `duration`, such as `2h`.", { field });
  }
  if (ms === null || ms >= MINUTE_MS) return ms;
  throw new Refusal("An event lasts at least a minute. Give a `duration` such as `2h`.", { field });
}

export function tooManyEvents(): Refusal {
  return new Refusal(
    `This server is at Discord's limit of ${MAX_OPEN_EVENTS} scheduled and active events. Cancel or delete one first.`,
    { kind: "conflict" },
  );
}

/** Discord's refusals are worded for messages and channels, so they are put in terms of the event. */
export function refuseEvent(error: unknown): never {
  if (!failedAs(error, "refused", "forbidden")) throw error;
  if (error.code === EventErrorCode.tooManyEvents) throw tooManyEvents();
  const cause =
    error.kind === "forbidden"
      ? "The bot lacks a permission that it needs for it."
      : "It may have just started or ended, be too far ahead, or hold words that AutoMod blocks.";
  throw new Refusal(`Discord refused that for this event (code ${error.code ?? error.status}). ${cause}`);
}
