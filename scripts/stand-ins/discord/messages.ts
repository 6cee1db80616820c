/** Making and changing messages, whoever sends them. */
import { ApiError, demand } from "./errors.ts";
import { channelPermissions, has } from "./permissions.ts";
import {
  type Attachment,
  type Channel,
  isoTime,
  layoutTexts,
  type MessageBody,
  MessageFlag,
  MessageType,
  type User,
} from "./protocol.ts";
import type { Upload } from "./rules/body.ts";
import { checkLayout, checkMessage } from "./rules/message.ts";
import type { Message } from "./state.ts";
import { storeUpload, uploadLimit } from "./uploads.ts";
import type { World } from "./world.ts";

export type Draft = { author: User; body: MessageBody; uploads: Upload[]; webhookId?: string };

export function blankMessage(world: World, channel: Pick<Channel, "id" | "guild_id">, author: User): Message {
  return {
    id: world.nextId(),
    type: MessageType.default,
    channel_id: channel.id,
    author,
    content: "",
    embeds: [],
    components: [],
    attachments: [],
    flags: 0,
    pinned: false,
    timestamp: isoTime(world.now()),
    edited_timestamp: null,
    guild_id: channel.guild_id,
    at: world.now(),
    nonce: undefined,
    allowed_mentions: undefined,
    pinged: { everyone: false, roles: [], users: [] },
  };
}

/** Applies a body as an edit does: what it leaves out stays. Nothing changes if it is refused. */
export function write(
  world: World,
  message: Message,
  body: MessageBody,
  uploads: Upload[],
  mostBytes = uploadLimit(world.guild(message.guild_id)),
): void {
  if (uploads.some(({ bytes }) => bytes.length > mostBytes)) throw new ApiError("tooLarge");
  const { content = message.content, embeds = message.embeds, components = message.components } = body;
  // An edit can switch link previews off and on, but a layout stays one.
  const asked = (body.flags ?? message.flags) & (MessageFlag.suppressEmbeds | MessageFlag.layout);
  const next = {
    content: content ?? "",
    embeds: embeds ?? [],
    components: components ?? [],
    poll: body.poll ?? message.poll,
    attachments: attachmentsAfter(world, message, body, uploads),
    flags: (message.flags & ~(MessageFlag.suppressEmbeds | MessageFlag.loading)) | asked,
  };
  const parts = next.embeds.length + next.components.length + next.attachments.length;
  if (!next.content.trim() && !parts && !next.poll) throw new ApiError("emptyMessage");
  checkLayout(next);
  Object.assign(message, next, { allowed_mentions: body.allowed_mentions });

  const hasText = body.content || body.embeds?.length || layoutTexts(body.components).length;
  if (message.author.bot && hasText && !body.allowed_mentions) {
    world.violations.push(`A message without allowed_mentions: ${JSON.stringify(body).slice(0, 200)}`);
  }
}

/** Changes a message that is out. Its mentions are read afresh, by this edit's `allowed_mentions` alone. */
export function edit(world: World, message: Message, body: MessageBody, uploads: Upload[]): Message {
  checkMessage(body, uploads);
  if (message.type !== MessageType.default && message.type !== MessageType.commandReply) {
    throw new ApiError("systemMessage");
  }
  const channel = world.channel(message.channel_id);
  needActive(channel);
  if (message.poll || body.poll) throw new ApiError("pollNotEditable");
  write(world, message, body, uploads);
  if (body.content !== undefined || (body.components && message.flags & MessageFlag.layout)) {
    message.pinged = whoIsPinged(world, message, mayPingAll(world, channel, message));
  }
  message.edited_timestamp = isoTime(world.now());
  world.emit({ kind: "edit", message });
  return message;
}

/** The docs allow deleting in an archived thread. By many reports Discord refuses that too, and so does this. */
export function needActive({ thread_metadata }: Channel): void {
  if (thread_metadata?.archived) throw new ApiError("threadArchived");
}

function mayPingAll(world: World, channel: Channel, { webhook_id, author }: Message): boolean {
  return webhook_id !== undefined || has(channelPermissions(world, channel, author.id), "MentionEveryone");
}

function attachmentsAfter(
  world: World,
  message: Message,
  body: MessageBody,
  uploads: Upload[],
): Attachment[] {
  const listed = body.attachments === undefined ? message.attachments : (body.attachments ?? []);
  const known = [...message.attachments.map(({ id }) => id), ...uploads.map(({ index }) => index)];
  demand(
    listed.every(({ id }) => known.includes(String(id))),
    "attachments",
    "Attachment data not found",
  );
  const kept = message.attachments.filter((old) => listed.some(({ id }) => id === old.id));
  const added = uploads.map((upload) => {
    const { filename, title, description } = listed.find(({ id }) => id === upload.index) ?? {};
    const named = { ...upload, name: filename ?? upload.name };
    const stored = storeUpload(world, message.channel_id, named, isEphemeral(message));
    return { ...stored, ...(title && { title }), ...(description && { description }) };
  });
  return [...kept, ...added];
}

export function isEphemeral(message: Message): boolean {
  return (message.flags & MessageFlag.ephemeral) !== 0;
}

export function compose(
  world: World,
  channel: Channel,
  { author, body, uploads, webhookId }: Draft,
): Message {
  const message = blankMessage(world, channel, author);
  Object.assign(message, { flags: body.flags ?? 0, nonce: body.nonce, webhook_id: webhookId });
  write(world, message, body, uploads);
  message.pinged = whoIsPinged(world, message, mayPingAll(world, channel, message));
  return message;
}

/** Puts a message in its channel. Posting in an archived thread opens it again. */
export function post(world: World, message: Message): Message {
  const thread = world.channel(message.channel_id).thread_metadata;
  if (thread?.archived) Object.assign(thread, { archived: false, archive_timestamp: message.timestamp });
  world.history(message.channel_id).push(message);
  world.emit({ kind: "post", message });
  return message;
}

export function remove(world: World, message: Message): void {
  world.state.messages[message.channel_id] = world
    .history(message.channel_id)
    .filter(({ id }) => id !== message.id);
  world.replies.delete(message.id);
  world.emit({ kind: "delete", message });
}

export function whoIsPinged(world: World, message: Message, mayPingAll: boolean): Message["pinged"] {
  const guild = world.guild(message.guild_id);
  const allowed = message.allowed_mentions ?? { parse: ["everyone", "roles", "users"] };
  const text = [message.content, ...layoutTexts(message.components)].join("\n");
  const mentioned = (kind: "roles" | "users", pattern: RegExp): string[] =>
    [...new Set(text.match(pattern))].filter(
      (id) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id),
    );
  return {
    everyone: mayPingAll && /@(everyone|here)/.test(text) && !!allowed.parse?.includes("everyone"),
    roles: mentioned("roles", /(?<=<@&)\d+(?=>)/g).filter((id) =>
      guild.roles.some((role) => role.id === id && (role.mentionable || mayPingAll)),
    ),
    users: mentioned("users", /(?<=<@!?)\d+(?=>)/g).filter((id) => id in guild.members),
  };
}
