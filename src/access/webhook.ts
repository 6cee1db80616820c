import { Refusal } from "../base/refusal.ts";
import { decrypt } from "../base/secrets.ts";
import { findWebhook, recordWebhookMove, type Webhook } from "../db/webhooks.ts";
import type { WebhookKey } from "../discord/webhooks.ts";
import type { Context } from "./context.ts";
import type { Place } from "./place.ts";
import { requirePermissions } from "./place.ts";

export interface LiveWebhook extends Pick<Webhook, "id" | "authorId" | "channelId"> {
  /** Why nothing can be posted through it. Its channel is then the last that it was known to be in. */
  fault?: string;
  key?: WebhookKey;
}

/** Asks Discord where a webhook posts now, and records it if that is not where it, or one of its announcements, was. */
export async function liveWebhook(
  context: Context,
  given: Webhook | number,
  usedIn: readonly string[] = [],
): Promise<LiveWebhook> {
  const { db, caller, policy, lookups } = context;
  const webhook =
    typeof given === "number"
      ? (context.webhooks?.find(({ id }) => id === given) ??
        (await findWebhook(db, { guildId: caller.guildId }, given)))
      : given;
  if (!webhook) throw new Refusal(`This server has no webhook ${given}.`, { field: "webhook" });

  const token = policy.encryptionKey && (await decrypt(policy.encryptionKey, webhook.encryptedToken));
  if (!token) {
    const fault = `\`ENCRYPTION_KEY\` has changed since webhook ${webhook.id} was added. Give it its \`url\` again.`;
    return { ...webhook, fault };
  }
  const key = { id: webhook.discordId, token };
  const channelId = (await lookups.webhook(key))?.channel_id;
  if (!channelId) return { ...webhook, fault: "Discord does not know that webhook: it has been deleted." };
  if ([webhook.channelId, ...usedIn].some((id) => id !== channelId))
    await recordWebhookMove(db, webhook, channelId);
  return { ...webhook, channelId, key };
}

export function requireWorking({ fault }: LiveWebhook): void {
  if (fault) throw new Refusal(fault, { field: "webhook" });
}

/** A webhook speaks for its owner, and for those who could make one like it. */
export function requireVoice({ caller }: Context, { authorId }: LiveWebhook, place: Place): void {
  if (authorId === caller.userId) return;
  requirePermissions(place, "caller", ["Manage Webhooks"], `to post through <@${authorId}>'s webhook`);
}
