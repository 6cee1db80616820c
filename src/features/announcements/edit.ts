import { requireOn } from "../../access/access.ts";
import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { canSendIn } from "../../access/place.ts";
import type { Change, Changed } from "../../db/announcements/change.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { OPEN } from "../../db/announcements/read.ts";
import type { Status } from "../../db/schema/announcements.ts";
import { variableWarnings } from "../../message/variables.ts";
import { releaseFiles, requireFilesKept } from "../servers/files.ts";
import { commit, planChange } from "./change.ts";
import type { Plan } from "./create.ts";
import { strainOf } from "./create.ts";
import { describeDifferences } from "./differences.ts";
import { requireReadable, requireStatus } from "./find.ts";
import type { Timing } from "./retime.ts";
import { retime } from "./retime.ts";
import { requireNoTwin } from "./twins.ts";

type Parts = Pick<Plan, "channelId" | "webhookId" | "message" | "linkedTo" | "options" | "lateLimitMs">;

/** What is left out stays as it is. A `message` unlinks the announcement from its template. */
export type Edit = { [Key in keyof Parts]?: Parts[Key] | undefined } & Timing & {
    /** Refuse the edit if a run has been sent since the announcement was read. */
    unsentOnly?: boolean;
  };

export const EDITABLE: readonly Status[] = [...OPEN, "completed", "failed"];

/** `before` is the version that the editor saw. If it has been changed since, this edit is refused. */
export async function editAnnouncement(
  context: Context,
  before: Announcement,
  edit: Edit,
): Promise<Changed & { warnings: string[] }> {
  const { change, warnings } = await planEdit(context, before, edit);
  const changed = await commit(context, before, change);
  // The files of the change before this one were kept only to undo it.
  await releaseFiles(context, before.undo?.columns.message?.files ?? []);
  const strain = edit.schedule || edit.options ? strainOf(changed.announcement, context.now) : [];
  return { ...changed, warnings: [...warnings, ...strain] };
}

/** Every check that editing makes, with nothing stored. */
export async function planEdit(
  context: Context,
  before: Announcement,
  edit: Edit,
): Promise<{ change: Change; warnings: string[] }> {
  requireStatus(before, EDITABLE, "edited");
  requireReadable(before);
  const timing = retime(before, edit, context.now);
  const { schedule = before.schedule, nextRunAt = before.nextRunAt } = timing.columns;
  const templateId = edit.message ? null : (edit.linkedTo?.id ?? before.templateId);
  const template = templateId ? edit.linkedTo : undefined;
  const post = {
    channelId: edit.channelId ?? before.channelId,
    webhookId: edit.webhookId === undefined && !edit.channelId ? before.webhookId : (edit.webhookId ?? null),
    message: templateId ? null : (edit.message ?? before.message),
    templateId,
  };
  const { channelId, options, warnings } = await checkPost(context, {
    ...post,
    schedule,
    linkedTo: template,
    kind: schedule.rule.kind === "event" ? "reminder" : "recurring",
    options: edit.options ?? before.options,
  });
  await requireFilesKept(context, post.message?.files ?? []);
  const reopens = timing.columns.status === "active";
  if (timing.isNewRule || reopens) await requireOn(context);
  if (reopens || OPEN.includes(before.status))
    await requireNoTwin(context, before, { channelId, schedule, options, message: post.message });

  const set = {
    ...post,
    ...timing.columns,
    ...(!(await mayReplaceLastPost(context, before, { channelId, options })) && { lastPost: null }),
    channelId,
    options,
    lateLimitMs: edit.lateLimitMs,
    maxSends: edit.maxSends,
  };
  const { post: single, unsentOnly: _, ...others } = edit;
  const isOnlyOnePost = single && Object.values(others).every((value) => value === undefined);
  const change = planChange(context, before, {
    expected: {
      statuses: [before.status],
      revision: before.revision,
      ...(template && { template }),
      ...(edit.unsentOnly && { sendCount: before.sendCount }),
      // The change was weighed against the next run, which moves on with no new revision.
      ...(timing.columns.schedule && !edit.schedule && { nextRunAt: before.nextRunAt }),
      ...(reopens && { openBelow: context.policy.maxActive }),
    },
    set,
    withdraw: timing.isNewRule
      ? { as: "cancelled", reason: "Rescheduled.", scheduledOnly: true }
      : isOnlyOnePost
        ? undefined
        : { as: "changed" },
    deed: "was changed",
    details: describeDifferences(before, set, single),
  });
  const next = nextRunAt === null ? undefined : { dueAt: nextRunAt, zone: schedule.zone };
  return {
    change,
    warnings: [
      ...timing.warnings,
      ...warnings,
      ...(edit.message ? variableWarnings(edit.message, next) : []),
    ],
  };
}

/** `replace` deletes the last post, which is not for someone who could not have made it. */
export async function mayReplaceLastPost(
  context: Context,
  { lastPost, webhookId }: Announcement,
  { channelId, options }: Pick<Announcement, "channelId" | "options">,
): Promise<boolean> {
  if (!options.replace || !lastPost) return true;
  return (
    webhookId === null && (lastPost.channelId === channelId || (await canSendIn(context, lastPost.channelId)))
  );
}
