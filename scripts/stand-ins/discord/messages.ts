/** Making, changing and showing messages, whoever sends them. */
import { ApiError, demand } from "./errors.ts";
import { channelPermissions, has } from "./permissions.ts";
import {
  type Attachment,
  type Channel,
  isoTime,
  type MessageBody,
  MessageFlag,
  MessageType,
  type User,
} from "./protocol.ts";
import type { Upload } from "./rules/body.ts";
import type { Message } from "./state.ts";
import { storeUpload } from "./uploads.ts";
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
export function write(world: World, message: Message, body: MessageBody, uploads: Upload[]): void {
  const { content = message.content, embeds = message.embeds, components = message.components } = body;
  const next = {
    content: content ?? "",
    embeds: embeds ?? [],
    components: components ?? [],
    poll: body.poll ?? message.poll,
    attachments: attachmentsAfter(world, message, body, uploads),
  };
  const parts = next.embeds.length + next.components.length + next.attachments.length;
  if (!next.content.trim() && !parts && !next.poll) throw new ApiError("emptyMessage");
  Object.assign(message, next, { allowed_mentions: body.allowed_mentions });
  message.flags &= ~MessageFlag.loading;

  const hasText = body.content || body.embeds?.length;
  if (message.author.bot && hasText && !body.allowed_mentions) {
    world.violations.push(`A message without allowed_mentions: ${JSON.stringify(body).slice(0, 200)}`);
  }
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
    listed.every(({ id }) => known.includes(id)),
    "attachments",
    "Attachment data not found",
  );
  const kept = message.attachments.filter((old) => listed.some(({ id }) => id === old.id));
  const added = uploads.map((upload) => {
    const name = listed.find(({ id }) => id === upload.index)?.filename ?? upload.name;
    return storeUpload(world, message.channel_id, { ...upload, name }, isEphemeral(message));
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
  const mayPingAll =
    webhookId !== undefined || has(channelPermissions(world, channel, author.id), "MentionEveryone");
  message.pinged = whoIsPinged(world, message, mayPingAll);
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
  const mentioned = (kind: "roles" | "users", pattern: RegExp): string[] =>
    [...new Set(message.content.match(pattern))].filter(
      (id) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id),
    );
  return {
    everyone: mayPingAll && /@(everyone|here)/.test(message.content) && !!allowed.parse?.includes("everyone"),
    roles: mentioned("roles", /(?<=<@&)\d+(?=>)/g).filter((id) =>
      guild.roles.some((role) => role.id === id && (role.mentionable || mayPingAll)),
    ),
    users: mentioned("users", /(?<=<@!?)\d+(?=>)/g).filter((id) => id in guild.members),
  };
}

/** A message as the API gives it. */
export function wireMessage(world: World, message: Message): { id: string } & Record<string, unknown> {
  const { guild_id, at: _at, nonce: _nonce, allowed_mentions: _allowed, pinged, ...wire } = message;
  return {
    ...wire,
    content: message.content.trim(),
    embeds: message.embeds.map((embed) => ({ type: "rich", ...embed })),
    tts: false,
    mention_everyone: pinged.everyone,
    mention_roles: pinged.roles,
    mentions: pinged.users.flatMap((id) => world.guild(guild_id).members[id]?.user ?? []),
  };
}
