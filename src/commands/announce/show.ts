import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { withCauses } from "../../access/sight.ts";
import type { Instant } from "../../base/instant.ts";
import { code, plural, truncate } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Run } from "../../db/runs/history.ts";
import type { Webhook } from "../../db/webhooks.ts";
import type { Button } from "../../discord/components.ts";
import { button, rows } from "../../discord/components.ts";
import { EDITABLE } from "../../features/announcements/edit.ts";
import { getAnnouncement, OPEN, webhooksOf } from "../../features/announcements/find.ts";
import { isResumable } from "../../features/announcements/resume.ts";
import { withLiveEvent } from "../../features/events/facts.ts";
import { readHistory } from "../../features/posts/history.ts";
import { postsOf } from "../../features/posts/posts-of.ts";
import { nextPost } from "../../features/posts/shown.ts";
import { isReadable, messagesLeft, pausedUntil } from "../../features/posts/standing.ts";
import { resumeId } from "../../features/settings/notices.ts";
import { subcommand } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { duplicateId, editorId } from "../compose/ids.ts";
import { idOption } from "../id-option.ts";
import { exceptionLines, scheduleLines } from "../views/announcement.ts";
import { forumLines, messagePreview } from "../views/message-preview.ts";
import { describeRun } from "../views/run.ts";
import { breakPicker, takeBackBreak } from "./breaks.ts";
import { cancelId } from "./cancel.ts";
import { remove } from "./delete.ts";
import { historyId } from "./history.ts";
import { editId } from "./ids.ts";
import { pauseId } from "./pause.ts";
import { send } from "./send.ts";
import { postPicker, singlePostHandlers } from "./single-post.ts";
import { skipId } from "./skip.ts";

const guards = [requireModerator];

export const show = subcommand({
  name: "show",
  description: "Preview an announcement, with buttons to manage it",
  example: "id: 1",
  guards,
  options: { id: idOption() },
  handlers: [...singlePostHandlers, takeBackBreak],
  async run(context, { id }) {
    const found = await getAnnouncement(context, id);
    const [announcement = found] = await withCauses(context, [found]);
    const [runs, [webhook], { preview, placeLines }] = await Promise.all([
      readHistory(context, announcement, { limit: 1, until: context.now }),
      webhooksOf(context, [announcement]),
      previewOf(context, announcement),
    ]);
    return [
      ...preview,
      details(announcement, [...placeLines, ...linkLines(announcement, webhook)], runs[0], context.now),
    ];
  },
});

async function previewOf(
  context: Context,
  announcement: Announcement,
): Promise<{ preview: Reply[]; placeLines: string[] }> {
  if (
    !isReadable(announcement) ||
    (messagesLeft(announcement) === 0 && postsOf(announcement, { now: context.now, limit: 1 }).length === 0)
  )
    return { preview: [], placeLines: [] };
  const { message, facts } = await withLiveEvent(context, await nextPost(context, announcement));
  return {
    preview: await messagePreview(context, message, facts),
    placeLines: await forumLines(context, { ...announcement, message }, facts),
  };
}

function linkLines({ rotation: template }: Announcement, webhook: Webhook | undefined): string[] {
  const deleted = template?.isDeleted ? " (deleted, but kept for this announcement)" : "";
  return [
    ...(template ? [`**Template:** ${code(template.name, 100)}${deleted}`] : []),
    ...(webhook ? [`**Webhook:** ${code(webhook.name, 100)}`] : []),
  ];
}

function details(
  announcement: Announcement,
  postLines: string[],
  lastRun: Run | undefined,
  now: Instant,
): Reply {
  const { id, channelId, authorId, sendCount, trouble } = announcement;
  const lines = [
    `**Channel:** <#${channelId}>`,
    ...postLines,
    ...scheduleLines(announcement, now),
    ...exceptionLines(announcement, now),
    `**Author:** <@${authorId}>`,
    `**Sent:** ${plural(sendCount, "time")}`,
    ...(lastRun ? [`**Last result:** ${describeRun(lastRun)}`] : []),
    ...(trouble && trouble !== lastRun?.reason ? [`⚠️ ${trouble}`] : []),
  ];
  return {
    embeds: [
      {
        title: `#${id} · ${pausedUntil(announcement, now) ? "paused" : announcement.status}`,
        description: truncate(lines.join("\n"), 4096),
      },
    ],
    components: [
      ...rows(...buttons(announcement, now)),
      ...postPicker(announcement, now),
      ...breakPicker(announcement, now),
    ],
  };
}

function buttons(announcement: Announcement, now: Instant): Button[] {
  const { id, status } = announcement;
  const isEditable = EDITABLE.includes(status);
  const isRunning = status === "active" && !pausedUntil(announcement, now);
  return [
    isEditable && button("Edit", editId.with(id), { style: "primary" }),
    isEditable && button("Embeds, files, options", editorId.with(id)),
    isRunning && button("Pause", pauseId.with(id)),
    isResumable(announcement, now) && button("Resume", resumeId.with(id)),
    status === "active" && button("Skip next", skipId.with(id)),
    isEditable && button("Send now", send.buttonId.with(id)),
    button("Duplicate", duplicateId.with(id)),
    button("History", historyId.with(id)),
    OPEN.includes(status) && button("Cancel", cancelId.with(id), { style: "danger" }),
    button("Delete", remove.buttonId.with(id), { style: "danger" }),
  ].filter((each) => each !== false);
}
