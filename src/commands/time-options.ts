// Options that take a time, a repeat or a zone, and show while typing how the text is read.
import { type Context, serverZone } from "../announcements/context.ts";
import { Refusal } from "../base/refusal.ts";
import {
  type Autocomplete,
  type Choice,
  type Option,
  optional,
  stringOption,
  type Typing,
} from "../interactions/options.ts";
import { describeSchedule } from "../time/describe.ts";
import { nextRun } from "../time/next-run.ts";
import {
  type Bounds,
  type ReadContext,
  type Reading,
  readCron,
  readOnce,
  readRepeat,
  readWhen,
} from "../time/read.ts";
import { formatLocal } from "../time/wall-clock.ts";
import { readZone, suggestZones } from "../time/zone.ts";

export type Reader = (text: string, context: ReadContext, bounds?: Bounds) => Reading;

/** The zone that applies when none is typed. */
type HomeZone = (context: Context, typing: Typing) => Promise<string>;

export function timeOption(description: string): Option<string> {
  return readingOption(description, readOnce, ["in 2h", "tomorrow 09:00", "friday 6pm"]);
}

export function whenOption(description: string, homeZone?: HomeZone): Option<string> {
  return readingOption(description, readWhen, ["in 2h", "tomorrow 09:00", "every weekday at 9am"], homeZone);
}

export const cronOption = readingOption("Minute, hour, day, month, weekday: 0 9 * * 1-5", readCron, [
  "0 9 * * *",
  "0 17 * * fri",
  "0 12 1 * *",
]);

export const repeatOption = readingOption(
  "Such as: weekdays at 9am, other friday at 19:00, 90 minutes",
  readRepeat,
  ["day at 9am", "weekdays at 9am", "other wednesday at 19:00", "last friday of the month at 5pm"],
);

export function zoneOption(description: string): Option<string> {
  return stringOption(description, { autocomplete: { suggest: zoneChoices, offline: zoneChoices } });
}

export const timezoneOption = optional(zoneOption("A zone or city, if not the server's"));

function readingOption(
  description: string,
  read: Reader,
  examples: string[],
  homeZone: HomeZone = serverZone,
): Option<string> {
  const choices = ({ now }: Context, { text, others }: Typing, home: string, isGuess: boolean): Choice[] =>
    (text.trim() ? [text] : examples).map((value) => {
      const name = orWhyNot(() => {
        const zone = others.timezone ? readZone(others.timezone) : home;
        const { schedule, warnings } = read(
          value,
          { zone, now },
          { starts: others.starts, ends: others.ends },
        );
        const next = formatLocal(nextRun(schedule, now) ?? now, schedule.zone);
        const unsure = isGuess && !others.timezone && schedule.zone === home;
        const when = `${next} (${schedule.zone}${unsure ? ", unless the server has a zone" : ""})`;
        // The next run comes first, because a long description is cut off.
        const reading = schedule.rule.kind === "once" ? when : `Next ${when}: ${describeSchedule(schedule)}`;
        return `${warnings.length > 0 ? "⚠️ " : ""}${reading}`;
      });
      return { name: value === text ? name : `${value} → ${name}`, value };
    });

  const autocomplete: Autocomplete = {
    suggest: async (context, typing) => choices(context, typing, await homeZone(context, typing), false),
    offline: (context, typing) => choices(context, typing, context.policy.defaultZone, true),
  };
  return stringOption(description, { autocomplete });
}

function zoneChoices({ now }: Context, { text }: Typing): Choice[] {
  const named = (zone: string): string => `${zone} (now ${formatLocal(now, zone)})`;
  const suggested = suggestZones(text).map((zone) => ({ name: named(zone), value: zone }));
  return suggested.length > 0 ? suggested : [{ name: orWhyNot(() => named(readZone(text))), value: text }];
}

/** A choice is plain text, so a refusal loses its markdown. */
function orWhyNot(read: () => string): string {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return `❌ ${error.message.replaceAll("`", '"')}`;
    throw error;
  }
}
