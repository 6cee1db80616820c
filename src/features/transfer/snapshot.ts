// The part of a server's data that can leave it: no file bytes, no secrets, no history.

import { withAllChannels } from "../../access/all-channels.ts";
import type { Context } from "../../access/context.ts";
import { type Announcement, OPEN } from "../../db/announcements/read.ts";
import type { Template } from "../../db/templates.ts";
import { exportedTemplates } from "../../db/transfer.ts";
import type { Channel } from "../../discord/channels.ts";
import { isEmptyMessage } from "../../message/check.ts";
import { attachedName } from "../../message/files.ts";
import type { Embed, Message } from "../../message/message.ts";
import { isBlank } from "../../message/texts.ts";
import { isReadable, listVisible } from "../announcements/find.ts";
import { channelsNamed } from "./directory.ts";

/** Far more than a server may have, so that lowering its limit drops nothing from an export. */
const MAX_READ = 1_000_000;

export interface Exported extends Omit<Announcement, "message"> {
  channel: Pick<Channel, "id" | "available_tags"> & { name: string | undefined; isNameUnique: boolean };
  /** One of these two is set. */
  message: Message | undefined;
  template: Template | undefined;
  paused: boolean;
  sendsLeft: number | undefined;
}

export interface Snapshot {
  announcements: Exported[];
  templates: Template[];
  /** The ids of those that cannot be read back. */
  unreadableIds: number[];
}

export async function takeSnapshot(context: Context): Promise<Snapshot> {
  const { db, caller } = context;
  const [open, templates, { channels }] = await Promise.all([
    openAnnouncements(context),
    exportedTemplates(db, caller.guildId),
    withAllChannels(context),
  ]);
  const named = channelsNamed(channels);
  const scheduled = open.filter(({ kind }) => kind !== "reminder");
  const announcements = scheduled
    .filter((announcement) => isReadable(announcement) && !isEnding(announcement))
    .map((announcement) => {
      const { channelId: id, templateId, status, maxSends, sendCount } = announcement;
      // An archived thread is in no list, so it goes by its id alone.
      const { name, available_tags = [] } = channels.find((channel) => channel.id === id) ?? {};
      return {
        ...announcement,
        channel: { id, name, available_tags, isNameUnique: name !== undefined && named(name).length === 1 },
        message: templateId === null ? announcement.message : undefined,
        template: templates.find((template) => template.id === templateId),
        paused: status === "paused",
        sendsLeft: maxSends === null ? undefined : maxSends - sendCount,
      };
    });
  return {
    announcements,
    templates,
    unreadableIds: scheduled.filter((each) => !isReadable(each)).map(({ id }) => id),
  };
}

/** Active and paused ones, oldest first. */
export async function openAnnouncements(context: Context): Promise<Announcement[]> {
  const { items } = await listVisible(context, { statuses: OPEN }, { limit: MAX_READ });
  return items.sort((a, b) => a.id - b.id);
}

/** Its last run is on its way. */
function isEnding({ status, nextRunAt, maxSends, sendCount }: Announcement): boolean {
  return (status === "active" && nextRunAt === null) || (maxSends !== null && sendCount >= maxSends);
}

/** The message without its files and the images that show them. Undefined if that leaves nothing. */
export function withoutFiles(message: Message): Message | undefined {
  if (message.files.length === 0) return message;
  const rest = { ...message, embeds: message.embeds.flatMap(withoutAttachedImages), files: [] };
  return isEmptyMessage(rest) ? undefined : rest;
}

function withoutAttachedImages({ image, thumbnail, author, footer, ...rest }: Embed): Embed[] {
  const linked = (url: string | undefined): string | undefined =>
    url && !attachedName(url) ? url : undefined;
  const parts = {
    image: linked(image?.url) ? image : undefined,
    thumbnail: linked(thumbnail?.url) ? thumbnail : undefined,
    author: author && { ...author, icon_url: linked(author.icon_url) },
    footer: footer && { ...footer, icon_url: linked(footer.icon_url) },
  };
  const hasText = !isBlank(rest.title) || !isBlank(rest.description) || Boolean(rest.fields?.length);
  return hasText || Object.values(parts).some(Boolean) ? [{ ...rest, ...parts }] : [];
}
