import { sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Database } from "../client.ts";
import { at, instantOf } from "../sql.ts";

export type Punctuality = {
  lastPostAt: Instant | null;
  /** How many announcements have a post that is overdue, and when the first of those was due. */
  late: number;
  lateSince: Instant | null;
};

export async function readPunctuality(
  db: Database,
  guildId: string,
  dueBefore: Instant,
): Promise<Punctuality> {
  const { rows } = await db.execute<Punctuality>(sql`
    select count(distinct id)::int as late, ${instantOf(sql`min(due_at)`)} as "lateSince",
      (select ${instantOf(sql`settled_at`)} from runs where guild_id = ${guildId} and status = 'sent' order by due_at desc limit 1) as "lastPostAt"
    from (
      select id, next_run_at as due_at from scheduled_messages where guild_id = ${guildId} and status = 'active'
      union all select announcement_id, due_at from runs where guild_id = ${guildId} and status = 'pending'
    ) owed where due_at <= ${at(dueBefore)}`);
  return rows[0] ?? { lastPostAt: null, late: 0, lateSince: null };
}
