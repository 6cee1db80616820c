import type {
  RESTJSONErrorCodes as Code,
  RESTPostAPIChannelMessagesThreadsJSONBody,
} from "discord-api-types/v10";
import * as v from "valibot";
import { inOpenThread } from "./messages.ts";
import { customEmoji } from "./reactions.ts";
import type { Discord } from "./rest.ts";

export const AfterPostCode = {
  unknownEmoji: 10014 satisfies Code.UnknownEmoji,
  hasThread: 160004 satisfies Code.ThreadAlreadyCreatedForMessage,
} as const;

/** https://docs.discord.com/developers/resources/channel#start-thread-from-message */
export async function startThread(
  discord: Discord,
  channelId: string,
  id: string,
  name: string,
): Promise<void> {
  const body: RESTPostAPIChannelMessagesThreadsJSONBody = { name };
  await discord.call(
    { method: "POST", path: `/channels/${channelId}/messages/${id}/threads`, body },
    v.unknown(),
  );
}

/** https://docs.discord.com/developers/resources/message#create-reaction */
export async function addReaction(
  discord: Discord,
  channelId: string,
  id: string,
  reaction: string,
): Promise<void> {
  const custom = customEmoji(reaction);
  const emoji = encodeURIComponent(custom ? `${custom.name}:${custom.id}` : reaction);
  const path = `/channels/${channelId}/messages/${id}/reactions/${emoji}/@me`;
  await inOpenThread(discord, channelId, () => discord.call({ method: "PUT", path }, v.unknown()));
}

/** https://docs.discord.com/developers/resources/message#unpin-message */
export async function unpinMessage(discord: Discord, channelId: string, id: string): Promise<void> {
  const path = `/channels/${channelId}/messages/pins/${id}`;
  await inOpenThread(discord, channelId, () => discord.call({ method: "DELETE", path }, v.unknown()));
}
