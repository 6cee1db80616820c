import { and, eq, inArray, isNull, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Sight } from "./announcements/sight.ts";
import { isInSight } from "./announcements/sight.ts";
import type { Database } from "./client.ts";
import { notices } from "./schema/notices.ts";
import { at, table } from "./sql.ts";

export type Notice = Pick<typeof notices.$inferSelect, "id" | "kind" | "announcementId" | "runId" | "text">;

/** `reports` selects guild_id, kind, announcement_id, run_id and text. */
export function insertNotices(reports: SQL, now: Instant): SQL {
  return sql`
    insert into notices (guild_id, channel_id, kind, announcement_id, run_id, text, created_at, attempt_at)
    select n.guild_id, g.log_channel_id, n.kind, n.announcement_id, n.run_id, n.text, ${at(now)}, ${at(now)}
    from (${reports}) n left join guild_settings g using (guild_id)
    where n.kind <> 'change' or g.log_channel_id is not null`;
}

export interface LogLine {
  /** When given, the text follows the id: "#12 was paused by @someone." */
  announcementId?: number | null;
  text: string;
}

/** Tells the log channel, if there is one. Run it in the batch that makes the changes. */
export function logChanges(
  guildId: string,
  lines: readonly LogLine[],
  now: Instant,
  when: SQL = sql`true`,
): SQL {
  const reports = sql`
    select ${guildId}::text as guild_id, 'change' as kind, announcement_id, null::bigint as run_id, text
    from ${table("lines", { announcementId: "int", text: "text" }, lines)} where ${when}`;
  return insertNotices(reports, now);
}

/** The oldest notices that have no log channel to go to. */
export function unseenNotices(
  db: Database,
  guildId: string,
  limit: number,
  sight: Sight | undefined,
): Promise<Notice[]> {
  const isHidden = sql`exists (
    select from scheduled_messages where id = notices.announcement_id and not (${isInSight(sight)}))`;
  const { id, kind, announcementId, runId, text } = notices;
  return db
    .select({ id, kind, announcementId, runId, text })
    .from(notices)
    .where(and(eq(notices.guildId, guildId), isNull(notices.channelId), sql`not ${isHidden}`))
    .orderBy(id)
    .limit(limit);
}

export async function deleteNotices(db: Database, ids: readonly number[]): Promise<void> {
  await db.delete(notices).where(inArray(notices.id, ids));
}
