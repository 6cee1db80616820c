// https://docs.discord.com/developers/resources/message
import type {
  APIMessage,
  MessageFlags,
  MessageType,
  RESTGetAPIGuildThreadsResult,
  RESTPatchAPIChannelJSONBody,
  RESTPostAPIChannelMessageJSONBody,
  RESTPostAPIGuildForumThreadsJSONBody,
} from "discord-api-types/v10";
import * as v from "valibot";
import { type Channel, channelSchema } from "./channels.ts";
import { ErrorCode, failedAs } from "./errors.ts";
import type { Upload } from "./multipart.ts";
import type { Discord } from "./rest.ts";
import { oldestFirst, snowflake } from "./snowflake.ts";
import { reads } from "./wire.ts";

export const MessageFlag = {
  noPreviews: 4 satisfies MessageFlags.SuppressEmbeds,
  ephemeral: 64 satisfies MessageFlags.Ephemeral,
  silent: 4096 satisfies MessageFlags.SuppressNotifications,
} as const;
export const NO_PINGS = { parse: [] } as const;
export const HISTORY_PAGE_SIZE = 100;

export interface Outgoing {
  body: object;
  uploads?: readonly Upload[];
}

const created = reads<APIMessage>()(v.object({ id: snowflake }));
const placed = reads<APIMessage>()(v.object({ id: snowflake, channel_id: snowflake }));

/** For a few minutes, Discord answers a second request with this nonce with the first one's message. */
export async function createMessage(
  discord: Discord,
  channelId: string,
  nonce: string,
  { body, uploads }: Outgoing,
): Promise<string> {
  const path = `/channels/${channelId}/messages`;
  const once: RESTPostAPIChannelMessageJSONBody = { ...body, nonce, enforce_nonce: true };
  return (await discord.call({ method: "POST", path, body: once, uploads }, created)).id;
}

/** The new thread and its first message share one id. */
export async function createForumPost(
  discord: Discord,
  forumId: string,
  { title, tagIds }: { title: string; tagIds: readonly string[] },
  { body: message, uploads }: Outgoing,
): Promise<string> {
  const body: RESTPostAPIGuildForumThreadsJSONBody = { name: title, applied_tags: [...tagIds], message };
  const path = `/channels/${forumId}/threads`;
  return (await discord.call({ method: "POST", path, body, uploads }, created)).id;
}

/** Without `wait`, Discord would not report a failure. Its answer says where the webhook posts now. */
export async function executeWebhook(
  discord: Discord,
  webhook: { id: string; token: string },
  outgoing: Outgoing,
): Promise<{ channelId: string; messageId: string }> {
  const path = `/webhooks/${webhook.id}/${webhook.token}?wait=true&with_components=true`;
  const { id, channel_id } = await discord.call({ method: "POST", path, ...outgoing }, placed);
  return { channelId: channel_id, messageId: id };
}

export async function publishMessage(discord: Discord, channelId: string, id: string): Promise<void> {
  await discord.call({ method: "POST", path: `/channels/${channelId}/messages/${id}/crosspost` }, created);
}

export async function pinMessage(discord: Discord, channelId: string, id: string): Promise<void> {
  const path = `/channels/${channelId}/messages/pins/${id}`;
  await inOpenThread(discord, channelId, () => discord.call({ method: "PUT", path }, v.unknown()));
}

/** A forum post is deleted as a thread, or an empty one would be left behind. */
export async function deletePost(discord: Discord, channelId: string, id: string): Promise<void> {
  const path = channelId === id ? `/channels/${id}` : `/channels/${channelId}/messages/${id}`;
  await inOpenThread(discord, channelId, () => discord.call({ method: "DELETE", path }, v.unknown()));
}

/** Only a new post opens an archived thread by itself. Discord archives it again when it has been quiet. */
export async function inOpenThread<T>(
  discord: Discord,
  channelId: string,
  action: () => Promise<T>,
): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!failedAs(error, "refused") || error.code !== ErrorCode.threadArchived) throw error;
    const body: RESTPatchAPIChannelJSONBody = { archived: false };
    await discord.call({ method: "PATCH", path: `/channels/${channelId}`, body }, v.unknown());
    return action();
  }
}

/** Neither a notice that Discord writes in a member's name, as of a pin, nor a reply to a command. */
export const PLAIN_MESSAGE: MessageType.Default = 0;

const text = v.nullish(v.string());

const postedSchema = reads<APIMessage>()(
  v.object({
    id: snowflake,
    type: v.number(),
    author: v.object({ id: snowflake }),
    webhook_id: text,
    content: v.string(),
    embeds: v.optional(
      v.array(
        v.object({
          title: text,
          description: text,
          author: v.nullish(v.object({ name: text })),
          footer: v.nullish(v.object({ text })),
          fields: v.nullish(v.array(v.object({ name: text, value: text }))),
        }),
      ),
    ),
    components: v.optional(v.array(v.unknown())),
    attachments: v.optional(v.array(v.unknown())),
    poll: v.nullish(v.object({ question: v.object({ text }) })),
  }),
);

export type Posted = v.InferOutput<typeof postedSchema>;

/** The page of messages that follows an id, oldest first. Empty without Read Message History. */
export async function messagesAfter(discord: Discord, channelId: string, after: bigint): Promise<Posted[]> {
  const path = `/channels/${channelId}/messages?after=${after}&limit=${HISTORY_PAGE_SIZE}`;
  return oldestFirst(await discord.call({ method: "GET", path }, v.array(postedSchema)));
}

const threadListing = reads<RESTGetAPIGuildThreadsResult>()(v.object({ threads: v.array(channelSchema) }));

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
