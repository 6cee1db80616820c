// A webhook belongs to whoever added it. Its token is encrypted here, and goes nowhere but to Discord.

import type { Context } from "../../access/context.ts";
import { findPlace, neededToSendIn, requirePermissions } from "../../access/place.ts";
import { liveWebhook, requireWorking } from "../../access/webhook.ts";
import { Refusal } from "../../base/refusal.ts";
import { encrypt } from "../../base/secrets.ts";
import { listedUpTo, oneLine } from "../../base/text.ts";
import {
  deleteWebhook,
  findWebhook,
  insertWebhook,
  listWebhooks,
  moveWebhook,
  updateWebhook,
  type Webhook,
} from "../../db/webhooks.ts";
import { locateWebhook, parseWebhookUrl, type WebhookKey } from "../../discord/webhooks.ts";
import { checkStorable } from "../../message/fault.ts";
import { requireEncryptionKey } from "./tokens.ts";

const MAX_WEBHOOKS = 25;
const MAX_IDS_NAMED = 10;

export async function addWebhook(context: Context, given: { name: string; url: string }): Promise<Webhook> {
  const { db, caller, now } = context;
  const name = readName(given.name);
  const target = await readUrl(context, given.url);
  const row = { guildId: caller.guildId, authorId: caller.userId, name, ...target, createdAt: now };
  const webhook = await insertWebhook(db, row, MAX_WEBHOOKS);
  if (webhook) return webhook;
  throw new Refusal(
    `You have ${MAX_WEBHOOKS} webhooks in this server, which is the limit. Delete one first.`,
    {
      kind: "conflict",
    },
  );
}

export function ownWebhooks({ db, caller }: Context): Promise<Webhook[]> {
  return listWebhooks(db, caller);
}

export async function getWebhook({ db, caller }: Context, id: number): Promise<Webhook> {
  const webhook = await findWebhook(db, caller, id);
  if (webhook) return webhook;
  throw new Refusal(`You have no webhook ${id} in this server.`, { kind: "not-found" });
}

/** Its announcements were checked against its channel, so it moves to another only once they have ended. */
export async function editWebhook(
  context: Context,
  before: Webhook,
  { name, url }: { name?: string | undefined; url?: string | undefined },
): Promise<Webhook> {
  const after = {
    ...before,
    ...(name !== undefined && { name: readName(name) }),
    ...(url !== undefined && (await readUrl(context, url))),
    updatedAt: context.now,
  };
  if (after.channelId === before.channelId) await updateWebhook(context.db, after);
  else refuseIfNeeded(await moveWebhook(context.db, after), "move to another channel");
  return after;
}

export async function removeWebhook({ db }: Context, webhook: Webhook): Promise<void> {
  refuseIfNeeded(await deleteWebhook(db, webhook), "be deleted");
}

/** Asks Discord, since the webhook may have been deleted or moved since it was added. */
export async function webhookChannelId(context: Context, id: number): Promise<string> {
  const field = "webhook";
  const webhook = await findWebhook(context.db, context.caller, id);
  if (!webhook) throw new Refusal(`You have no webhook ${id} in this server.`, { field });
  const live = await liveWebhook(context, webhook);
  requireWorking(live);
  return live.channelId;
}

function readName(name: string): string {
  checkStorable("name", name);
  return oneLine(name);
}

/** The URL is only taken apart: it is never fetched, and never repeated in a refusal. */
async function readUrl(
  context: Context,
  url: string,
): Promise<Pick<Webhook, "channelId" | "discordId" | "encryptedToken">> {
  const field = "url";
  const key = parseWebhookUrl(url);
  if (!key) {
    throw new Refusal(
      "That is not a Discord webhook URL. Give `https://discord.com/api/webhooks/ID/TOKEN`, with nothing after it.",
      { field },
    );
  }
  const channelId = await channelIdOf(context, key);
  const place = await findPlace(context, channelId);
  requirePermissions(place, "caller", neededToSendIn(place.channel), "to use this webhook");
  const encryptedToken = await encrypt(requireEncryptionKey(context.policy), key.token);
  return { channelId, discordId: key.id, encryptedToken };
}

async function channelIdOf({ discord, caller }: Context, key: WebhookKey): Promise<string> {
  const home = await locateWebhook(discord, key);
  if (home?.guild_id === caller.guildId && home.channel_id) return home.channel_id;
  throw new Refusal(
    home
      ? "That webhook is not of this server."
      : "Discord does not know that webhook: it has been deleted, or its URL is incomplete.",
    { field: "url" },
  );
}

/** `change` completes "It cannot …". */
function refuseIfNeeded(announcementIds: number[], change: string): void {
  if (announcementIds.length === 0) return;
  const named = listedUpTo(MAX_IDS_NAMED, announcementIds, (id) => `#${id}`);
  throw new Refusal(
    `This webhook cannot ${change} while ${named} would post through it. Delete or redirect those announcements first.`,
    { kind: "conflict" },
  );
}
