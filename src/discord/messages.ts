// https://docs.discord.com/developers/resources/message
import * as v from "valibot";
import { type Channel, channelSchema } from "./channels.ts";
import type { Upload } from "./multipart.ts";
import type { Discord } from "./rest.ts";
import { oldestFirst, snowflake } from "./snowflake.ts";

export const MessageFlag = { ephemeral: 1 << 6, silent: 1 << 12 } as const;
export const NO_PINGS = { parse: [] } as const;
export const HISTORY_PAGE_SIZE = 100;

export interface Outgoing {
  body: object;
  uploads?: readonly Upload[];
}

const created = v.object({ id: snowflake });

/** For a few minutes, Discord answers a second request with this nonce with the first one's message. */
export async function createMessage(
  discord: Discord,
  channelId: string,
  nonce: string,
  { body, uploads }: Outgoing,
): Promise<string> {
  const path = `/channels/${channelId}/messages`;
  const once = { ...body, nonce, enforce_nonce: true };
  return (await discord.call({ method: "POST", path, body: once, uploads }, created)).id;
}

/** The new thread and its first message share one id. */
export async function createForumPost(
  discord: Discord,
  forumId: string,
  { title, tagIds }: { title: string; tagIds: readonly string[] },
  { body: message, uploads }: Outgoing,
): Promise<string> {
  const body = { name: title, applied_tags: tagIds, message };
  const path = `/channels/${forumId}/threads`;
  return (await discord.call({ method: "POST", path, body, uploads }, created)).id;
}

/** Without `wait`, Discord would not report a failure. */
export async function executeWebhook(
  discord: Discord,
  webhook: { id: string; token: string },
  outgoing: Outgoing,
): Promise<string> {
  const path = `/webhooks/${webhook.id}/${webhook.token}?wait=true&with_components=true`;
  return (await discord.call({ method: "POST", path, ...outgoing }, created)).id;
}

export async function publishMessage(discord: Discord, channelId: string, id: string): Promise<void> {
  await discord.call({ method: "POST", path: `/channels/${channelId}/messages/${id}/crosspost` }, created);
}

export async function pinMessage(discord: Discord, channelId: string, id: string): Promise<void> {
  await discord.call({ method: "PUT", path: `/channels/${channelId}/messages/pins/${id}` }, v.unknown());
}

/** A forum post is deleted as a thread, or an empty one would be left behind. */
export async function deletePost(discord: Discord, channelId: string, id: string): Promise<void> {
  const path = channelId === id ? `/channels/${id}` : `/channels/${channelId}/messages/${id}`;
  await discord.call({ method: "DELETE", path }, v.unknown());
}

const postedSchema = v.object({
  id: snowflake,
  author: v.object({ id: snowflake }),
  content: v.string(),
  embeds: v.optional(
    v.array(v.object({ title: v.nullish(v.string()), description: v.nullish(v.string()) })),
    [],
  ),
  attachments: v.optional(v.array(v.unknown()), []),
  poll: v.nullish(v.object({ question: v.object({ text: v.nullish(v.string()) }) })),
});

export type Posted = v.InferOutput<typeof postedSchema>;

/** The page of messages that follows an id, oldest first. Empty without Read Message History. */
export async function messagesAfter(discord: Discord, channelId: string, after: bigint): Promise<Posted[]> {
  const path = `/channels/${channelId}/messages?after=${after}&limit=${HISTORY_PAGE_SIZE}`;
  return oldestFirst(await discord.call({ method: "GET", path }, v.array(postedSchema)));
}

const threadListing = v.object({ threads: v.array(channelSchema) });

/** Of the whole server: Discord has no such listing for one channel. */
export async function openThreads(discord: Discord, guildId: string): Promise<Channel[]> {
  const path = `/guilds/${guildId}/threads/active`;
  return oldestFirst((await discord.call({ method: "GET", path }, threadListing)).threads);
}

/** The most recently archived only. */
export async function archivedThreads(discord: Discord, channelId: string): Promise<Channel[]> {
  const path = `/channels/${channelId}/threads/archived/public?limit=${HISTORY_PAGE_SIZE}`;
  return oldestFirst((await discord.call({ method: "GET", path }, threadListing)).threads);
}

export function messageLink(guildId: string, channelId: string, id: string): string {
  return `https://discord.com/channels/${guildId}/${channelId}/${id}`;
}
