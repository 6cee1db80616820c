// The announcements that an export can hold: those that are still to post, and that the caller can see.
import type { Context } from "../../access/context.ts";
import { listedUpTo, plural } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Channel } from "../../discord/channels.ts";
import { listVisible } from "../announcements/find.ts";
import { isReadable, settled } from "../posts/standing.ts";
import { channelsNamed, visibleChannels } from "./directory.ts";

/** Far more than a server may have, so that lowering its limit drops nothing from an export. */
const MAX_READ = 1_000_000;
const MAX_IDS_NAMED = 15;

export interface Exported extends Announcement {
  channel: Pick<Channel, "id" | "available_tags"> & { name: string | undefined; isNameUnique: boolean };
  paused: boolean;
  sendsLeft: number | undefined;
}

export interface Exportable {
  /** Oldest first. */
  announcements: Exported[];
  /** What is missing from them, as phrases. */
  leftOut: string[];
}

export async function readExportable(context: Context): Promise<Exportable> {
  const { items, hidden } = await listVisible(context, { statuses: OPEN }, { limit: MAX_READ });
  const channels = await context.lookups.channels(context.caller.guildId);
  const named = channelsNamed(await visibleChannels(context));
  const announcements = items
    .filter((announcement) => isReadable(announcement) && !isEnding(announcement))
    .sort((a, b) => a.id - b.id)
    .map((announcement) => settled(announcement, context.now))
    .map((announcement) => {
      const { channelId: id, status, maxSends, sendCount } = announcement;
      // An archived thread is in no list, so it goes by its id alone.
      const { name, available_tags = [] } = channels.find((channel) => channel.id === id) ?? {};
      return {
        ...announcement,
        channel: { id, name, available_tags, isNameUnique: name !== undefined && named(name).length === 1 },

        paused: status === "paused",
        sendsLeft: maxSends === null ? undefined : maxSends - sendCount,
      };
    });
  const leftOut = [
    ...(hidden > 0 ? [`${plural(hidden, "announcement")} in channels that you cannot view`] : []),
    ...naming(
      items.filter((each) => !isReadable(each)),
      (ids) => `${ids}, stored in a form that cannot be read`,
    ),
  ];
  return { announcements, leftOut };
}

/** The phrase about these announcements, or nothing if there are none. */
export function naming(announcements: readonly { id: number }[], phrase: (ids: string) => string): string[] {
  return announcements.length > 0
    ? [phrase(listedUpTo(MAX_IDS_NAMED, announcements, ({ id }) => `#${id}`))]
    : [];
}

/** Its last run is on its way. */
function isEnding({ status, nextRunAt, maxSends, sendCount }: Announcement): boolean {
  return (status === "active" && nextRunAt === null) || (maxSends !== null && sendCount >= maxSends);
}
