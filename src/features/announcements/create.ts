import { requireOn } from "../../access/access.ts";
import { checkPost, type Post } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { insertAnnouncements, type NewAnnouncement } from "../../db/announcements/insert.ts";
import { type Announcement, listAnnouncements, OPEN } from "../../db/announcements/read.ts";
import { findTemplate } from "../../db/templates.ts";
import type { Message } from "../../message/message.ts";
import { variableWarnings } from "../../message/variables.ts";
import { nextRun } from "../../time/next-run.ts";
import type { Schedule } from "../../time/schedule.ts";
import { strainWarnings } from "../servers/strain.ts";
import { scheduling } from "../servers/wake.ts";
import { getTemplate, templateChangedMeanwhile } from "../templates/templates.ts";

export const MAX_SENDS = 1_000_000;

/** An announcement as someone asks for it. */
export interface Plan extends Post {
  schedule: Schedule;
  maxSends?: number | null | undefined;
  lateLimitMs?: number | null | undefined;
  /** A paused one needs no run in the future, since resuming it can give it a new time. */
  paused?: boolean | undefined;
  /** Runs before this are skipped. */
  notBefore?: Instant | undefined;
}

export interface Saved {
  announcement: Announcement;
  warnings: string[];
}

export async function createAnnouncement(context: Context, plan: Plan): Promise<Saved> {
  const { row, warnings } = await checkPlan(context, plan);
  const [announcement] = await storeAnnouncements(context, [row]);
  if (!announcement) throw limitReached(context);
  return { announcement, warnings: [...warnings, ...strainOf(announcement, context.now)] };
}

/** Not among the checks, since an import makes those for hundreds of rows, and this looks weeks ahead. */
export function strainOf({ schedule, options, maxSends, sendCount }: Announcement, now: Instant): string[] {
  return strainWarnings(
    { schedule, options, sendsLeft: maxSends === null ? null : maxSends - sendCount },
    now,
  );
}

/** Every check that creating makes, with nothing stored. `messages` spares reading the plan's template. */
export async function checkPlan(
  context: Context,
  plan: Plan,
  messages?: Message[],
): Promise<{ row: NewAnnouncement; warnings: string[] }> {
  await requireOn(context);
  const template =
    plan.linkedTo ?? (plan.templateId && !messages ? await getTemplate(context, plan.templateId) : undefined);
  const { channelId, options, warnings } = await checkPost(
    context,
    { ...plan, linkedTo: template },
    messages,
  );
  const templateId = template?.id ?? plan.templateId ?? null;
  const now = Math.max(context.now, (plan.notBefore ?? 0) - 1);
  const row: NewAnnouncement = {
    requestKey: context.requestKey,
    requestDigest: context.requestDigest,
    status: plan.paused ? "paused" : "active",
    channelId,
    webhookId: plan.webhookId ?? null,
    message: templateId ? null : (plan.message ?? null),
    templateId,
    templateRevision: template?.revision,
    options,
    schedule: plan.schedule,
    nextRunAt: plan.paused ? (nextRun(plan.schedule, now) ?? null) : firstRun({ now }, plan.schedule),
    maxSends: plan.maxSends ?? null,
    lateLimitMs: plan.lateLimitMs ?? null,
  };
  const next = row.nextRunAt === null ? undefined : { dueAt: row.nextRunAt, zone: plan.schedule.zone };
  return { row, warnings: [...warnings, ...(row.message ? variableWarnings(row.message, next) : [])] };
}

/** All or nothing. Each row needs a request key of its own; one that is stored already is left as it is. */
export async function storeAnnouncements(
  context: Context,
  rows: readonly NewAnnouncement[],
): Promise<Announcement[]> {
  const { db, caller, now, policy } = context;
  const insertion = { guildId: caller.guildId, authorId: caller.userId, now, limit: policy.maxActive };
  const stored = await scheduling(context, () => insertAnnouncements(db, insertion, rows));
  if (stored.length === rows.length) return stored;
  const linked = rows.find((row) => row.templateRevision !== undefined);
  const template = linked?.templateId ? await findTemplate(db, caller.guildId, linked.templateId) : undefined;
  const changed = template && template.revision !== linked?.templateRevision;
  throw changed ? templateChangedMeanwhile(template) : limitReached(context);
}

export function firstRun({ now }: Pick<Context, "now">, schedule: Schedule): Instant {
  const at = nextRun(schedule, now);
  if (at === undefined)
    throw new Refusal("That schedule has no posts left in the future.", { field: "time" });
  return at;
}

export async function hasRoomFor({ db, caller, policy }: Context, count: number): Promise<boolean> {
  const { total } = await listAnnouncements(db, { guildId: caller.guildId, statuses: OPEN }, { limit: 1 });
  return total + count <= policy.maxActive;
}

export function limitReached({ policy }: Context): Refusal {
  return new Refusal(
    `This server is at its limit of ${policy.maxActive} active announcements, paused ones included. Cancel some to make room.`,
    { kind: "conflict" },
  );
}
