// The statements of export and import.
import { and, desc, eq, ne, type SQL, sql } from "drizzle-orm";
import { type Insertion, insertStatement, type NewAnnouncement } from "./announcements/insert.ts";
import { openCount } from "./announcements/limit.ts";
import { type Announcement, announcementColumns, OPEN } from "./announcements/read.ts";
import type { Database } from "./client.ts";
import { lockGuild } from "./locks.ts";
import { logChange } from "./notices.ts";
import { announcements } from "./schema/announcements.ts";
import { templates } from "./schema/templates.ts";
import { at, table } from "./sql.ts";
import type { NewTemplate } from "./template-writes.ts";
import { shownCount, shownIn, type Template, templateColumns } from "./templates.ts";

/** A server can have any number of ended announcements with one text. The newest are enough. */
const MAX_LOOKALIKES = 2000;

/** Deleted ones too, since announcements go on posting from them. */
export function exportedTemplates(db: Database, guildId: string): Promise<Template[]> {
  return db
    .select(templateColumns)
    .from(templates)
    .where(eq(templates.guildId, guildId))
    .orderBy(templates.id);
}

export type Lookalike = Announcement & { templateName: string | null };

interface Holdings {
  /** Announcements that are not cancelled, and have one of the ids, keys or texts. */
  lookalikes: Lookalike[];
  templates: Template[];
  openCount: number;
  templateCount: number;
}

/** What the server has that bears on an import. */
export async function readHoldings(
  db: Database,
  guildId: string,
  sought: { ids: number[]; keys: string[]; texts: string[]; templateNames: string[] },
): Promise<Holdings> {
  const { status, requestKey, id } = announcements;
  const hasKey = sql`(${requestKey} in (select value from ${texts(sought.keys)})
    or ${id}::text in (select value from ${texts(sought.ids.map(String))}))`;
  const hasText = sql`replace(coalesce(scheduled_messages.message ->> 'content', ''), e'\r', '')
    in (select replace(value, e'\r', '') from ${texts(sought.texts)})`;
  const templateName = sql<
    string | null
  >`(select t.name from templates t where t.id = scheduled_messages.template_id)`;
  const [lookalikes, named, counts] = await db.batch([
    db
      .select({ ...announcementColumns, templateName })
      .from(announcements)
      .where(and(eq(announcements.guildId, guildId), ne(status, "cancelled"), sql`(${hasKey} or ${hasText})`))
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

/**
 * Stores the templates and the announcements, or nothing if a limit would be passed or a name has been
 * taken. A row with a `templateIndex` posts from that one of the templates.
 */
export async function insertImport(
  db: Database,
  insertion: Insertion & { templateLimit: number },
  newTemplates: readonly (NewTemplate & { deleted: boolean })[],
  rows: readonly (NewAnnouncement & { templateIndex: number | undefined })[],
): Promise<boolean> {
  const { guildId, authorId, now, limit, templateLimit } = insertion;
  const ids = await reserveTemplateIds(db, newTemplates.length);
  const given = table(
    "given",
    { id: "int", name: "text", shuffle: "boolean", deleted: "boolean", messages: "jsonb" },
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
  const [, , , , outcome] = await db.batch([
    db.execute(lockGuild(guildId)),
    // A cancelled announcement gives up its key, so that its row can be imported again.
    db.execute(
      sql`update scheduled_messages set request_key = request_key || id where ${keys} and status = 'cancelled'`,
    ),
    db.execute(sql`
      with given as (select * from ${given}
      ), inserted as (
        insert into templates (id, guild_id, author_id, name, shuffle, created_at, updated_at, deleted_at)
        overriding system value
        select id, ${guildId}, ${authorId}, name, shuffle, ${at(now)}, ${at(now)}, case when deleted then ${at(now)} end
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
    db.execute<{ done: boolean }>(
      sql`select ${templatesStored} and count(*) = ${rows.length} as done from scheduled_messages where ${keys}`,
    ),
  ]);
  return outcome.rows[0]?.done === true;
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
