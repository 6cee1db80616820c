import type { Context } from "../../access/context.ts";
import { DAY_MS } from "../../base/instant.ts";
import { canonicalJson } from "../../base/json.ts";
import { Refusal } from "../../base/refusal.ts";
import { timestamp } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findUndos } from "../../db/announcements/read.ts";
import { postAt, withoutPastTexts } from "../../time/edit/exceptions.ts";
import { heirsBetween } from "../../time/edit/heirs.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import type { Post } from "../posts/posts-of.ts";
import { isReadable, lookFrom, RESUMABLE_DAYS } from "../posts/standing.ts";
import type { Intent, Known } from "./change.ts";
import { describeDifferences } from "./differences.ts";
import { droppedPosts } from "./effects.ts";
import { requireReadable } from "./find.ts";
import { cancelling } from "./stop.ts";

/** Taking back the scheduling itself cancels it. */
export async function undoing(
  context: Context,
  before: Announcement,
  revision: number,
  known: Known | undefined,
): Promise<Intent> {
  const { now, caller } = context;
  const { id, status } = before;
  const tooLate = (cause: string): Refusal =>
    new Refusal(
      `#${id} ${cause}, so that cannot be undone. \`/announce show id: ${id}\` has all that you can do with it.`,
      { kind: "conflict" },
    );
  if (before.revision !== revision) throw tooLate("has been changed again");
  if (revision === 0) return cancelling(context, before);
  const undo = (known?.undos ?? (await findUndos(context.db, [before]))).get(id);
  if (undo?.revision !== revision) throw tooLate("has been changed again");
  if (undo.isFinal) throw tooLate("has had a post left out, which only its history can send");
  if (now - undo.at > RESUMABLE_DAYS * DAY_MS) throw tooLate(`was changed over ${RESUMABLE_DAYS} days ago`);

  const { columns, left } = undo;
  const { status: restored = status, schedule = before.schedule, ...ofThePost } = columns;
  const isTiming = columns.schedule !== undefined || columns.status !== undefined;
  if (
    isTiming &&
    (left.nextRunAt !== before.nextRunAt || (left.status !== status && left.status !== "completed"))
  ) {
    throw tooLate("has posted since");
  }
  const isOpen = OPEN.includes(restored);
  const isSound = isReadable(before) && isReadable({ ...before, schedule });
  if (!isSound && (restored === "active" || Object.keys(ofThePost).length > 0))
    requireReadable({ ...before, ...(isReadable(before) && { schedule }) });
  const nextRunAt = isOpen && isTiming && isSound ? nextRun(schedule, lookFrom(before, now)) : undefined;
  const set = {
    ...columns,
    ...(isTiming && (nextRunAt !== undefined || !isOpen) && { nextRunAt: nextRunAt ?? null }),
  };
  const warnings: string[] = [];
  if (isTiming && restored === "active") {
    // Putting a post back to a time that has passed would lose it.
    const after = { ...before, schedule, nextRunAt: nextRunAt ?? null };
    const heirOf = heirsBetween(before.schedule, schedule, now);
    const hasPassed = ({ from }: Post): boolean => {
      const at = postAt(schedule, heirOf(from) ?? 0)?.to ?? Infinity;
      return at > undo.at && at <= now;
    };
    if (droppedPosts(before, after, now).some(hasPassed)) throw tooLate("would have posted by now");
    if (nextRunAt === undefined) {
      throw new Refusal(
        `The time of #${id} has passed. \`/announce ${status === "paused" || status === "cancelled" ? "resume" : "edit"} id: ${id}\` takes a new one.`,
        { kind: "conflict" },
      );
    }
    // A post that the change held back until its time had passed does not come back with the rest.
    const missedAt = nextRun(schedule, undo.at) ?? Infinity;
    if (missedAt <= now && missedAt < nextRunAt) {
      if (
        undo.isStop &&
        columns.schedule &&
        status === "active" &&
        nextRunAt === before.nextRunAt &&
        !before.schedule.pausedUntil
      )
        throw tooLate("would have posted by now");
      warnings.push(`What was due from ${timestamp(missedAt)} until now was not posted, and will not be.`);
    }
  }

  // Whoever only stopped something may start it again as it was. To bring back anything else is to write it.
  const sameBut = ({ pausedUntil: _, ...rest }: Schedule): string =>
    canonicalJson(isSound ? withoutPastTexts(rest, now) : rest);
  const onlyStops =
    restored !== "active" &&
    Object.keys(ofThePost).length === 0 &&
    (!columns.schedule || sameBut(schedule) === sameBut(before.schedule));
  return {
    set,
    warnings,
    lets:
      undo.isRestart || (onlyStops && (OPEN.includes(status) || !isOpen))
        ? "stop"
        : undo.by === caller.userId && undo.isStop
          ? "restart"
          : undefined,
    expected: isTiming ? { nextRunAt: before.nextRunAt } : {},
    withdraw:
      restored === "active" || !isTiming
        ? { as: "changed" }
        : { as: "cancelled", reason: `Undone by <@${caller.userId}>.` },
    deed: "had its last change undone",
    details: [
      columns.status && `it is ${columns.status} again`,
      isSound && describeDifferences(before, set, now),
    ]
      .filter(Boolean)
      .join("; "),
  };
}
