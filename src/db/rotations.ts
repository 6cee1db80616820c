// Where an announcement has got to in its template. A pool is one that posts each message once.

import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";

/** Its messages are numbered from 1, in the template's present order. */
export interface Rotation {
  name: string;
  isDeleted: boolean;
  shuffle: boolean;
  size: number;
  /** Used so far in this round, in order. */
  seen: number[];
}

/** Of `template_messages m`. */
export const IN_ORDER = sql.raw("m.position, m.id");

/** `alias` names a row of `scheduled_messages`, here and below. */
export function isPool(alias: string): SQL {
  return sql.raw(`(${alias}.template_id is not null and ${alias}.options @> '{"loop": false}')`);
}

export function messageIdsOf(alias: string): SQL {
  return sql`(select coalesce(array_agg(m.id order by ${IN_ORDER}), '{}') as ids
    from template_messages m where m.template_id = ${sql.raw(alias)}.template_id)`;
}

/**
 * The ids of the messages that this round has used. A pool's runs have the last word while history keeps them: a
 * message that was sent by hand is used, and one whose post was missed or cancelled is not.
 */
export function usedMessages(alias: string): SQL {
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

/** Null for an announcement with a message of its own. */
export function rotationOf(alias: string): SQL<Rotation | null> {
  return sql`(
    select jsonb_build_object('name', t.name, 'isDeleted', t.deleted_at is not null, 'shuffle', t.shuffle,
      'size', cardinality(ids),
      'seen', array_remove(array(select array_position(ids, used) from unnest(${usedMessages(alias)}) used), null))
    from templates t, ${messageIdsOf(alias)} listed where t.id = ${sql.raw(alias)}.template_id)`;
}
