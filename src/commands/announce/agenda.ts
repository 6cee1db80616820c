import { requireModerator } from "../../access/access.ts";
import { serverZone } from "../../access/context.ts";
import { timestamp } from "../../base/text.ts";
import { type AgendaEntry, COUNTED_RUNS, readAgenda } from "../../features/announcements/agenda.ts";
import { subcommand } from "../../interactions/define.ts";
import { say } from "../../interactions/reply.ts";
import { monthName, partsOf, weekdayName, weekdayOf } from "../../time/calendar.ts";
import { toWallClock } from "../../time/wall-clock.ts";
import { hiddenNote, preview } from "../views/announcement.ts";

/** Eight days of this, with their headings, fit the 6,000 characters of a message's embeds. */
const DAY_LENGTH = 680;

export const agenda = subcommand({
  name: "agenda",
  description: "Show the next seven days, day by day",
  guards: [requireModerator],
  options: {},
  async run(context) {
    const zone = await serverZone(context);
    const { days: all, hidden } = await readAgenda(context, zone);
    const days = all.filter(({ entries }) => entries.length > 0);
    if (days.length === 0) return say("Nothing is scheduled for the next seven days.", hiddenNote(hidden));

    const fields = days.map(({ startsAt, entries }) => {
      const { day } = toWallClock(startsAt, zone);
      const { date, month } = partsOf(day);
      return { name: `${weekdayName(weekdayOf(day))} ${date} ${monthName(month)}`, value: dayText(entries) };
    });
    const footer = { text: `Days are those of ${zone}. Times are in your own zone.` };
    return { ...say(hiddenNote(hidden)), embeds: [{ title: "The next seven days", fields, footer }] };
  },
});

function dayText(entries: readonly AgendaEntry[]): string {
  const lines: string[] = [];
  for (const { announcement, runs } of entries) {
    const times = runs.slice(0, COUNTED_RUNS - 1).map((at) => timestamp(at, "t"));
    const more = runs.length === COUNTED_RUNS ? " and later" : "";
    const line = `${times.join(", ")}${more} · **#${announcement.id}** <#${announcement.channelId}> ${preview(announcement, 40)}`;
    if ([...lines, line].join("\n").length > DAY_LENGTH)
      return `${lines.join("\n")}\n…and ${entries.length - lines.length} more`;
    lines.push(line);
  }
  return lines.join("\n");
}
