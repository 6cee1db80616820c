// https://docs.discord.com/developers/resources/channel#channel-object

import type { APIChannel, APIInteractionDataResolvedChannel } from "discord-api-types/v10";
import * as v from "valibot";
import { permissionBits } from "./permissions.ts";
import { snowflake } from "./snowflake.ts";
import { reads } from "./wire.ts";

export const ChannelType = {
  text: 0,
  voice: 2,
  announcement: 5,
  announcementThread: 10,
  publicThread: 11,
  privateThread: 12,
  stage: 13,
  forum: 15,
  media: 16,
} as const satisfies Record<string, APIChannel["type"]>;

/** These take no messages, only posts that each start a thread. */
export const FORUM_TYPES: readonly number[] = [ChannelType.forum, ChannelType.media];

export const THREAD_TYPES: readonly number[] = [
  ChannelType.announcementThread,
  ChannelType.publicThread,
  ChannelType.privateThread,
];
export const VOICE_TYPES: readonly number[] = [ChannelType.voice, ChannelType.stage];
export const REQUIRE_TAG_FLAG = 1 << 4;

export const channelSchema = reads<
  APIChannel | (APIInteractionDataResolvedChannel & { app_permissions?: string })
>()(
  v.object({
    id: snowflake,
    type: v.number(),
    name: v.nullish(v.string(), ""),
    guild_id: v.optional(snowflake),
    position: v.optional(v.number()),
    parent_id: v.nullish(snowflake),
    owner_id: v.nullish(snowflake),
    flags: v.optional(v.number(), 0),
    thread_metadata: v.optional(v.object({ locked: v.optional(v.boolean(), false) })),
    available_tags: v.nullish(
      v.array(v.object({ id: snowflake, name: v.string(), moderated: v.boolean() })),
      [],
    ),
    permission_overwrites: v.nullish(
      v.array(v.object({ id: snowflake, allow: permissionBits, deny: permissionBits })),
      [],
    ),
    // Only in an interaction's resolved data: what the member and the bot may do there.
    permissions: v.optional(permissionBits),
    app_permissions: v.optional(permissionBits),
  }),
);

export type Channel = v.InferOutput<typeof channelSchema>;
