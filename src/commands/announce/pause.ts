import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { readContext } from "../../access/context.ts";
import type { Instant } from "../../base/instant.ts";
import { timestamp } from "../../base/text.ts";
import { rows } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { getAnnouncement, requireReadable } from "../../features/announcements/find.ts";
import { makeChange } from "../../features/announcements/save.ts";
import { on, subcommand } from "../../interactions/define.ts";
import { optional, stringOption } from "../../interactions/options.ts";
import type { Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { toWallClock } from "../../time/clock/wall-clock.ts";
import { runsOnDay } from "../../time/edit/exceptions.ts";
import { readDayOrTime } from "../../time/read/read.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { idOption } from "../id-option.ts";
import { IN_FLIGHT, quoteNext, undoButton, warningLines } from "../views/announcement.ts";
export const pauseId = customId("pause", wholeNumber);
const guards = [requireModerator];

export const pause = subcommand({
  name: "pause",
  description: "Stop an announcement until a date, or until it is resumed",
  example: "id: 1 until: 7 january",
  guards,
  options: {
    id: idOption(["active"]),
    until: optional(
      stringOption("The date on which it goes on by itself, such as: 7 january", { maxLength: 200 }),
    ),
  },
  run: (context, { id, until }) => pauseUntil(context, id, until),
  handlers: [on(pauseId, { guards, run: (context, [id]) => pauseUntil(context, id) })],
});

async function pauseUntil(context: Context, id: number, text?: string): Promise<Reply> {
  const before = await getAnnouncement(context, id);
  if (text) requireReadable(before);
  const until = text ? await readUntil(context, before.schedule, text, "until") : undefined;
  const { announcement, inFlight } = await makeChange(context, { kind: "pause", until: until?.at }, before);
  const { nextRunAt } = announcement;
  return {
    ...say(
      until
        ? `✅ **#${id}** is paused until ${timestamp(until.at, "f")}, and then goes on by itself.`
        : `✅ **#${id}** is paused. \`/announce resume id: ${id}\` starts it again.`,
      await quoteNext(context, announcement),
      until && nextRunAt !== null && `**Next post:** ${timestamp(nextRunAt)}`,
      ...warningLines(until?.warnings ?? []),
      inFlight && IN_FLIGHT,
    ),
    components: rows(undoButton(announcement)),
  };
}

/** A date alone means its start, so a post on that day goes out. */
export async function readUntil(
  context: Context,
  schedule: Schedule,
  text: string,
  field: string,
): Promise<{ at: Instant; warnings: string[] }> {
  const { zone, pausedUntil: _, ...unpaused } = schedule;
  const typed = text.replace(/^\s*(?:until|till|for)\s+/i, "");
  const { at, warnings } = readDayOrTime(typed, await readContext(context, zone), field);
  const { day } = toWallClock(at, zone);
  const last = runsOnDay({ ...unpaused, zone }, day).at(-1) ?? at;
  if (last >= at || day === toWallClock(context.now, zone).day) return { at, warnings };
  const missed = `The post of ${timestamp(last)} comes before that, so it is left out. With the date alone, it goes out.`;
  return { at, warnings: [...warnings, missed] };
}
