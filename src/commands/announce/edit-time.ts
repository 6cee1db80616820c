// What a new time given to `edit` means.

import { ask } from "../../access/ask.ts";
import type { Context } from "../../access/context.ts";
import { readContext } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { DAY_MS } from "../../base/instant.ts";
import { orRefusal, Refusal } from "../../base/refusal.ts";
import { code, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { firstRun } from "../../features/announcements/create.ts";
import { droppedPosts, dropQuestion } from "../../features/announcements/effects.ts";
import { OPEN } from "../../features/announcements/find.ts";
import type { Timing } from "../../features/announcements/retime.ts";
import { retime } from "../../features/announcements/retime.ts";
import { withPostChange } from "../../features/announcements/single-post.ts";
import { pausedUntil, settled } from "../../features/posts/standing.ts";
import { describeComing } from "../../time/describe/describe.ts";
import { inheriting, newTimeReader, withEnd, withZone } from "../../time/edit/change.ts";
import { carryExceptions, postAt } from "../../time/edit/exceptions.ts";
import { everyMoveMeant, moveMeant } from "../../time/edit/move.ts";
import { readPeriods } from "../../time/read/periods.ts";
import type { Reading } from "../../time/read/read.ts";
import { type ReadContext, readOnce } from "../../time/read/read.ts";
import { readZone } from "../../time/read/zone.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { warningLines } from "../views/announcement.ts";

interface Typed {
  when?: string | undefined;
  timezone?: string | undefined;
  ends?: string | undefined;
  channel?: string | undefined;
  typed?: unknown;
  statesBounds?: true | undefined;
}

const WEEK_MS = 7 * DAY_MS;
const FROM_A_DATE = /^(.+?),? (?:from|starting) (.+)$|^(?:from|starting) (.+?)(?:,(?: at)?| at) (.+)$/i;
const COUNTED = "That counts from the time that it had. To count from now, start with `in`, as in `in 2h`.";

export async function readNewTime(
  context: Context,
  announcement: Announcement,
  { when, timezone, ends, channel, typed: text, statesBounds }: Typed,
): Promise<{ timing: Timing; warnings: string[]; isAgreed?: boolean }> {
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
  const typed = readFrom(when, old, reading) ?? read(when, reading);
  const isOneTime = typed.schedule.rule.kind === "once";
  const movesChannel = channel !== undefined && channel !== announcement.channelId;
  const meant = isOneTime
    ? whichPosts(context, announcement, typed, {
        when,
        zone,
        movesChannel,
        changesMore: movesChannel || text !== undefined,
      })
    : undefined;
  if (meant) return { timing: { ...meant, endsAt: endOf(old) }, warnings: typed.warnings, isAgreed: true };

  const { schedule, warnings, adjustment } = ends ? read(when, reading, { ends }) : typed;
  const counted = adjustment?.names === "shift" ? [COUNTED] : [];
  if (isOneTime) return { timing: { schedule, maxSends: null }, warnings: [...warnings, ...counted] };
  if (statesBounds || schedule.rule.kind === "event") return { timing: { schedule }, warnings };
  const inherited = inheriting(old, { schedule, warnings }, now);
  return {
    timing: { schedule: inherited.schedule, endsAt: ends ? (schedule.endsAt ?? null) : undefined },
    warnings: ends ? warnings : inherited.warnings,
  };
}

/** "21:00 from February" is about the first post from then on. Undefined for any other words. */
function readFrom(when: string, old: Schedule, reading: ReadContext): Reading | undefined {
  const [, time, start, first, rest] = FROM_A_DATE.exec(when.trim()) ?? [];
  if (!(time ?? rest) || !(orRefusal(() => newTimeReader(old)(when, reading)) instanceof Refusal))
    return undefined;
  const [period] = readPeriods(start ?? first ?? "", reading, "from");
  const was = period && nextRun(old, Math.max(reading.now, period.from - 1));
  const typed = was
    ? readOnce(time ?? rest ?? "", { ...reading, was, now: Math.max(reading.now, was - WEEK_MS) })
    : undefined;
  if (!typed?.adjustment || !was || typed.adjustment.names === "day") return undefined;
  const { names, from } = typed.adjustment;
  return { ...typed, adjustment: { names, from, since: was } };
}

/** One time for a repeat could mean four things, so it asks. Undefined means that it is to post once. */
function whichPosts(
  context: Context,
  announcement: Announcement,
  { schedule: typed, adjustment, wall, warnings }: Reading,
  {
    when,
    zone,
    movesChannel,
    changesMore,
  }: { when: string; zone: string; movesChannel: boolean; changesMore: boolean },
): Timing | undefined {
  const { now } = context;
  const { id, kind, status, revision, schedule } = settled(announcement, now);
  const at = firstRun(context, typed);
  const post = kind === "recurring" && OPEN.includes(status) && moveMeant(schedule, { at, adjustment }, now);
  if (!post) return undefined;

  const { from, to } = post;
  const was = postAt(schedule, from)?.to;
  const tried = orRefusal(() => withPostChange(announcement, post, now));
  const obstacle = movesChannel
    ? "One post cannot have a channel of its own. For that, skip it and use **Duplicate** in `/announce show`."
    : tried instanceof Refusal && tried.message;
  // A new zone is for all posts, so their move is worked out in it.
  const forAll =
    zone === schedule.zone
      ? schedule
      : carryExceptions(schedule, withZone(schedule, zone, now), now).schedule;
  const moved = moveMeant(forAll, { at, adjustment }, now);
  const every = moved && everyMoveMeant(forAll, { ...moved, wall }, adjustment, now);
  const forEvery = every && (forAll === schedule ? { everyPost: every.move } : { schedule: every.shifted });
  const isLater =
    forAll === schedule &&
    every?.move.from === from &&
    to !== from &&
    (nextRun(schedule, now) ?? from) < from;
  const onward = isLater ? { everyPost: every.move, following: true } : undefined;
  const [all, later] = [forEvery, onward].map((timing) => timing && outcomeOf(announcement, timing, now));
  const which =
    was === null
      ? `the skipped one of ${timestamp(from)} is put back, and`
      : `the one of ${timestamp(was ?? from)}`;
  const choice = ask(context, {
    key: ["time", revision, from, all?.lossKey, later?.lossKey]
      .filter((each) => each !== undefined)
      .join(" "),
    lines: [
      `❓ **#${id}** posts ${describeComing(schedule, now)}. What should ${code(when)} change? Nothing has changed yet.`,
      !obstacle && `- **Only this post:** ${which} moves to ${timestamp(to)}.`,
      later &&
        `- **This and following:** it posts ${later.words}.${later.caution}${changesMore ? " ⚠️ The new text or channel is for the earlier posts too." : ""}`,
      all && `- **Every post:** it posts ${all.words}, next on ${timestamp(all.next)}.${all.caution}`,
      `- **Make it one-time:** the repeat ${pausedUntil(announcement, now) ? "and its pause end" : "ends"}, and it posts once, on ${timestamp(at)}.`,
      obstacle && `The post of ${timestamp(was ?? from)} cannot move by itself. ${obstacle}`,
      ...warningLines(warnings),
    ],
    choices: {
      one: !obstacle && "Only this post",
      following: Boolean(later) && "This and following",
      every: Boolean(all) && "Every post",
      once: "Make it one-time",
    },
  });
  if (choice === "once") return undefined;
  return choice === "one" ? { post } : (choice === "following" && onward) || forEvery;
}

/** What an answer would lead to, with all that it would cost. Undefined if it would be refused. */
function outcomeOf(
  before: Announcement,
  timing: Timing,
  now: Instant,
): { words: string; next: Instant; caution: string; lossKey: string | undefined } | undefined {
  const retimed = orRefusal(() => retime(before, timing, now));
  if (retimed instanceof Refusal) return undefined;
  const { schedule = before.schedule, nextRunAt: next } = retimed.columns;
  if (!next) return undefined;
  const loss = dropQuestion(
    before,
    droppedPosts(before, { ...before, schedule, nextRunAt: next }, now, timing.everyPost),
  );
  const caution = [...(loss ? [loss.text] : []), ...retimed.warnings].map((text) => ` ⚠️ ${text}`).join("");
  return { words: describeComing(schedule, now), next, caution, lossKey: loss?.key };
}
