import { eq } from "drizzle-orm";
import type { Database } from "../client.ts";
import { announcements } from "../schema/announcements.ts";
import { templates } from "../schema/templates.ts";
import { webhooks } from "../schema/webhooks.ts";
import { type Announcement, isAnnouncement } from "./read.ts";

/** The template that an announcement posts from, and the webhook that it posts through. */
export interface Sources {
  template: Pick<typeof templates.$inferSelect, "name" | "deletedAt"> | null;
  webhook: { name: string } | null;
}

export async function findSources(db: Database, announcement: Announcement): Promise<Sources | undefined> {
  const { guildId, id, templateId, webhookId } = announcement;
  if (templateId === null && webhookId === null) return undefined;
  const [row] = await db
    .select({
      template: { name: templates.name, deletedAt: templates.deletedAt },
      webhook: { name: webhooks.name },
    })
    .from(announcements)
    .leftJoin(templates, eq(templates.id, announcements.templateId))
    .leftJoin(webhooks, eq(webhooks.id, announcements.webhookId))
    .where(isAnnouncement(guildId, id));
  return row;
}
