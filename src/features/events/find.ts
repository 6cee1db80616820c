import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, oneLine, truncate } from "../../base/text.ts";
import { failedAs } from "../../discord/errors.ts";
import { EventStatus, type GuildEvent, getEvent, listEvents } from "../../discord/events.ts";
import { isSnowflake } from "../../message/mentions.ts";
import { isUsableZone } from "../../time/clock/offset.ts";
import { formatLocal } from "../../time/clock/wall-clock.ts";
import { currentStart, startsAfter } from "../../time/schedule/series.ts";
import { visibleTo } from "./rights.ts";

/** An id alone, or in an event's link, or in an invite to it. */
const EVENT_ID = /(?:^(?=\d+$)|\/events\/\d+\/|[?&]event=)(\d{15,20})\b/;

const STATES: Record<number, string> = {
  [EventStatus.scheduled]: "has not started",
  [EventStatus.active]: "has already started",
  [EventStatus.completed]: "has ended",
  [EventStatus.cancelled]: "was cancelled",
};

export const OPEN_EVENT: readonly number[] = [EventStatus.scheduled, EventStatus.active];

/** Completes "The event …". */
export function stateOf({ status }: GuildEvent): string {
  return STATES[status] ?? "has ended";
}

/** The scheduled and active events that the caller can see, soonest first. */
export async function openEvents(context: Context): Promise<GuildEvent[]> {
  const events = await visibleTo(context, await listEvents(context.discord, context.caller.guildId));
  return events
    .map((event) => ({ event, start: currentStart(event.series) }))
    .sort((a, b) => a.start - b.start)
    .map(({ event }) => event);
}

/** By id, link or whole name. One that the caller cannot see is simply not found. */
export async function findEvent(context: Context, text: string): Promise<GuildEvent> {
  const id = EVENT_ID.exec(text.trim())?.[1];
  const [event, other] = id ? await withId(context, id) : named(await openEvents(context), text);
  if (event && !other) return event;
  if (other) {
    throw new Refusal(
      `Several events are named ${code(text)}. Pick one from the suggestions, or paste its link.`,
      {
        field: "event",
      },
    );
  }
  throw new Refusal(`The event ${code(text)} was not found in this server. See \`/announce-event list\`.`, {
    kind: "not-found",
  });
}

/** How autocomplete shows an event. Discord sometimes sends this in place of the id. */
export function eventLabel({ name, series }: GuildEvent, zone: string): string {
  return truncate(
    `${truncate(oneLine(name), 50)} · ${formatLocal(currentStart(series), zone)} (${zone})`,
    100,
  );
}

function named(events: readonly GuildEvent[], text: string): GuildEvent[] {
  const byName = events.filter(({ name }) => plainName(name) === plainName(text));
  if (byName.length > 0) return byName;
  const [, start, zone = ""] = /^(.+) · [^·]+ \(([^()]+)\)?$/.exec(text.trim()) ?? [];
  if (isUsableZone(zone || "none")) return events.filter((event) => eventLabel(event, zone) === text.trim());
  // A long zone is cut off, and then the name must do.
  return events.filter(({ name }) => truncate(oneLine(name), 50) === start);
}

export function plainName(name: string): string {
  return oneLine(name).normalize().toLowerCase();
}

async function withId(context: Context, id: string): Promise<GuildEvent[]> {
  if (!isSnowflake(id)) return [];
  try {
    const event = await getEvent(context.discord, { guildId: context.caller.guildId, id });
    return event ? await visibleTo(context, [event]) : [];
  } catch (error) {
    if (failedAs(error, "forbidden")) return [];
    throw error;
  }
}

/** `verb` completes "so it cannot be …". */
export function requireState(event: GuildEvent, allowed: readonly number[], verb: string, advice = ""): void {
  if (allowed.includes(event.status)) return;
  const next = OPEN_EVENT.includes(event.status) ? advice : "";
  throw new Refusal(`${code(event.name)} ${stateOf(event)}, so it cannot be ${verb}. ${next}`.trim(), {
    kind: "conflict",
  });
}

/** Each time that one of Discord's events starts in the range. */
export async function readEvents(
  context: Context,
  range: { from: Instant; to: Instant },
): Promise<{ event: GuildEvent; at: Instant }[]> {
  const starts: { event: GuildEvent; at: Instant }[] = [];
  for (const event of await openEvents(context)) {
    for (const at of startsAfter(event.series, range.from - 1)) {
      if (at >= range.to) break;
      starts.push({ event, at });
    }
  }
  return starts.sort((a, b) => a.at - b.at);
}
