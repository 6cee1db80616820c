import * as v from "valibot";
import type { Webhook } from "../../db/webhooks.ts";
import { countJson, described, matching, readOnly, showStamps, stampsJson, text } from "./common.ts";

export const createBody = v.strictObject({
  name: described(
    matching(/^[\s\S]{1,80}$/, "text of 1 to 80 characters"),
    "For your own use. Posts carry the name and avatar that the webhook has in Discord",
  ),
  url: described(text, "As Discord gives it. It is never shown again"),
});

export const updateBody = v.strictObject({
  ...v.partial(createBody).entries,
  ...readOnly("id", "user_id", "channel_id", "created_at", "updated_at"),
});

export const webhookJson = v.object({
  id: countJson,
  user_id: v.string(),
  name: v.string(),
  channel_id: v.string(),
  ...stampsJson,
});

export function showWebhook(webhook: Webhook): v.InferOutput<typeof webhookJson> {
  const { id, authorId, name, channelId } = webhook;
  return { id, user_id: authorId, name, channel_id: channelId, ...showStamps(webhook) };
}
