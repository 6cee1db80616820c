import { eq, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { type Message, textMessage } from "../message/message.ts";
import type { Database } from "./client.ts";
import { lockAnnouncements, lockGuild } from "./locks.ts";
import { logChange } from "./notices.ts";
import { isPool } from "./pools.ts";
import { withdrawRuns } from "./runs/withdraw.ts";
import { templates } from "./schema/templates.ts";
import { at, table } from "./sql.ts";
import {
  canStillPost,
  shownCount,
  shownIn,
  type Template,
  type TemplateMessage,
  type TemplateUse,
  templateColumns,
} from "./templates.ts";

export interface NewTemplate {
  name: string;
  shuffle: boolean;
  open?: boolean | undefined;
  messages: readonly Message[];
}

interface Insertion {
  guildId: string;
  authorId: string;
  /** How many templates the server may have. */
  limit: number;
  logText: string;
  now: Instant;
}

/** Returns the template of that name, which is not new if the name was taken. At the limit there is none. */
export async function insertTemplate(
  db: Database,
  { guildId, authorId, limit, logText, now }: Insertion,
  { name, shuffle, open = false, messages }: NewTemplate,
): Promise<{ template: Template | undefined; isNew: boolean }> {
  const named = sql`${shownIn(guildId)} and lower(name) = lower(${name})`;
  const [, inserted, [template]] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute(sql`
      with inserted as (
        insert into templates (guild_id, author_id, name, shuffle, open, created_at, updated_at)
        select ${guildId}, ${authorId}, ${name}, ${shuffle}, ${open}, ${at(now)}, ${at(now)}
        where not exists (select from templates where ${named})
          and ${shownCount(guildId)} < ${limit}
        returning id
      ), filled as (
        insert into template_messages (template_id, message)
        select inserted.id, m.value from inserted, jsonb_array_elements(${JSON.stringify(messages)}) with ordinality m
        order by m.ordinality
      ), logged as (${logChange({ guildId, text: logText, now }, sql`exists (select from inserted)`)})
      select id from inserted`),
    db.select(templateColumns).from(templates).where(named),
  ]);
  return { template, isNew: inserted.rows.length > 0 };
}

export interface MessageChanges {
  added?: readonly Message[];
  changed?: readonly TemplateMessage[];
  removedIds?: readonly number[];
  /**
   * Rows stay in the order of their ids, so a message that moves is written to another row. Its turn in each
   * rotation goes with it: to the row at this place, counted from 1, or with null to none.
   */
  moved?: readonly { id: number; place: number | null }[];
}

export interface TemplateChange {
  name?: string | undefined;
  shuffle?: boolean | undefined;
  open?: boolean | undefined;
  deleted?: boolean;
  /**
   * Made only if every announcement that can post from the template is in `checked`, and as it was then. An
   * ended one that is not keeps the message that it had, and leaves the template.
   */
  messages?: (MessageChanges & { checked: readonly TemplateUse[] }) | undefined;
  logText: string;
  now: Instant;
}

export interface ChangedTemplate {
  template: Template;
  /** A run was already on its way to Discord, and may have been posted as it was. */
  inFlight: boolean;
}

/** Undefined, with nothing changed, when the template or its uses have changed or the name is taken. */
export async function changeTemplate(
  db: Database,
  { guildId, id, revision, ...before }: Template,
  change: TemplateChange,
): Promise<ChangedTemplate | undefined> {
  const { name = before.name, shuffle = before.shuffle, open = before.open } = change;
  const { deleted, messages, logText, now } = change;
  const { added = [], changed = [], removedIds = [], moved = [], checked = [] } = messages ?? {};
  const isChecked = sql`(scheduled_messages.id, scheduled_messages.revision) in (
    select * from ${table("checked", { id: "int", revision: "int" }, checked)})`;
  const unchecked = sql`select from scheduled_messages where template_id = ${id} and ${canStillPost} and not ${isChecked}`;
  const isRevised = sql`template_id in (select id from target) and ${messages !== undefined}`;
  // The run would fall back on the first message, which a pool has posted already.
  const orphaned = sql`
    select a.id from scheduled_messages a join runs r on r.announcement_id = a.id
    where a.id in (select id from revised) and ${isPool("a")} and r.status = 'pending'
      and to_jsonb(r.template_message_id) <@ ${JSON.stringify(goneIds({ removedIds, moved }))}`;
  const removal = { as: "cancelled", reason: "Its message was removed from the template." } as const;

  // The server's lock keeps out whoever schedules or edits, and the announcements' locks the Dispatcher.
  const [, , outcome, , [template]] = await db.batch([
    db.execute(lockGuild(guildId)),
    db.execute(lockAnnouncements(sql`template_id = ${id}`)),
    db.execute<{ inFlight: boolean }>(sql`
      with target as (
        update templates set name = ${name}, shuffle = ${shuffle}, open = ${open},
          deleted_at = ${deleted ? at(now) : null}, revision = revision + 1, updated_at = ${at(now)}
        where ${shownIn(guildId)} and id = ${id} and revision = ${revision}
          and not exists (select from templates where ${shownIn(guildId)} and id <> ${id} and lower(name) = lower(${name}))
          ${messages ? sql`and not exists (${unchecked})` : sql``}
        returning id
      ), added as (
        insert into template_messages (template_id, message)
        select target.id, m.value from target, jsonb_array_elements(${JSON.stringify(added)}) with ordinality m
        order by m.ordinality
      ), changed as (
        update template_messages m set message = given.message
        from target, ${table("given", { id: "int", message: "jsonb" }, changed)}
        where m.template_id = target.id and m.id = given.id
      ), removed as (
        delete from template_messages m using target
        where m.template_id = target.id and to_jsonb(m.id) <@ ${JSON.stringify(removedIds)}
      ), revised as (
        -- New messages are a change to each announcement too, so an edit or a send that checked the old ones is refused.
        update scheduled_messages set revision = revision + 1 where ${isRevised} and ${isChecked} returning id
      ), unlinked as (${unlink(sql`${isRevised} and not ${isChecked}`)}
      ), withdrawn as (${withdrawRuns(sql`select id from revised except ${orphaned}`, { as: "changed" }, now)}
      ), cancelled as (${withdrawRuns(orphaned, removal, now)}
      ), logged as (${logChange({ guildId, text: logText, now }, sql`exists (select from target)`)})
      select true in (select unsure from withdrawn union select unsure from cancelled) as "inFlight" from target`),
    db.execute(moved.length > 0 ? moveTurns(id, moved) : sql`select`),
    db.select(templateColumns).from(templates).where(eq(templates.id, id)),
  ]);
  const [row] = outcome.rows;
  return row && template && { template, inFlight: row.inFlight };
}

function goneIds({ removedIds = [], moved = [] }: MessageChanges): number[] {
  const movedIds = new Set(moved.map(({ id }) => id));
  const replacedIds = moved.filter(({ place }) => place === null).map(({ id }) => id);
  return [...removedIds.filter((id) => !movedIds.has(id)), ...replacedIds];
}

/** For after the messages have been written. It does nothing unless this transaction changed the template. */
function moveTurns(templateId: number, moved: NonNullable<MessageChanges["moved"]>): SQL {
  return sql`
    with users as (
      select a.id from scheduled_messages a join templates t on t.id = a.template_id
      where t.id = ${templateId} and t.xmin = pg_current_xact_id()::xid
    ), moves as (
      select given.id as old_id, placed.id as new_id
      from ${table("given", { id: "int", place: "int" }, moved)} left join (
        select id, row_number() over (order by id) as place from template_messages where template_id = ${templateId}
      ) placed using (place)
    ), history as (
      update runs set template_message_id = new_id from moves
      where announcement_id in (select id from users) and template_message_id = old_id
    )
    update scheduled_messages set rotation_seen = array(
      select coalesce(new_id, seen.id) from unnest(rotation_seen) with ordinality seen (id, turn)
      left join moves on old_id = seen.id where old_id is null or new_id is not null order by turn)
    where id in (select id from users)`;
}

/** Each gets its last run's message as its own, so that it can still be read and sent again. */
function unlink(which: SQL): SQL {
  return sql`
    update scheduled_messages set template_id = null, rotation_seen = '{}', revision = revision + 1, message = coalesce(
      (select m.message from template_messages m
        left join runs r on r.announcement_id = scheduled_messages.id and r.template_message_id = m.id
        where m.template_id = scheduled_messages.template_id order by r.id desc nulls last, m.id limit 1),
      ${JSON.stringify(textMessage(""))})
    where ${which}`;
}

/** Drops the templates deleted before this time that nothing can post from. */
export async function purgeTemplates(db: Database, deletedBefore: Instant): Promise<void> {
  const unused = sql`
    select id from templates where deleted_at < ${at(deletedBefore)}
      and not exists (select from scheduled_messages where template_id = templates.id and ${canStillPost})`;
  await db.batch([
    db.execute(unlink(sql`template_id in (${unused}) and status not in ('active', 'paused')`)),
    db.execute(sql`
      delete from templates where deleted_at < ${at(deletedBefore)}
        and not exists (select from scheduled_messages where template_id = templates.id)`),
  ]);
}
