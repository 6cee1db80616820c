// The statements of export and import.

import { and, desc, eq, inArray, like, ne, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { type Change, changeStatements } from "./announcements/change.ts";
import { type Insertion, insertStatement, type NewAnnouncement } from "./announcements/insert.ts";
import { openCount } from "./announcements/limit.ts";
import { type Announcement, announcementColumns, OPEN } from "./announcements/read.ts";
import type { Database } from "./client.ts";
import { lockGuild } from "./locks.ts";
import { logChange } from "./notices.ts";
import { announcements } from "./schema/announcements.ts";
import { files } from "./schema/files.ts";
import { templates } from "./schema/templates.ts";
import { at, table } from "./sql.ts";
import type { NewTemplate } from "./template-writes.ts";
import { shownCount, shownIn, type Template, templateColumns } from "./templates.ts";

/** A server can have any number of ended announcements with one text. The newest are enough. */
const MAX_LOOKALIKES = 2000;

/** About as much of a server's templates as is read at once. */
const TEMPLATE_BATCH_BYTES = 4_000_000;

/** The next few by id, and the id after them. Deleted ones too, since announcements go on posting from them. */
export async function templatesFrom(
  db: Database,
  guildId: string,
  fromId: number,
): Promise<{ templates: Template[]; nextId: number | undefined }> {
  const { rows } = await db.execute<{ id: number; before: number }>(sql`
    select id, (sum(bytes) over (order by id) - bytes)::float8 as before from (
      select t.id, coalesce(sum(octet_length(m.message::text)), 0) as bytes
      from templates t left join template_messages m on m.template_id = t.id
      where t.guild_id = ${guildId} and t.id >= ${fromId} group by t.id) sized
    order by id`);
  const ids = rows.filter(({ before }) => before < TEMPLATE_BATCH_BYTES).map(({ id }) => id);
  const read = db
    .select(templateColumns)
    .from(templates)
    .where(inArray(templates.id, ids))
    .orderBy(templates.id);
  return { templates: ids.length > 0 ? await read : [], nextId: rows[ids.length]?.id };
}

export async function templateNames(db: Database, guildId: string): Promise<Map<number, string>> {
  const { id, name } = templates;
  const rows = await db.select({ id, name }).from(templates).where(eq(templates.guildId, guildId));
  return new Map(rows.map((row) => [row.id, row.name]));
}

/** Newest first. */
export async function fileKeysLike(db: Database, guildId: string, pattern: string): Promise<string[]> {
  const where = and(eq(files.guildId, guildId), like(files.key, pattern));
  const rows = await db.select({ key: files.key }).from(files).where(where).orderBy(desc(files.createdAt));
  return rows.map(({ key }) => key);
}

export type Lookalike = Announcement & { templateName: string | null };

interface Holdings {
  /** Announcements that are not cancelled, and have one of the ids, keys, texts or next runs. */
  lookalikes: Lookalike[];
  templates: Template[];
  openCount: number;
  templateCount: number;
}

/** What the server has that bears on an import. */
export async function readHoldings(
  db: Database,
  guildId: string,
  sought: { ids: number[]; keys: string[]; texts: string[]; times: Instant[]; templateNames: string[] },
): Promise<Holdings> {
  const { status, requestKey, id } = announcements;
  const hasKey = sql`(${requestKey} in (select value from ${texts(sought.keys)})
    or ${id}::text in (select value from ${texts(sought.ids.map(String))}))`;
  const hasText = sql`replace(coalesce(scheduled_messages.message ->> 'content', ''), e'\r', '')
    in (select replace(value, e'\r', '') from ${texts(sought.texts)})`;
  const hasTime = sql`${announcements.nextRunAt}
    in (select value::timestamptz from ${texts(sought.times.map((time) => new Date(time).toISOString()))})`;
  const templateName = sql<
    string | null
  >`(select t.name from templates t where t.id = scheduled_messages.template_id)`;
  const [lookalikes, named, counts] = await db.batch([
    db
      .select({ ...announcementColumns, templateName })
      .from(announcements)
      .where(
        and(
          eq(announcements.guildId, guildId),
          ne(status, "cancelled"),
          sql`(${hasKey} or ${hasText} or ${hasTime})`,
        ),
      )
      .orderBy(desc(hasKey), desc(sql`${status} in ${OPEN}`), desc(id))
      .limit(MAX_LOOKALIKES),
    db
      .select(templateColumns)
      .from(templates)
      .where(
        and(shownIn(guildId), sql`lower(name) in (select lower(value) from ${texts(sought.templateNames)})`),
      ),
    db.execute<{ open: number; shown: number }>(
      sql`select ${openCount(guildId)}::int as open, ${shownCount(guildId)}::int as shown`,
    ),
  ]);
  const { open = 0, shown = 0 } = counts.rows[0] ?? {};
  return { lookalikes, templates: named, openCount: open, templateCount: shown };
}

type Progress = { sent: number; used: number[] };

/**
 * Stores the templates and the announcements, or nothing if a limit would be passed or a name has been
 * taken. A row with a `templateIndex` posts from that one of the templates.
 */
export async function insertImport(
  db: Database,
  insertion: Insertion & { templateLimit: number },
  newTemplates: readonly (NewTemplate & { deleted: boolean })[],
  rows: readonly (NewAnnouncement & { templateIndex: number | undefined; progress: Progress | undefined })[],
  updates: readonly { before: Announcement; change: Change }[],
): Promise<{ isStored: boolean; updatedIds: number[] }> {
  const { guildId, authorId, now, limit, templateLimit } = insertion;
  const ids = await reserveTemplateIds(db, newTemplates.length);
  const given = table(
    "given",
    { id: "int", name: "text", shuffle: "boolean", open: "boolean", deleted: "boolean", messages: "jsonb" },
    newTemplates.map((template, index) => ({ ...template, id: ids[index] })),
  );
  const linked = rows.map((row) => ({
    ...row,
    templateId: row.templateId ?? ids[row.templateIndex ?? -1] ?? null,
  }));
  const keys = sql`guild_id = ${guildId} and request_key in (select value from ${texts(rows.map((row) => row.requestKey))})`;
  const templatesStored =
    ids.length === 0 ? sql`true` : sql`exists (select from templates where id in ${ids})`;
  const logText = `Templates were imported by <@${authorId}>.`;

  // Templates go in only if the announcements will fit, and announcements only if the templates went in.
  const [, , , , , outcome, ...changes] = await db.batch([
    db.execute(lockGuild(guildId)),
    // A cancelled announcement gives up its key, so that its row can be imported again.
    db.execute(
      sql`update scheduled_messages set request_key = request_key || id where ${keys} and status = 'cancelled'`,
    ),
    db.execute(sql`
      with given as (select * from ${given}
      ), inserted as (
        insert into templates (id, guild_id, author_id, name, shuffle, open, created_at, updated_at, deleted_at)
        overriding system value
        select id, ${guildId}, ${authorId}, name, shuffle, coalesce(open, false), ${at(now)}, ${at(now)}, case when deleted then ${at(now)} end
        from given
        where (${rows.length} = 0 or ${openCount(guildId)} + ${rows.length} <= ${limit})
          and ${shownCount(guildId)} + (select count(*) from given where not deleted) <= ${templateLimit}
          and not exists (select from templates where ${shownIn(guildId)}
            and lower(name) in (select lower(name) from given where not deleted))
        returning id
      ), filled as (
        insert into template_messages (template_id, message)
        select id, m.value from inserted join given using (id), jsonb_array_elements(messages) with ordinality m
        order by id, m.ordinality
      ) ${logChange({ guildId, text: logText, now }, sql`exists (select from inserted)`)}`),
    db.execute(insertStatement(insertion, linked, templatesStored)),
    db.execute(restoreProgress(insertion, rows)),
    db.execute<{ done: boolean }>(
      sql`select ${templatesStored} and count(*) = ${rows.length} as done from scheduled_messages where ${keys}`,
    ),
    ...updates.flatMap(({ before, change }) => changeStatements(db, before, change)),
  ]);
  // Of a change's statements, only the update gives a list of rows.
  const updatedIds = changes.flatMap((result: unknown) =>
    Array.isArray(result) ? result.map(({ id }: Announcement) => id) : [],
  );
  return { isStored: outcome.rows[0]?.done === true, updatedIds };
}

/** For rows that this batch has just inserted. A rotation's place comes as positions, and is stored as ids. */
function restoreProgress(
  { guildId, now }: Insertion,
  rows: readonly { requestKey: string; progress: Progress | undefined }[],
): SQL {
  const given = table(
    "given",
    { requestKey: "text", sent: "int", used: "int[]" },
    rows.flatMap(({ requestKey, progress }) => (progress ? { requestKey, ...progress } : [])),
  );
  return sql`
    update scheduled_messages a set send_count = given.sent, rotation_seen = array(
      select m.id from unnest(given.used) with ordinality u(position, turn)
      join (select id, row_number() over (order by id) - 1 as position
        from template_messages where template_id = a.template_id) m using (position)
      order by turn)
    from ${given}
    where a.guild_id = ${guildId} and a.request_key = given.request_key and a.created_at = ${at(now)}`;
}

/** Taken ahead, so that announcements can refer to templates that are stored in the same batch. */
async function reserveTemplateIds(db: Database, count: number): Promise<number[]> {
  if (count === 0) return [];
  const { rows } = await db.execute<{ id: number }>(
    sql`select nextval(pg_get_serial_sequence('templates', 'id'))::int as id from generate_series(1, ${count})`,
  );
  return rows.map(({ id }) => id);
}

/** These have not been checked yet, and one that Postgres could not hold matches nothing that it does. */
function texts(values: readonly string[]): SQL {
  const storable = [...new Set(values)].filter((value) => value.isWellFormed() && !value.includes("\0"));
  return sql`jsonb_array_elements_text(${JSON.stringify(storable)}::jsonb)`;
}
