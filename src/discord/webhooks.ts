// https://docs.discord.com/developers/resources/webhook

import type { APIWebhook } from "discord-api-types/v10";
import * as v from "valibot";
import { failedAs } from "./errors.ts";
import type { Discord } from "./rest.ts";
import { snowflake } from "./snowflake.ts";
import { reads } from "./wire.ts";

/** `wait` is the only query that can be dropped without changing where or what it posts. */
const WEBHOOK_URL =
  /^https:\/\/(?:(?:ptb|canary)\.)?discord(?:app)?\.com\/api(?:\/v\d+)?\/webhooks\/(\d{1,20})\/([\w-]{1,200})\/?(?:\?wait=\w+)?$/i;

export interface WebhookKey {
  id: string;
  token: string;
}

export function parseWebhookUrl(url: string): WebhookKey | undefined {
  const [, id, token] = WEBHOOK_URL.exec(url.trim()) ?? [];
  return id && token ? { id, token } : undefined;
}

const homeSchema = reads<APIWebhook>()(
  v.object({ guild_id: v.nullish(snowflake), channel_id: v.nullish(snowflake) }),
);

/** Where it posts now. Undefined if it has been deleted, or the token is not its own. */
export async function locateWebhook(
  discord: Discord,
  { id, token }: WebhookKey,
): Promise<v.InferOutput<typeof homeSchema> | undefined> {
  try {
    return await discord.call({ method: "GET", path: `/webhooks/${id}/${token}` }, homeSchema);
  } catch (error) {
    if (failedAs(error, "gone", "unauthorized", "forbidden", "refused")) return undefined;
    throw error;
  }
}
