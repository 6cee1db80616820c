// The `date` of `skip`: one of the coming posts, picked or typed.

import type { Context } from "../../access/context.ts";
import { readContext } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { Refusal } from "../../base/refusal.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { getAnnouncement, requireReadable } from "../../features/announcements/find.ts";
import { postsOf } from "../../features/posts/posts-of.ts";
import { settled } from "../../features/posts/standing.ts";
import type { Choice, Option } from "../../interactions/options.ts";
import { MAX_CHOICES, stringOption } from "../../interactions/options.ts";
import { longDate, startOfWeek } from "../../time/clock/calendar.ts";
import { formatLocal, toWallClock } from "../../time/clock/wall-clock.ts";
import { momentText } from "../../time/describe/describe.ts";
import { comingExceptions, postsAround, runsOnDay } from "../../time/edit/exceptions.ts";
import { readDayOrTime } from "../../time/read/read.ts";
import { timeOf } from "../../time/schedule/schedule.ts";

const LABEL = / · .*$/;

export const dateOption: Option<string> = stringOption(
  "Which post, if not the next: pick one, or type its date",
  {
    autocomplete: {
      async suggest(context, { text, others }) {
        const id = Number(others.id);
        if (!Number.isSafeInteger(id) || id < 1) return [];
        const announcement = await getAnnouncement(context, id);
        requireReadable(announcement);
        const { schedule } = announcement;
        const choiceOf = (at: Instant): Choice => ({
          name: `${formatLocal(at, schedule.zone)} · ${weeksAway(at, context.now, schedule.zone)}`,
          value: momentText(at, schedule.zone),
        });
        const coming = comingTimes(announcement, context.now).map(choiceOf);
        const matching = coming.filter(({ name }) => name.toLowerCase().includes(text.trim().toLowerCase()));
        return matching.length > 0 ? matching : (await readPosts(context, announcement, text)).map(choiceOf);
      },
    },
  },
);

/** When the posts that the text names are due: the one at that time, or else all of that day. */
export async function readPosts(
  context: Context,
  announcement: Announcement,
  typed: string,
): Promise<Instant[]> {
  const { now } = context;
  const { id, schedule } = settled(announcement, now);
  const { zone } = schedule;
  const text = typed.replace(LABEL, "").trim();
  const coming = comingTimes(announcement, now);
  const named = text.toLowerCase().replace(/^the /, "");
  const picked = coming.filter(
    (at) => formatLocal(at, zone) === text || weeksAway(at, now, zone).replace(/^the /, "") === named,
  );
  if (picked.length > 0) return picked;

  const { at, wholeDay } = readDayOrTime(text, await readContext(context, zone), "date");
  const day = wholeDay ?? toWallClock(at, zone).day;
  const thatDay = runsOnDay(schedule, day).filter((each) => each > now);
  if (wholeDay === undefined && thatDay.includes(at)) return [at];
  if (thatDay.length === 1 || (wholeDay !== undefined && thatDay.length > 0)) return thatDay;

  const isSkipped = comingExceptions(schedule, now).some(
    (each) => each.to === null && toWallClock(timeOf(each), zone).day === day,
  );
  if (isSkipped && thatDay.length === 0)
    throw new Refusal(`The post of ${longDate(day)} is skipped already.`, { kind: "conflict" });
  const near = postsAround(schedule, at, now);
  const when = thatDay.length > 0 ? "at that time" : `on ${longDate(day)}`;
  throw new Refusal(
    `#${id} has no post to come ${when}.${near.length > 0 ? " Did you mean one of these?" : ""}`,
    {
      field: "date",
      meanings: near.map((each) => ({
        label: `Skip ${formatLocal(each, zone)}`,
        typed,
        text: momentText(each, zone),
      })),
    },
  );
}

function comingTimes(announcement: Announcement, now: Instant): Instant[] {
  return postsOf(announcement, { now, from: now + 1, limit: 2 * MAX_CHOICES }).map(({ at }) => at);
}

function weeksAway(at: Instant, now: Instant, zone: string): string {
  const weeks = (startOfWeek(toWallClock(at, zone).day) - startOfWeek(toWallClock(now, zone).day)) / 7;
  return ["this week", "next week", "the week after next"][weeks] ?? `${weeks} weeks ahead`;
}
