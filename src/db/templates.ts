import { and, count, eq, getTableColumns, inArray, isNull, type SQL, sql } from "drizzle-orm";
import type { Message } from "../message/message.ts";
import { textMessage } from "../message/message.ts";
import type { Listing } from "./announcements/read.ts";
import type { Database } from "./client.ts";
import { IN_ORDER } from "./rotations.ts";
import { announcements } from "./schema/announcements.ts";
import { templates } from "./schema/templates.ts";
import { type Found, foundInTemplate } from "./search.ts";
import type { Page } from "./sql.ts";
import { firstWords, table } from "./sql.ts";

export interface TemplateMessage {
  id: number;
  message: Message;
}

type TemplateRow = typeof templates.$inferSelect;

export type Template = TemplateRow & { messages: TemplateMessage[] };

/** A template without the bulk of its messages. */
export type TemplateSummary = TemplateRow & { first: Message | null; messageCount: number; useCount: number };

export const templateColumns = {
  ...getTableColumns(templates),
  messages: sql<TemplateMessage[]>`(
    select coalesce(jsonb_agg(jsonb_build_object('id', m.id, 'message', m.message) order by ${IN_ORDER}), '[]')
    from template_messages m where m.template_id = templates.id)`,
};

/** Whether a row of `scheduled_messages` can post with nobody's further say. An ended one can have a run left. */
export const canStillPost = sql`(scheduled_messages.status in ('active', 'paused') or exists (
  select from runs r where r.announcement_id = scheduled_messages.id and r.status = 'pending'))`;

/** Finds a deleted template too, since announcements go on posting from it. */
export async function findTemplate(db: Database, guildId: string, id: number): Promise<Template | undefined> {
  const [row] = await db
    .select(templateColumns)
    .from(templates)
    .where(and(eq(templates.guildId, guildId), sql`${templates.id} = ${id}::bigint`));
  return row;
}

export async function findTemplates(
  db: Database,
  guildId: string,
  ids: readonly number[],
): Promise<Template[]> {
  if (ids.length === 0) return [];
  return db
    .select(templateColumns)
    .from(templates)
    .where(and(eq(templates.guildId, guildId), inArray(templates.id, ids)));
}

export async function findTemplateNamed(
  db: Database,
  guildId: string,
  name: string,
): Promise<Template | undefined> {
  const [row] = await db
    .select(templateColumns)
    .from(templates)
    .where(and(shownIn(guildId), sql`lower(${templates.name}) = lower(${name})`));
  return row;
}

/** By name. `text` is any part of it. */
export async function listTemplateSummaries(
  db: Database,
  guildId: string,
  { limit, offset = 0, text = "", search }: Listing & { text?: string },
): Promise<Page<TemplateSummary & { found: Found | null }>> {
  const found = search ? foundInTemplate(search) : sql<null>`null`;
  const where = and(
    shownIn(guildId),
    sql`strpos(lower(${templates.name}), lower(${text})) > 0`,
    search && sql`${found} is not null`,
  );
  const messages = sql`template_messages m where m.template_id = templates.id`;
  const [items, [counted]] = await db.batch([
    db
      .select({
        ...getTableColumns(templates),
        found,
        first: sql<Message | null>`(select m.message from ${messages} order by ${IN_ORDER} limit 1)`,
        messageCount: sql<number>`(select count(*)::int from ${messages})`,
        useCount: sql<number>`(
          select count(*)::int from scheduled_messages where template_id = templates.id and ${canStillPost})`,
      })
      .from(templates)
      .where(where)
      .orderBy(sql`lower(${templates.name})`)
      .limit(limit)
      .offset(offset),
    db.select({ total: count() }).from(templates).where(where),
  ]);
  return { items, total: counted?.total ?? 0 };
}

/** By name. */
export function listOpenTemplates(db: Database, guildId: string): Promise<{ id: number; name: string }[]> {
  return db
    .select({ id: templates.id, name: templates.name })
    .from(templates)
    .where(and(shownIn(guildId), eq(templates.open, true)))
    .orderBy(sql`lower(${templates.name})`);
}

/** An announcement that is linked to a template. One that has ended can be sent again, or reopen. */
export type TemplateUse = Pick<
  typeof announcements.$inferSelect,
  "id" | "revision" | "kind" | "channelId" | "webhookId" | "options"
> & { canStillPost: boolean };

export function templateUses(db: Database, template: TemplateRow): Promise<TemplateUse[]> {
  const { id, revision, kind, channelId, webhookId, options, guildId, templateId } = announcements;
  return db
    .select({
      id,
      revision,
      kind,
      channelId,
      webhookId,
      options,
      canStillPost: sql<boolean>`${canStillPost}`,
    })
    .from(announcements)
    .where(and(eq(guildId, template.guildId), eq(templateId, template.id)))
    .orderBy(id);
}

export function shownIn(guildId: string): SQL | undefined {
  return and(eq(templates.guildId, guildId), isNull(templates.deletedAt));
}

export function shownCount(guildId: string): SQL {
  return sql`(select count(*) from templates where ${shownIn(guildId)})`;
}

/** Some messages of some templates, by their numbers from 1. With `isBrief`, each is cut down to its first words. */
export async function findEntries(
  db: Database,
  guildId: string,
  wanted: readonly { templateId: number; entry: number }[],
  isBrief: boolean,
): Promise<{ templateId: number; entry: number; message: Message }[]> {
  const { rows } = await db.execute<{ templateId: number; entry: number; message: Message | string }>(sql`
    with wanted as (select distinct * from ${table("wanted", { templateId: "int", entry: "int" }, wanted)})
    select template_id as "templateId", entry, ${isBrief ? firstWords(sql`message`) : sql`message`} as message
    from wanted join (
      select template_id, m.message, row_number() over (partition by template_id order by ${IN_ORDER}) as entry
      from template_messages m join templates t on t.id = m.template_id
      where t.guild_id = ${guildId} and t.id in (select template_id from wanted)
    ) numbered using (template_id, entry)`);
  return rows.map(({ templateId, entry, message }) => ({
    templateId,
    entry: Number(entry),
    message: typeof message === "string" ? textMessage(message) : message,
  }));
}
