import type { Column, SQL } from "drizzle-orm";
import { and, desc, eq, inArray, sql } from "drizzle-orm";
import type { Database } from "../client.ts";
import { announcements } from "../schema/announcements.ts";
import { webhooks } from "../schema/credentials.ts";
import { runs } from "../schema/runs.ts";
import { distinctValues } from "../sql.ts";
import type { Webhook } from "../webhooks.ts";
import type { Filter } from "./filter.ts";
import { matchingFilter, OPEN } from "./filter.ts";

/** What one member may see. */
export interface Sight {
  userId: string;
  channelIds: string[];
  /** Of these, which are deleted or closed to the bot, they see what they wrote. */
  ownChannelIds: string[];
  /** Those whose present channel is known. */
  webhookIds: number[];
}

/** Of a row of `scheduled_messages`. */
export function isInSight(sight: Sight | undefined): SQL {
  if (!sight) return sql`true`;
  const { channelId, webhookId } = announcements;
  return sql`${isViewable(channelId, sight)} and (${webhookId} is null or ${inArray(webhookId, sight.webhookIds)})`;
}

/** Of a row of `runs`: both its announcement and the channel that it went to. A skipped post went nowhere. */
export function isRunInSight(sight: Sight | undefined): SQL {
  if (!sight) return sql`true`;
  return sql`exists (select from scheduled_messages where id = runs.announcement_id and ${isInSight(sight)}
    and (runs.status = 'skipped' or ${isViewable(runs.channelId, sight)}))`;
}

function isViewable(channelId: Column, { userId, channelIds, ownChannelIds }: Sight): SQL {
  return sql`(${inArray(channelId, channelIds)} or ${inArray(channelId, ownChannelIds)} and ${announcements.authorId} = ${userId})`;
}

/** Where the matching announcements post, the open ones' places first. With `past`, where the server's posts have gone as well. */
export async function placesOf(
  db: Database,
  filter: Filter,
  past: boolean,
): Promise<{ channelIds: string[]; webhooks: (Webhook & { usedIn: string[] })[] }> {
  const { channelId, webhookId, status, id } = announcements;
  const where = matchingFilter(filter);
  const [channels, used, former] = await db.batch([
    db
      .select({ channelId, webhookId })
      .from(announcements)
      .where(where)
      .groupBy(channelId, webhookId)
      .orderBy(desc(sql`bool_or(${status} in ${OPEN})`), desc(sql`max(${id})`)),
    db
      .select()
      .from(webhooks)
      .where(
        and(
          eq(webhooks.guildId, filter.guildId),
          inArray(webhooks.id, db.select({ webhookId }).from(announcements).where(where)),
        ),
      ),
    db.execute<{ channel_id: string }>(
      past
        ? distinctValues("channel_id", sql`runs`, sql`guild_id = ${filter.guildId}`)
        : sql`select where false`,
    ),
  ]);
  return {
    channelIds: [...channels.map((row) => row.channelId), ...former.rows.map((row) => row.channel_id)],
    webhooks: used.map((webhook) => ({
      ...webhook,
      usedIn: channels.flatMap((row) => (row.webhookId === webhook.id ? row.channelId : [])),
    })),
  };
}
