// A pool that has no message left keeps its schedule and lets each time pass, so it goes on when more are added.

import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, plural, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Rotation } from "../../db/rotations.ts";
import type { Advance } from "../../db/runs/advance.ts";
import { postsOf } from "./posts-of.ts";
import { messagesLeft } from "./standing.ts";

/** The moderators are told when this many are left. */
const FEW = 3;
const ADD_MORE = "Add more with `/announce-template add`, and the posts go on.";

/** What the moderators must hear, now that a turn has taken a pool from `before` messages to `left`. */
export function poolNotice(
  { name, isDeleted }: Rotation,
  before: number,
  left: number,
): Pick<Advance, "noticeKind" | "noticeText"> {
  const remedy = isDeleted ? "It has been deleted, so none can be added." : ADD_MORE;
  if (left === 0 && before > 0)
    return { noticeKind: "run out", noticeText: `Template ${code(name)} has had its last. ${remedy}` };
  if (left > FEW || before <= FEW) return {};
  return { noticeKind: "running low", noticeText: `Template ${code(name)} has ${left} left. ${remedy}` };
}

/** When its last message will be posted. Undefined if it has none, is not active, or ends before then. */
export function runsOutAt(pool: Announcement, now: Instant): Instant | undefined {
  const left = messagesLeft(pool);
  if (!left || pool.status !== "active") return undefined;
  return postsOf(pool, { now }).filter(({ ownText }) => ownText === undefined)[left - 1]?.at;
}

/** "27 messages, the last on …". False for an announcement that is no pool. */
export function describeLeft(pool: Announcement, now: Instant): string | false {
  const left = messagesLeft(pool);
  if (left === null) return false;
  if (left === 0) return `no messages. ${ADD_MORE}`;
  const lastAt = runsOutAt(pool, now);
  return plural(left, "message") + (lastAt ? `, enough until ${timestamp(lastAt)}` : "");
}

export function requireMessageLeft(pool: Announcement): void {
  if (messagesLeft(pool) !== 0) return;
  throw new Refusal(`#${pool.id} has posted every message of its template. ${ADD_MORE}`, {
    kind: "conflict",
  });
}
