import { type Context, chosenZone, readContext } from "../../access/context.ts";
import { asRefusal } from "../../access/failure.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { GuildEvent } from "../../discord/events.ts";
import { wake } from "../files/wake.ts";
import { announceEvent, checkAnnouncing } from "./announce.ts";
import { readCover } from "./cover.ts";
import { createOnce } from "./create-once.ts";
import { type Details, isNone, readLengthMs, readLine, readStart, readVenue } from "./details.ts";
import { signed } from "./organiser.ts";
import { readEventRepeat, repeatWarnings } from "./repeat.ts";
import { requireMayCreate } from "./rights.ts";

interface Created {
  event: GuildEvent;
  isNew: boolean;
  zone: string;
  namesZone: boolean;
  /** The post of its link, and then its reminder. */
  announcements: Announcement[];
  warnings: string[];
}

/** Everything is checked first, since a refusal after the event exists would leave half the work done. */
export async function createEvent(
  context: Context,
  details: Details & { name: string; start: string },
  announceIn: string | undefined,
): Promise<Created> {
  const venue = await readVenue(context, details);
  if (!venue) throw new Refusal("Say where the event is: give a voice or stage `channel`, or a `location`.");
  const { managesAll } = await requireMayCreate(context, venue);

  const name = readLine(details.name, "name");
  const reading = await readContext(context, await chosenZone(context, details.timezone));
  const { at, zone, warnings, namesZone = false } = readStart(reading, details.start);
  const repeat =
    details.repeat && !isNone(details.repeat)
      ? readEventRepeat(details.repeat, at, zone, reading.locales)
      : undefined;
  const start = repeat?.from ?? at;
  const lengthMs = readLengthMs(reading, details.duration, venue);
  const description = signed(
    details.description?.trim() || null,
    managesAll ? undefined : context.caller.userId,
  );
  if (repeat) warnings.push(...repeatWarnings(repeat, at, zone));
  const announcing = announceIn ? await checkAnnouncing(context, announceIn, start, zone) : undefined;

  const { event, isNew } = await createOnce(context, {
    name,
    venue,
    start,
    end: lengthMs === null ? undefined : start + lengthMs,
    repeat,
    description: description ?? undefined,
    cover: details.image && (await readCover(context.discord, details.image)),
  });
  await wake(context);
  const created = { event, isNew, zone, namesZone, warnings, announcements: [] };
  try {
    return announcing
      ? { ...created, announcements: await announceEvent(context, event, announcing) }
      : created;
  } catch (error) {
    const trouble = `The event exists, but announcing it failed. ${asRefusal(error).message}`;
    return { ...created, warnings: [...warnings, trouble] };
  }
}
