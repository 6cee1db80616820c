import type { SQL } from "drizzle-orm";
import { and, eq, inArray, sql } from "drizzle-orm";
import type { Instant } from "../../base/instant.ts";
import type { Message } from "../../message/message.ts";
import { textMessage } from "../../message/message.ts";
import { IN_ORDER } from "../rotations.ts";
import type { Kind, Status } from "../schema/announcements.ts";
import { announcements } from "../schema/announcements.ts";
import { at } from "../sql.ts";

export const OPEN: readonly Status[] = ["active", "paused"];

export const shownMessage = sql<Message>`coalesce(
  scheduled_messages.message,
  (select m.message from template_messages m where m.template_id = scheduled_messages.template_id order by ${IN_ORDER} limit 1),
  ${JSON.stringify(textMessage(""))}::jsonb)`;

export interface Filter {
  guildId: string;
  id?: number | undefined;
  statuses?: readonly Status[] | undefined;
  /** With this, one in a pause that ends by itself counts as paused. */
  asOf?: Instant | undefined;
  kinds?: readonly Kind[] | undefined;
  channelId?: string | undefined;
  authorId?: string | undefined;
  templateId?: number | undefined;
  ids?: readonly number[] | undefined;
  /** The key of the request that last changed it. */
  lastRequest?: string | undefined;
  /** It has a post that was due by then, and is not out. */
  dueBy?: Instant | undefined;
}

export function matchingFilter({
  guildId,
  id,
  statuses,
  asOf,
  kinds,
  channelId,
  authorId,
  templateId,
  ids,
  lastRequest,
  dueBy,
}: Filter): SQL | undefined {
  return and(
    eq(announcements.guildId, guildId),
    id ? eq(announcements.id, id) : undefined,
    statuses &&
      inArray(announcements.status, asOf && statuses.includes("paused") ? [...statuses, "active"] : statuses),
    statuses && asOf ? sql`(status <> 'active' or ${statusAt(asOf)} in ${statuses})` : undefined,
    kinds && inArray(announcements.kind, kinds),
    channelId ? eq(announcements.channelId, channelId) : undefined,
    authorId ? eq(announcements.authorId, authorId) : undefined,
    templateId ? eq(announcements.templateId, templateId) : undefined,
    ids && inArray(announcements.id, ids),
    lastRequest ? sql`undo ->> 'requestKey' = ${lastRequest}` : undefined,
    dueBy
      ? sql`(status = 'active' and next_run_at <= ${at(dueBy)} or scheduled_messages.id in (
          select announcement_id from runs where runs.status = 'pending' and coalesce(withdrawn, 'changed') = 'changed'))`
      : undefined,
  );
}

function statusAt(now: Instant): SQL {
  return sql`case when schedule -> 'pausedUntil' > to_jsonb(${now}::bigint)
    or jsonb_path_exists(schedule, '$.breaks[*] ? (@.from <= $now && @.until > $now)', ${JSON.stringify({ now })}::jsonb, true) then 'paused' else 'active' end`;
}
