import { checkPost } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import { DAY_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Changed } from "../../db/announcements/change.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { OPEN } from "../../db/announcements/read.ts";
import { nextRun } from "../../time/next-run.ts";
import { requireFilesKept } from "../servers/files.ts";
import { commit, lookFrom, planChange } from "./change.ts";
import { describeDifferences } from "./differences.ts";
import { mayReplaceLastPost } from "./edit.ts";
import { isReadable } from "./find.ts";
import { RESUMABLE_DAYS } from "./resume.ts";
import { cancelAnnouncement } from "./stop.ts";
import { requireNoTwin } from "./twins.ts";
/** Takes back the change that made this revision. Taking back the scheduling itself cancels it. */
export async function undoChange(
  context: Context,
  announcement: Announcement,
  revision: number,
): Promise<Changed> {
  const { now, caller, policy } = context;
  const { id, status, undo } = announcement;
  const tooLate = (cause: string): Refusal =>
    new Refusal(
      `#${id} ${cause}, so that cannot be undone. \`/announce show id: ${id}\` has all that you can do with it.`,
      { kind: "conflict" },
    );
  if (announcement.revision !== revision) throw tooLate("has been changed again");
  if (revision === 0) return cancelAnnouncement(context, announcement);
  if (undo?.revision !== revision) throw tooLate("has been changed again");
  if (now - undo.at > RESUMABLE_DAYS * DAY_MS) throw tooLate(`was changed over ${RESUMABLE_DAYS} days ago`);

  const { columns, left } = undo;
  const { status: _, schedule: __, ...ofThePost } = columns;
  const isTiming = columns.schedule !== undefined || columns.status !== undefined;
  if (
    isTiming &&
    (left.nextRunAt !== announcement.nextRunAt || (left.status !== status && left.status !== "completed"))
  ) {
    throw tooLate("has posted since");
  }
  const restored = { ...announcement, ...columns };
  const isOpen = OPEN.includes(restored.status);
  const nextRunAt =
    isOpen && isTiming && isReadable(announcement)
      ? nextRun(restored.schedule, lookFrom(announcement, now))
      : undefined;
  // Putting a moved post back to a time that has passed would lose it.
  const isMove =
    !undo.isStop &&
    isOpen &&
    JSON.stringify(columns.schedule?.rule) === JSON.stringify(announcement.schedule.rule);
  if (
    isMove &&
    status === "active" &&
    columns.status === undefined &&
    nextRun(restored.schedule, undo.at) !== nextRunAt
  ) {
    throw tooLate("would have posted by now");
  }
  if (isTiming && restored.status === "active" && nextRunAt === undefined) {
    throw new Refusal(
      `The time of #${id} has passed. \`/announce ${status === "paused" || status === "cancelled" ? "resume" : "edit"} id: ${id}\` takes a new one.`,
      { kind: "conflict" },
    );
  }

  // Whoever only stopped something may start it again as it was. Anything else is writing it.
  const wasOnlyStopped = undo.by === caller.userId && undo.isStop;
  const isStop = !isOpen || (restored.status === "paused" && Object.keys(ofThePost).length === 0);
  if (!wasOnlyStopped && !isStop) await checkPost(context, restored);
  if (isOpen) await requireNoTwin(context, announcement, restored);
  if (isOpen && isReadable(announcement)) await requireFilesKept(context, restored.message?.files ?? []);

  const set = {
    ...columns,
    ...(isTiming && (nextRunAt !== undefined || !isOpen) && { nextRunAt: nextRunAt ?? null }),
    ...(!(await mayReplaceLastPost(context, announcement, restored)) &&
      !wasOnlyStopped && { lastPost: null }),
  };
  const change = planChange(context, announcement, {
    expected: {
      statuses: [status],
      revision,
      ...(isTiming && { nextRunAt: announcement.nextRunAt }),
      ...(isOpen && !OPEN.includes(status) && { openBelow: policy.maxActive }),
    },
    set,
    withdraw:
      restored.status === "active" || !isTiming
        ? { as: "changed" }
        : { as: "cancelled", reason: `Undone by <@${caller.userId}>.` },
    deed: "had its last change undone",
    details: [
      columns.status && `it is ${columns.status} again`,
      isReadable(announcement) && describeDifferences(announcement, set, undefined),
    ]
      .filter(Boolean)
      .join("; "),
  });
  return commit(context, announcement, change);
}
