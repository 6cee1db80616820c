import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Database } from "../client.ts";
import { lockAnnouncements, lockGuild } from "../locks.ts";
import { logChange } from "../notices.ts";
import { type Withdrawing, withdrawRuns } from "../runs/withdraw.ts";
import { announcements, type Status } from "../schema/announcements.ts";
import { at } from "../sql.ts";
import { openCount } from "./limit.ts";
import { type Announcement, announcementColumns, isAnnouncement } from "./read.ts";

export type Columns = Partial<Omit<typeof announcements.$inferInsert, "guildId" | "authorId" | "requestKey">>;

export interface Change {
  /** The change is made only if the announcement is still like this. */
  expected: {
    statuses: readonly Status[];
    revision?: number;
    sendCount?: number;
    nextRunAt?: Instant;
    openBelow?: number;
    /** The version of a newly linked template that was checked. */
    template?: { id: number; revision: number };
  };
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
    expected.nextRunAt === undefined ? undefined : eq(announcements.nextRunAt, expected.nextRunAt),
    expected.template &&
      sql`exists (select from templates t where t.id = ${expected.template.id} and t.revision = ${expected.template.revision})`,
    set.nextRunAt ? hasNoRunFrom(id, set.nextRunAt) : undefined,
    expected.openBelow === undefined ? undefined : sql`${openCount(guildId)} < ${expected.openBelow}`,
  );
  const targetIds = sql`select id from scheduled_messages where ${target}`;

  // Locked first and updated last, so that every statement between finds the same row or none.
  const [, , withdrawn, , [announcement]] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute(lockAnnouncements(isAnnouncement(guildId, id))),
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
    db.execute(lockAnnouncements(isAnnouncement(guildId, id))),
    db.execute<{ unsure: boolean }>(withdrawRuns(targetIds, { as: "cancelled", reason: "Deleted." }, now)),
    db.execute(logChange({ guildId, announcementId: id, text: logText, now }, sql`exists (${targetIds})`)),
    db.delete(announcements).where(isAnnouncement(guildId, id)),
  ]);
  return { inFlight: withdrawn.rows.some((run) => run.unsure) };
}

/** A request reads the clock as it arrives, so a time that was ahead then may have had its one run since. */
function hasNoRunFrom(id: number, dueAt: Instant): SQL {
  return sql`not exists (
    select from runs where announcement_id = ${id} and due_at >= ${at(dueAt)} and request_key is null)`;
}
