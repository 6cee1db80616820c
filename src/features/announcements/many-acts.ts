// What can be done to many announcements, and the change that each of them then takes.

import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import { listedUpTo, plural, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { joined } from "../../time/edit/breaks.ts";
import { MAX_COMING_EXCEPTIONS, usualTime } from "../../time/edit/exceptions.ts";
import { everyMoveMeant } from "../../time/edit/move.ts";
import type { Adjustment } from "../../time/read/words/adjustment.ts";
import { comingRules } from "../../time/schedule/earlier.ts";
import { countRuns, nextRun } from "../../time/schedule/next-run.ts";
import type { Period } from "../../time/schedule/schedule.ts";
import { postsOf } from "../posts/posts-of.ts";
import { lookFrom, scheduleOf } from "../posts/standing.ts";
import { describePeriods, firstPostIn } from "./breaks.ts";
import type { Change } from "./change.ts";
import { requireReadable } from "./find.ts";
import { isResumable, resumesAt } from "./resume.ts";

/** `zone` is the one in which its days were read. */
export type Act =
  | { kind: "pause"; from?: Instant | undefined; until?: Instant | undefined; zone: string }
  | { kind: "resume"; from?: Instant | undefined }
  /** With no periods, each one's chosen posts, or else its next. */
  | { kind: "skip"; periods?: Period[] | undefined; zone: string }
  | { kind: "cancel" }
  /** Each one's chosen posts, or else all of them. Days are those of its own zone. */
  | { kind: "shift"; by(zone: string): Adjustment }
  | { kind: "move"; channelId: string }
  | { kind: "undo" };

interface Planned {
  change: Change;
  outcome: string;
}

/** Completes "@someone …". */
export function describeAct(act: Act, ids: readonly number[]): string {
  const which = `${plural(ids.length, "announcement")} (${listedUpTo(30, ids, (id) => `#${id}`)})`;
  switch (act.kind) {
    case "pause": {
      const [from, until] = [
        act.from && ` from ${timestamp(act.from, "f")}`,
        act.until && ` until ${timestamp(act.until, "f")}`,
      ];
      return `paused ${which}${from ?? ""}${until ?? ""}`;
    }
    case "resume":
      return `resumed ${which}${act.from ? ` from ${timestamp(act.from, "f")}` : ""}`;
    case "skip":
      return `skipped posts of ${which}${act.periods ? ` ${describePeriods(act.periods, act.zone)}` : ""}`;
    case "cancel":
      return `cancelled ${which}`;
    case "shift":
      return `changed the time of ${which}`;
    case "move":
      return `moved ${which} to <#${act.channelId}>`;
    case "undo":
      return `undid the last change to ${which}`;
  }
}

/** Undefined if the act has no bearing on it. */
export function changeFor(
  act: Act,
  of: Announcement,
  { now, revision, periods }: { now: Instant; revision: number; periods: Period[] | undefined },
): Planned | undefined {
  const what =
    of.kind === "once" && of.nextRunAt ? `its one post, of ${timestamp(of.nextRunAt, "f")},` : "it";
  switch (act.kind) {
    case "undo":
      return { change: { kind: "undo", revision }, outcome: "it is as it was" };
    case "cancel":
      return { change: { kind: "cancel" }, outcome: `${what} is cancelled` };
    case "move":
      if (of.channelId === act.channelId) return undefined;
      return {
        change: { kind: "edit", channelId: act.channelId },
        outcome: `${what} goes to <#${act.channelId}>${of.webhookId ? ", without its webhook" : ""}`,
      };
    case "resume": {
      if (of.status === "cancelled" || !isResumable(of, now)) return undefined;
      const next = resumesAt(of, Math.max(now, (act.from ?? 0) - 1)) ?? now;
      return { change: act, outcome: `it goes on, next on ${timestamp(next, "f")}` };
    }
    case "shift":
      return shifted(of, act.by, periods, now);
    default:
      if (of.status !== "active") return undefined;
      if (act.kind === "pause" && !act.from && !act.until)
        return { change: { kind: "pause" }, outcome: `${what} waits until it is resumed` };
      requireReadable(of);
      return act.kind === "pause" ? paused(of, act, now) : skipped(of, act.periods ?? periods, now);
  }
}

function leftOut(of: Announcement, periods: readonly Period[], first: Instant, now: Instant): string {
  const schedule = scheduleOf(of, now);
  const inEach = joined(periods).map(({ from, until }) =>
    until > first ? countRuns(schedule, Math.max(from, first), until) : 0,
  );
  const count = Math.min(
    inEach.reduce((sum, each) => sum + each, 0),
    (of.maxSends ?? Infinity) - of.sendCount,
  );
  if (count > 1) return `${plural(count, "post")} are left out, from ${timestamp(first, "f")}`;
  return `its ${of.kind === "once" ? "one " : ""}post of ${timestamp(first, "f")} is left out`;
}

function paused(
  of: Announcement,
  { from, until }: Extract<Act, { kind: "pause" }>,
  now: Instant,
): Planned | undefined {
  const period = { from: from && from > now ? from : lookFrom(of, now), until: until ?? Infinity };
  const first = firstPostIn(of, [period], now);
  if (first === undefined) return undefined;
  if (until && (first !== of.nextRunAt || nextRun(of.schedule, until - 1)))
    return { change: { kind: "pause", from, until }, outcome: leftOut(of, [period], first, now) };
  const what =
    of.kind === "once"
      ? `its one post, of ${timestamp(first, "f")}, waits`
      : `from ${timestamp(first, "f")} it waits`;
  return {
    change: { kind: "pause", from: until ? undefined : from },
    outcome: `${what} until it is resumed`,
  };
}

function skipped(of: Announcement, given: Period[] | undefined, now: Instant): Planned | undefined {
  const periods = given ?? (of.nextRunAt ? [{ from: of.nextRunAt, until: of.nextRunAt + 1 }] : []);
  const first = firstPostIn(of, periods, now);
  return first === undefined
    ? undefined
    : { change: { kind: "skip", periods }, outcome: leftOut(of, periods, first, now) };
}

function shifted(
  of: Announcement,
  by: (zone: string) => Adjustment,
  periods: Period[] | undefined,
  now: Instant,
): Planned | undefined {
  requireReadable(of);
  const schedule = scheduleOf(of, now);
  const adjustment = by(schedule.zone);
  const posts = periods
    ? joined(periods).flatMap(({ from, until }) =>
        postsOf(of, { now, from, to: until, limit: MAX_COMING_EXCEPTIONS + 1 }),
      )
    : postsOf(of, { now, limit: 1 });
  const [first] = posts;
  if (!first) return undefined;
  const to = adjustment.from(first.at);
  if (to <= now) throw new Refusal(`The post of #${of.id} would be on ${timestamp(to)}, which has passed.`);
  const moving = `${timestamp(first.at, "f")} to ${timestamp(to, "f")}`;
  if (of.kind === "once")
    return {
      change: { kind: "edit", schedule: { ...schedule, rule: { kind: "once", at: to } } },
      outcome: `it moves from ${moving}`,
    };
  if (periods) {
    // The last moves first, or the first, so that each finds its place free.
    const moves = (to > first.at ? posts.toReversed() : posts).map(({ from, at }) => ({
      from,
      to: adjustment.from(at),
    }));
    return {
      change: { kind: "edit", moves },
      outcome:
        posts.length > 1
          ? `${posts.length} posts move, the first from ${moving}`
          : `one post moves, from ${moving}`,
    };
  }
  const post = { from: usualTime(schedule, first.at), to };
  const every = comingRules(schedule, now).length === 1 && everyMoveMeant(schedule, post, adjustment, now);
  if (!every)
    throw new Refusal(
      `Not every post of #${of.id} can be moved like that. Choose some of its posts, or edit it.`,
    );
  return {
    change: { kind: "edit", everyPost: every.move },
    outcome: `every post moves, as from ${timestamp(every.move.from, "f")} to ${timestamp(every.move.to, "f")}`,
  };
}
