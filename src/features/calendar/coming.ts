// Unrolls one announcement into the posts that it has ahead of it in a range of days.
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import type { Template } from "../../db/templates.ts";
import { catchUp, nextRun, ownText } from "../../time/next-run.ts";
import type { Schedule } from "../../time/schedule.ts";
import { settled } from "../announcements/change.ts";
import { resumesAt } from "../announcements/resume.ts";
import { rotate } from "../templates/rotation.ts";
import { MAX_TEMPLATE_MESSAGES } from "../templates/template-checks.ts";

/** Further ahead than this many posts, which message of a rotation is posted is not worked out. */
const MAX_ROTATED = MAX_TEMPLATE_MESSAGES + 1;

export interface Coming {
  at: Instant;
  status: "scheduled" | "paused" | "skipped";
  /** It stands for all of its day. */
  folded?: true | undefined;
  /** Which post of its announcement it is, as `{count}` has it. */
  count?: number;
  movedFrom?: Instant;
  ownText?: string | undefined;
  templateMessageId?: number | null | undefined;
}

interface Days {
  now: Instant;
  /** The first instant of each day, and last of all the first instant after the range. */
  bounds: Instant[];
  foldAbove: number;
}

export function comingPosts(
  announcement: Announcement,
  template: Template | undefined,
  days: Days,
): Coming[] {
  const { status, nextRunAt, schedule, maxSends, sendCount } = settled(announcement, days.now);
  const { pausedUntil = 0, ...unpaused } = schedule;
  const { now, bounds } = days;
  const [from = 0, end = 0] = [bounds[0], bounds.at(-1)];
  if (status !== "active" && status !== "paused") return [];
  const first = (status === "active" ? nextRunAt : (resumesAt(announcement, now) ?? nextRunAt)) ?? Infinity;

  // Counted without a walk, since the range may be a million posts away.
  const postsBefore = (at: Instant): number =>
    at > first ? catchUp(schedule, first, at - 1).missedCount + 1 : 0;
  const sendsLeft = (maxSends ?? Infinity) - sendCount;
  const turns = template && status === "active" ? turnsOf(announcement, template, first, end) : undefined;
  const isSpent = [...(turns?.values() ?? [])].includes(undefined);
  const posts: Coming[] = [];
  let [before, isExact] = [0, false];
  for (const { at, folded } of postsByDay(schedule, first, Infinity, days)) {
    before = isExact && !folded ? before + 1 : postsBefore(at);
    isExact = !folded;
    if (before >= sendsLeft) break;
    const exception = schedule.exceptions?.find(({ to }) => to === at);
    // A pool that has run out posts nothing.
    if (turns?.has(at) ? turns.get(at) === undefined : isSpent && exception?.text === undefined) continue;
    posts.push({
      at,
      status: status === "active" ? "scheduled" : "paused",
      count: sendCount + before + 1,
      ...(folded && { folded }),
      ...(exception && exception.from !== at && { movedFrom: exception.from }),
      ownText: exception?.text,
      templateMessageId: turns?.get(at),
    });
  }

  const held =
    pausedUntil > now ? [...postsByDay(unpaused, nextRun(unpaused, now) ?? Infinity, pausedUntil, days)] : [];
  const skipped = (schedule.exceptions ?? []).filter(
    (each) => each.to === null && each.from >= Math.max(from, now) && each.from < end,
  );
  return [
    ...posts,
    ...held.map(({ at, folded }): Coming => ({ at, status: "paused", ...(folded && { folded }) })),
    ...skipped.map(({ from: at }): Coming => ({ at, status: "skipped" })),
  ];
}

/** From `first`, and before `end`. A day with too many gives only its first. */
function* postsByDay(
  schedule: Schedule,
  first: Instant,
  end: Instant,
  { bounds, foldAbove }: Days,
): Generator<{ at: Instant; folded?: true }> {
  const [start = 0, ...dayEnds] = bounds;
  let at = first >= start ? first : (nextRun(schedule, start - 1) ?? Infinity);
  for (const dayEnd of dayEnds) {
    const ofDay: Instant[] = [];
    for (; at < Math.min(dayEnd, end) && ofDay.length <= foldAbove; at = nextRun(schedule, at) ?? Infinity)
      ofDay.push(at);
    if (ofDay.length <= foldAbove) yield* ofDay.map((each) => ({ at: each }));
    else {
      yield { at: Math.min(...ofDay), folded: true };
      at = nextRun(schedule, dayEnd - 1) ?? Infinity;
    }
  }
}

/** The message that each post will take, as delivery will choose it. */
function turnsOf(
  { schedule, rotationSeen, options }: Announcement,
  template: Template,
  first: Instant,
  end: Instant,
): Map<Instant, number | undefined> {
  const messageIds = template.messages.map(({ id }) => id);
  const turns = new Map<Instant, number | undefined>();
  let seen: readonly number[] = rotationSeen;
  for (let at = first; at < end && turns.size < MAX_ROTATED; at = nextRun(schedule, at) ?? Infinity) {
    // A post with a text of its own takes no turn.
    if (ownText(schedule, at) !== undefined) continue;
    const turn = rotate({ messageIds, seen, shuffle: template.shuffle, loop: options.loop }, at);
    turns.set(at, turn.id);
    seen = turn.seen;
  }
  return turns;
}
