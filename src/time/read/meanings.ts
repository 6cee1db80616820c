// How two meanings of one text are told apart, labelled and typed.
import { DAY_MS } from "../../base/instant.ts";
import { isoDate, longDate } from "../clock/calendar.ts";
import { formatLocal, toWallClock } from "../clock/wall-clock.ts";
import { describeSchedule, momentText, scheduleWords } from "../describe/describe.ts";
import { nextRun, nextRuns } from "../schedule/next-run.ts";
import type { Schedule } from "../schedule/schedule.ts";
import type { Kind } from "./interpret.ts";
import type { Moment } from "./words/moment.ts";
import type { ReadContext } from "./words/scene.ts";

/** Besides the first runs, these show whether two zones differ in another season. */
const DAYS_SAMPLED = [90, 180, 270];

export function scheduleKind<Value extends { schedule: Schedule }>(
  field: "time" | "repeat" | "cron",
  { zone, now }: ReadContext,
  read: Kind<Value>["read"],
): Kind<Value> {
  return {
    field,
    examples: field === "time" ? field : "repeat",
    read,
    key({ schedule }) {
      const runs = nextRuns(schedule, now, 12);
      const later = DAYS_SAMPLED.map((days) => nextRun(schedule, (runs[0] ?? now) + days * DAY_MS));
      // Two zones that keep the same time end a day at different instants, so the end counts by its last run.
      const isCut = schedule.endsAt !== undefined && runs.length === 12;
      return [
        ...runs,
        ...later,
        isCut && nextRun({ ...schedule, endsAt: Infinity }, schedule.endsAt ?? now),
      ].join();
    },
    spellings({ schedule }) {
      const [rule, start, end] = scheduleWords(schedule);
      const named = schedule.zone === zone ? "" : schedule.zone;
      return [[], [start], [end], [start, end]].map((bounds) =>
        [rule, ...bounds, named].filter(Boolean).join(" "),
      );
    },
    traits({ schedule }) {
      const { rule, zone, endsAt } = schedule;
      if (rule.kind === "once") return [formatLocal(rule.at, zone), zone];
      const first = toWallClock(nextRun(schedule, now) ?? now, zone).day;
      const last = endsAt === undefined ? "" : `until ${longDate(toWallClock(endsAt, zone).day)}`;
      return [describeSchedule(schedule), zone, `from ${longDate(first)}`, last];
    },
  };
}

export function momentKind(field: string, { zone }: ReadContext, read: Kind<Moment>["read"]): Kind<Moment> {
  return {
    field,
    examples: "time",
    read,
    key: ({ at }) => String(at),
    spellings: (moment) => [
      (moment.wholeDay === undefined ? momentText(moment.at, moment.zone) : isoDate(moment.wholeDay)) +
        (moment.zone === zone ? "" : ` ${moment.zone}`),
    ],
    traits: ({ at, wholeDay, zone }) => [
      wholeDay === undefined ? formatLocal(at, zone) : longDate(wholeDay),
      zone,
    ],
  };
}
