// Each stored thing as a backup has it.
import type { Context } from "../../../access/context.ts";
import type { Template } from "../../../db/templates.ts";
import { safeFileName } from "../../../message/files.ts";
import type { Message, StoredFile } from "../../../message/message.ts";
import { visibleChannels } from "../directory.ts";
import type { Exported } from "../exportable.ts";
import type { BackupAnnouncement, BackupMessage, BackupSettings } from "./format.ts";

export function saveAnnouncement(announcement: Exported, template?: Template): BackupAnnouncement {
  const { id, createdAt, channel, message, schedule, nextRunAt, paused, sendsLeft, lateLimitMs } =
    announcement;
  const { deleteAfterMs, forum, ...options } = announcement.options;
  const tagName = (tagId: string): string | undefined =>
    channel.available_tags.find((tag) => tag.id === tagId)?.name;
  const used = announcement.rotation?.seen.map((entry) => entry - 1) ?? [];
  return {
    id,
    createdAt,
    channel: { id: channel.id, name: channel.name },
    message: template ? undefined : saveMessage(message),
    templateId: template?.id,
    schedule,
    nextRunAt: nextRunAt ?? undefined,
    paused,
    sent: announcement.sendCount || undefined,
    used: used.length > 0 ? used : undefined,
    sendsLeft,
    lateLimitMs: lateLimitMs ?? undefined,
    ...options,
    deleteAfterMs: deleteAfterMs || undefined,
    forum: forum && {
      title: forum.title,
      tags: forum.tagIds.map((tagId) => ({ id: tagId, name: tagName(tagId) })),
    },
  };
}

export function saveMessage({ files, ...message }: Message): BackupMessage {
  const saved = files.map((file) => ({ name: file.name, path: pathOf(file) }));
  return { ...message, files: saved.length > 0 ? saved : undefined };
}

/** In ASCII, which every program that packs a ZIP file keeps. */
export function pathOf({ key, name }: StoredFile): string {
  return `files/${key}-${safeFileName(name).replace(/[^\w.-]/g, "")}`;
}

export async function saveSettings(context: Context): Promise<BackupSettings> {
  const { enabled, zone, language, logChannelId, moderatorRoleIds } = await context.settings();
  const roles = (await context.lookups.guild(context.caller.guildId))?.roles ?? [];
  return {
    enabled,
    zone: zone ?? undefined,
    language: language ?? undefined,
    logChannel: (await visibleChannels(context)).find(({ id }) => id === logChannelId),
    moderatorRoles: roles
      .filter(({ id }) => moderatorRoleIds.includes(id))
      .map(({ id, name }) => ({ id, name })),
  };
}
