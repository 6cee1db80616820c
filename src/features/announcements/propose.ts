// The one way to a change: its kind says what it would set, and the rest is decided here for all kinds and all doors.

import { requireRunning } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { canonicalJson } from "../../base/json.ts";
import { truncate } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Columns } from "../../db/announcements/writes.ts";
import { skipsIn } from "../../time/edit/exceptions.ts";
import { isReadable, settled } from "../posts/standing.ts";
import { pausingLater, skippingIn } from "./breaks.ts";
import type { Change, Intent, Known, Proposal } from "./change.ts";
import { checkResult, reopens } from "./check-result.ts";
import type { Plan } from "./create.ts";
import { planned } from "./create.ts";
import { editing } from "./edit.ts";
import { droppedPosts, dropQuestion, effectsOf } from "./effects.ts";
import { resuming } from "./resume.ts";
import { proposeSend } from "./send.ts";
import { skipping } from "./single-post.ts";
import { cancelling, leavingOut, pausing } from "./stop.ts";
import { undoing } from "./undo.ts";

const UNDOABLE = [
  "status",
  "channelId",
  "webhookId",
  "message",
  "templateId",
  "options",
  "schedule",
  "maxSends",
  "lateLimitMs",
] as const;

/** Checks rights and limits, and says what would result. `before` is the version that the caller saw. */
export async function propose(
  context: Context,
  change: Change,
  before?: Announcement,
  known?: Known,
): Promise<Proposal> {
  if (change.kind === "create") return proposeNew(context, change, known);
  if (!before) throw new Error("Only a new announcement needs none to change.");
  const { id, revision, status } = before;
  if (change.kind === "send") return proposeSend(context, before, change);
  if (change.kind === "delete") {
    const log = { announcementId: id, text: `was deleted by <@${context.caller.userId}>.` };
    const releases = [
      ...(isReadable(before) ? before.message.files : []),
      ...(before.lastChange?.files ?? []),
    ];
    return {
      after: before,
      warnings: [],
      write: { kind: "delete", id, log, expected: { id, revision, status } },
      releases,
    };
  }
  return proposeUpdate(context, before, await intentOf(context, change, before, known), known);
}

/** What a new timing or template would make of an announcement, for a form that is not filled in yet. No right is checked. */
export async function foresee(
  context: Context,
  change: Extract<Change, { kind: "create" | "edit" | "resume" }>,
  before?: Announcement,
): Promise<Pick<Proposal, "after" | "warnings">> {
  if (change.kind !== "create" && before) {
    const intent = await intentOf(context, change, before);
    return proposeUpdate(context, before, { ...intent, lets: "restart" }, undefined);
  }
  if (change.kind !== "create") throw new Error("Only a new announcement needs none to change.");
  const how = { lets: "restart", template: change.linkedTo } as const;
  return checkResult(context, undefined, planned(context, change), how, { others: [] });
}

function intentOf(
  context: Context,
  change: Exclude<Change, { kind: "create" | "send" | "delete" }>,
  before: Announcement,
  known?: Known,
): Intent | Promise<Intent> {
  switch (change.kind) {
    case "edit":
      return editing(context, before, change);
    case "skip":
      return "froms" in change
        ? skipping(context, before, change.froms)
        : skippingIn(context, before, change.periods);
    case "pause":
      return change.from !== undefined && change.from > context.now
        ? pausingLater(context, before, change.from, change.until)
        : pausing(context, before, change.until);
    case "resume":
      return resuming(context, before, change);
    case "cancel":
      return cancelling(context, before);
    case "undo":
      return undoing(context, before, change.revision, known);
    case "leave-out":
      return leavingOut(context, before);
  }
}

async function proposeNew(context: Context, plan: Plan, known: Known | undefined): Promise<Proposal> {
  await requireRunning(context);
  const { after, warnings, template } = await checkResult(
    context,
    undefined,
    planned(context, plan),
    { template: plan.linkedTo },
    known,
  );
  return {
    after,
    warnings,
    effects: () => effectsOf(undefined, after, context.now),
    write: { kind: "create", row: after, reclaimsKey: known?.isImport ?? false, checkedTemplate: template },
    releases: [],
  };
}

async function proposeUpdate(
  context: Context,
  before: Announcement,
  intent: Intent,
  known: Known | undefined,
): Promise<Proposal> {
  const { caller, now, requestKey } = context;
  const { id, revision, status } = before;
  const { schedule, nextRunAt } = intent.set;
  const isHeld =
    (intent.set.status ?? status) === "active" && (nextRunAt ?? 0) >= (schedule?.pausedFrom ?? Infinity);
  const set: Columns = { ...intent.set, ...(isHeld && { status: "paused" }) };
  const given = Object.fromEntries(Object.entries(set).filter(([, value]) => value !== undefined));
  const unchecked = { ...before, ...given, message: intent.set.message ?? before.message, updatedAt: now };
  if (intent.withdraw?.as === "cancelled") unchecked.underWay = [];
  const { after, warnings, template } = await checkResult(context, before, unchecked, intent, known);

  if (!intent.lets) {
    const { channelId, options, lastPost, lostTemplate } = after;
    Object.assign(set, { channelId, options, lostTemplate }, lastPost !== before.lastPost && { lastPost });
  }
  const was = { ...settled(before, now), message: before.templateId === null ? before.message : null };
  const changed = UNDOABLE.filter(
    (key) => set[key] !== undefined && canonicalJson(set[key]) !== canonicalJson(was[key]),
  );
  const { details = "", deed, withdraw } = intent;
  const told = (by: string): string => truncate(`${deed}${by}${details && `: ${details}`}.`, 1500);
  set.undo = {
    revision: revision + 1,
    deed: told(""),
    by: caller.userId,
    at: now,
    requestKey,
    isStop: intent.lets === "stop",
    isRestart: intent.lets === "restart",
    isFinal: intent.missed && true,
    left: { status: after.status, nextRunAt: after.nextRunAt },
    columns: Object.fromEntries(changed.map((key) => [key, was[key]])),
  };

  const question = intent.isNewRule
    ? dropQuestion(
        before,
        droppedPosts(before, after, now, intent.move),
        intent.move || before.status !== "active" ? undefined : after,
      )
    : undefined;
  return {
    after,
    warnings: [...(intent.warnings ?? []), ...(question ? [question.text] : []), ...warnings],
    effects: () => effectsOf(before, after, now, intent.move),
    question,
    write: {
      kind: "update",
      id,
      set,
      withdraw,
      missed: intent.missed,
      skips: set.schedule && skipsIn(set.schedule, now),
      expected: {
        id,
        revision,
        status,
        ...intent.expected,
        noRunFrom: set.nextRunAt,
        reopens: reopens(before, after),
      },
      checkedTemplate: template,
      log: {
        announcementId: id,
        text: told(` by <@${caller.userId}>`),
      },
    },
    releases: before.lastChange?.files ?? [],
  };
}
