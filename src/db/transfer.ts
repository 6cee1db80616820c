// The statements of export and import.

import { and, desc, eq, inArray, like, ne, type SQL, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import { OPEN } from "./announcements/filter.ts";
import { type Announcement, announcementColumns, openCount } from "./announcements/read.ts";
import type { Database } from "./client.ts";
import { announcements } from "./schema/announcements.ts";
import { files } from "./schema/files.ts";
import { templates } from "./schema/templates.ts";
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

/** Newest first. */
export async function fileKeysLike(db: Database, guildId: string, pattern: string): Promise<string[]> {
  const where = and(eq(files.guildId, guildId), like(files.key, pattern));
  const rows = await db.select({ key: files.key }).from(files).where(where).orderBy(desc(files.createdAt));
  return rows.map(({ key }) => key);
}

interface Holdings {
  /** Announcements that are not cancelled, and have one of the ids, keys, texts or next runs. */
  lookalikes: Announcement[];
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

  const [lookalikes, named, counts] = await db.batch([
    db
      .select(announcementColumns)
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

/** These have not been checked yet, and one that Postgres could not hold matches nothing that it does. */
function texts(values: readonly string[]): SQL {
  const storable = [...new Set(values)].filter((value) => value.isWellFormed() && !value.includes("\0"));
  return sql`jsonb_array_elements_text(${JSON.stringify(storable)}::jsonb)`;
}
