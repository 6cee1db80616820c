import type { Context } from "../../access/context.ts";
import type { Template } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import {
  FORMAT,
  type SavedAnnouncement,
  type SavedMessage,
  type SavedTemplate,
  VERSION,
} from "./backup-format.ts";
import { type Exported, withoutFiles } from "./snapshot.ts";

export function writeBackup(
  { caller, now }: Context,
  announcements: readonly Exported[],
  templates: readonly Template[],
  leftOut: readonly string[],
): string {
  const backup = {
    format: FORMAT,
    version: VERSION,
    exportedAt: new Date(now).toISOString(),
    guildId: caller.guildId,
    leftOut,
    templates: templates.map(saveTemplate),
    announcements: announcements.map(saveAnnouncement),
  };
  return `${JSON.stringify(backup, null, 2)}\n`;
}

function saveTemplate({ id, name, shuffle, deletedAt, messages }: Template): SavedTemplate {
  const saved = messages.flatMap(({ message }) => saveMessage(message) ?? []);
  return { id, name, shuffle, deleted: deletedAt !== null || undefined, messages: saved };
}

function saveAnnouncement(announcement: Exported): SavedAnnouncement {
  const { id, channel, message, template, schedule, nextRunAt, paused, sendsLeft, lateLimitMs } =
    announcement;
  const { silent, publish, pin, replace, deleteAfterMs, forum } = announcement.options;
  const tagName = (tagId: string): string | undefined =>
    channel.available_tags.find((tag) => tag.id === tagId)?.name;
  return {
    id,
    createdAt: announcement.createdAt,
    channel: { id: channel.id, name: channel.name },
    message: message && saveMessage(message),
    templateId: template?.id,
    schedule,
    nextRunAt: nextRunAt ?? undefined,
    paused,
    sendsLeft,
    lateLimitMs: lateLimitMs ?? undefined,
    silent,
    publish,
    pin,
    replace,
    deleteAfterMs: deleteAfterMs || undefined,
    forum: forum && {
      title: forum.title,
      tags: forum.tagIds.map((tagId) => ({ id: tagId, name: tagName(tagId) })),
    },
  };
}

function saveMessage(message: Message): SavedMessage | undefined {
  const kept = withoutFiles(message);
  if (!kept) return undefined;
  const { content, embeds, buttons, layout, poll } = kept;
  const filesLeftOut = message.files.length > 0 ? message.files.map(({ name }) => name) : undefined;
  return { content, embeds, buttons, layout, poll, filesLeftOut };
}
