import { and, eq, getTableColumns, sql } from "drizzle-orm";
import type { Message } from "../message/message.ts";
import type { Database } from "./client.ts";
import { templates } from "./schema/templates.ts";

export interface TemplateMessage {
  id: number;
  message: Message;
}

export type Template = typeof templates.$inferSelect & { messages: TemplateMessage[] };

export const templateColumns = {
  ...getTableColumns(templates),
  messages: sql<TemplateMessage[]>`(
    select coalesce(jsonb_agg(jsonb_build_object('id', m.id, 'message', m.message) order by m.id), '[]')
    from template_messages m where m.template_id = templates.id)`,
};

/** Finds a deleted template too, since announcements go on posting from it. */
export async function findTemplate(db: Database, guildId: string, id: number): Promise<Template | undefined> {
  const [row] = await db
    .select(templateColumns)
    .from(templates)
    .where(and(eq(templates.guildId, guildId), sql`${templates.id} = ${id}::bigint`));
  return row;
}
