// To see or change an announcement, you must be able to view the channel that it is in now.

import type { Filter } from "../db/announcements/filter.ts";
import { OPEN } from "../db/announcements/filter.ts";
import type { Announcement } from "../db/announcements/read.ts";
import type { Sight } from "../db/announcements/sight.ts";
import { placesOf } from "../db/announcements/sight.ts";
import { unlessRationed } from "../discord/lookups.ts";
import { can } from "../discord/permissions.ts";
import type { Context } from "./context.ts";
import { needText } from "./place.ts";
import { liveWebhook } from "./webhook.ts";

type Placed = Pick<Announcement, "channelId" | "webhookId" | "authorId">;

/** What is left of a channel that is deleted, or closed to the bot, is for its author and for Manage Server. */
type View = "visible" | "authors only" | "hidden";

function seesAll({ caller }: Context): boolean {
  return can(caller.permissions, "Administrator");
}

/** The announcement, with the channel that it is in now, or undefined if the caller may not see it. */
export async function ifVisible<T extends Placed>(context: Context, announcement: T): Promise<T | undefined> {
  const { webhookId, authorId } = announcement;
  const { channelId } = webhookId === null ? announcement : await liveWebhook(context, webhookId);
  return (await canSee(context, channelId, authorId)) ? { ...announcement, channelId } : undefined;
}

/** Whether the caller may see what this author has posted there, or will. */
export async function canSee(context: Context, channelId: string, authorId: string): Promise<boolean> {
  const view = await viewOf(context, channelId);
  return view === "visible" || (view === "authors only" && authorId === context.caller.userId);
}

/** Each with why nothing can be posted in its channel, if that is so and it has not yet found out by failing. */
export async function withCauses(
  { lookups, caller }: Context,
  all: readonly Announcement[],
): Promise<Announcement[]> {
  const explained: Announcement[] = [];
  // The cause is not worth failing for, nor a request for each channel.
  if (new Set(all.map(({ channelId }) => channelId)).size > 1)
    await lookups.channels(caller.guildId).catch(() => {});
  const isLost = (channelId: string): Promise<boolean> =>
    lookups.channel(channelId).then(
      (channel) => !channel,
      () => false,
    );

  for (const each of all) {
    const { channelId, status, webhookId, trouble } = each;
    const isClosed = !trouble && !webhookId && OPEN.includes(status) && (await isLost(channelId));
    const cause =
      isClosed &&
      ((await lookups.isGone(channelId))
        ? "Its channel has been deleted."
        : needText("bot", channelId, ["View Channel"], "to post this"));
    explained.push(cause ? { ...each, trouble: cause } : each);
  }
  return explained;
}

export async function canView(context: Context, channelId: string): Promise<boolean> {
  return (await viewOf(context, channelId)) === "visible";
}

/** For the statements that list. Undefined means everything. What cannot be checked in one request is hidden. */
export async function sightOf(
  context: Context,
  { past = false, ...filter }: Omit<Filter, "guildId"> & { past?: boolean } = {},
): Promise<Sight | undefined> {
  if (seesAll(context)) return undefined;
  const { db, caller, lookups } = context;
  const [places] = await Promise.all([
    placesOf(db, { ...filter, guildId: caller.guildId }, past),
    lookups.channels(caller.guildId),
  ]);
  const sight: Sight = { userId: caller.userId, channelIds: [], ownChannelIds: [], webhookIds: [] };
  const channelIds = new Set(places.channelIds);
  for (const webhook of places.webhooks) {
    const live = await liveWebhook(context, webhook, webhook.usedIn).catch(unlessRationed);
    if (!live) continue;
    sight.webhookIds.push(live.id);
    channelIds.add(live.channelId);
  }
  for (const channelId of channelIds) {
    const view = await viewOf(context, channelId).catch(unlessRationed);
    if (view === "visible") sight.channelIds.push(channelId);
    if (view === "authors only") sight.ownChannelIds.push(channelId);
  }
  return sight;
}

async function viewOf(context: Context, channelId: string): Promise<View> {
  if (seesAll(context)) return "visible";
  const { caller, lookups } = context;
  const [channel] = await Promise.all([lookups.channel(channelId), lookups.guild(caller.guildId)]);
  // Discord tells the bot nothing of a channel that is closed to it, so who can view that is not known.
  if (!channel) return can(caller.permissions, "Manage Server") ? "visible" : "authors only";
  const granted = await lookups.permissions(caller.guildId, caller, channel);
  return can(granted, "View Channel") ? "visible" : "hidden";
}
