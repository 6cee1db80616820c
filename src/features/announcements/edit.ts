import { requireOn } from "../../access/access.ts";
import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { canSendIn } from "../../access/place.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listed } from "../../base/text.ts";
import { type Changed, type Columns, changeAnnouncement } from "../../db/announcements/change.ts";
import { type Announcement, OPEN } from "../../db/announcements/read.ts";
import type { Status } from "../../db/schema/announcements.ts";
import { releaseFiles, requireFilesKept } from "../servers/files.ts";
import { scheduling } from "../servers/wake.ts";
import { firstRun, hasRoomFor, limitReached, type Plan } from "./create.ts";
import { changedMeanwhile, requireReadable, requireStatus } from "./find.ts";

/** What is left out stays as it is. A `message` unlinks the announcement from its template. */
export type Edit = { [Key in keyof Omit<Plan, "kind" | "templateId">]?: Plan[Key] | undefined } & {
  /** Moves or clears the end of a repeat without touching its next run. */
  endsAt?: Instant | null | undefined;
  /** Refuse the edit if a run has been sent since the announcement was read. */
  unsentOnly?: boolean;
};

export const EDITABLE: readonly Status[] = [...OPEN, "completed", "failed"];

const PART_NAMES: [keyof Edit, string][] = [
  ["message", "message"],
  ["linkedTo", "template"],
  ["channelId", "channel"],
  ["schedule", "schedule"],
  ["endsAt", "end"],
  ["maxSends", "number of sends"],
  ["lateLimitMs", "late limit"],
  ["options", "options"],
];

/** `before` is the version that the editor saw. If it has been changed since, this edit is refused. */
export async function editAnnouncement(
  context: Context,
  before: Announcement,
  edit: Edit,
): Promise<Changed & { warnings: string[] }> {
  requireStatus(before, EDITABLE, "edited");
  requireReadable(before);
  const templateId = edit.message ? null : (edit.linkedTo?.id ?? before.templateId);
  const post = {
    channelId: edit.channelId ?? before.channelId,
    webhookId: edit.webhookId === undefined && !edit.channelId ? before.webhookId : (edit.webhookId ?? null),
    message: templateId ? null : (edit.message ?? before.message),
    templateId,
  };
  const kind = (edit.schedule ?? before.schedule).rule.kind === "event" ? "reminder" : "recurring";
  const template = templateId ? edit.linkedTo : undefined;
  const { channelId, options, warnings } = await checkPost(context, {
    ...post,
    linkedTo: template,
    kind,
    options: edit.options ?? before.options,
  });
  await requireFilesKept(context, post.message?.files ?? []);

  // `replace` deletes the last post, which is not for someone who could not have made it.
  const { lastPost } = before;
  const keepsLastPost =
    !options.replace ||
    !lastPost ||
    (before.webhookId === null &&
      (lastPost.channelId === channelId || (await canSendIn(context, lastPost.channelId))));

  const timing = retime(context, before, edit);
  const reopens = timing.status === "active";
  // A new end was weighed against the next run, which moves on with no new revision.
  const keptRunAt = timing.schedule && !timing.nextRunAt ? before.nextRunAt : null;
  if (edit.schedule || reopens) await requireOn(context);

  const parts = PART_NAMES.filter(([key]) => edit[key] !== undefined && edit[key] !== null).map(
    ([, name]) => name,
  );
  const changed = await scheduling(context, () =>
    changeAnnouncement(context.db, before, {
      expected: {
        statuses: [before.status],
        revision: before.revision,
        ...(template && { template }),
        ...(edit.unsentOnly && { sendCount: before.sendCount }),
        ...(keptRunAt !== null && { nextRunAt: keptRunAt }),
        ...(reopens && { openBelow: context.policy.maxActive }),
      },
      set: {
        ...post,
        ...timing,
        ...(!keepsLastPost && { lastPost: null }),
        channelId,
        options,
        lateLimitMs: edit.lateLimitMs,
        maxSends: edit.maxSends,
      },
      withdraw: edit.schedule
        ? { as: "cancelled", reason: "Rescheduled.", scheduledOnly: true }
        : { as: "changed" },
      logText: `was changed by <@${context.caller.userId}>${parts.length > 0 ? `: ${listed(parts)}` : ""}.`,
      now: context.now,
    }),
  );
  if (!changed)
    throw reopens && !(await hasRoomFor(context, 1)) ? limitReached(context) : changedMeanwhile(before);
  await releaseFiles(context, before.message.files);
  return { ...changed, warnings };
}

/** The columns that say when it runs. They are left alone unless the edit is about that. */
function retime(context: Context, before: Announcement, edit: Edit): Columns {
  const maxSends = edit.maxSends === undefined ? before.maxSends : edit.maxSends;
  if (!edit.schedule && edit.endsAt === undefined && edit.maxSends === undefined) return {};
  if (maxSends !== null && maxSends <= before.sendCount) {
    throw new Refusal(
      `#${before.id} has been sent ${before.sendCount} times already, so \`max_sends\` must be more.`,
      {
        field: "max_sends",
      },
    );
  }

  const schedule = { ...(edit.schedule ?? before.schedule) };
  if (edit.endsAt === null) delete schedule.endsAt;
  else if (edit.endsAt !== undefined) schedule.endsAt = edit.endsAt;

  const ended = !OPEN.includes(before.status);
  if (edit.schedule || ended || before.nextRunAt === null) {
    const fresh = { schedule, nextRunAt: firstRun(context, schedule) };
    return ended ? { ...fresh, status: "active", trouble: null, failuresInARow: 0 } : fresh;
  }
  if (before.nextRunAt > (schedule.endsAt ?? Number.POSITIVE_INFINITY)) {
    throw new Refusal("That end comes before the next run. Cancel the announcement instead.", {
      field: "ends",
    });
  }
  return { schedule };
}
