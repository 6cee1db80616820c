// What a new text given to `edit` replaces.

import type { Context } from "../../access/context.ts";
import { code, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Edit } from "../../features/announcements/edit.ts";
import { planEdit } from "../../features/announcements/edit.ts";
import { entryLike } from "../../features/announcements/entry.ts";
import { getAnnouncement } from "../../features/announcements/find.ts";
import { changeMessage } from "../../features/templates/templates.ts";
import { isEmpty } from "../../interactions/define.ts";
import { ask } from "../../interactions/questions.ts";
import { textMessage } from "../../message/message.ts";
import { summarizeInMarkdown } from "../../message/summary.ts";
import { usualTime } from "../../time/exceptions.ts";

interface Placed {
  before: Announcement;
  edit: Edit;
  /** Set when the text went into the template, and says so. */
  entry?: string;
}

export async function placeText(
  context: Context,
  before: Announcement,
  content: string,
  others: Edit,
): Promise<Placed> {
  // Beside "only this post", the text is for that post too.
  if (others.post) return { before, edit: { ...others, post: { ...others.post, text: content } } };
  const { id, revision, templateId, schedule, nextRunAt } = before;
  const entry = templateId === null ? undefined : await entryLike(context, before, content);
  const own = { before, edit: { ...others, message: { ...(entry?.message ?? before.message), content } } };
  if (!entry || entry.template.messages.length < 2) return own;

  const { template, number, message } = entry;
  const canChangeEntry = template.deletedAt === null;
  const nextAt = others.schedule || others.everyPost ? null : nextRunAt;
  const choice = ask(context, {
    key: `text ${revision} ${number} ${nextAt}`,
    lines: [
      `❓ **#${id}** takes turns through the ${template.messages.length} messages of ${code(template.name)}. Where should the new text go? Nothing has changed yet.`,
      canChangeEntry &&
        `- **This entry:** it replaces message ${number}, “${summarizeInMarkdown(message, 80)}”, wherever the template is used.`,
      nextAt !== null &&
        `- **Only the next post:** it is posted on ${timestamp(nextAt)}, and then the turns go on.`,
      "- **Leave the template:** it is posted every time from now on.",
    ],
    choices: {
      entry: canChangeEntry && "This entry",
      next: nextAt !== null && "Only the next post",
      leave: "Leave the template",
    },
  });
  if (choice === "leave") return own;
  if (choice === "next")
    return { before, edit: { ...others, post: { from: usualTime(schedule, nextAt ?? 0), text: content } } };

  // Checked first, so that a refusal of the rest does not leave half of it done.
  if (!isEmpty(others)) await planEdit(context, before, others);
  await changeMessage(context, template, number, { ...message, content });
  return {
    before: await getAnnouncement(context, id),
    edit: others,
    entry: `Message ${number} of ${code(template.name)} now reads “${summarizeInMarkdown(textMessage(content), 100)}”. It was “${summarizeInMarkdown(message, 100)}”.`,
  };
}
