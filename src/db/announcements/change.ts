import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import type { RunnableQuery } from "drizzle-orm/runnable-query";
import type { Instant } from "../../base/instant.ts";
import type { Database } from "../client.ts";
import { lockAnnouncements, lockGuild } from "../locks.ts";
import { logChange } from "../notices.ts";
import { type Withdrawing, withdrawRuns } from "../runs/withdraw.ts";
import { announcements, type Status } from "../schema/announcements.ts";
import { at, table } from "../sql.ts";
import { openCount } from "./limit.ts";
import { type Announcement, announcementColumns, isAnnouncement } from "./read.ts";

export type Columns = Partial<Omit<typeof announcements.$inferInsert, "guildId" | "authorId" | "requestKey">>;

export interface Change {
  /** The change is made only if the announcement is still like this. */
  expected: {
    statuses: readonly Status[];
    revision?: number;
    sendCount?: number;
    nextRunAt?: Instant | null;
    openBelow?: number;
    /** The version of a newly linked template that was checked. */
    template?: { id: number; revision: number };
  };
  set: Columns;
  withdraw?: Withdrawing | undefined;
  /** The coming posts that the history is to show as skipped, in place of those that it shows now. */
  skips?: { dueAts: Instant[]; reason: string } | undefined;
  /** For the log channel, after the id: "was paused by @someone." */
  logText: string;
  now: Instant;
}

/** A run that is still being tried keeps it open, so that it can be cancelled. Recording that run ends it. */
const completedUnlessPosting = sql<Status>`case when exists (
  select from runs r where r.announcement_id = scheduled_messages.id and r.status = 'pending' and r.request_key is null
    and coalesce(r.withdrawn, 'changed') = 'changed'
  ) then 'active' else 'completed' end`;

export interface Changed {
  announcement: Announcement;
  /** A run was already on its way to Discord, and may have been posted as it was. */
  inFlight: boolean;
}

/** Undefined when the announcement is no longer as expected, and then nothing has changed. */
export async function changeAnnouncement(
  db: Database,
  before: Announcement,
  change: Change,
): Promise<Changed | undefined> {
  const [, , withdrawn, , , [announcement]] = await db.batch([
    db.execute(lockGuild(before.guildId)),
    ...changeStatements(db, before, change),
  ]);
  return announcement && { announcement, inFlight: withdrawn.rows.some((run) => run.unsure) };
}

type Statement<Result> = RunnableQuery<Result, "pg">;

/** For a batch that holds the server's lock. The last gives the announcement, if it was as expected. */
export function changeStatements(
  db: Database,
  { guildId, id }: Announcement,
  { expected, set, withdraw, skips, logText, now }: Change,
): [
  Statement<unknown>,
  Statement<{ rows: { unsure: boolean }[] }>,
  Statement<unknown>,
  Statement<unknown>,
  Statement<Announcement[]>,
] {
  const target = and(
    isAnnouncement(guildId, id),
    inArray(announcements.status, expected.statuses),
    expected.revision === undefined ? undefined : eq(announcements.revision, expected.revision),
    expected.sendCount === undefined ? undefined : eq(announcements.sendCount, expected.sendCount),
    expected.nextRunAt === undefined
      ? undefined
      : sql`next_run_at is not distinct from ${expected.nextRunAt === null ? null : at(expected.nextRunAt)}`,
    expected.template &&
      sql`exists (select from templates t where t.id = ${expected.template.id} and t.revision = ${expected.template.revision})`,
    set.nextRunAt ? hasNoRunFrom(id, set.nextRunAt) : undefined,
    expected.openBelow === undefined ? undefined : sql`${openCount(guildId)} < ${expected.openBelow}`,
  );
  const targetIds = sql`select id from scheduled_messages where ${target}`;

  // Locked first and updated last, so that every statement between finds the same row or none.
  return [
    db.execute(lockAnnouncements(isAnnouncement(guildId, id))),
    db.execute<{ unsure: boolean }>(withdraw ? withdrawRuns(targetIds, withdraw, now) : sql`select`),
    db.execute(skips ? recordSkips(targetIds, skips, now) : sql`select`),
    db.execute(logChange({ guildId, announcementId: id, text: logText, now }, sql`exists (${targetIds})`)),
    db
      .update(announcements)
      .set({
        ...set,
        ...(set.status === "completed" && { status: completedUnlessPosting }),
        revision: sql`revision + 1`,
        updatedAt: now,
      })
      .where(target)
      .returning(announcementColumns),
  ];
}

/** A skip's request key leaves its due time free for a run of the schedule, should it be put back. */
function recordSkips(targetIds: SQL, { dueAts, reason }: NonNullable<Change["skips"]>, now: Instant): SQL {
  const given = table(
    "given",
    { dueAt: "timestamptz" },
    dueAts.map((dueAt) => ({ dueAt })),
  );
  const shown = sql`announcement_id in (${targetIds}) and status = 'skipped'`;
  return sql`
    with given as (select * from ${given}),
    put_back as (delete from runs where ${shown} and due_at > ${at(now)} and due_at not in (select due_at from given))
    insert into runs (announcement_id, guild_id, channel_id, due_at, attempt_at, settled_at, request_key, status, reason)
    select id, guild_id, channel_id, due_at, ${at(now)}, ${at(now)}, concat_ws(':', 'skip', id, due_at), 'skipped', ${reason}
    from scheduled_messages, given
    where id in (${targetIds}) and due_at not in (select due_at from runs where ${shown})`;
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
