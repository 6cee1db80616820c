// The statements that create and change templates. `db/save.ts` puts them in a batch.

import type { SQL } from "drizzle-orm";
import { sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { textMessage } from "../message/message.ts";
import type { Saving } from "./announcements/writes.ts";
import type { Database } from "./client.ts";
import { hasId } from "./locks.ts";
import { IN_ORDER, isPool, messageIdsOf } from "./rotations.ts";
import { withdrawRuns } from "./runs/withdraw.ts";
import { at, table } from "./sql.ts";
import type { Template, TemplateUse } from "./templates.ts";
import { canStillPost, shownIn } from "./templates.ts";

export interface TemplateWrite {
  kind: "template";
  /** A new template has an id below zero until it is stored, and a new message has none above. */
  template: Template;
  before: Template | undefined;
  /** Every announcement that can post from it must be among these, and be as it was when it was checked. */
  checked: readonly TemplateUse[];
  /** Whether its posts change. An ended announcement that is not `checked` then leaves the template. */
  changesPosts: boolean;
}

function isChecked({ checked }: TemplateWrite): SQL {
  return sql`(scheduled_messages.id, scheduled_messages.revision) in (
    select * from ${table("checked", { id: "int", revision: "int" }, checked)})`;
}

export function isAsProposed(guildId: string, write: TemplateWrite): SQL {
  const { id, name, deletedAt } = write.template;
  const isFree = sql`(${deletedAt !== null} or not exists (
    select from templates where ${shownIn(guildId)} and id <> ${id} and lower(name) = lower(${name})))`;
  if (!write.before) return isFree;
  return sql`${isFree} and not exists (
    select from scheduled_messages where template_id = ${id} and ${canStillPost} and not ${isChecked(write)})`;
}

/** Only the messages that are new or changed are sent. */
export function writeTemplates({ guildId, userId, now }: Saving, writes: readonly TemplateWrite[]): SQL[] {
  const given = table(
    "given",
    { id: "int", name: "text", shuffle: "boolean", open: "boolean", deletedAt: "timestamptz" },
    writes.map(({ template }) => template),
  );
  const entries = writes.flatMap(({ template, before }) => {
    const stored = new Map(before?.messages.map(({ id, message }) => [id, message]));
    return template.messages.map(({ id, message }, index) => ({
      id,
      templateId: template.id,
      position: index + 1,
      message: stored.get(id) === message ? null : message,
    }));
  });
  return [
    sql`
      insert into templates (id, guild_id, author_id, name, shuffle, open, created_at, updated_at, deleted_at)
      overriding system value
      select id, ${guildId}, ${userId}, name, shuffle, open, ${at(now)}, ${at(now)}, deleted_at from ${given}
      on conflict (id) do update set name = excluded.name, shuffle = excluded.shuffle, open = excluded.open,
        deleted_at = excluded.deleted_at, updated_at = excluded.updated_at, revision = templates.revision + 1`,
    sql`
      with given as (select * from ${table("given", { id: "int", templateId: "int", position: "int", message: "jsonb" }, entries)}
      ), removed as (
        delete from template_messages where id not in (select id from given)
          and template_id in (select id from templates where ${hasId(writes.map(({ template }) => template))})
      ), changed as (
        update template_messages m set position = given.position, message = coalesce(given.message, m.message) from given
        where m.id = given.id and m.template_id = given.template_id
          and (given.message is not null or m.position is distinct from given.position)
      )
      insert into template_messages (template_id, position, message)
      select template_id, position, message from given where id <= 0 order by template_id, position`,
  ];
}

/** What new messages do to a template's announcements. It comes before they are written, and gives the runs that it withdrew. */
export function reviseUses({ now }: Saving, write: TemplateWrite): SQL {
  const { id, messages } = write.template;
  // The run would fall back on the first message, which a pool has posted already.
  const orphaned = sql`
    select a.id from scheduled_messages a join runs r on r.announcement_id = a.id
    where a.id in (select id from revised) and ${isPool("a")} and r.status = 'pending'
      and not to_jsonb(r.template_message_id) <@ ${JSON.stringify(messages.map((each) => each.id))}`;
  const removal = { as: "cancelled", reason: "Its message was removed from the template." } as const;
  return sql`
    with revised as (
      -- So an edit or a send that checked the old messages is refused.
      update scheduled_messages set revision = revision + 1 where template_id = ${id} and ${isChecked(write)} returning id
    ), unlinked as (${unlink(sql`template_id = ${id} and not ${isChecked(write)}`)}
    ), withdrawn as (${withdrawRuns(sql`select id from revised except ${orphaned}`, { as: "changed" }, now)}
    ), cancelled as (${withdrawRuns(orphaned, removal, now)})
    select unsure from withdrawn union select unsure from cancelled`;
}

/** Each gets its last run's message as its own, so that it can still be read and sent again. */
function unlink(which: SQL): SQL {
  return sql`
    update scheduled_messages set template_id = null, rotation_seen = '{}', revision = revision + 1,
      lost_template = ${isPool("scheduled_messages")} or cardinality(${messageIdsOf("scheduled_messages")}) > 1,
      message = coalesce(
        (select m.message from template_messages m
          left join runs r on r.announcement_id = scheduled_messages.id and r.template_message_id = m.id
          where m.template_id = scheduled_messages.template_id order by r.id desc nulls last, ${IN_ORDER} limit 1),
        ${JSON.stringify(textMessage(""))})
    where ${which}`;
}

/** Drops the templates deleted before this time that nothing can post from, or be resumed with. */
export async function purgeTemplates(
  db: Database,
  deletedBefore: Instant,
  resumableSince: Instant,
): Promise<void> {
  const unused = sql`
    select id from templates where deleted_at < ${at(deletedBefore)}
      and not exists (select from scheduled_messages where template_id = templates.id
        and (${canStillPost} or status = 'cancelled' and updated_at >= ${at(resumableSince)}))`;
  await db.batch([
    db.execute(unlink(sql`template_id in (${unused}) and status not in ('active', 'paused')`)),
    db.execute(sql`
      delete from templates where deleted_at < ${at(deletedBefore)}
        and not exists (select from scheduled_messages where template_id = templates.id)`),
  ]);
}

/** Taken ahead, so that announcements can refer to templates that are stored in the same batch. */
export async function reserveTemplateIds(db: Database, count: number): Promise<number[]> {
  if (count === 0) return [];
  const { rows } = await db.execute<{ id: number }>(
    sql`select nextval(pg_get_serial_sequence('templates', 'id'))::int as id from generate_series(1, ${count})`,
  );
  return rows.map(({ id }) => id);
}
