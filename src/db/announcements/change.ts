import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Database } from "../client.ts";
import { logChange } from "../notices.ts";
import { type Withdrawing, withdrawRuns } from "../runs/withdraw.ts";
import { announcements, type Status } from "../schema/announcements.ts";
import { lockGuild, openCount } from "./limit.ts";
import { type Announcement, announcementColumns, isAnnouncement } from "./read.ts";

export type Columns = Partial<Omit<typeof announcements.$inferInsert, "guildId" | "authorId" | "requestKey">>;

export interface Change {
  /** The change is made only if the announcement is still like this. */
  expected: { statuses: readonly Status[]; revision?: number; sendCount?: number; openBelow?: number };
  set: Columns;
  withdraw?: Withdrawing | undefined;
  /** For the log channel, after the id: "was paused by @someone." */
  logText: string;
  now: Instant;
}

export interface Changed {
  announcement: Announcement;
  /** A run was already on its way to Discord, and may have been posted as it was. */
  inFlight: boolean;
}

/** Undefined when the announcement is no longer as expected, and then nothing has changed. */
export async function changeAnnouncement(
  db: Database,
  { guildId, id }: Announcement,
  { expected, set, withdraw, logText, now }: Change,
): Promise<Changed | undefined> {
  const target = and(
    isAnnouncement(guildId, id),
    inArray(announcements.status, expected.statuses),
    expected.revision === undefined ? undefined : eq(announcements.revision, expected.revision),
    expected.sendCount === undefined ? undefined : eq(announcements.sendCount, expected.sendCount),
    expected.openBelow === undefined ? undefined : sql`${openCount(guildId)} < ${expected.openBelow}`,
  );
  const targetIds = sql`select id from scheduled_messages where ${target}`;

  // Locked first and updated last, so that every statement between finds the same row or none.
  const [, , withdrawn, , [announcement]] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute(lockAnnouncement(guildId, id)),
    db.execute<{ unsure: boolean }>(withdraw ? withdrawRuns(targetIds, withdraw, now) : sql`select`),
    db.execute(logChange({ guildId, announcementId: id, text: logText, now }, sql`exists (${targetIds})`)),
    db
      .update(announcements)
      .set({ ...set, revision: sql`revision + 1`, updatedAt: now })
      .where(target)
      .returning(announcementColumns),
  ]);
  return announcement && { announcement, inFlight: withdrawn.rows.some((run) => run.unsure) };
}

/** Its runs and steps go with it. */
export async function deleteAnnouncement(
  db: Database,
  { guildId, id }: Announcement,
  { logText, now }: Pick<Change, "logText" | "now">,
): Promise<{ inFlight: boolean }> {
  const targetIds = sql`select id from scheduled_messages where ${isAnnouncement(guildId, id)}`;
  const [, withdrawn] = await db.batch([
    db.execute(lockAnnouncement(guildId, id)),
    db.execute<{ unsure: boolean }>(withdrawRuns(targetIds, { as: "cancelled", reason: "Deleted." }, now)),
    db.execute(logChange({ guildId, announcementId: id, text: logText, now }, sql`exists (${targetIds})`)),
    db.delete(announcements).where(isAnnouncement(guildId, id)),
  ]);
  return { inFlight: withdrawn.rows.some((run) => run.unsure) };
}

/** Whoever writes both an announcement and its runs locks the announcement first, so none deadlock. */
function lockAnnouncement(guildId: string, id: number): SQL {
  return sql`select from scheduled_messages where ${isAnnouncement(guildId, id)} for update`;
}
