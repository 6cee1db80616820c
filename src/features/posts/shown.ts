// Posts with all that it takes to show them: their messages, and the values of their variables.

import type { Context } from "../../access/context.ts";
import type { Brief } from "../../db/agenda.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findEntries } from "../../db/templates.ts";
import { eventLink } from "../../discord/events.ts";
import type { Message } from "../../message/message.ts";
import { textMessage } from "../../message/message.ts";
import type { RunFacts } from "../../message/variables.ts";
import type { Post } from "./posts-of.ts";
import { postsOf } from "./posts-of.ts";
import { rotate } from "./rotation.ts";
import { isReadable } from "./standing.ts";

export type PostOf<Of = Brief> = Post & { of: Of };

export interface Shown {
  message: Message;
  facts: RunFacts;
}

/** Reads, in one request, the templates' messages that these posts take. With `isBrief`, only their first words. */
export async function withMessages<Each extends Pick<PostOf, "of" | "entry" | "message">>(
  { db, caller }: Context,
  posts: readonly Each[],
  isBrief = false,
): Promise<Each[]> {
  const wanted = new Map<string, { templateId: number; entry: number }>();
  for (const {
    of: { templateId },
    entry,
    message,
  } of posts)
    if (templateId && entry && !message) wanted.set(`${templateId} ${entry}`, { templateId, entry });
  const found = wanted.size > 0 ? await findEntries(db, caller.guildId, [...wanted.values()], isBrief) : [];
  const messages = new Map(
    found.map(({ templateId, entry, message }) => [`${templateId} ${entry}`, message]),
  );
  return posts.map((post) =>
    post.message ? post : { ...post, message: messages.get(`${post.of.templateId} ${post.entry}`) },
  );
}

/** The next post of each. One that has none to come is shown by its message, as of its last change. */
export async function nextPosts(
  context: Context,
  all: readonly Announcement[],
): Promise<(PostOf<Announcement> & Shown)[]> {
  const posts = all.map((of): PostOf<Announcement> => {
    const [next] = isReadable(of) ? postsOf(of, { now: context.now, limit: 1 }) : [];
    if (next) return { ...next, of };
    const at = isReadable(of) && of.schedule.rule.kind === "once" ? of.schedule.rule.at : of.updatedAt;
    return { of, from: at, at, status: "skipped", channelId: of.channelId, count: Math.max(1, of.sendCount) };
  });
  return (await withMessages(context, posts)).map((post) => ({ ...post, ...shown(post) }));
}

export async function nextPost(context: Context, of: Announcement): Promise<PostOf<Announcement> & Shown> {
  const [post] = await nextPosts(context, [of]);
  if (!post) throw new Error("An announcement had no post to be shown by.");
  return post;
}

/** The message that its next post with no text of its own takes. For a pool with none left, it is the first. */
export async function nextTurn(
  context: Context,
  of: Announcement,
): Promise<{ message: Message; entry: number | undefined }> {
  if (!of.rotation) return { message: of.message, entry: undefined };
  const { size, seen, shuffle } = of.rotation;
  const coming = postsOf(of, { now: context.now, limit: (of.schedule.exceptions?.length ?? 0) + 1 });
  const messageIds = Array.from({ length: size }, (_, index) => index + 1);
  const entry =
    coming.find((post) => post.entry)?.entry ??
    rotate({ messageIds, seen, shuffle, loop: of.options.loop }, 0).id;
  const [post] = await withMessages(context, [{ of, entry, message: entry === 1 ? of.message : undefined }]);
  return { message: post?.message ?? of.message, entry };
}

/** Of a reminder's event, it has what is known without asking Discord. */
export function shown({ of, at: dueAt, count = 1, message, entry, status }: PostOf): Shown {
  const { guildId, language } = of;
  if (!isReadable(of)) return { message: textMessage("(unreadable)"), facts: { dueAt, zone: "UTC", count } };
  const { rule, zone } = of.schedule;
  const event =
    rule.kind === "event"
      ? {
          name: rule.name,
          startsAt: dueAt + rule.leadMs,
          link: eventLink({ guildId, id: rule.eventId }),
          place: "",
          interestedCount: 0,
          pingUserIds: [],
        }
      : undefined;
  const usual =
    of.rotation && entry === undefined && status === "scheduled" ? textMessage(of.rotation.name) : of.message;
  return { message: message ?? usual, facts: { dueAt, zone, count, language, event } };
}
