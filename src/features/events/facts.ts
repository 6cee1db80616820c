import type { Services } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { eventLink, type GuildEvent, getEvent } from "../../discord/events.ts";
import type { EventFacts } from "../../message/variables.ts";
import { currentStart, nextStart } from "../../time/schedule/series.ts";
import type { PostOf, Shown } from "../posts/shown.ts";

/** The values of the event variables, for the occurrence at `startsAt`. */
export function eventFacts(event: GuildEvent, startsAt: Instant): EventFacts {
  const { name, venue, interestedCount } = event;
  const place = venue.channelId ? `<#${venue.channelId}>` : (venue.location ?? "");
  return { name, startsAt, place, link: eventLink(event), interestedCount, pingUserIds: [] };
}

/** The same post, with a reminder's event as Discord has it now, if it can say. */
export async function withLiveEvent({ discord }: Services, post: PostOf & Shown): Promise<PostOf & Shown> {
  const {
    facts,
    of: { guildId, schedule },
  } = post;
  if (!facts.event || schedule.rule.kind !== "event") return post;
  const event = await getEvent(discord, { guildId, id: schedule.rule.eventId }).catch(() => undefined);
  if (!event) return post;
  const start = nextStart(event.series, facts.event.startsAt - 1) ?? currentStart(event.series);
  return { ...post, facts: { ...facts, event: eventFacts(event, start) } };
}
