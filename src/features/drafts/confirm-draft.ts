// What a draft would schedule or change, and doing it.

import { requireOn } from "../../access/access.ts";
import { checkPost } from "../../access/check-post.ts";
import { type Context, chosenZone, readContext } from "../../access/context.ts";
import { type Instant, MINUTE_MS } from "../../base/instant.ts";
import { logError } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Draft } from "../../db/drafts.ts";
import type { RunFacts } from "../../message/variables.ts";
import { variableWarnings } from "../../message/variables.ts";
import { newTimeReader, replacing } from "../../time/change.ts";
import { scheduleText } from "../../time/describe.ts";
import { nextRun } from "../../time/next-run.ts";
import type { ReadContext } from "../../time/read.ts";
import { type Reading, readWhen } from "../../time/read.ts";
import type { Schedule } from "../../time/schedule.ts";
import { createAnnouncement, firstRun, type Plan, type Saved } from "../announcements/create.ts";
import { type Edit, editAnnouncement } from "../announcements/edit.ts";
import { changedMeanwhile, getAnnouncement } from "../announcements/find.ts";
import { retime } from "../announcements/retime.ts";
import { previewFacts } from "../events/facts.ts";
import { requireFilesKept } from "../servers/files.ts";
import { dropDraft } from "./drafts.ts";

/** How things would stand if the draft were confirmed now. */
export interface Outlook {
  schedule: Schedule;
  nextRunAt: Instant | null;
  /** For the variables of the next post. */
  facts: RunFacts;
  warnings: string[];
}

interface Intent {
  plan: Plan;
  /** Absent for a new announcement. */
  before?: Announcement;
  namesZone?: boolean | undefined;
  warnings: string[];
}

/** Refuses the draft as confirming would, with nothing stored. */
export async function checkDraft(context: Context, draft: Draft): Promise<Outlook> {
  const { plan, before, warnings } = await intentOf(context, draft);
  const { schedule } = plan;
  const isRetimed = schedule !== before?.schedule;
  if (isRetimed) await requireOn(context);
  const checked = await checkPost(context, { ...plan, kind: before?.kind });
  await requireFilesKept(context, draft.message.files);
  const retimed = isRetimed && before ? retime(before, { schedule }, context.now) : undefined;
  const nextRunAt =
    retimed?.columns.nextRunAt ?? (isRetimed ? firstRun(context, schedule) : before.nextRunAt);
  const next = nextRunAt === null ? undefined : { dueAt: nextRunAt, zone: schedule.zone };
  warnings.push(...(retimed?.warnings ?? []), ...variableWarnings(draft.message, next));
  const facts = {
    dueAt: nextRunAt ?? context.now,
    zone: schedule.zone,
    count: (before?.sendCount ?? 0) + 1,
    language: (await context.roster()).language,
    event: before && (await previewFacts(context, { ...before, schedule, nextRunAt })),
  };
  return { schedule, nextRunAt, facts, warnings: [...warnings, ...checked.warnings] };
}

export async function confirmDraft(
  context: Context,
  draft: Draft,
): Promise<Saved & Pick<Intent, "namesZone"> & { inFlight?: boolean }> {
  const { plan, before, warnings, namesZone } = await intentOf(context, draft);
  // A copy's files are its original's, and may have gone since.
  if (!before) await requireFilesKept(context, draft.message.files);
  // With the draft's id as the request key, two clicks at once store one announcement.
  const saved = before
    ? await editAnnouncement(context, before, differences(before, plan))
    : await createAnnouncement({ ...context, requestKey: draft.id }, plan);
  // The announcement is saved whatever happens here, and a draft left behind goes in a day.
  await dropDraft(context, draft).catch((error: unknown) => logError("draft_not_dropped", error));
  return { ...saved, namesZone, warnings: [...warnings, ...saved.warnings] };
}

async function intentOf(context: Context, draft: Draft): Promise<Intent> {
  const { original, channelId, message, options, timing, lateLimitMs } = draft;
  const before = original ? await getAnnouncement(context, original.id) : undefined;
  if (before && before.revision !== original?.revision) throw changedMeanwhile(before);

  const { schedule, warnings, namesZone } = await readTiming(context, timing, before?.schedule);
  const maxSends = schedule.rule.kind === "once" ? null : draft.maxSends;
  const plan: Plan = { channelId, message, options, schedule, maxSends, lateLimitMs };
  if (!before) return { plan, warnings, namesZone };

  const { templateId, webhookId } = before;
  const edit = differences(before, plan);
  if (before.kind === "recurring" && schedule.rule.kind === "once") {
    warnings.push(
      `This ends the repeat, and posts once. To move a single post, use \`/announce show id: ${before.id}\`.`,
    );
  }
  if (templateId && edit.message) warnings.push("With its own message, it no longer follows its template.");
  if (webhookId && edit.channelId)
    warnings.push("In another channel, it no longer posts through its webhook.");
  const links = {
    templateId: edit.message ? null : templateId,
    webhookId: edit.channelId ? null : webhookId,
  };
  return { plan: { ...plan, ...links }, before, warnings, namesZone };
}

/** Text that still says what `old` does gives `old` itself. */
async function readTiming(context: Context, timing: Draft["timing"], old?: Schedule): Promise<Reading> {
  const { when } = timing;
  if (!when) throw new Refusal("It has no time yet. Set one with **Text and time**.", { field: "time" });
  const zone = await chosenZone(context, timing.zone);
  if (zone === old?.zone && when === scheduleText(old)) return { schedule: old, warnings: [] };
  const reading = await readContext(context, zone);
  if (old?.rule.kind === "event") return newTimeReader(old)(when, reading);
  return readAsMeant(old ? replacing(old, reading) : reading, timing);
}

/** `in 5m` counts from now, however long composing took. `tomorrow 9am` means what it did when it was typed. */
function readAsMeant(context: ReadContext, { when, typedAt }: Draft["timing"]): Reading {
  const { now } = context;
  const fresh = readWhen(when, context);
  if (now === typedAt) return fresh;

  const typed = readWhen(when, { ...context, now: typedAt });
  const meantAt = nextRun(typed.schedule, typedAt) ?? typedAt;
  const movedMs = firstRun(context, fresh.schedule) - meantAt;
  if (Math.abs(movedMs - (now - typedAt)) < MINUTE_MS) return fresh;
  if (nextRun(typed.schedule, now) !== undefined) return typed;
  throw new Refusal(`${code(when)} meant ${timestamp(meantAt)}, which has passed. Set a new time.`, {
    field: "time",
  });
}

/** An edit names only what changed: restating a part would drop a skip, a template or a webhook. */
function differences(before: Announcement, plan: Plan): Edit {
  // Both sides have been through jsonb, which puts keys in one order.
  const changed = <Value>(now: Value, was: Value): Value | undefined =>
    JSON.stringify(now) === JSON.stringify(was) ? undefined : now;
  return {
    channelId: changed(plan.channelId, before.channelId),
    message: changed(plan.message, before.message),
    options: changed(plan.options, before.options),
    schedule: plan.schedule === before.schedule ? undefined : plan.schedule,
    maxSends: changed(plan.maxSends, before.maxSends),
    lateLimitMs: changed(plan.lateLimitMs, before.lateLimitMs),
  };
}
