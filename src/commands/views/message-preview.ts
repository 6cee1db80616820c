import type { Services } from "../../access/context.ts";
import { code, escapeMarkdown, listed } from "../../base/text.ts";
import { loadFiles } from "../../features/files/files.ts";
import type { Reply } from "../../interactions/reply.ts";
import { isPostable } from "../../message/check.ts";
import type { Message, Poll } from "../../message/message.ts";
import type { PostOptions } from "../../message/post-options.ts";
import { renderMessage } from "../../message/render.ts";
import { forumTitle } from "../../message/summary.ts";
import type { RunFacts } from "../../message/variables.ts";

/** The message as delivery will render it, but pinging nobody, as no reply does. */
export async function messagePreview(
  { files }: Services,
  message: Message,
  facts: RunFacts,
): Promise<Reply[]> {
  // Discord would refuse to show a message that it would refuse to post.
  if (!isPostable(message, { event: facts.event !== undefined })) return [];
  const { content, embeds, components = [], poll, attachments, flags } = renderMessage(message, facts);
  const named = message.files.map((file, index) => ({
    ...file,
    name: attachments?.[index]?.filename ?? file.name,
  }));
  const uploads = await loadFiles(files, named);
  const isLayout = flags !== undefined;
  // Discord refuses a layout whose files are not with it.
  const replies: Reply[] =
    isLayout && !uploads
      ? []
      : [{ content, embeds, components: components.map((row) => ({ ...row })), uploads, isLayout }];
  if (poll) replies.push(pollPreview(poll));
  if (!uploads) {
    const names = listed(message.files.map(({ name }) => code(name)));
    replies.push({
      embeds: [
        {
          description: `📎 ${names} cannot be shown. A new file can take a minute, and an ended announcement's are not kept.`,
        },
      ],
    });
  }
  return replies;
}

/** The title and tags that a forum post will have. Nothing for any other channel. */
export async function forumLines(
  { lookups }: Services,
  { channelId, message, options }: { channelId: string; message: Message; options: PostOptions },
  facts: RunFacts,
): Promise<string[]> {
  if (!options.forum) return [];
  const { title, tagIds } = options.forum;
  // The tags' names are not worth failing a preview for.
  const forum = tagIds.length > 0 ? await lookups.channel(channelId).catch(() => undefined) : undefined;
  const tags = forum?.available_tags.filter(({ id }) => tagIds.includes(id)).map(({ name }) => name) ?? [];
  return [
    `**Title:** ${escapeMarkdown(forumTitle(message, title, facts))}`,
    ...(tags.length > 0 ? [`**Tags:** ${escapeMarkdown(listed(tags))}`] : []),
  ];
}

/** A real poll would start running, so the preview describes it. */
function pollPreview({ question, answers }: Poll): Reply {
  const lines = answers.map(({ poll_media }) => `- ${escapeMarkdown(poll_media.text)}`);
  return { embeds: [{ description: [`📊 **${escapeMarkdown(question.text)}**`, ...lines].join("\n") }] };
}
