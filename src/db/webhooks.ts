import { and, inArray, type SQL, sql } from "drizzle-orm";
import type { Database } from "./client.ts";
import { lockAnnouncements, lockGuild } from "./locks.ts";
import { webhooks } from "./schema/credentials.ts";
import { at } from "./sql.ts";
import { canStillPost } from "./templates.ts";

export type Webhook = typeof webhooks.$inferSelect;

interface Owner {
  guildId: string;
  /** Without one, anyone's will do. */
  userId?: string;
}

/** Undefined if its author has `limit` webhooks already. */
export async function insertWebhook(
  db: Database,
  webhook: Omit<Webhook, "id" | "updatedAt">,
  limit: number,
): Promise<Webhook | undefined> {
  const { guildId, authorId, name, channelId, discordId, encryptedToken, createdAt } = webhook;
  const [, { rows }] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute<{ id: number }>(sql`
      insert into webhooks (guild_id, author_id, name, channel_id, discord_id, encrypted_token, created_at, updated_at)
      select ${guildId}, ${authorId}, ${name}, ${channelId}, ${discordId}, ${encryptedToken}, ${at(createdAt)}, ${at(createdAt)}
      where (select count(*) from webhooks where ${ownedBy({ guildId, userId: authorId })}) < ${limit}
      returning id`),
  ]);
  return rows[0] && { ...webhook, id: rows[0].id, updatedAt: createdAt };
}

export async function findWebhook(db: Database, owner: Owner, id: number): Promise<Webhook | undefined> {
  const [webhook] = await db
    .select()
    .from(webhooks)
    .where(and(ownedBy(owner), sql`id = ${id}::bigint`));
  return webhook;
}

export function listWebhooks(db: Database, owner: Owner, ids?: readonly number[]): Promise<Webhook[]> {
  return db
    .select()
    .from(webhooks)
    .where(and(ownedBy(owner), ids && inArray(webhooks.id, ids)))
    .orderBy(webhooks.id);
}

export async function updateWebhook(db: Database, webhook: Webhook): Promise<void> {
  await db.update(webhooks).set(changeable(webhook)).where(isWebhook(webhook));
}

/** Someone has moved it in Discord, and its announcements with it. */
export async function recordWebhookMove(db: Database, webhook: Webhook, channelId: string): Promise<void> {
  const usesIt = sql`guild_id = ${webhook.guildId} and webhook_id = ${webhook.id}`;
  await db.batch([
    db.execute(lockGuild(webhook.guildId)),
    db.execute(lockAnnouncements(usesIt)),
    db.execute(sql`update scheduled_messages set channel_id = ${channelId} where ${usesIt}`),
    db.update(webhooks).set({ channelId }).where(isWebhook(webhook)),
  ]);
}

/** An update to another channel. Returns the announcements that still need the webhook, and so prevented it. */
export async function moveWebhook(db: Database, webhook: Webhook): Promise<number[]> {
  const [, { rows }] = await db.batch([
    db.execute(lockGuild(webhook.guildId)),
    db.execute<{ id: number }>(release(webhook)),
    db.update(webhooks).set(changeable(webhook)).where(isUnused(webhook)),
  ]);
  return rows.map((row) => row.id);
}

/** Returns the announcements that still need the webhook, and so prevented it. */
export async function deleteWebhook(db: Database, webhook: Webhook): Promise<number[]> {
  const [, { rows }] = await db.batch([
    db.execute(lockGuild(webhook.guildId)),
    db.execute<{ id: number }>(release(webhook)),
    db.delete(webhooks).where(isUnused(webhook)),
  ]);
  return rows.map((row) => row.id);
}

/** Selects the announcements that may yet post through it. If there are none, the ended ones let go of it. */
function release({ guildId, id }: Webhook): SQL {
  const usesIt = sql`guild_id = ${guildId} and webhook_id = ${id}`;
  return sql`
    with needing as (
      select id from scheduled_messages where ${usesIt} and ${canStillPost}
    ), released as (
      update scheduled_messages set webhook_id = null, revision = revision + 1
      where ${usesIt} and not exists (select from needing)
    )
    select id from needing order by id`;
}

function changeable({ id: _, ...columns }: Webhook): Omit<Webhook, "id"> {
  return columns;
}

function isWebhook({ guildId, id }: Webhook): SQL {
  return sql`guild_id = ${guildId} and id = ${id}`;
}

function isUnused(webhook: Webhook): SQL {
  return sql`${isWebhook(webhook)} and not exists (select from scheduled_messages where webhook_id = ${webhook.id})`;
}

function ownedBy({ guildId, userId }: Owner): SQL {
  return sql`guild_id = ${guildId} and author_id = ${userId ?? sql`author_id`}`;
}
