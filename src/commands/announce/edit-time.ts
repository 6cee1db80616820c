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
import { inheriting, withEnd, withZone } from "../../time/change.ts";
import { describeSchedule } from "../../time/describe.ts";
import { postAt } from "../../time/exceptions.ts";
import type { Reading } from "../../time/read.ts";
import type { Schedule } from "../../time/schedule.ts";
import { shiftSchedule } from "../../time/shift.ts";
import { toInstant, toWallClock } from "../../time/wall-clock.ts";
import { readZone } from "../../time/zone.ts";
import { newTimeReader } from "../time-options.ts";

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
  if (isOneTime) return { timing: { schedule, maxSends: null }, warnings };
  if (statesBounds || schedule.rule.kind === "event") return { timing: { schedule }, warnings };
  return {
    timing: {
      schedule: inheriting(old, schedule, now),
      endsAt: ends ? (schedule.endsAt ?? null) : undefined,
    },
    warnings,
  };
}

/** Where one time moves a post to. A time of day alone is meant for the day of the post, and not for today. */
export function newTimeOf(
  was: Instant,
  { schedule, clockOnly }: Pick<Reading, "schedule" | "clockOnly">,
  now: Instant,
): Instant {
  const { zone } = schedule;
  const at = firstRun({ now }, schedule);
  const thatDay = toInstant({ day: toWallClock(was, zone).day, timeMs: toWallClock(at, zone).timeMs }, zone);
  return clockOnly && thatDay > now ? thatDay : at;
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
  const shifted = shiftSchedule(schedule, from, to);
  const choice = ask(context, {
    key: `time ${revision} ${from}`,
    lines: [
      `❓ **#${id}** posts ${describeSchedule(schedule)}. What should ${code(when)} change? Nothing has changed yet.`,
      `- **Only this post:** the one of ${timestamp(was)} moves to ${timestamp(to)}.`,
      shifted && `- **Every post:** it posts ${describeSchedule(shifted)}.`,
      `- **Make it one-time:** the repeat ends, and it posts once, on ${timestamp(at)}.`,
    ],
    choices: {
      one: "Only this post",
      every: shifted !== undefined && "Every post",
      once: "Make it one-time",
    },
  });
  if (choice === "once") return undefined;
  return choice === "one" ? { post: { from, to } } : { everyPost: { from, to } };
}
