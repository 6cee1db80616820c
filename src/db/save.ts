// The one write to a plan: a batch that stores all of its changes, or none.

import { NeonDbError } from "@neondatabase/serverless";
import type { SQL } from "drizzle-orm";
import { and, eq, inArray, sql } from "drizzle-orm";
import type { Instant } from "../base/instant.ts";
import type { Announcement } from "./announcements/read.ts";
import { announcementColumns, openCount } from "./announcements/read.ts";
import type { Creation, ExtraRun, Saving, Update } from "./announcements/writes.ts";
import {
  insertAnnouncements,
  insertExtraRun,
  recordMissed,
  recordSkips,
  updateAnnouncements,
} from "./announcements/writes.ts";
import type { Database } from "./client.ts";
import { setSwitch } from "./guild-settings.ts";
import { hasId, lockAnnouncements, lockGuild } from "./locks.ts";
import type { LogLine } from "./notices.ts";
import { logChanges } from "./notices.ts";
import { hasNoReceipt, insertReceipt, type Keyed } from "./receipts.ts";
import { usedMessages } from "./rotations.ts";
import { isSentAgain } from "./runs/history.ts";
import { withdrawRuns } from "./runs/withdraw.ts";
import { announcements } from "./schema/announcements.ts";
import { templates } from "./schema/templates.ts";
import { table } from "./sql.ts";
import type { TemplateWrite } from "./template-writes.ts";
import { isAsProposed, reserveTemplateIds, reviseUses, writeTemplates } from "./template-writes.ts";
import type { Template } from "./templates.ts";
import { shownCount, templateColumns } from "./templates.ts";
import { type LastIds, passIds } from "./timeline.ts";

export type Write = (
  | Creation
  | Update
  | ExtraRun
  | TemplateWrite
  | { kind: "delete"; id: number }
  | OnlyLog
  | { kind: "switch"; enabled: boolean }
) & {
  /** It is made only if the announcement is still like this. */
  expected?: Expected;
  /** The same, for the template that was checked. */
  checkedTemplate?: Pick<Template, "id" | "revision"> | undefined;
  log?: LogLine | undefined;
};

/** For what was done in Discord alone. */
type OnlyLog = { kind: "log" };

export interface Expected extends Pick<Announcement, "id" | "revision" | "status"> {
  /** These move on with each post, with no new revision. */
  sendCount?: number;
  nextRunAt?: Instant | null;
  /** A request reads the clock as it arrives, so a time that was ahead then may have had its one run since. */
  noRunFrom?: Instant | null | undefined;
  /** A message that its pool must not have used. */
  unusedMessageId?: number | null;
  /** A run that must not have been sent again. */
  againOf?: number | undefined;
  reopens?: boolean;
}

export interface Stored {
  announcements: Announcement[];
  /** Where just one was changed. */
  template: Template | undefined;
  /** A run was already on its way to Discord, and may have been posted as it was. */
  inFlight: boolean;
}

/** How a batch is stopped, since Neon's HTTP driver cannot look at one result before it sends the next statement. */
const DIVISION_BY_ZERO = "22012";

/** Undefined, with nothing changed, if anything is no longer as expected or a limit would be passed. */
export async function saveWrites(
  db: Database,
  saving: Saving & {
    maxOpen: number;
    maxTemplates: number;
    keyed: Keyed | undefined;
    lastIds?: LastIds | undefined;
  },
  given: readonly Write[],
): Promise<Stored | undefined> {
  const { guildId, now, keyed } = saving;
  const writes = await withTemplateIds(db, given);
  const creations = writes.filter((write) => write.kind === "create");
  const updates = writes.filter((write) => write.kind === "update");
  const deletions = writes.filter((write) => write.kind === "delete");
  const templateWrites = writes.filter((write) => write.kind === "template");
  const touched = writes.filter((write) => "id" in write);
  const keys = creations.map(({ row }) => row.requestKey);
  const reclaimed = creations.flatMap(({ row, reclaimsKey }) => (reclaimsKey ? row.requestKey : []));
  const templateIds = templateWrites.map(({ template }) => template.id);
  const lines = writes.flatMap(({ log }) => log ?? []);
  const withSkips = updates.filter(({ skips }) => skips);
  const withdrawals = Map.groupBy(updates, ({ withdraw }) => JSON.stringify(withdraw));
  const idsOf = (rows: readonly { id: number }[]): SQL =>
    sql`select id from scheduled_messages where ${hasId(rows)}`;
  const own = eq(announcements.guildId, guildId);
  const isSaved = sql`(${hasId(touched)} or request_key = any(${sql.param(keys)}::text[]))`;

  const statements = [
    saving.lastIds && passIds(saving.lastIds),
    touched.length + templateIds.length > 0 &&
      lockAnnouncements(sql`${hasId(touched)} or template_id = any(${sql.param(templateIds)}::int[])`),
    reclaimed.length > 0 &&
      sql`update scheduled_messages set request_key = request_key || id where ${own} and status = 'cancelled' and request_key = any(${sql.param(reclaimed)}::text[])`,
    sql`select 1 / (${and(...conditions(saving, writes))})::int`,
    ...templateWrites.map((write) => write.before && write.changesPosts && reviseUses(saving, write)),
    ...(templateWrites.length > 0 ? writeTemplates(saving, templateWrites) : []),
    ...[...withdrawals.values()].map(
      (alike) => alike[0]?.withdraw && withdrawRuns(idsOf(alike), alike[0].withdraw, now),
    ),
    ...writes.map((write) => write.kind === "switch" && setSwitch(guildId, write.enabled)),
    updates.some(({ missed }) => missed?.length) && recordMissed(saving, updates),
    withSkips.length > 0 && recordSkips(saving, withSkips),
    updates.length > 0 && updateAnnouncements(saving, updates),
    ...writes.map((write) => write.kind === "send" && insertExtraRun(saving, write)),
    lines.length > 0 && logChanges(guildId, lines, now),
    creations.length > 0 &&
      insertAnnouncements(
        saving,
        creations.map(({ row }) => row),
      ),
    // Its runs and steps go with it.
    deletions.length > 0 && withdrawRuns(idsOf(deletions), { as: "cancelled", reason: "Deleted." }, now),
    deletions.length > 0 && sql`delete from scheduled_messages where ${hasId(deletions)}`,
    keyed && insertReceipt(saving, keyed, isSaved, templateIds[0]),
  ].filter((statement) => typeof statement === "object");

  const reads = [
    db.select(announcementColumns).from(announcements).where(and(own, isSaved)).orderBy(announcements.id),
    // An import's can be many megabytes, and it has no use for them.
    ...(templateIds.length === 1
      ? [db.select(templateColumns).from(templates).where(inArray(templates.id, templateIds))]
      : []),
  ];
  try {
    const results = await db.batch([
      db.execute(lockGuild(guildId)),
      ...statements.map((statement) => db.execute(statement)),
      ...reads,
    ]);
    const rows = results.slice(-reads.length).flat();
    return {
      announcements: rows.filter((row): row is Announcement => "schedule" in row),
      template: rows.find((row): row is Template => "messages" in row),
      inFlight: results.some((result) => "rows" in result && result.rows.some((row) => row.unsure)),
    };
  } catch (error) {
    if (error instanceof NeonDbError && error.code === DIVISION_BY_ZERO) return undefined;
    throw error;
  }
}

function conditions(
  { guildId, maxOpen, maxTemplates, keyed }: Parameters<typeof saveWrites>[1],
  writes: readonly Write[],
): (SQL | undefined)[] {
  const expected = writes.flatMap((write) => write.expected ?? []);
  const keys = writes.flatMap((write) => (write.kind === "create" ? write.row.requestKey : []));
  const checkedTemplates = writes
    .flatMap(({ checkedTemplate }) => checkedTemplate ?? [])
    .filter(({ id }) => id > 0);
  const templateWrites = writes.filter((write) => write.kind === "template");
  const newTemplates = templateWrites.filter(
    ({ before, template }) => !before && template.deletedAt === null,
  ).length;
  const reopened = expected.filter(({ reopens }) => reopens).length;
  const wanted = table(
    "e",
    {
      id: "int",
      revision: "int",
      status: "text",
      sendCount: "int",
      isTimed: "boolean",
      nextRunAt: "timestamptz",
      noRunFrom: "timestamptz",
      unusedMessageId: "int",
      againOf: "bigint",
    },
    expected.map((each) => ({ ...each, isTimed: each.nextRunAt !== undefined })),
  );
  return [
    keyed ? hasNoReceipt(guildId, keyed) : sql`true`,
    expected.length === 0
      ? undefined
      : sql`${expected.length} = (
      select count(*) from ${wanted} join scheduled_messages a using (id, revision, status)
      where a.guild_id = ${guildId} and a.send_count = coalesce(e.send_count, a.send_count)
        and (not e.is_timed or a.next_run_at is not distinct from e.next_run_at)
        and not exists (select from runs where announcement_id = a.id and due_at >= e.no_run_from and request_key is null)
        and not ${isSentAgain(sql`e.again_of`)}
        and (e.unused_message_id is null or e.unused_message_id <> all(${usedMessages("a")})))`,
    checkedTemplates.length === 0
      ? undefined
      : sql`${checkedTemplates.length} = (
      select count(*) from ${table("e", { id: "int", revision: "int" }, checkedTemplates)} join templates using (id, revision))`,
    keys.length + reopened === 0
      ? undefined
      : sql`(
      select added = 0 or ${openCount(guildId)} + added <= ${maxOpen} from (
        select ${keys.length + reopened} - count(*) as added from scheduled_messages
        where guild_id = ${guildId} and request_key = any(${sql.param(keys)}::text[])) fresh)`,
    newTemplates === 0 ? undefined : sql`${shownCount(guildId)} + ${newTemplates} <= ${maxTemplates}`,
    ...templateWrites.map((write) => isAsProposed(guildId, write)),
  ];
}

/** Gives each new template its id, in its own write and in those of the announcements that post from it. */
async function withTemplateIds(db: Database, writes: readonly Write[]): Promise<Write[]> {
  const unsaved = writes.flatMap((write) =>
    write.kind === "template" && !write.before ? write.template.id : [],
  );
  const ids = await reserveTemplateIds(db, unsaved.length);
  const idFor = (id: number): number => ids[unsaved.indexOf(id)] ?? id;
  return writes.map((write) => {
    if (write.kind === "template")
      return { ...write, template: { ...write.template, id: idFor(write.template.id) } };
    if (write.kind !== "create" || write.row.templateId === null) return write;
    return { ...write, row: { ...write.row, templateId: idFor(write.row.templateId) } };
  });
}
