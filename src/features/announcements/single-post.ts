// One post of a repeat. It is named by `from`, the time that its rule gives it.

import type { Context } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { MINUTE_MS } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listedUpTo, timestamp } from "../../base/text.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { describePeriod } from "../../time/describe/describe.ts";
import { comingBreaks } from "../../time/edit/breaks.ts";
import {
  comingExceptions,
  MAX_COMING_EXCEPTIONS,
  postAt,
  usualTime,
  withExceptions,
} from "../../time/edit/exceptions.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { Exception, Schedule } from "../../time/schedule/schedule.ts";
import { MAX_EXCEPTIONS, timeOf } from "../../time/schedule/schedule.ts";
import { lookFrom, scheduleOf, settled } from "../posts/standing.ts";
import type { Intent } from "./change.ts";
import { requireReadable, requireStatus } from "./find.ts";

/** What is left out stays. A null `text` is the announcement's again. */
export interface PostChange {
  from: Instant;
  to?: Instant | undefined;
  text?: string | null | undefined;
  /** A skipped post comes back as it was before the skip. Any other is as the rest again. */
  putBack?: true;
}

/** Refuses one that has gone out, or that the rule does not have. A skipped one is found. */
export function comingPost(announcement: Announcement, from: Instant, now: Instant): Exception {
  const { id, schedule, nextRunAt } = settled(announcement, now);
  const post = postAt(schedule, from) ?? (from === nextRunAt ? { from, to: from } : undefined);
  if (post && timeOf(post) > lookFrom(announcement, now)) return post;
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
  const old = comingPost(announcement, change.from, now);
  const { from, to: oldTo } = old;
  // A text alone does not put a skipped post back.
  if (oldTo === null && change.to === undefined && !change.putBack) {
    const { text: _, ...skipped } = old;
    return withExceptions(
      schedule,
      [{ ...skipped, ...(typeof change.text === "string" && { text: change.text }) }],
      now,
    );
  }
  const { to = timeOf(old), text = old.text } =
    change.putBack && oldTo !== null ? { to: from, text: null } : change;
  const refusal = (message: string): Refusal => new Refusal(message, { field: "time" });
  if (to !== oldTo) {
    if (to <= now) throw refusal(`${timestamp(to)} has passed. Pick a later time.`);
    if (kind === "reminder" && to !== from) {
      throw refusal("A reminder follows its event. Move the event, or change how long before it this posts.");
    }
    const { pausedUntil = 0 } = schedule;
    if (to < pausedUntil) throw refusal(`#${id} is paused until ${timestamp(pausedUntil)}. Resume it first.`);
    const rest = comingBreaks(schedule, now).find((each) => to >= each.from && to < each.until);
    if (rest)
      throw refusal(
        `#${id} has a break ${describePeriod(rest, schedule.zone)}. Pick another time, or take that back first.`,
      );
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

export function skipping({ now }: Context, before: Announcement, froms: readonly Instant[]): Intent {
  requireStatus(before, OPEN, "skipped");
  requireReadable(before);
  const posts = froms.map((from) => comingPost(before, from, now)).filter(({ to }) => to !== null);
  if (posts.length === 0) throw new Refusal("That post is skipped already.", { kind: "conflict" });
  const skips = posts.map((post) => ({
    ...post,
    to: null,
    ...(post.to !== post.from && { movedTo: timeOf(post) }),
  }));
  const schedule = limited(withExceptions(scheduleOf(before, now), skips, now), now);
  const nextRunAt = nextRun(schedule, lookFrom(before, now)) ?? null;
  return {
    set: { schedule, nextRunAt, ...(nextRunAt === null && { status: "completed" }) },
    expected: { nextRunAt: before.nextRunAt },
    deed: `had its ${posts.length > 1 ? "posts" : "post"} of ${listedUpTo(5, posts, (post) => timestamp(timeOf(post)))} skipped`,
    lets: "stop",
  };
}

/** The coming posts at an instant or in a day, skipped ones too: those that are there now, or else those that usually are. */
export function postsBetween(
  of: Announcement,
  start: Instant,
  end: Instant,
  now: Instant,
  changedFirst: boolean,
): Exception[] {
  const schedule = scheduleOf(of, now);
  const isThere = (at: Instant): boolean => at >= start && at < end;
  const changed = comingExceptions(schedule, lookFrom(of, now));
  const posts: Exception[] = [];
  for (
    let at = nextRun(schedule, Math.max(now, start - 1));
    at !== undefined && at < end;
    at = nextRun(schedule, at)
  )
    posts.push({ from: usualTime(schedule, at), to: at });
  const [there, usually] = [
    changed.filter((each) => isThere(timeOf(each))),
    changed.filter(({ from }) => isThere(from)),
  ];
  return (
    (changedFirst ? [there, usually, posts] : [posts, there, usually]).find((found) => found.length > 0) ?? []
  );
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

function limited(schedule: Schedule, now: Instant): Schedule {
  const isFull =
    comingExceptions(schedule, now).length > MAX_COMING_EXCEPTIONS ||
    (schedule.exceptions?.length ?? 0) > MAX_EXCEPTIONS;
  if (!isFull) return schedule;
  throw new Refusal(
    `A repeat can have ${MAX_COMING_EXCEPTIONS} posts skipped or changed. For more, skip a range of days.`,
    { kind: "conflict" },
  );
}
