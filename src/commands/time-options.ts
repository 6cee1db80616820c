// Options that take a time, a repeat or a zone, and show while typing how the text is read.
import { type Context, serverZone } from "../access/context.ts";
import { Refusal } from "../base/refusal.ts";
import { firstRun } from "../features/announcements/create.ts";
import {
  type Autocomplete,
  type Choice,
  type Option,
  optional,
  stringOption,
  type Typing,
} from "../interactions/options.ts";
import { withEnd } from "../time/change.ts";
import { describeSchedule } from "../time/describe.ts";
import { readLeadMs } from "../time/lead.ts";
import {
  type Bounds,
  type ReadContext,
  type Reading,
  readCron,
  readOnce,
  readRepeat,
  readWhen,
} from "../time/read.ts";
import type { Schedule } from "../time/schedule.ts";
import { formatLocal } from "../time/wall-clock.ts";
import { readZone, suggestZones } from "../time/zone.ts";

export type Reader = (text: string, context: ReadContext, bounds?: Bounds) => Reading;

/** Finds the schedule that the text is to replace. */
type FindOld = (context: Context, typing: Typing) => Promise<Schedule | undefined>;

const LEADS = ["1d before", "1h before", "at the start"];

export function timeOption(description: string): Option<string> {
  return readingOption(description, readOnce, ["in 2h", "tomorrow 09:00", "friday 6pm"]);
}

export function whenOption(description: string, findOld?: FindOld): Option<string> {
  return readingOption(description, readWhen, ["in 2h", "tomorrow 09:00", "every weekday at 9am"], findOld);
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

/** Reads a new time for an announcement. A reminder's is how long before its event. */
export function newTimeReader(old: Schedule): Reader {
  const { rule } = old;
  if (rule.kind !== "event") return readWhen;
  return (text, { zone, now }, { ends } = {}) => {
    const schedule = { ...old, zone, rule: { ...rule, leadMs: readLead(text) } };
    return { schedule: ends ? withEnd(schedule, ends, { zone, now }) : schedule, warnings: [] };
  };
}

function readLead(text: string): number {
  try {
    return readLeadMs(text, "when");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(
      `A reminder takes its time from its event, so say how long before. ${error.message}`,
      error,
    );
  }
}

function readingOption(
  description: string,
  read: Reader,
  examples: string[],
  findOld?: FindOld,
): Option<string> {
  const autocomplete: Autocomplete = {
    async suggest(context, typing) {
      const old = await findOld?.(context, typing);
      if (!old) return readings(context, typing, { read, examples, home: await serverZone(context) });
      const fitting = old.rule.kind === "event" ? LEADS : examples;
      return readings(context, typing, { read: newTimeReader(old), examples: fitting, home: old.zone });
    },
    offline: (context, typing) =>
      readings(context, typing, { read, examples, home: context.policy.defaultZone, isGuess: true }),
  };
  return stringOption(description, { autocomplete });
}

/** `home` is the zone that applies when none is typed. */
function readings(
  context: Pick<Context, "now">,
  { text, others }: Typing,
  { read, examples, home, isGuess }: { read: Reader; examples: string[]; home: string; isGuess?: true },
): Choice[] {
  return (text.trim() ? [text] : examples).map((value) => {
    const name = orWhyNot(() => {
      const { timezone, starts, ends } = others;
      const zone = timezone ? readZone(timezone, home) : home;
      const { schedule, warnings } = read(value, { zone, now: context.now }, { starts, ends });
      const next = formatLocal(firstRun(context, schedule), schedule.zone);
      const unsure = isGuess && !timezone && schedule.zone === home;
      const when = `${next} (${schedule.zone}${unsure ? ", unless the server has a zone" : ""})`;
      // The next run comes first, because a long description is cut off.
      const reading = schedule.rule.kind === "once" ? when : `Next ${when}: ${describeSchedule(schedule)}`;
      return `${warnings.length > 0 ? "⚠️ " : ""}${reading}`;
    });
    return { name: value === text ? name : `${value} → ${name}`, value };
  });
}

function zoneChoices({ now }: Pick<Context, "now">, { text }: Typing): Choice[] {
  const named = (zone: string): string => `${zone} (now ${formatLocal(now, zone)})`;
  const suggested = suggestZones(text).map((zone) => ({ name: named(zone), value: zone }));
  return suggested.length > 0 ? suggested : [{ name: orWhyNot(() => named(readZone(text))), value: text }];
}

/** A choice is plain text, so it loses its markdown. */
function orWhyNot(read: () => string): string {
  try {
    return read().replaceAll("`", '"');
  } catch (error) {
    if (error instanceof Refusal) return `❌ ${error.message.replaceAll("`", '"')}`;
    throw error;
  }
}
