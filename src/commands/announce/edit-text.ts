// What a new text given to `edit` replaces.

import { ask } from "../../access/ask.ts";
import type { Context } from "../../access/context.ts";
import { code, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Template } from "../../db/templates.ts";
import type { Proposal } from "../../features/announcements/change.ts";
import type { Edit } from "../../features/announcements/edit.ts";
import { entryLike } from "../../features/announcements/entry.ts";
import { proposeTemplate } from "../../features/announcements/template-change.ts";
import { withChanged } from "../../features/templates/templates.ts";
import { textMessage } from "../../message/message.ts";
import { summarizeInMarkdown } from "../../message/summary.ts";
import { usualTime } from "../../time/edit/exceptions.ts";

interface Placed {
  edit: Edit;
  /** Set when the text goes into the template: that change, and what to say of it. */
  entry?: { proposal: Proposal<Template>; news: string };
}

export async function placeText(
  context: Context,
  before: Announcement,
  content: string,
  others: Edit,
): Promise<Placed> {
  // Beside "only this post", the text is for that post too.
  if (others.post) return { edit: { ...others, post: { ...others.post, text: content } } };
  const { id, revision, templateId, schedule, nextRunAt } = before;
  const entry = templateId === null ? undefined : await entryLike(context, before, content);
  const own = { edit: { ...others, message: { ...(entry?.message ?? before.message), content } } };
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
    return { edit: { ...others, post: { from: usualTime(schedule, nextAt ?? 0), text: content } } };

  const messages = withChanged(template, entry.id, { ...message, content });
  const news = `Message ${number} of ${code(template.name)} now reads “${summarizeInMarkdown(textMessage(content), 100)}”. It was “${summarizeInMarkdown(message, 100)}”.`;
  return { edit: others, entry: { proposal: await proposeTemplate(context, { messages }, template), news } };
}
