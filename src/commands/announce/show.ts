import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { code, plural, truncate } from "../../base/text.ts";
import type { Announcement, Link } from "../../db/announcements/read.ts";
import type { Run } from "../../db/runs/history.ts";
import type { Button } from "../../discord/components.ts";
import { button, rows } from "../../discord/components.ts";
import { EDITABLE } from "../../features/announcements/edit.ts";
import { getAnnouncement, isReadable, linksOf } from "../../features/announcements/find.ts";
import { readHistory } from "../../features/announcements/history.ts";
import { previewFacts } from "../../features/events/facts.ts";
import { resumeId } from "../../features/servers/notices.ts";
import { nextMessage } from "../../features/templates/rotation.ts";
import { subcommand } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { editorId } from "../compose/ids.ts";
import { idOption } from "../id-option.ts";
import { scheduleLines } from "../views/announcement.ts";
import { forumLines, messagePreview } from "../views/message-preview.ts";
import { describeRun } from "../views/run.ts";
import type { Action } from "./action.ts";
import { cancel } from "./cancel.ts";
import { remove } from "./delete.ts";
import { editId } from "./edit.ts";
import { historyId } from "./history.ts";
import { pause } from "./pause.ts";
import { send } from "./send.ts";
import { skip } from "./skip.ts";

export const show = subcommand({
  name: "show",
  description: "Preview an announcement, with buttons to manage it",
  example: "id: 1",
  guards: [requireModerator],
  options: { id: idOption() },
  async run(context, { id }) {
    const announcement = await getAnnouncement(context, id);
    const [[lastRun], links, { preview, placeLines }] = await Promise.all([
      readHistory(context, announcement, { limit: 1 }),
      linksOf(context, [announcement]),
      nextPost(context, announcement),
    ]);
    return [...preview, details(announcement, [...placeLines, ...linkLines(links)], lastRun)];
  },
});

async function nextPost(
  context: Context,
  announcement: Announcement,
): Promise<{ preview: Reply[]; placeLines: string[] }> {
  if (!isReadable(announcement)) return { preview: [], placeLines: [] };
  const { nextRunAt, schedule, sendCount } = announcement;
  const { message } = await nextMessage(context, announcement);
  const event = await previewFacts(context, announcement);
  const facts = { dueAt: nextRunAt ?? context.now, zone: schedule.zone, count: sendCount + 1, event };
  return {
    preview: await messagePreview(context, message, facts),
    placeLines: await forumLines(context, { ...announcement, message }, facts),
  };
}

function linkLines(links: readonly Link[]): string[] {
  const template = links.find(({ kind }) => kind === "template");
  const webhook = links.find(({ kind }) => kind === "webhook");
  const deleted = template?.deleted ? " (deleted, but kept for this announcement)" : "";
  return [
    ...(template ? [`**Template:** ${code(template.name, 100)}${deleted}`] : []),
    ...(webhook ? [`**Webhook:** ${code(webhook.name, 100)}`] : []),
  ];
}

function details(announcement: Announcement, postLines: string[], lastRun: Run | undefined): Reply {
  const { id, status, channelId, authorId, sendCount, trouble } = announcement;
  const lines = [
    `**Channel:** <#${channelId}>`,
    ...postLines,
    ...scheduleLines(announcement),
    `**Author:** <@${authorId}>`,
    `**Sent:** ${plural(sendCount, "time")}`,
    ...(lastRun ? [`**Last result:** ${describeRun(lastRun)}`] : []),
    ...(trouble && trouble !== lastRun?.reason ? [`⚠️ ${trouble}`] : []),
  ];
  return {
    embeds: [{ title: `#${id} · ${status}`, description: truncate(lines.join("\n"), 4096) }],
    components: rows(...buttons(announcement)),
  };
}

function buttons({ id, status }: Announcement): Button[] {
  const offer = (
    label: string,
    { statuses, buttonId }: Pick<Action, "statuses" | "buttonId">,
    style?: "primary" | "danger",
  ): Button[] => (statuses.includes(status) ? [button(label, buttonId.with(id), style && { style })] : []);
  return [
    ...offer("Edit", { statuses: EDITABLE, buttonId: editId }, "primary"),
    ...offer("Embeds, files, options", { statuses: EDITABLE, buttonId: editorId }),
    ...offer("Pause", pause),
    ...offer("Resume", { statuses: ["paused"], buttonId: resumeId }),
    ...offer("Skip next", skip),
    ...offer("Send now", send),
    button("History", historyId.with(id)),
    ...offer("Cancel", cancel, "danger"),
    ...offer("Delete", remove, "danger"),
  ];
}
