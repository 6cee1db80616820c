// What a change does to the coming posts. Two schedules are held against each other for their next fifty.

import type { Instant } from "../../base/instant.ts";
import { canonicalJson } from "../../base/json.ts";
import { listedUpTo, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Day } from "../../time/clock/calendar.ts";
import { toWallClock } from "../../time/clock/wall-clock.ts";
import { POSTS_COMPARED } from "../../time/edit/change.ts";
import { postAt } from "../../time/edit/exceptions.ts";
import { heirsBetween } from "../../time/edit/heirs.ts";
import type { PostMove } from "../../time/edit/shift.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { breakAt } from "../../time/schedule/schedule.ts";
import type { Post } from "../posts/posts-of.ts";
import { postsOf } from "../posts/posts-of.ts";
import { isReadable } from "../posts/standing.ts";
import type { Proposal } from "./change.ts";

export interface Effects {
  gained: Post[];
  lost: Post[];
  moved: { was: Post; is: Post }[];
  /** Posts that stay, with another message or channel. */
  reworded: { was: Post; is: Post }[];
}

export function effectsOf(
  before: Announcement | undefined,
  after: Announcement,
  now: Instant,
  move?: PostMove,
): Effects {
  const [old, fresh] = [before ? comingPosts(before, now) : [], comingPosts(after, now)];
  const heirOf =
    before && old[0] && isReadable(after)
      ? heirsBetween(before.schedule, after.schedule, now, move)
      : undefined;
  const unmatched = new Map(fresh.map((post) => [post.from, post]));
  const known = (posts: Post[]): Instant => posts[POSTS_COMPARED - 1]?.at ?? Infinity;
  const effects: Effects = { gained: [], lost: [], moved: [], reworded: [] };
  for (const was of old) {
    const from = heirOf?.(was.from);
    const is = from === undefined ? undefined : unmatched.get(from);
    if (!is) {
      if (Math.max(from ?? 0, was.at) <= known(fresh)) effects.lost.push(was);
      continue;
    }
    unmatched.delete(is.from);
    if (is.at !== was.at) effects.moved.push({ was, is });
    const says = ({ channelId, entry, message }: Post, of?: Announcement): string =>
      canonicalJson([channelId, entry ? [of?.templateId, entry] : message]);
    if (says(was, before) !== says(is, after)) effects.reworded.push({ was, is });
  }
  effects.gained = [...unmatched.values()].filter(({ at }) => at <= known(old));
  return effects;
}

/**
 * The posts that a new rule loses by the way: their new time has passed, or falls outside the start or a kept end.
 * One that the rule simply has no place for, as when a daily repeat becomes weekly, was asked for.
 */
export function droppedPosts(
  before: Announcement,
  after: Announcement,
  now: Instant,
  move?: PostMove,
): Post[] {
  if (before.kind === "once" || after.kind === "once" || after.status !== "active") return [];
  const [{ schedule: old }, { schedule }] = [before, after];
  const { startsAt = 0, endsAt = Infinity } = schedule;
  const endDay = ({ endsAt: at, zone }: Schedule): Day | undefined => at && toWallClock(at, zone).day;
  const heirOf = heirsBetween(old, schedule, now, move);
  return comingPosts(before, now).filter((post) => {
    const from = heirOf(post.from);
    if (from === undefined) return post.at < startsAt;
    if (from > endsAt && endDay(old) !== endDay(schedule)) return false;
    const at = postAt(schedule, from)?.to;
    return (
      at !== null &&
      (at === undefined || at < (after.nextRunAt ?? Infinity) || breakAt(schedule, at) !== undefined)
    );
  });
}

/** What must be agreed to before these are dropped. An answer holds only for the same posts of the same revision. */
export function dropQuestion(
  { id, revision, kind }: Announcement,
  dropped: readonly Post[],
  after?: Announcement,
): Proposal["question"] {
  const { startsAt = 0, earlier } = after?.schedule ?? {};
  const times = listedUpTo(5, dropped, ({ at }) => timestamp(at));
  return (
    dropped[0] && {
      key: [id, revision, dropped.length, dropped[0].at].map((each) => each.toString(36)).join("."),
      text: `That drops the ${dropped.length > 1 ? "posts" : "post"} of ${times}.`,
      mayFollow: kind === "recurring" && !earlier && dropped[0].at < startsAt,
    }
  );
}

function comingPosts(announcement: Announcement, now: Instant): Post[] {
  const isPosting = announcement.status === "active" && isReadable(announcement);
  return isPosting ? postsOf(announcement, { now, limit: POSTS_COMPARED }) : [];
}
