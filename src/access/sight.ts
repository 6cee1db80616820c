// To see or change an announcement, you must be able to view the channel that it is in now.

import type { Announcement } from "../db/announcements/read.ts";
import { type Filter, placesOf, type Sight } from "../db/announcements/read.ts";
import { unlessRationed } from "../discord/lookups.ts";
import { can } from "../discord/permissions.ts";
import type { Context } from "./context.ts";
import { liveWebhook } from "./webhook.ts";

type Placed = Pick<Announcement, "channelId" | "webhookId" | "authorId">;

/** What is left of a deleted channel is for its author, and for Manage Server. */
type View = "visible" | "authors only" | "hidden";

function seesAll({ caller }: Context): boolean {
  return can(caller.permissions, "Administrator");
}

/** The announcement, with the channel that it is in now, or undefined if the caller may not see it. */
export async function ifVisible<T extends Placed>(context: Context, announcement: T): Promise<T | undefined> {
  const { webhookId, authorId } = announcement;
  const { channelId } = webhookId === null ? announcement : await liveWebhook(context, webhookId);
  const view = await viewOf(context, channelId);
  const isVisible = view === "visible" || (view === "authors only" && authorId === context.caller.userId);
  return isVisible ? { ...announcement, channelId } : undefined;
}

export async function canView(context: Context, channelId: string): Promise<boolean> {
  return (await viewOf(context, channelId)) === "visible";
}

/** For the statements that list. Undefined means everything. What cannot be checked in one request is hidden. */
export async function sightOf(
  context: Context,
  filter: Omit<Filter, "guildId"> = {},
): Promise<Sight | undefined> {
  if (seesAll(context)) return undefined;
  const { db, caller, lookups } = context;
  const [places] = await Promise.all([
    placesOf(db, { ...filter, guildId: caller.guildId }),
    lookups.channels(caller.guildId),
  ]);
  const sight: Sight = { userId: caller.userId, channelIds: [], deletedChannelIds: [], webhookIds: [] };
  const channelIds = new Set(places.channelIds);
  for (const webhook of places.webhooks) {
    const live = await liveWebhook(context, webhook).catch(unlessRationed);
    if (!live) continue;
    sight.webhookIds.push(live.id);
    channelIds.add(live.channelId);
  }
  for (const channelId of channelIds) {
    const view = await viewOf(context, channelId).catch(unlessRationed);
    if (view === "visible") sight.channelIds.push(channelId);
    if (view === "authors only") sight.deletedChannelIds.push(channelId);
  }
  return sight;
}

async function viewOf(context: Context, channelId: string): Promise<View> {
  if (seesAll(context)) return "visible";
  const { caller, lookups } = context;
  const [found] = await Promise.all([lookups.channel(channelId), lookups.guild(caller.guildId)]);
  if (!found && (await lookups.isGone(channelId))) {
    return can(caller.permissions, "Manage Server") ? "visible" : "authors only";
  }
  // Discord will not show the bot a channel that is closed to it, but does list it.
  const channel = found ?? (await lookups.channels(caller.guildId)).find(({ id }) => id === channelId);
  const granted = channel ? await lookups.permissions(caller.guildId, caller, channel) : 0n;
  return can(granted, "View Channel") ? "visible" : "hidden";
}
