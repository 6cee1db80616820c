// What a draft would schedule or change, and doing it.

import { type Context, chosenZone, readContext } from "../../access/context.ts";
import { MINUTE_MS } from "../../base/instant.ts";
import { canonicalJson } from "../../base/json.ts";
import { logError } from "../../base/log.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Draft } from "../../db/drafts.ts";
import { findWebhook } from "../../db/webhooks.ts";
import { scheduleText } from "../../time/describe/describe.ts";
import { newTimeReader, replacing } from "../../time/edit/change.ts";
import type { ReadContext } from "../../time/read/read.ts";
import { type Reading, readWhen } from "../../time/read/read.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import type { Change, Proposal } from "../announcements/change.ts";
import { firstRun, type Plan } from "../announcements/create.ts";
import type { Edit } from "../announcements/edit.ts";
import { changedMeanwhile, getAnnouncement } from "../announcements/find.ts";
import { propose } from "../announcements/propose.ts";
import type { Saved } from "../announcements/save.ts";
import { makeChange } from "../announcements/save.ts";
import { getTemplate } from "../templates/templates.ts";
import { dropDraft } from "./drafts.ts";

interface Asked {
  change: Change;
  /** Absent for a new announcement. */
  before?: Announcement;
  namesZone?: boolean | undefined;
  warnings: string[];
}

/** How things would stand if the draft were confirmed now. */
export async function proposeDraft(context: Context, draft: Draft): Promise<Proposal> {
  const { change, before, warnings } = await askedBy(context, draft);
  const proposal = await propose({ ...context, requestKey: draft.id }, change, before);
  const after = { ...proposal.after, language: (await context.roster()).language };
  return { ...proposal, after, warnings: [...warnings, ...proposal.warnings] };
}

export async function confirmDraft(
  context: Context,
  draft: Draft,
): Promise<Saved & Pick<Asked, "namesZone">> {
  const { change, before, warnings, namesZone } = await askedBy(context, draft);
  // With the draft's id as the request key, two clicks at once store one announcement.
  const saved = await makeChange({ ...context, requestKey: draft.id }, change, before);
  // The announcement is saved whatever happens here, and a draft left behind goes in a day.
  await dropDraft(context, draft).catch((error: unknown) => logError("draft_not_dropped", error));
  return { ...saved, namesZone, warnings: [...warnings, ...saved.warnings] };
}

async function askedBy(context: Context, draft: Draft): Promise<Asked> {
  const { original, copied, channelId, message, options, timing, lateLimitMs } = draft;
  const before = original ? await getAnnouncement(context, original.id) : undefined;
  if (before && before.revision !== original?.revision) throw changedMeanwhile(before);

  const { schedule, warnings, namesZone } = await readTiming(context, timing, before?.schedule);
  const maxSends = schedule.rule.kind === "once" ? null : draft.maxSends;
  const plan: Plan = { channelId, message, options, schedule, maxSends, lateLimitMs };
  const source = before ?? copied;
  const [keepsMessage, keepsChannel] = [
    canonicalJson(message) === canonicalJson(source?.message),
    channelId === source?.channelId,
  ];
  if (before?.kind === "recurring" && schedule.rule.kind === "once") {
    warnings.push(
      `This ends the repeat, and posts once. To move a single post, use \`/announce show id: ${before.id}\`.`,
    );
  }
  if (source?.templateId && !keepsMessage)
    warnings.push("With its own message, it no longer follows its template.");
  if (source?.webhookId && !keepsChannel)
    warnings.push("In another channel, it no longer posts through its webhook.");
  if (before) return { change: { kind: "edit", ...differences(before, plan) }, before, warnings, namesZone };

  if (copied?.templateId && keepsMessage) plan.linkedTo = await getTemplate(context, copied.templateId);
  if (copied?.webhookId && keepsChannel) {
    const isOwn = await findWebhook(context.db, context.caller, copied.webhookId);
    if (isOwn) plan.webhookId = copied.webhookId;
    else
      warnings.push(
        "The original posts through someone else's webhook. This one is posted by the bot itself.",
      );
  }
  return { change: { kind: "create", ...plan }, warnings, namesZone };
}

/** If the text has not been changed, this is `old` itself, which keeps its skips and its pause. */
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
  const changed = <Value>(now: Value, was: Value): Value | undefined =>
    canonicalJson(now) === canonicalJson(was) ? undefined : now;
  return {
    channelId: changed(plan.channelId, before.channelId),
    message: changed(plan.message, before.message),
    options: changed(plan.options, before.options),
    schedule: plan.schedule === before.schedule ? undefined : plan.schedule,
    maxSends: changed(plan.maxSends, before.maxSends),
    lateLimitMs: changed(plan.lateLimitMs, before.lateLimitMs),
  };
}
