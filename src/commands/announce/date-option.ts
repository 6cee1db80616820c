// The `date` of `skip`: one of the coming posts, picked or typed, or some days.

import type { Context } from "../../access/context.ts";
import { readContext } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { orRefusal, Refusal } from "../../base/refusal.ts";
import { truncate } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { describePeriods, MAX_SKIPPED_SINGLY } from "../../features/announcements/breaks.ts";
import { getAnnouncement, requireReadable } from "../../features/announcements/find.ts";
import { postsOf } from "../../features/posts/posts-of.ts";
import { settled } from "../../features/posts/standing.ts";
import type { Choice, Option } from "../../interactions/options.ts";
import { MAX_CHOICES, stringOption } from "../../interactions/options.ts";
import { longDate, startOfWeek } from "../../time/clock/calendar.ts";
import { formatLocal, startOfDay, toWallClock } from "../../time/clock/wall-clock.ts";
import { momentText } from "../../time/describe/describe.ts";
import { comingExceptions, postsAround, runsOnDay } from "../../time/edit/exceptions.ts";
import { readPeriods } from "../../time/read/periods.ts";
import { readDayOrTime } from "../../time/read/read.ts";
import type { Period } from "../../time/schedule/schedule.ts";
import { timeOf } from "../../time/schedule/schedule.ts";

const LABEL = / · .*$/;
const WEEKS = ["this week", "next week", "the week after next"];

export const dateOption: Option<string> = stringOption(
  "Which posts, if not the next: a date, a list, or a range such as 15 feb to 28 feb",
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
        if (matching.length > 0) return matching;
        const meant = await readPosts(context, announcement, text);
        return "times" in meant
          ? meant.times.map(choiceOf)
          : [
              {
                name: truncate(`${text} · ${describePeriods(meant.periods, schedule.zone)}`, 100),
                value: truncate(text, 100),
              },
            ].filter(({ value }) => value === text);
      },
    },
  },
);

/** When the posts that the text names are due: the one at that time, or else all of that day. Several days, or a busy one, are periods. */
export async function readPosts(
  context: Context,
  announcement: Announcement,
  typed: string,
): Promise<{ times: Instant[] } | { periods: Period[] }> {
  const { now } = context;
  const { id, schedule } = settled(announcement, now);
  const { zone } = schedule;
  const text = typed.replace(LABEL, "").trim();
  const coming = comingTimes(announcement, now);
  const named = text.toLowerCase().replace(/^the /, "");
  const picked = coming.filter(
    (at) => formatLocal(at, zone) === text || weeksAway(at, now, zone).replace(/^the /, "") === named,
  );
  if (
    (picked.length === 1 && picked[0] !== coming.at(-1)) ||
    (picked[0] && formatLocal(picked[0], zone) === text)
  )
    return { times: picked };

  const reading = await readContext(context, zone);
  const week = WEEKS.findIndex((each) => each.replace(/^the /, "") === named);
  const monday =
    startOfWeek(toWallClock(now, zone).day) +
    7 * (week < 0 ? Number(/^(\d{1,3}) weeks ahead$/.exec(named)?.[1]) : week);
  const periods = monday
    ? [{ from: startOfDay(monday, zone), until: startOfDay(monday + 7, zone) }]
    : readPeriods(text, reading, "date");
  const moment = orRefusal(() => readDayOrTime(text, reading, "date"));
  if (moment instanceof Refusal || monday || periods.length > 1) return { periods };
  const { at, wholeDay } = moment;
  const day = wholeDay ?? toWallClock(at, zone).day;
  const thatDay = runsOnDay(schedule, day).filter((each) => each > now);
  if (wholeDay === undefined && thatDay.includes(at)) return { times: [at] };
  if (wholeDay !== undefined && thatDay.length > MAX_SKIPPED_SINGLY) return { periods };
  if (thatDay.length === 1 || (wholeDay !== undefined && thatDay.length > 0)) return { times: thatDay };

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
  return WEEKS[weeks] ?? `${weeks} weeks ahead`;
}
