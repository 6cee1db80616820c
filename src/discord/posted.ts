// Reading and editing a post that is out: https://docs.discord.com/developers/resources/message#edit-message

import type { APIMessage } from "discord-api-types/v10";
import * as v from "valibot";
import { deletePost, inOpenThread, NO_PINGS } from "./messages.ts";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";
import type { WebhookKey } from "./webhooks.ts";
import { reads } from "./wire.ts";

/** Its parts are left as they came, so that an edit gives back all that it does not change. */
const sentSchema = reads<APIMessage>()(
  v.object({
    content: v.string(),
    embeds: v.array(v.unknown()),
    components: v.optional(v.array(v.unknown()), []),
    flags: v.optional(v.number(), 0),
    webhook_id: v.optional(snowflake),
    poll: v.optional(v.unknown()),
  }),
);
export type Sent = v.InferOutput<typeof sentSchema>;

export interface Whereabouts {
  channelId: string;
  messageId: string;
  /** Only a webhook can change its own posts. */
  webhook?: WebhookKey | undefined;
}

function pathOf({ channelId, messageId, webhook }: Whereabouts): string {
  return `${webhook ? `/webhooks/${webhook.id}/${webhook.token}` : `/channels/${channelId}`}/messages/${messageId}`;
}

export function getSent(discord: Discord, where: Whereabouts): Promise<Sent> {
  return discord.call({ method: "GET", path: pathOf(where) }, sentSchema);
}

/** It pings nobody, whatever the new text holds. */
export function editSent(
  discord: Discord,
  where: Whereabouts,
  parts: Partial<Pick<Sent, "content" | "embeds" | "components">>,
): Promise<unknown> {
  const path = pathOf(where) + (where.webhook ? "?with_components=true" : "");
  return inOpenThread(discord, where.channelId, () =>
    discord.call({ method: "PATCH", path, body: { ...parts, allowed_mentions: NO_PINGS } }, v.unknown()),
  );
}

export function deleteSent(discord: Discord, where: Whereabouts): Promise<unknown> {
  if (where.webhook) return discord.call({ method: "DELETE", path: pathOf(where) }, v.unknown());
  return deletePost(discord, where.channelId, where.messageId);
}
