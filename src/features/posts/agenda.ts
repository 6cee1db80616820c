// What a range of days holds: the posts that were and will be, and what needs a moderator.

import type { Context } from "../../access/context.ts";
import { sightOf } from "../../access/sight.ts";
import { DAY_MS, type Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { plural } from "../../base/text.ts";
import type { Brief } from "../../db/agenda.ts";
import { type AgendaScope, type PastRun, readStretch, readTroubles } from "../../db/agenda.ts";
import { OPEN } from "../../db/announcements/filter.ts";
import type { RunStatus } from "../../db/schema/runs.ts";
import { textMessage } from "../../message/message.ts";
import { startOfDay, toWallClock } from "../../time/clock/wall-clock.ts";
import { comingBreaks } from "../../time/edit/breaks.ts";
import type { Period } from "../../time/schedule/schedule.ts";
import type { Post } from "./posts-of.ts";
import { postsLeftOut, postsOf } from "./posts-of.ts";
import type { PostOf } from "./shown.ts";
import { withMessages } from "./shown.ts";
import { isReadable } from "./standing.ts";

const MAX_RANGE_DAYS = 366;
/** A month of 500 daily repeats fits. */
const MAX_POSTS = 25_000;
/** A repeat with more posts than this in a day can be shown as one. */
export const FOLD_ABOVE = 6;
const MOST_IN_A_DAY = 25 * 60;
const TROUBLE_AGE_MS = 14 * DAY_MS;
const MAX_TROUBLES = 50;

/** From `from`, up to but not including `to`. Its days are those of `zone`. */
export interface Range {
  from: Instant;
  to: Instant;
  zone: string;
}

export type AgendaPost = Omit<PostOf, "status"> & {
  status: Post["status"] | RunStatus;
  run?: PastRun | undefined;
};

export interface Agenda {
  posts: AgendaPost[];
  /** Those of the posts, and others that are active or paused. */
  announcements: Brief[];
  /** How many are active or paused. */
  open: number;
  hidden: number;
}

export async function readAgenda(
  context: Context,
  range: Range,
  { fold, others, authorId }: { fold: boolean; others: boolean; authorId: string | undefined },
): Promise<Agenda> {
  const bounds = boundsOf(range);
  const foldAbove = fold ? FOLD_ABOVE : MOST_IN_A_DAY;
  const stretch = { bounds, foldAbove, limit: MAX_POSTS + 1, past: true, others };
  const { items, past, ...counts } = await readStretch(context.db, await scopeOf(context, authorId), stretch);
  const runsOf = Map.groupBy(past, ({ announcementId }) => announcementId);
  const span = {
    ...range,
    now: context.now,
    limit: stretch.limit,
    fold: { dayEnds: bounds, above: foldAbove },
  };
  const posts: AgendaPost[] = [];
  for (const of of items) {
    const runs = runsOf.get(of.id) ?? [];
    const coming =
      OPEN.includes(of.status) && isReadable(of) ? [...postsOf(of, span), ...postsLeftOut(of, span)] : [];
    for (const post of coming) {
      // A skipped post is in the history too, which says who skipped it.
      const run =
        post.status === "skipped"
          ? runs.find(({ dueAt, status }) => dueAt === post.at && status === "skipped")
          : undefined;
      if (run) runs.splice(runs.indexOf(run), 1);
      posts.push(Object.assign(post, { of, run }));
    }
    for (const { alike, ...run } of runs)
      posts.push({ ...recorded(run, of), folded: alike > foldAbove || undefined });
    if (posts.length > MAX_POSTS) {
      throw new Refusal(`That range holds more than ${plural(MAX_POSTS, "post")}. Ask for fewer days.`, {
        field: "to",
      });
    }
  }
  posts.sort((a, b) => a.at - b.at);
  return { posts: await withMessages(context, posts, true), announcements: items, ...counts };
}

export function recorded(run: PastRun, of: Brief): AgendaPost {
  const { dueAt: at, status, channelId, ownText, words, count, entry } = run;
  const text = words ?? ownText;
  return {
    of,
    run,
    from: at,
    at,
    status,
    channelId,
    ...(count !== null && { count }),
    entry: entry ?? undefined,
    ownText: ownText ?? undefined,
    message: text === null ? undefined : textMessage(text),
  };
}

/** The first `each` coming posts of each announcement on each day, and the breaks. */
export async function readDays(
  context: Context,
  range: Range,
  each: number,
): Promise<{
  days: { startsAt: Instant; posts: PostOf[] }[];
  resting: { of: Brief; breaks: Period[] }[];
  hidden: number;
}> {
  const bounds = boundsOf(range);
  const scope = {
    guildId: context.caller.guildId,
    authorId: undefined,
    sight: await sightOf(context, { statuses: ["active"] }),
  };
  const { items, hidden } = await readStretch(context.db, scope, {
    bounds,
    foldAbove: each,
    limit: MAX_POSTS,
    past: false,
    others: false,
  });
  const readable = items.filter(isReadable);
  const spans = bounds
    .slice(1)
    .map((to, index) => ({ now: context.now, from: bounds[index] ?? to, to, limit: each }));
  const found = spans.flatMap((span) =>
    readable.flatMap((of) => postsOf(of, span).map((post) => ({ ...post, of }))),
  );
  const posts = await withMessages(
    context,
    found.sort((a, b) => a.at - b.at),
    true,
  );
  return {
    days: spans.map(({ from, to }) => ({
      startsAt: from,
      posts: posts.filter(({ at }) => at >= from && at < to),
    })),
    resting: readable
      .map((of) => ({
        of,
        breaks: comingBreaks(of.schedule, range.from).filter(({ from }) => from < range.to),
      }))
      .filter(({ breaks }) => breaks.length > 0),
    hidden,
  };
}

/** Each with the post that did not get through, unless it is paused. */
export async function readTrouble(
  context: Context,
  authorId: string | undefined,
): Promise<{ of: Brief; post?: AgendaPost }[]> {
  const window = { since: context.now - TROUBLE_AGE_MS, limit: MAX_TROUBLES };
  const found = await readTroubles(context.db, await scopeOf(context, authorId), window);
  const posts = found.flatMap(({ announcement, run }) => (run ? recorded(run, announcement) : []));
  return [
    ...found.flatMap(({ announcement, run }) => (run ? [] : { of: announcement })),
    ...(await withMessages(context, posts, true)).map((post) => ({ of: post.of, post })),
  ];
}

async function scopeOf(context: Context, authorId: string | undefined): Promise<AgendaScope> {
  return {
    guildId: context.caller.guildId,
    authorId,
    sight: await sightOf(context, { authorId, past: true }),
  };
}

export function checkRange({ from, to }: Range): void {
  if (to <= from) throw new Refusal("`to` must come after `from`.", { field: "to" });
  if (to - from > (MAX_RANGE_DAYS + 1) * DAY_MS)
    throw new Refusal(`A range can span ${MAX_RANGE_DAYS} days at most.`, { field: "to" });
}

function boundsOf(range: Range): Instant[] {
  const { from, to, zone } = range;
  const [first, last] = [toWallClock(from, zone).day, toWallClock(to - 1, zone).day];
  const midnights = Array.from({ length: last - first }, (_, index) => startOfDay(first + index + 1, zone));
  return [from, ...midnights, to];
}
