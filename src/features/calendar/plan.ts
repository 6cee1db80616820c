// What a range of days holds: the posts that were and will be, and what needs a moderator.

import type { Context } from "../../access/context.ts";
import { sightOf } from "../../access/sight.ts";
import { DAY_MS, type Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { plural } from "../../base/text.ts";
import { type PastRun, readStretch, readTroubles, type Scope } from "../../db/agenda.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { findRun } from "../../db/runs/history.ts";
import type { RunStatus } from "../../db/schema/runs.ts";
import type { Template } from "../../db/templates.ts";
import type { GuildEvent } from "../../discord/events.ts";
import { startsAfter } from "../../time/series.ts";
import { startOfDay, toWallClock } from "../../time/wall-clock.ts";
import { isReadable } from "../announcements/find.ts";
import { openEvents } from "../events/find.ts";
import { type Coming, comingPosts } from "./coming.ts";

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

export interface PlannedPost extends Omit<Coming, "status"> {
  announcement: Announcement;
  template: Template | undefined;
  status: Coming["status"] | RunStatus;
  run?: PastRun;
}

export interface Plan {
  posts: PlannedPost[];
  /** Those of the posts, and all others that are active or paused. */
  announcements: Announcement[];
  hidden: number;
}

export async function readPlan(
  context: Context,
  range: Range,
  { fold, authorId }: { fold: boolean; authorId: string | undefined },
): Promise<Plan> {
  const bounds = boundsOf(range);
  const foldAbove = fold ? FOLD_ABOVE : MOST_IN_A_DAY;
  const stretch = { bounds, foldAbove, limit: MAX_POSTS + 1 };
  const { items, past, used, hidden } = await readStretch(
    context.db,
    await scopeOf(context, authorId),
    stretch,
  );
  const runsOf = Map.groupBy(past, ({ announcementId }) => announcementId);

  const posts: PlannedPost[] = [];
  for (const announcement of items) {
    const template = used.find(({ id }) => id === announcement.templateId);
    const runs = runsOf.get(announcement.id) ?? [];
    const coming = isReadable(announcement)
      ? comingPosts(announcement, template, { now: context.now, bounds, foldAbove })
      : [];
    for (const each of coming) {
      // A skipped post may be on record as a run as well.
      const isOnRecord = each.status === "skipped" && runs.some(({ dueAt }) => dueAt === each.at);
      if (!isOnRecord) posts.push({ ...each, announcement, template });
    }
    for (const { alike, ...run } of runs) {
      const { dueAt: at, status, ownText, templateMessageId } = run;
      const folded = alike > foldAbove || undefined;
      posts.push({
        announcement,
        template,
        run,
        at,
        status,
        ownText: ownText ?? undefined,
        templateMessageId,
        folded,
      });
    }
    if (posts.length > MAX_POSTS) {
      throw new Refusal(`That range holds more than ${plural(MAX_POSTS, "post")}. Ask for fewer days.`, {
        field: "to",
      });
    }
  }
  return { posts: posts.sort((a, b) => a.at - b.at), announcements: items, hidden };
}

/** Each time that one of Discord's events starts in the range. */
export async function readEvents(
  context: Context,
  range: Range,
): Promise<{ event: GuildEvent; at: Instant }[]> {
  checkRange(range);
  const starts: { event: GuildEvent; at: Instant }[] = [];
  for (const event of await openEvents(context)) {
    for (const at of startsAfter(event.series, range.from - 1)) {
      if (at >= range.to) break;
      starts.push({ event, at });
    }
  }
  return starts.sort((a, b) => a.at - b.at);
}

export async function readTrouble(
  context: Context,
  authorId: string | undefined,
): ReturnType<typeof readTroubles> {
  const window = { since: context.now - TROUBLE_AGE_MS, limit: MAX_TROUBLES };
  return readTroubles(context.db, await scopeOf(context, authorId), window);
}

/** Which announcement a post that did not get through belongs to. */
export async function announcementIdOf({ db, caller }: Context, runId: number): Promise<number> {
  const run = await findRun(db, caller.guildId, runId);
  if (run && ["failed", "missed", "unconfirmed"].includes(run.status)) return run.announcementId;
  throw new Refusal(`No post that failed, was missed or is unconfirmed has the id ${runId}.`, {
    kind: "not-found",
  });
}

async function scopeOf(context: Context, authorId: string | undefined): Promise<Scope> {
  return { guildId: context.caller.guildId, authorId, sight: await sightOf(context, { authorId }) };
}

function checkRange({ from, to }: Range): void {
  if (to <= from) throw new Refusal("`to` must come after `from`.", { field: "to" });
  if (to - from > (MAX_RANGE_DAYS + 1) * DAY_MS)
    throw new Refusal(`A range can span ${MAX_RANGE_DAYS} days at most.`, { field: "to" });
}

function boundsOf(range: Range): Instant[] {
  checkRange(range);
  const { from, to, zone } = range;
  const [first, last] = [toWallClock(from, zone).day, toWallClock(to - 1, zone).day];
  const midnights = Array.from({ length: last - first }, (_, index) => startOfDay(first + index + 1, zone));
  return [from, ...midnights, to];
}
