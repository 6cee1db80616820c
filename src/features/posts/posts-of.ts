// The one answer to what an announcement will post.

import type { Instant } from "../../base/instant.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { Message } from "../../message/message.ts";
import { textMessage } from "../../message/message.ts";
import { comingBreaks, joined } from "../../time/edit/breaks.ts";
import { comingExceptions, usualTime } from "../../time/edit/exceptions.ts";
import { countRuns, nextRun } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { timeOf } from "../../time/schedule/schedule.ts";
import { rotate } from "./rotation.ts";
import type { Planned } from "./standing.ts";
import { messagesLeft, scheduleOf, unpaused } from "./standing.ts";

/** A whole round of the largest template. */
const MAX_SHUFFLED_AHEAD = 500;

export interface Post {
  /** The time that the rule gives it, which names it. */
  from: Instant;
  at: Instant;
  status: "scheduled" | "paused" | "skipped";
  channelId: string;
  /** Which post of its announcement it is, as `{count}` has it. One that is left out has none. */
  count?: number;
  /** Which message of its template it takes, from 1. Far ahead in a shuffled one, that is not worked out. */
  entry?: number | undefined;
  ownText?: string | undefined;
  /** A template's messages but the first are read only when they are wanted: see `withMessages`. */
  message?: Message | undefined;
  /** It stands for all of its day. */
  folded?: true | undefined;
}

export interface Span {
  now: Instant;
  from?: Instant;
  /** The first instant that is left out. */
  to?: Instant;
  limit?: number;
  /** A day with more posts than `above` gives only its first. */
  fold?: { dayEnds: readonly Instant[]; above: number };
}

/**
 * The posts that it will make in a span, in order, or would make if it were resumed. What comes before the span is
 * counted and not visited, so the cost follows the posts that are returned.
 */
export function postsOf(plan: Planned, span: Span): Post[] {
  const { status, nextRunAt, rotation, channelId, maxSends } = plan;
  const { now, from = 0, limit = Infinity } = span;
  const to = Math.min(span.to ?? Infinity, (status === "active" && plan.schedule.pausedFrom) || Infinity);
  if (!OPEN.includes(status) || (status === "active" && (nextRunAt ?? Infinity) >= to)) return [];
  const schedule = scheduleOf(plan, now);
  const first = status === "active" ? nextRunAt : (nextRun(unpaused(plan, now), now) ?? nextRunAt);
  if (first === null) return [];
  const rules = status === "active" ? schedule : unpaused(plan, now);

  const sent = plan.sendCount + plan.underWay.filter(({ counted }) => counted).length;
  const turnsLeft = messagesLeft(plan) ?? Infinity;
  const changed = new Map(rules.exceptions?.map((each) => [each.to, each]));
  // A post with a text of its own takes no turn, and still goes out when a pool has run out.
  const ownAts = [...changed.values()]
    .flatMap(({ to: at, text }) => (at && at >= first && text !== undefined ? at : []))
    .sort((a, b) => a - b);
  const entryOf = rotation && turnsOf(plan, rules, first);

  const posts: Post[] = [];
  for (const { at, index, inDay } of timesOf(rules, first, { ...span, to })) {
    const owns = ownAts.findLastIndex((each) => each < at) + 1;
    const count = sent + owns + Math.min(index - owns, turnsLeft) + 1;
    if (posts.length >= limit || count > (maxSends ?? Infinity)) break;
    const { from: usual = at, text } = changed.get(at) ?? {};
    if (text === undefined && index - owns >= turnsLeft) {
      const next = ownAts.find((each) => each > at);
      if (next === undefined || next >= to) break;
      return [
        ...posts,
        ...postsOf(plan, { ...span, from: Math.max(from, next), limit: limit - posts.length }),
      ];
    }
    const entry = text === undefined ? entryOf?.(index - owns) : undefined;
    const usualMessage = !rotation || entry === 1 ? plan.message : undefined;
    posts.push({
      from: usual,
      at,
      status: status === "active" ? "scheduled" : "paused",
      channelId,
      count,
      entry,
      ownText: text,
      message: text === undefined ? usualMessage : withOwnText(plan, text),
      folded: inDay > 1 || undefined,
    });
  }
  return posts;
}

/** Those that are skipped, and those that a break or a pause with a date holds back. */
export function postsLeftOut(plan: Planned, span: Span): Post[] {
  const { now, from = 0, to = Infinity } = span;
  const { channelId } = plan;
  const whole = scheduleOf(plan, now);
  const { pausedUntil = 0, breaks: _, ...schedule } = whole;
  // What `postsOf` gives as paused is not given twice.
  const rests =
    plan.status === "active"
      ? [{ from: now, until: pausedUntil }, ...comingBreaks(whole, now)]
      : comingBreaks(unpaused(plan, now), now);
  const held = joined(rests).flatMap((rest) => {
    const [start, end] = [Math.max(now + 1, from, rest.from), Math.min(to, rest.until)];
    const first = start < end ? nextRun(schedule, start - 1) : undefined;
    return first === undefined ? [] : [...timesOf(schedule, first, { ...span, to: end })];
  });
  const skipped = comingExceptions(schedule, Math.max(now, from - 1)).filter(
    (each) => each.to === null && timeOf(each) < to,
  );
  return [
    ...held.map(
      ({ at, inDay }): Post => ({
        from: usualTime(schedule, at),
        at,
        status: "paused",
        channelId,
        folded: inDay > 1 || undefined,
      }),
    ),
    ...skipped.map((each): Post => ({ from: each.from, at: timeOf(each), status: "skipped", channelId })),
  ];
}

/** A post's own text takes the place of the announcement's, or of a template's whole message. */
export function withOwnText(
  { message, rotation }: Pick<Planned, "message" | "rotation">,
  content: string,
): Message {
  return message && !rotation ? { ...message, content } : textMessage(content);
}

/** Each time from `first` on that is in the span, with how many come before it and how many it stands for. */
function* timesOf(
  schedule: Schedule,
  first: Instant,
  { from = 0, to = Infinity, fold }: Span,
): Generator<{ at: Instant; index: number; inDay: number }> {
  let at = first >= from ? first : (nextRun(schedule, from - 1) ?? Infinity);
  // `first` is counted by itself, since a reminder whose event has moved can be due at a time that its rule lacks.
  let index = at === first || at >= to ? 0 : 1 + countRuns(schedule, first + 1, at);
  let [day, dayEnd] = [0, 0];
  while (at < to) {
    let next = nextRun(schedule, at) ?? Infinity;
    let inDay = 1;
    if (fold && at >= dayEnd) {
      while ((fold.dayEnds[day] ?? to) <= at) day++;
      dayEnd = Math.min(to, fold.dayEnds[day] ?? to);
      const ofDay = next < dayEnd ? 1 + countRuns(schedule, next, dayEnd) : 1;
      if (ofDay > fold.above) [next, inDay] = [nextRun(schedule, dayEnd - 1) ?? Infinity, ofDay];
    }
    yield { at, index, inDay };
    at = next;
    index += inDay;
  }
}

/** Gives the message of each turn from now on. A shuffle has to be played through, so it is known only so far. */
function turnsOf(
  { rotation, options }: Planned,
  schedule: Schedule,
  first: Instant,
): (turn: number) => number | undefined {
  const { size = 0, seen: used = [], shuffle = false } = rotation ?? {};
  const messageIds = Array.from({ length: size }, (_, index) => index + 1);
  if (!shuffle || size === 1) {
    const isUsed = new Set(used);
    const unseen = messageIds.filter((entry) => !isUsed.has(entry));
    return (turn) => unseen[turn] ?? messageIds[(turn - unseen.length) % size];
  }
  const taken: (number | undefined)[] = [];
  let [at, seen] = [first, used];
  return (turn) => {
    for (; turn <= MAX_SHUFFLED_AHEAD && taken.length <= turn; at = nextRun(schedule, at) ?? Infinity) {
      if (schedule.exceptions?.some(({ to, text }) => to === at && text !== undefined)) continue;
      const next = rotate({ messageIds, seen, shuffle, loop: options.loop }, at);
      taken.push(next.id);
      seen = next.seen;
    }
    return taken[turn];
  };
}
