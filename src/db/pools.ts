// A pool is an announcement that posts each message of its template once.
import { type SQL, sql } from "drizzle-orm";

/** `alias` names a row of `scheduled_messages`, here and below. */
export function isPool(alias: string): SQL {
  return sql.raw(`(${alias}.template_id is not null and ${alias}.options @> '{"loop": false}')`);
}

/**
 * The messages that this round has used. A pool's runs have the last word while history keeps them: a message
 * that was sent by hand is used, and one whose post was missed or cancelled is not.
 */
function usedMessages(alias: string): SQL<number[]> {
  const a = sql.raw(alias);
  return sql`case when ${isPool(alias)} then array(
      select id from (
        select unnest(${a}.rotation_seen) as id, null::boolean as is_used
        union all
        select r.template_message_id, r.status not in ('missed', 'cancelled') from runs r
        where r.announcement_id = ${a}.id and r.template_message_id is not null
      ) turns group by id having bool_or(is_used) is not false order by id)
    else ${a}.rotation_seen end`;
}

/** For reading announcements. `messagesLeft` is null for any but a pool. */
export const poolColumns = {
  rotationSeen: usedMessages("scheduled_messages"),
  messagesLeft: sql<number | null>`case when ${isPool("scheduled_messages")} then (
    select count(*)::int from template_messages m
    where m.template_id = scheduled_messages.template_id
      and m.id not in (select unnest(${usedMessages("scheduled_messages")}))) end`,
};

export type DueRotation = {
  messageIds: number[];
  seen: number[];
  shuffle: boolean;
  /** Null for one that loops. `seenAtLastTurn` leaves out what has been sent by hand since. */
  pool: { templateName: string; isDeleted: boolean; seenAtLastTurn: number[] } | null;
};

/** Null for an announcement with a message of its own. */
export function dueRotation(alias: string): SQL {
  const a = sql.raw(alias);
  return sql`(
    select jsonb_build_object(
      'messageIds', array(select m.id from template_messages m where m.template_id = t.id order by m.id),
      'seen', ${usedMessages(alias)},
      'shuffle', t.shuffle,
      'pool', case when ${isPool(alias)} then jsonb_build_object(
        'templateName', t.name, 'isDeleted', t.deleted_at is not null, 'seenAtLastTurn', ${a}.rotation_seen) end)
    from templates t where t.id = ${a}.template_id)`;
}
