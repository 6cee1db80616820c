import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { serverZone } from "../../access/context.ts";
import { timestamp } from "../../base/text.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import type { AgendaDay } from "../../features/announcements/agenda.ts";
import { type AgendaEntry, COUNTED_RUNS, readAgenda } from "../../features/announcements/agenda.ts";
import { on, subcommand } from "../../interactions/define.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { monthName, partsOf, weekdayName, weekdayOf } from "../../time/calendar.ts";
import { toWallClock } from "../../time/wall-clock.ts";
import { hiddenNote, preview } from "../views/announcement.ts";
import { pager } from "../views/pager.ts";

/** Eight days of this, with their headings, fit the 6,000 characters of a message's embeds. */
const DAY_LENGTH = 680;

const MAX_WEEKS = 52;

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
  const { days, hidden } = await readAgenda(context, zone, page - 1);
  const nameOf = ({ startsAt }: AgendaDay): string => {
    const { day } = toWallClock(startsAt, zone);
    const { date, month } = partsOf(day);
    return `${weekdayName(weekdayOf(day))} ${date} ${monthName(month)}`;
  };
  const span = page === 1 ? "the next seven days" : `the week from ${days.slice(0, 1).map(nameOf).join()}`;
  const components = pager(page, page < MAX_WEEKS, pageId.with, ["Previous week", "Next week"]);
  const fields = days
    .filter(({ entries }) => entries.length > 0)
    .map((day) => ({ name: nameOf(day), value: dayText(day.entries) }));
  if (fields.length === 0)
    return { ...say(`Nothing is scheduled for ${span}.`, hiddenNote(hidden)), components };
  const footer = { text: `Days are those of ${zone}. Times are in your own zone.` };
  return { ...say(hiddenNote(hidden)), embeds: [{ title: `T${span.slice(1)}`, fields, footer }], components };
}

function dayText(entries: readonly AgendaEntry[]): string {
  const lines: string[] = [];
  for (const { announcement, runs } of entries) {
    const times = runs.slice(0, COUNTED_RUNS - 1).map((at) => timestamp(at, "t"));
    const more = runs.length === COUNTED_RUNS ? " and later" : "";
    const line = `${times.join(", ")}${more} · **#${announcement.id}** <#${announcement.channelId}> ${preview({ ...announcement, nextRunAt: runs[0] ?? null }, 40)}`;
    if ([...lines, line].join("\n").length > DAY_LENGTH)
      return `${lines.join("\n")}\n…and ${entries.length - lines.length} more`;
    lines.push(line);
  }
  return lines.join("\n");
}
