import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { serverZone } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { listedUpTo, timestamp } from "../../base/text.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { describePeriods } from "../../features/announcements/breaks.ts";
import { readDays } from "../../features/posts/agenda.ts";
import type { PostOf } from "../../features/posts/shown.ts";
import { shown } from "../../features/posts/shown.ts";
import { on, subcommand } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { monthName, partsOf, weekdayName, weekdayOf } from "../../time/clock/calendar.ts";
import { toInstant, toWallClock } from "../../time/clock/wall-clock.ts";
import { hiddenNote, preview } from "../views/announcement.ts";
import { pager } from "../views/pager.ts";

/** Eight days of this, with their headings, fit the 6,000 characters of a message's embeds. */
const DAY_LENGTH = 680;

const MAX_WEEKS = 52;
const TIMES_SHOWN = 3;
const BREAKS_SHOWN = 5;

const pageId = customId("agenda", wholeNumber);
const guards = [requireModerator];

export const agenda = subcommand({
  name: "agenda",
  description: "Show what will be posted, a week at a time",
  guards,
  options: {},
  run: (context) => showWeek(context, [1]),
  handlers: [on(pageId, { guards, opening: "update", run: showWeek })],
});

async function showWeek(context: Context, [wanted]: [number]): Promise<Reply> {
  const page = Math.min(Math.max(wanted, 1), MAX_WEEKS);
  const zone = await serverZone(context);
  // Seven days from this time of day touch eight dates.
  const { day: today, timeMs } = toWallClock(context.now, zone);
  const [from, to] = [page - 1, page].map((weeks) => toInstant({ day: today + 7 * weeks, timeMs }, zone) + 1);
  const range = { from: page === 1 ? context.now : (from ?? 0), to: to ?? 0, zone };
  const { days, resting, hidden } = await readDays(context, range, TIMES_SHOWN + 1);
  const nameOf = ({ startsAt }: { startsAt: Instant }): string => {
    const { day } = toWallClock(startsAt, zone);
    const { date, month } = partsOf(day);
    return `${weekdayName(weekdayOf(day))} ${date} ${monthName(month)}`;
  };
  const span = page === 1 ? "the next seven days" : `the week from ${days.slice(0, 1).map(nameOf).join()}`;
  const components = pager(page, page < MAX_WEEKS, pageId.with, ["Previous week", "Next week"]);
  const fields = days
    .filter(({ posts }) => posts.length > 0)
    .map((day) => ({ name: nameOf(day), value: dayText(day.posts) }));
  const breaks = [...Map.groupBy(resting, (each) => describePeriods(each.breaks, zone))].map(
    ([when, all]) => `⏸️ A break ${when}: ${listedUpTo(15, all, ({ of }) => `**#${of.id}**`)}`,
  );
  const notes = [
    ...breaks.slice(0, BREAKS_SHOWN),
    breaks.length > BREAKS_SHOWN && "⏸️ Others have breaks too.",
    hiddenNote(hidden),
  ];
  if (fields.length === 0) return { ...say(`Nothing is scheduled for ${span}.`, ...notes), components };
  const footer = { text: `Days are those of ${zone}. Times are in your own zone.` };
  return { ...say(...notes), embeds: [{ title: `T${span.slice(1)}`, fields, footer }], components };
}

function dayText(posts: readonly PostOf[]): string {
  const groups = [...Map.groupBy(posts, ({ of }) => of.id).values()];
  const lines: string[] = [];
  for (const [first, ...later] of groups) {
    if (!first) continue;
    const times = [first, ...later].slice(0, TIMES_SHOWN).map(({ at }) => timestamp(at, "t"));
    const more = later.length >= TIMES_SHOWN ? " and later" : "";
    const line = `${times.join(", ")}${more} · **#${first.of.id}** <#${first.channelId}> ${preview(shown(first), 40)}`;
    if ([...lines, line].join("\n").length > DAY_LENGTH)
      return `${lines.join("\n")}\n…and ${groups.length - lines.length} more`;
    lines.push(line);
  }
  return lines.join("\n");
}
