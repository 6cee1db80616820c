import { sql } from "drizzle-orm";
import type { Database } from "./client.ts";

/** Enough of a server to answer, or turn away, a member who is no moderator. */
export type Roster = {
  zone: string | null;
  language: string | null;
  moderatorRoleIds: string[];
  isOff?: boolean | null;
  authorIds: string[];
  tokens: { hash: string; userId: string }[];
};

export async function readRoster(db: Database, guildId: string): Promise<Roster> {
  const { rows } = await db.execute<Roster>(sql`
    select g.zone, g.language, not g.enabled as "isOff", coalesce(g.moderator_role_ids, '{}') as "moderatorRoleIds",
      array(select distinct author_id from scheduled_messages
        where guild_id = ${guildId}) as "authorIds",
      (select coalesce(jsonb_agg(jsonb_build_object('hash', hash, 'userId', user_id)), '[]')
        from api_tokens where guild_id = ${guildId}) as tokens
    from (select) always left join guild_settings g on g.guild_id = ${guildId}`);
  return rows[0] ?? { zone: null, language: null, moderatorRoleIds: [], authorIds: [], tokens: [] };
}
