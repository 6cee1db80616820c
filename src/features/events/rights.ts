// https://docs.discord.com/developers/resources/guild-scheduled-event#guild-scheduled-event-permissions-requirements

import type { Context } from "../../access/context.ts";
import { findPlace, needText } from "../../access/place.ts";
import { canView } from "../../access/sight.ts";
import { Refusal } from "../../base/refusal.ts";
import { EventKind, type GuildEvent, type Venue } from "../../discord/events.ts";
import { can, lacking, type Permission } from "../../discord/permissions.ts";
import { organiserOf } from "./organiser.ts";

const NEEDED_AT: Record<number, Permission[]> = {
  [EventKind.stage]: ["View Channel", "Manage Channels", "Mute Members", "Move Members"],
  [EventKind.voice]: ["View Channel", "Connect"],
};

type Rights = Record<"caller" | "bot", bigint>;

/** Returns whether the caller could go on to manage the event even if it were someone else's. */
export async function requireMayCreate(context: Context, venue: Venue): Promise<{ managesAll: boolean }> {
  const rights = await rightsAt(context, venue);
  for (const who of ["caller", "bot"] as const) {
    requireRights(rights, who, venue, "Create Events", "to create this event");
  }
  return { managesAll: can(rights.caller, "Manage Events") };
}

/** Create Events is enough for one's own event. Give `venue` to check where it is being moved to. */
export async function requireMayChange(
  context: Context,
  event: GuildEvent,
  venue = event.venue,
): Promise<void> {
  const { caller, discord } = context;
  const rights = await rightsAt(context, venue);
  const owns = {
    caller: organiserOf(event, discord.applicationId) === caller.userId,
    bot: event.creatorId === discord.applicationId,
  };
  for (const who of ["caller", "bot"] as const) {
    const right = owns[who] && can(rights[who], "Create Events") ? "Create Events" : "Manage Events";
    requireRights(rights, who, venue, right, `to change ${owns[who] ? "this" : "someone else's"} event`);
  }
}

/** The bot may see more than the caller does. */
export async function visibleTo(context: Context, events: readonly GuildEvent[]): Promise<GuildEvent[]> {
  const channelIds = new Set(events.map(({ venue }) => venue.channelId).filter((id) => id !== null));
  if (channelIds.size === 0 || can(context.caller.permissions, "Administrator")) return [...events];
  await context.lookups.channels(context.caller.guildId);
  const viewable = new Set<string>();
  for (const id of channelIds) if (await canView(context, id)) viewable.add(id);
  return events.filter(({ venue }) => venue.channelId === null || viewable.has(venue.channelId));
}

/** An external event goes by server-wide rights, not by those of the channel where the command was typed. */
async function rightsAt(context: Context, { channelId }: Venue): Promise<Rights> {
  if (channelId) return findPlace(context, channelId);
  const { caller, lookups } = context;
  return {
    caller: await lookups.permissions(caller.guildId, caller),
    bot: await lookups.botPermissions(caller.guildId),
  };
}

function requireRights(
  rights: Rights,
  who: keyof Rights,
  venue: Venue,
  right: Permission,
  purpose: string,
): void {
  const missing = lacking(rights[who], [right, ...(NEEDED_AT[venue.kind] ?? [])]);
  if (missing.length === 0) return;
  throw new Refusal(needText(who, venue.channelId, missing, purpose), { kind: "forbidden" });
}
