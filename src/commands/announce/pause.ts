import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { readContext, serverZone } from "../../access/context.ts";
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
import { describePeriod } from "../../time/describe/describe.ts";
import { runsOnDay } from "../../time/edit/exceptions.ts";
import { readPause } from "../../time/read/periods.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { idOption } from "../id-option.ts";
import { IN_FLIGHT, quoteNext, undoButton, warningLines } from "../views/announcement.ts";
import { manyAtOnce, manyChannel, requireOneScope, undoMany } from "./many.ts";
export const pauseId = customId("pause", wholeNumber);
const guards = [requireModerator];

export const pause = subcommand({
  name: "pause",
  description: "Stop one announcement or many, between two dates or until they are resumed",
  example: "id: 1 until: 7 january",
  guards,
  options: {
    id: optional(idOption(["active"])),
    until: optional(
      stringOption("The date on which it goes on by itself, such as: 7 january", { maxLength: 200 }),
    ),
    from: optional(stringOption("The first day with no posts, if that is not today", { maxLength: 200 })),
    channel: manyChannel,
  },
  async run(context, { id, channel, ...typed }) {
    requireOneScope(id, channel);
    if (id !== undefined) return pauseOne(context, id, typed);
    const zone = await serverZone(context);
    const { from, until } = readPause(typed, await readContext(context, zone));
    const heading =
      from || until ? describePeriod({ from: from ?? context.now, until: until ?? Infinity }, zone) : "";
    return manyAtOnce(
      context,
      "Pause",
      { kind: "pause", from, until, zone },
      { channelId: channel },
      heading,
    );
  },
  handlers: [on(pauseId, { guards, run: (context, [id]) => pauseOne(context, id, {}) }), undoMany],
});

async function pauseOne(
  context: Context,
  id: number,
  typed: Parameters<typeof readPause>[0],
): Promise<Reply> {
  const before = await getAnnouncement(context, id);
  const isDated = Boolean(typed.from || typed.until);
  if (isDated) requireReadable(before);
  const { schedule } = before;
  const {
    from,
    until,
    warnings = [],
  } = isDated ? readPause(typed, await readContext(context, schedule.zone)) : {};
  const saved = await makeChange(context, { kind: "pause", from, until }, before);
  const { announcement } = saved;
  const { nextRunAt, status } = announcement;
  const when = from
    ? describePeriod({ from, until: until ?? Infinity }, schedule.zone)
    : until && `until ${timestamp(until, "f")}`;
  const after = until ? nextRun(announcement.schedule, until - 1) : undefined;
  return {
    ...say(
      until && status === "active"
        ? `✅ **#${id}** is paused ${when}, and then goes on by itself.`
        : `✅ **#${id}** is paused${announcement.schedule?.pausedFrom && !until && from ? ` ${when}` : ""}. \`/announce resume id: ${id}\` starts it again.`,
      await quoteNext(context, announcement),
      isDated && status === "active" && nextRunAt !== null && `**Next post:** ${timestamp(nextRunAt)}`,
      status === "active" &&
        after !== undefined &&
        after !== nextRunAt &&
        `**First post after it:** ${timestamp(after)}`,
      ...warningLines([
        ...warnings,
        ...(until ? sameDayWarnings(schedule, until, context.now) : []),
        ...saved.warnings,
      ]),
      saved.inFlight && IN_FLIGHT,
    ),
    components: rows(undoButton(announcement)),
  };
}

/** For a time of day at which it goes on, where the date alone may have been meant. */
export function sameDayWarnings(
  { pausedUntil: _, ...schedule }: Schedule,
  until: Instant,
  now: Instant,
): string[] {
  const { day } = toWallClock(until, schedule.zone);
  const last = runsOnDay(schedule, day).at(-1) ?? until;
  if (last >= until || day === toWallClock(now, schedule.zone).day) return [];
  return [
    `The post of ${timestamp(last)} comes before that, so it is left out. With the date alone, it goes out.`,
  ];
}
