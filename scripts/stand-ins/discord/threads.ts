import { ApiError, demand } from "./errors.ts";
import { compose, type Draft, post } from "./messages.ts";
import { type Channel, ChannelFlag, ChannelType, isoTime } from "./protocol.ts";
import type { Message } from "./state.ts";
import type { World } from "./world.ts";

const ARCHIVE_AFTER_MINUTES = 1440;

export function newThread(world: World, parent: Channel, name: string, ownerId: string): Channel {
  const now = isoTime(world.now());
  return {
    id: world.nextId(),
    guild_id: parent.guild_id,
    type: parent.type === ChannelType.announcement ? ChannelType.announcementThread : ChannelType.thread,
    name,
    flags: 0,
    parent_id: parent.id,
    owner_id: ownerId,
    thread_metadata: {
      auto_archive_duration: ARCHIVE_AFTER_MINUTES,
      archived: false,
      locked: false,
      archive_timestamp: now,
      create_timestamp: now,
    },
  };
}

export function startForumPost(
  world: World,
  forum: Channel,
  title: string,
  tags: string[],
  draft: Draft,
): Message {
  if (draft.body.poll) throw new ApiError("pollNotHere");
  if (forum.flags & ChannelFlag.requireTag && tags.length === 0) throw new ApiError("tagRequired");
  demand(title.trim(), "name", "This field is required");
  if (!tags.every((tag) => forum.available_tags?.some(({ id }) => id === tag))) {
    // No violation: a tag can be deleted after the bot last looked.
    throw new ApiError("invalidBody", { path: "applied_tags", message: "Unknown tag" }, false);
  }
  const thread = { ...newThread(world, forum, title.trim(), draft.author.id), applied_tags: tags };
  const message = compose(world, thread, draft);
  world.state.channels[thread.id] = thread;
  // A post's first message has the id of the post.
  return post(world, { ...message, id: thread.id });
}
