// A pool that has no message left keeps its schedule and lets each time pass, so it goes on when more are added.

import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, plural, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { DueRotation } from "../../db/pools.ts";
import type { Run } from "../../db/runs/history.ts";
import { findTemplate } from "../../db/templates.ts";
import { nextRun, ownText } from "../../time/next-run.ts";
import { nextMessage, rotate } from "./rotation.ts";

/** The moderators are told when this many are left. */
const FEW = 3;
const ADD_MORE = "Add more with `/announce-template add`, and the posts go on.";

export interface Turn {
  templateMessageId: number | undefined;
  rotationSeen: number[];
  /** There is nothing to post this time. */
  waits?: boolean;
  /** Nor can there be later, since nobody can add to a deleted template. */
  isOver?: boolean;
  noticeKind?: "running low" | "run out";
  noticeText?: string;
}

/** What a due run takes from its template, and what the moderators must hear of that. */
export function takeTurn({ pool, ...rotation }: DueRotation, dueAt: Instant): Turn {
  const { id, seen } = rotate({ ...rotation, loop: !pool }, dueAt);
  const turn = { templateMessageId: id, rotationSeen: seen };
  if (!pool) return turn;

  const leftAfter = (used: number[]): number =>
    rotation.messageIds.filter((each) => !used.includes(each)).length;
  const [before, left] = [leftAfter(pool.seenAtLastTurn), leftAfter(seen)];
  const state = { ...turn, waits: id === undefined, isOver: pool.isDeleted && id === undefined };
  const template = `Template ${code(pool.templateName)}`;
  const remedy = pool.isDeleted ? "It has been deleted, so none can be added." : ADD_MORE;
  if (left === 0 && before > 0) {
    return { ...state, noticeKind: "run out", noticeText: `${template} has had its last. ${remedy}` };
  }
  if (left > FEW || before <= FEW) return state;
  return { ...state, noticeKind: "running low", noticeText: `${template} has ${left} left. ${remedy}` };
}

/** How many more posts its limit on sends and its pool allow. */
export function postsLeft({ maxSends, sendCount, messagesLeft }: Announcement): number {
  return Math.min(
    (maxSends ?? Number.POSITIVE_INFINITY) - sendCount,
    messagesLeft ?? Number.POSITIVE_INFINITY,
  );
}

/** When its last message will be posted. Undefined if it has none, is not active, or ends before then. */
export function runsOutAt(pool: Announcement): Instant | undefined {
  const { status, schedule, nextRunAt } = pool;
  let left = pool.messagesLeft ?? 0;
  let sends = postsLeft({ ...pool, messagesLeft: null });
  let at = status === "active" && left > 0 ? (nextRunAt ?? undefined) : undefined;
  for (; at !== undefined && sends-- > 0; at = nextRun(schedule, at)) {
    if (ownText(schedule, at) === undefined && --left === 0) return at;
  }
  return undefined;
}

/** "27 messages, the last on …". False for an announcement that is no pool. */
export function describeLeft(pool: Announcement): string | false {
  const { messagesLeft } = pool;
  if (messagesLeft === null) return false;
  if (messagesLeft === 0) return `no messages. ${ADD_MORE}`;
  const lastAt = runsOutAt(pool);
  return plural(messagesLeft, "message") + (lastAt ? `, enough until ${timestamp(lastAt)}` : "");
}

export function requireMessageLeft({ id, messagesLeft }: Announcement): void {
  if (messagesLeft !== 0) return;
  throw new Refusal(`#${id} has posted every message of its template. ${ADD_MORE}`, { kind: "conflict" });
}

/**
 * The message for another go at a run. A pool's must not be one that it has posted, so where the run's own has
 * been removed, or went back into the pool when it was missed, it is the next.
 */
export async function messageToSendAgain(
  context: Context,
  announcement: Announcement,
  { status, templateMessageId, ownText }: Run,
): Promise<number | null> {
  const { guildId, templateId, messagesLeft } = announcement;
  if (messagesLeft === null || templateId === null || ownText !== null) return templateMessageId;
  const template = await findTemplate(context.db, guildId, templateId);
  const isKept = template?.messages.some(({ id }) => id === templateMessageId);
  if (isKept && status !== "missed") return templateMessageId;
  requireMessageLeft(announcement);
  return (await nextMessage(context, announcement)).templateMessageId;
}
