import type { Services } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { eventLink, type GuildEvent, getEvent } from "../../discord/events.ts";
import type { EventFacts } from "../../message/variables.ts";
import { currentStart, nextStart } from "../../time/series.ts";

/** The values of the event variables, for the occurrence at `startsAt`. */
export function eventFacts(event: GuildEvent, startsAt: Instant): EventFacts {
  const { name, venue, interestedCount } = event;
  const place = venue.channelId ? `<#${venue.channelId}>` : (venue.location ?? "");
  return { name, startsAt, place, link: eventLink(event), interestedCount, pingUserIds: [] };
}

/** For previewing a reminder's next post. Undefined for any other announcement, or if Discord cannot say. */
export async function previewFacts(
  { discord }: Services,
  { guildId, schedule: { rule }, nextRunAt }: Announcement,
): Promise<EventFacts | undefined> {
  if (rule.kind !== "event") return undefined;
  const event = await getEvent(discord, { guildId, id: rule.eventId }).catch(() => undefined);
  if (!event) return undefined;
  const next = nextRunAt === null ? undefined : nextStart(event.series, nextRunAt + rule.leadMs - 1);
  return eventFacts(event, next ?? currentStart(event.series));
}
