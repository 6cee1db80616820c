import { SECOND_MS } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import type { Announcement } from "../db/announcements/read.ts";
import { ChannelType, FORUM_TYPES, REQUIRE_TAG_FLAG, VOICE_TYPES } from "../discord/channels.ts";
import { can, type Permission } from "../discord/permissions.ts";
import { checkForumTitle, checkMessage } from "../message/check.ts";
import { checkCount, fault } from "../message/fault.ts";
import { pingsOf } from "../message/mentions.ts";
import type { Message } from "../message/message.ts";
import { checkLength } from "../message/option-values.ts";
import type { PostOptions } from "../message/post-options.ts";
import { checkAfterPost } from "./after-post.ts";
import type { Context } from "./context.ts";
import {
  findPlace,
  neededToCarry,
  neededToSendIn,
  type Place,
  POSTABLE_TYPES,
  requirePermissions,
} from "./place.ts";
import { liveWebhook, requireVoice } from "./webhook.ts";

export const MAX_FORUM_TAGS = 5;

/** Where something is posted, and how. */
export type Target = Pick<Announcement, "kind" | "channelId" | "webhookId" | "options">;

export interface CheckedPost {
  /** With a webhook, the channel that it is in now. */
  channelId: string;
  /** As given, but with `forum` set if and only if the channel is one. */
  options: PostOptions;
  warnings: string[];
}

/**
 * The bot lends nobody its rights: the caller must be able to post each of these messages personally, and so must the bot.
 */
export async function checkPost(
  context: Context,
  post: Target,
  all: readonly Message[],
): Promise<CheckedPost> {
  const warnings = all.flatMap((message) => checkMessage(message, { event: post.kind === "reminder" }));
  const webhook = post.webhookId ? await liveWebhook(context, post.webhookId) : undefined;
  const { channelId } = webhook ?? post;
  const place = await findPlace(context, channelId);
  const options = fitOptions(place, post);
  if (all.some(({ poll }) => poll)) checkPollFits(options);
  if (options.pingInterested && post.kind !== "reminder")
    throw fault("ping_interested", "is only for an event's reminder.");
  if (options.deleteAfterMs !== undefined) checkLength("delete_after", options.deleteAfterMs / SECOND_MS);

  const needed = [...neededToSendIn(place.channel), ...all.flatMap(neededToCarry)];
  const ping = await restrictedPing(context, place, all);
  for (const who of post.webhookId ? (["caller"] as const) : (["caller", "bot"] as const)) {
    requirePermissions(place, who, needed, "to post this");
    if (ping) requirePermissions(place, who, ["Mention Everyone"], `to ping ${ping}`);
    if (options.pin) requirePermissions(place, who, ["Pin Messages"], "to pin this");
  }
  await checkAfterPost(context, place, options, all);
  if (webhook) requireVoice(context, webhook, place);
  if (options.forum) await checkForum(context, place, options);
  return { channelId, options, warnings: [...new Set(warnings)] };
}

function checkPollFits({ publish, forum }: PostOptions): void {
  if (publish) {
    throw new Refusal("Discord cannot publish a poll. Leave out `publish`, or the poll.", {
      field: "publish",
    });
  }
  if (forum) {
    throw new Refusal(
      "A forum post cannot open with a poll. Choose one of its threads, or another channel.",
      {
        field: "channel",
      },
    );
  }
}

function fitOptions({ channel }: Place, { options: { forum, ...options }, webhookId }: Target): PostOptions {
  if (!POSTABLE_TYPES.includes(channel.type)) {
    throw new Refusal(`<#${channel.id}> takes no messages. Choose a text or announcement channel.`, {
      field: "channel",
    });
  }
  if (options.publish && channel.type !== ChannelType.announcement) {
    throw new Refusal(
      `Only posts in an announcement channel can be published, and <#${channel.id}> is not one.`,
      {
        field: "publish",
      },
    );
  }
  if (options.pin && VOICE_TYPES.includes(channel.type)) {
    throw new Refusal(
      `The chat of <#${channel.id}> has no pins. Leave out \`pin\`, or choose a text channel.`,
      {
        field: "pin",
      },
    );
  }
  const isForum = FORUM_TYPES.includes(channel.type);
  if (webhookId && (isForum || options.publish || options.pin || options.replace || options.deleteAfterMs)) {
    throw new Refusal(
      "A webhook cannot start forum posts, and its posts cannot be published, pinned or deleted.",
      {
        field: "webhook",
      },
    );
  }
  return isForum ? { ...options, forum: forum ?? { tagIds: [] } } : options;
}

/** The first ping that takes Mention Everyone, if there is one. */
async function restrictedPing(
  context: Context,
  place: Place,
  messages: readonly Message[],
): Promise<string | undefined> {
  if (can(place.caller, "Mention Everyone") && can(place.bot, "Mention Everyone")) return undefined;
  const mentions = messages.map(pingsOf);
  if (mentions.some(({ everyone }) => everyone)) return "`@everyone` or `@here`";

  const roleIds = mentions.flatMap((mention) => mention.roleIds);
  if (roleIds.length === 0) return undefined;
  const roles = (await context.lookups.guild(context.caller.guildId))?.roles ?? [];
  const restricted = roleIds.find((id) => !roles.some((role) => role.id === id && role.mentionable));
  return restricted && `<@&${restricted}>, which is not a mentionable role`;
}

async function checkForum({ lookups }: Context, place: Place, options: PostOptions): Promise<void> {
  const { title = "", tagIds = [] } = options.forum ?? {};
  checkForumTitle(title);
  checkCount("tags", tagIds, MAX_FORUM_TAGS);
  // An interaction's copy of a channel has no tags.
  const forum = (await lookups.channel(place.channel.id)) ?? place.channel;
  const tags = forum.available_tags.filter((tag) => tagIds.includes(tag.id));
  if (tags.length < tagIds.length) {
    throw new Refusal(`<#${forum.id}> does not have one of these tags. Choose them again.`, {
      field: "tags",
    });
  }
  if (tags.length === 0 && forum.flags & REQUIRE_TAG_FLAG) {
    throw new Refusal(
      `Posts in <#${forum.id}> need a tag. Choose one under **Title and tags** in \`/announce compose\`.`,
      {
        field: "tags",
      },
    );
  }
  const manage: Permission[] = ["Manage Threads"];
  if (tags.some((tag) => tag.moderated)) {
    for (const who of ["caller", "bot"] as const) requirePermissions(place, who, manage, "to use that tag");
  }
  if (options.replace || options.deleteAfterMs)
    requirePermissions(place, "bot", manage, "to delete its posts");
}
