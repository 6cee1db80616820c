// One post of a repeat. It is named by `from`, the time that its rule gives it.

import { withOwnText } from "../../access/check-post.ts";
import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { MINUTE_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listedUpTo, timestamp } from "../../base/text.ts";
import type { Changed } from "../../db/announcements/change.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { OPEN } from "../../db/announcements/read.ts";
import type { Message } from "../../message/message.ts";
import {
  comingExceptions,
  MAX_COMING_EXCEPTIONS,
  postAt,
  usualTime,
  withExceptions,
} from "../../time/exceptions.ts";
import { nextRun, ownText } from "../../time/next-run.ts";
import type { Exception, Schedule } from "../../time/schedule.ts";
import { MAX_EXCEPTIONS } from "../../time/schedule.ts";
import { waking } from "../servers/wake.ts";
import { nextMessage } from "../templates/rotation.ts";
import { commit, lookFrom, planChange, settled } from "./change.ts";
import { requireReadable, requireStatus } from "./find.ts";

/** What is left out stays. A null `text` is the announcement's again. */
export interface PostChange {
  from: Instant;
  to?: Instant | undefined;
  text?: string | null | undefined;
}

/** Refuses one that has gone out, or that the rule does not have. A skipped one is found. */
export function comingPost(announcement: Announcement, from: Instant, now: Instant): Exception {
  const { id, schedule, nextRunAt } = settled(announcement, now);
  const post = postAt(schedule, from) ?? (from === nextRunAt ? { from, to: from } : undefined);
  if (post && (post.to ?? from) > lookFrom(announcement, now)) return post;
  throw new Refusal(
    `#${id} has no coming post on ${timestamp(from)}. \`/announce show id: ${id}\` lists them.`,
    {
      kind: "conflict",
      field: "date",
    },
  );
}

/** The schedule with that one post changed. */
export function withPostChange(announcement: Announcement, change: PostChange, now: Instant): Schedule {
  const { id, schedule, kind } = settled(announcement, now);
  const { from, text: oldText, to: oldTo } = comingPost(announcement, change.from, now);
  const { to = oldTo ?? from, text = oldText } = change;
  const refusal = (message: string): Refusal => new Refusal(message, { field: "time" });
  if (to !== oldTo) {
    if (to <= now) throw refusal(`${timestamp(to)} has passed. Pick a later time.`);
    if (kind === "reminder" && to !== from) {
      throw refusal("A reminder follows its event. Move the event, or change how long before it this posts.");
    }
    const { pausedUntil = 0 } = schedule;
    if (to < pausedUntil) throw refusal(`#${id} is paused until ${timestamp(pausedUntil)}. Resume it first.`);
    const neighbour = nextRun(withExceptions(schedule, [{ from, to: null }], now), to - MINUTE_MS);
    if (neighbour !== undefined && neighbour < to + MINUTE_MS) {
      throw refusal(
        `#${id} has a post on ${timestamp(neighbour)} already. Pick another time, or skip this one.`,
      );
    }
  }
  return limited(
    withExceptions(schedule, [{ from, to, ...(typeof text === "string" && { text }) }], now),
    now,
  );
}

/** Skipping stops a post, so like pausing it takes no right to make one. */
export async function skipPosts(
  context: Context,
  announcement: Announcement,
  froms: readonly Instant[],
): Promise<Changed> {
  const { now } = context;
  requireStatus(announcement, OPEN, "skipped");
  requireReadable(announcement);
  const posts = froms.map((from) => comingPost(announcement, from, now)).filter(({ to }) => to !== null);
  if (posts.length === 0) throw new Refusal("That post is skipped already.", { kind: "conflict" });
  const skips = posts.map((post) => ({ ...post, to: null }));
  const schedule = limited(withExceptions(settled(announcement, now).schedule, skips, now), now);
  const nextRunAt = nextRun(schedule, lookFrom(announcement, now)) ?? null;
  const { status, revision } = announcement;
  const change = planChange(context, announcement, {
    expected: { statuses: [status], revision, nextRunAt: announcement.nextRunAt },
    set: { schedule, nextRunAt, ...(nextRunAt === null && { status: "completed" }) },
    deed: `had its ${posts.length > 1 ? "posts" : "post"} of ${listedUpTo(5, posts, ({ from, to }) => timestamp(to ?? from))} skipped`,
    isStop: true,
  });
  return commit(context, announcement, change, waking);
}

/** The usual time of its next post. */
export function nextPostOf(announcement: Announcement, now: Instant): Instant {
  requireStatus(announcement, OPEN, "skipped");
  requireReadable(announcement);
  const { id, schedule, status, nextRunAt } = settled(announcement, now);
  const at = status === "active" ? nextRunAt : nextRun(schedule, now);
  if (at) return usualTime(schedule, at);
  const cause =
    status === "active"
      ? `The last post of #${id} is on its way. Cancel it to stop that.`
      : `#${id} has no post to come.`;
  throw new Refusal(cause, { kind: "conflict" });
}

/** What its next post will say. */
export async function nextPost(
  context: Context,
  announcement: Announcement,
): Promise<{ message: Message; templateMessageId: number | null; ownText: string | null }> {
  const text = ownText(announcement.schedule, announcement.nextRunAt ?? 0);
  if (text === undefined) return { ...(await nextMessage(context, announcement)), ownText: null };
  return { message: withOwnText(announcement, text), templateMessageId: null, ownText: text };
}

function limited(schedule: Schedule, now: Instant): Schedule {
  const isFull =
    comingExceptions(schedule, now).length > MAX_COMING_EXCEPTIONS ||
    (schedule.exceptions?.length ?? 0) > MAX_EXCEPTIONS;
  if (!isFull) return schedule;
  throw new Refusal(
    `A repeat can have ${MAX_COMING_EXCEPTIONS} posts skipped or changed. For a longer break, use \`until\` in \`/announce pause\`.`,
    { kind: "conflict" },
  );
}
