// What a new time given to `edit` means.

import type { Context } from "../../access/context.ts";
import { readContext } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { code, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { firstRun } from "../../features/announcements/create.ts";
import { OPEN } from "../../features/announcements/find.ts";
import type { Timing } from "../../features/announcements/retime.ts";
import { postNear } from "../../features/announcements/single-post.ts";
import { ask } from "../../interactions/questions.ts";
import { inheriting, newTimeReader, onDayOf, POSTS_COMPARED, withEnd, withZone } from "../../time/change.ts";
import { describeSchedule } from "../../time/describe.ts";
import { postAt, usualTime } from "../../time/exceptions.ts";
import { nextRuns } from "../../time/next-run.ts";
import type { Reading } from "../../time/read.ts";
import type { Schedule } from "../../time/schedule.ts";
import { shiftSchedule } from "../../time/shift.ts";
import { toWallClock } from "../../time/wall-clock.ts";
import { readZone } from "../../time/zone.ts";

interface Typed {
  when?: string | undefined;
  timezone?: string | undefined;
  ends?: string | undefined;
  statesBounds?: true | undefined;
}

export async function readTiming(
  context: Context,
  announcement: Announcement,
  { when, timezone, ends, statesBounds }: Typed,
): Promise<{ timing: Timing; warnings: string[] }> {
  const { now } = context;
  const { schedule: old } = announcement;
  const zone = timezone ? readZone(timezone, old.zone) : old.zone;
  const reading = await readContext(context, zone);
  const endOf = (schedule: Schedule): Timing["endsAt"] =>
    ends ? (withEnd(schedule, ends, reading).endsAt ?? null) : undefined;
  if (!when) {
    const moved = withZone(old, zone, now);
    return {
      timing: { schedule: zone === old.zone ? undefined : moved, endsAt: endOf(moved) },
      warnings: [],
    };
  }

  const read = newTimeReader(old);
  const typed = read(when, reading);
  const isOneTime = typed.schedule.rule.kind === "once";
  const meant = isOneTime ? whichPosts(context, announcement, typed, when) : undefined;
  if (meant)
    return { timing: { ...meant, endsAt: endOf(old) }, warnings: typed.clockOnly ? [] : typed.warnings };

  const { schedule, warnings } = ends ? read(when, reading, { ends }) : typed;
  if (old.rule.kind === "once" && schedule.rule.kind === "once") {
    const at = newTimeOf(old.rule.at, typed, now);
    if (at !== schedule.rule.at) {
      return {
        timing: { schedule: { ...schedule, rule: { kind: "once", at } }, maxSends: null },
        warnings: ["It keeps its day. To change that too, name the day."],
      };
    }
  }
  if (isOneTime) return { timing: { schedule, maxSends: null }, warnings };
  if (statesBounds || schedule.rule.kind === "event") return { timing: { schedule }, warnings };
  const inherited = inheriting(old, { schedule, warnings }, now);
  return {
    timing: { schedule: inherited.schedule, endsAt: ends ? (schedule.endsAt ?? null) : undefined },
    warnings: ends ? warnings : inherited.warnings,
  };
}

/** Where one time moves a post to. A time of day alone is meant for the day of the post, and not for today. */
export function newTimeOf(
  was: Instant,
  { schedule, clockOnly }: Pick<Reading, "schedule" | "clockOnly">,
  now: Instant,
): Instant {
  const at = firstRun({ now }, schedule);
  return (clockOnly && onDayOf(was, at, schedule.zone, now)) || at;
}

/** A move that changes the time of day of the posts like `from`, and no day. It is of a post that is in its place. */
function clockMove(schedule: Schedule, from: Instant, typed: Schedule, now: Instant): Timing["everyPost"] {
  const clockOf = (at: Instant): number => toWallClock(at, schedule.zone).timeMs;
  const at = firstRun({ now }, typed);
  for (const each of nextRuns(schedule, now, POSTS_COMPARED)) {
    const to = onDayOf(each, at, typed.zone, now);
    if (to && usualTime(schedule, each) === each && clockOf(each) === clockOf(from))
      return { from: each, to };
  }
  return undefined;
}

/** One time for a repeat could mean three things, so it asks. Undefined means that it is to post once. */
function whichPosts(
  context: Context,
  announcement: Announcement,
  { schedule: typed, clockOnly }: Reading,
  when: string,
): Pick<Timing, "post" | "everyPost"> | undefined {
  const { now } = context;
  const { id, kind, status, revision, schedule } = announcement;
  const at = firstRun(context, typed);
  const from =
    kind === "recurring" && OPEN.includes(status)
      ? postNear(announcement, clockOnly ? now : at, now)
      : undefined;
  if (from === undefined) return undefined;

  const was = postAt(schedule, from)?.to ?? from;
  const to = newTimeOf(was, { schedule: typed, clockOnly }, now);
  const everyPost = (clockOnly && clockMove(schedule, from, typed, now)) || { from, to };
  const shifted = shiftSchedule(schedule, everyPost.from, everyPost.to);
  const since = schedule.rule.kind === "interval" ? `, from ${timestamp(everyPost.to)}` : "";
  const choice = ask(context, {
    key: `time ${revision} ${from}`,
    lines: [
      `❓ **#${id}** posts ${describeSchedule(schedule)}. What should ${code(when)} change? Nothing has changed yet.`,
      `- **Only this post:** the one of ${timestamp(was)} moves to ${timestamp(to)}.`,
      shifted && `- **Every post:** it posts ${describeSchedule(shifted)}${since}.`,
      `- **Make it one-time:** the repeat ends, and it posts once, on ${timestamp(at)}.`,
    ],
    choices: {
      one: "Only this post",
      every: shifted !== undefined && "Every post",
      once: "Make it one-time",
    },
  });
  if (choice === "once") return undefined;
  return choice === "one" ? { post: { from, to } } : { everyPost };
}
