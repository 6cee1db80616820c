/** What the API gives back, which is not quite what it was sent. */
import type * as Api from "discord-api-types/v10";
import { HOUR_MS } from "../../../src/base/instant.ts";
import { channelPermissions, has } from "./permissions.ts";
import {
  type Attachment,
  type Channel,
  ChannelType,
  descendants,
  type Embed,
  isoTime,
  type Maybe,
  type Member,
  MessageFlag,
  type Poll,
  type Role,
  type Wire,
} from "./protocol.ts";
import { mediaOf } from "./rules/message.ts";
import type { Message } from "./state.ts";
import { isReference, referredTo } from "./uploads.ts";
import type { World } from "./world.ts";

const FORWARD = 1 satisfies Api.MessageReferenceType.Forward;
const NO_FLAGS: number = 0;
const DEFAULT_POLL_HOURS = 24;

export function wireRole({ color = 0, ...role }: Role): Api.APIRole {
  const colors = { primary_color: color, secondary_color: null, tertiary_color: null };
  return { ...role, color, colors, hoist: false, managed: false, flags: NO_FLAGS };
}

export function wireMember(member: Member): Api.APIGuildMember {
  return { ...member, deaf: false, mute: false, flags: NO_FLAGS };
}

export function wireChannel({ type, position = 0, ...channel }: Channel): Api.APIChannel {
  switch (type) {
    case ChannelType.thread:
    case ChannelType.privateThread:
    case ChannelType.announcementThread:
      return {
        ...channel,
        type,
        parent_id: channel.parent_id ?? undefined,
        applied_tags: channel.applied_tags ?? [],
      };
    case ChannelType.forum:
    case ChannelType.media: {
      const defaults = { default_reaction_emoji: null, default_sort_order: null, default_forum_layout: 0 };
      return { ...channel, type, position, available_tags: channel.available_tags ?? [], ...defaults };
    }
    case ChannelType.category:
      return { ...channel, type, position, parent_id: null };
    default:
      return { ...channel, type, position };
  }
}

export function wireMessage(world: World, message: Message): Wire<Api.APIMessage> {
  const { id, channel_id, author, pinned, webhook_id, poll, reactions, forwarded, about, flags } = message;
  const thread = flags & MessageFlag.hasThread ? world.state.channels[id] : undefined;
  return {
    ...snapshot(world, message),
    id,
    channel_id,
    author,
    pinned,
    webhook_id,
    tts: false,
    mention_everyone: message.pinged.everyone,
    poll: poll && wirePoll(poll, message.at),
    reactions: reactions?.map((emoji) => ({
      emoji,
      count: 1,
      count_details: { burst: 0, normal: 1 },
      me: true,
      me_burst: false,
      burst_colors: [],
    })),
    thread: thread && wireChannel(thread),
    ...(about && { message_reference: { channel_id, message_id: about } }),
    ...(forwarded && {
      message_reference: {
        type: FORWARD,
        guild_id: forwarded.guild_id,
        channel_id: forwarded.channel_id,
        message_id: forwarded.id,
      },
      message_snapshots: [{ message: snapshot(world, forwarded) }],
    }),
  };
}

/** Without the Message Content intent, a bot reads only its own messages and those that mention it. */
export function asBotReads(world: World, message: Message): Wire<Api.APIMessage> {
  const isOpen = message.author.id === world.botId || message.pinged.users.includes(world.botId);
  const hidden = { content: "", embeds: [], attachments: [], components: [], poll: undefined };
  const forwarded = message.forwarded && { ...message.forwarded, ...hidden };
  return wireMessage(world, isOpen ? message : { ...message, ...hidden, forwarded });
}

/** The part of a message that a forward carries. */
function snapshot(world: World, message: Message): Wire<Api.APIMessageSnapshotFields> {
  const { type, timestamp, edited_timestamp, flags, pinged, attachments, embeds, components } = message;
  const addresses = [
    ...embeds.flatMap((each) => [
      each.image?.url,
      each.thumbnail?.url,
      each.author?.icon_url,
      each.footer?.icon_url,
    ]),
    ...descendants(components)
      .flatMap(mediaOf)
      .map(({ url }) => url),
  ];
  const shownElsewhere = addresses.map((url) => referredTo(attachments, url));
  const shownEmbeds =
    embeds.length > 0 ? embeds.map((each) => wireEmbed(each, attachments)) : linkPreviews(message);
  return {
    type,
    timestamp,
    edited_timestamp,
    flags,
    content: withUsableEmoji(world, message).trim(),
    embeds: flags & MessageFlag.suppressEmbeds ? [] : shownEmbeds,
    components: wireComponents(components, attachments),
    attachments: attachments.filter((each) => !shownElsewhere.includes(each)),
    mention_roles: pinged.roles,
    mentions: pinged.users.flatMap((id) => world.guild(message.guild_id).members[id]?.user ?? []),
  };
}

/** A custom emoji that the bot may not use becomes its bare name. */
function withUsableEmoji(world: World, { content, author, channel_id }: Message): string {
  if (author.id !== world.botId) return content;
  return content.replace(/<a?(:\w+:)(\d+)>/g, (whole, name: string, id: string) =>
    botMayUseEmoji(world, channel_id, id) ? whole : name,
  );
}

export function botMayUseEmoji(world: World, channelId: string, emojiId: string): boolean {
  const channel = world.state.channels[channelId];
  if (!channel) return false;
  return Object.values(world.state.guilds).some(({ id, emojis, members }) => {
    const emoji = emojis?.find((each) => each.id === emojiId);
    const bot = members[world.botId];
    if (!emoji?.available || !bot) return false;
    if (emoji.roles.length > 0 && !emoji.roles.some((role) => bot.roles.includes(role))) return false;
    return (
      id === channel.guild_id || has(channelPermissions(world, channel, world.botId), "UseExternalEmojis")
    );
  });
}

/** Discord adds these itself, for each link that is not in angle brackets or code. */
function linkPreviews({ content }: Message): Embed[] {
  const links = content.replace(/`[^`]*`/g, "").match(/(?<!<)https?:\/\/[^\s<>)]+/g);
  return [...new Set(links)].slice(0, 5).map((url) => ({ type: "link", url, title: URL.parse(url)?.host }));
}

/** Texts are trimmed. A file's address replaces a reference to it, and one to no file is dropped. */
function wireEmbed(embed: Embed, attachments: Attachment[]): Embed {
  const { title, description, timestamp, author, footer, image, thumbnail, fields } = embed;
  const address = (url: Maybe<string>): string | undefined =>
    isReference(url) ? referredTo(attachments, url)?.url : (url ?? undefined);
  const picture = (url: Maybe<string>): { url: string; proxy_url: string } | undefined => {
    const found = address(url);
    return found ? { url: found, proxy_url: found } : undefined;
  };
  return {
    ...embed,
    type: "rich",
    title: title?.trim() || undefined,
    description: description?.trim() || undefined,
    timestamp: timestamp ? isoTime(Date.parse(timestamp)) : undefined,
    author: author?.name
      ? { ...author, name: author.name.trim(), icon_url: address(author.icon_url) }
      : undefined,
    footer: footer?.text ? { text: footer.text.trim(), icon_url: address(footer.icon_url) } : undefined,
    image: picture(image?.url),
    thumbnail: picture(thumbnail?.url),
    fields: fields?.length
      ? fields.map(({ name, value, inline }) => ({
          name: name.trim(),
          value: value.trim(),
          inline: inline ?? false,
        }))
      : undefined,
  };
}

/** Each is numbered, and a file's address replaces a reference to it. */
function wireComponents(components: Message["components"], attachments: Attachment[]): Message["components"] {
  const copy = structuredClone(components);
  const all = descendants(copy);
  const taken = new Set(all.map(({ id }) => id));
  let lastId = 0;
  for (const part of all) {
    while (!part.id) if (!taken.has(++lastId)) part.id = lastId;
    if (part.content) part.content = part.content.trim();
    for (const media of mediaOf(part)) {
      const file = referredTo(attachments, media.url);
      if (!file) continue;
      Object.assign(media, {
        url: file.url,
        proxy_url: file.url,
        content_type: file.content_type,
        attachment_id: file.id,
      });
      if (part.file) Object.assign(part, { name: file.filename, size: file.size });
    }
  }
  return copy;
}

function wirePoll({ question, answers, duration, allow_multiselect }: Poll, sentAt: number): Api.APIPoll {
  return {
    question: { text: question.text?.trim() },
    answers: answers.map(({ poll_media }, index) => ({
      answer_id: index + 1,
      poll_media: { ...poll_media, text: poll_media.text?.trim() },
    })),
    expiry: isoTime(sentAt + (duration ?? DEFAULT_POLL_HOURS) * HOUR_MS),
    allow_multiselect: allow_multiselect ?? false,
    layout_type: 1,
  };
}
