import type { Instant } from "../../base/instant.ts";
import { orRefusal, Refusal } from "../../base/refusal.ts";
import { plural } from "../../base/text.ts";
import type { Day } from "../clock/calendar.ts";
import { modulo } from "../clock/calendar.ts";
import {
  formatLocal,
  lastSecondOf,
  roundUpToSecond,
  startOfDay,
  toInstant,
  toWallClock,
} from "../clock/wall-clock.ts";
import { readEnd, requireRun } from "../read/bounds.ts";
import { readLeadMs } from "../read/lead.ts";
import type { ReadContext, Reader, Reading } from "../read/read.ts";
import { readWhen } from "../read/read.ts";
import { withOneRule } from "../schedule/earlier.ts";
import { isRegularRun, nextRegularRun, nextRun, nextRuns } from "../schedule/next-run.ts";
import type { Schedule } from "../schedule/schedule.ts";
import { regular } from "../schedule/schedule.ts";

/** How many coming posts are looked at, where two schedules are held against each other. */
export const POSTS_COMPARED = 50;

/** Reads a new time for an announcement. A reminder's is how long before its event. */
export function newTimeReader(old: Schedule): Reader {
  const { rule } = old;
  if (rule.kind !== "event")
    return (text, context, bounds) => readWhen(text, replacing(old, context), bounds);
  return (text, context, { ends } = {}) => {
    const leadMs = orRefusal(() => readLeadMs(text, "when", context.locales));
    if (leadMs instanceof Refusal) {
      throw new Refusal(
        `A reminder takes its time from its event, so say how long before. ${leadMs.message}`,
        leadMs,
      );
    }
    const schedule = { ...old, zone: context.zone, rule: { ...rule, leadMs } };
    return { schedule: ends ? withEnd(schedule, ends, context) : schedule, warnings: [] };
  };
}

/** For words that take the place of a schedule, and keep what they leave out of it. */
export function replacing(old: Schedule, context: ReadContext): ReadContext {
  const { rule, zone } = old;
  const next = nextRun(old, context.now);
  const own = rule.kind === "once" ? [toWallClock(rule.at, zone).timeMs] : undefined;
  return {
    ...context,
    was:
      next === undefined || zone === context.zone ? next : toInstant(toWallClock(next, zone), context.zone),
    wereTimesMs: "timesMs" in rule ? rule.timesMs : own,
  };
}

/** The same wall-clock times in another zone. Refused if that leaves no run. */
export function withZone(schedule: Schedule, zone: string, now: Instant): Schedule {
  if (zone === schedule.zone) return schedule;
  const moved = inZone(schedule, zone, now);
  if (schedule.earlier) {
    moved.earlier = schedule.earlier.map((each) => {
      const { version: _, endsAt = 0, ...rest } = inZone({ version: 1, ...each }, zone, now);
      return { ...rest, endsAt };
    });
  }
  requireRun(moved, now, "timezone");
  return moved;
}

function inZone(schedule: Schedule, zone: string, now: Instant): Schedule {
  const move = (at: Instant): Instant => toInstant(toWallClock(at, schedule.zone), zone);
  const { rule, startsAt, endsAt } = schedule;
  const moved: Schedule = { ...schedule, zone };
  if (startsAt !== undefined) moved.startsAt = move(startsAt);
  if (endsAt !== undefined) moved.endsAt = move(endsAt);

  if (rule.kind === "once") {
    const at = move(rule.at);
    if (at > now) return { ...moved, rule: { ...rule, at } };
    throw new Refusal(`${formatLocal(at, zone)} is in the past in ${zone}. Give a new time as well.`, {
      field: "timezone",
    });
  }
  if (rule.kind === "interval") {
    const next = move(nextRun(schedule, Math.max(now, (startsAt ?? 0) - 1)) ?? rule.anchor);
    // One that is under way carries on in step with its next run, and does not pause for the hours between the zones.
    const isUnderWay = (startsAt ?? 0) <= now;
    moved.rule = { ...rule, anchor: isUnderWay ? now + 1 + modulo(next - now - 1, rule.everyMs) : next };
    if (isUnderWay && !schedule.earlier) delete moved.startsAt;
  }
  return moved;
}

/** `never` or `none` takes the end away. */
export function withEnd(schedule: Schedule, text: string, context: ReadContext): Schedule {
  const { endsAt: _, ...endless } = schedule;
  const end = readEnd(text, { ...context, zone: schedule.zone });
  if (!end) return endless;
  if (schedule.rule.kind === "once") {
    throw new Refusal("`ends` is only for repeats, and this is one time. Leave it out.", { field: "ends" });
  }
  const ended = { ...endless, endsAt: end.at };
  requireRun(ended, context.now, "ends");
  return ended;
}

/** A new repeat, with what its words left unsaid taken from the old: the start, the end, and which weeks it is on. */
export function inheriting(old: Schedule, typed: Reading, now: Instant): Reading {
  const schedule = withUnsaid(withOneRule(old, now), typed.schedule, now);
  if ((typed.schedule.startsAt ?? typed.schedule.endsAt) !== undefined || schedule.endsAt === undefined)
    return { ...typed, schedule };
  // "3 times" is stored as an end, which a new weekday can fall after.

  const [had = 0, has = 0] = [regular(old), schedule].map(
    (each) => nextRuns(each, now, POSTS_COMPARED).length,
  );
  const fewer = `It keeps its end, which now leaves ${plural(has, "post")}. For more, give \`ends\` in \`/announce edit\`.`;
  return { ...typed, schedule, warnings: has < had ? [...typed.warnings, fewer] : typed.warnings };
}

function withUnsaid(old: Schedule, fresh: Schedule, now: Instant): Schedule {
  if (old.rule.kind === "once" || fresh.rule.kind === "once") return fresh;
  const schedule = { ...fresh };
  const { startsAt = 0, endsAt = 0 } = old;
  const { rule, zone } = fresh;
  const dayOf = (at: Instant): Day => toWallClock(at, old.zone).day;
  if (fresh.endsAt === undefined && endsAt > now) {
    // An end on the last post itself means that post, whatever its new time.
    schedule.endsAt =
      isRegularRun(old, endsAt) && "timesMs" in rule ? lastSecondOf(dayOf(endsAt), zone) : endsAt;
  }
  if (fresh.startsAt !== undefined) return schedule;

  if (startsAt > now) {
    schedule.startsAt = rule.kind === "interval" ? startsAt : startOfDay(dayOf(startsAt), zone);
    if (rule.kind === "interval") schedule.rule = { ...rule, anchor: roundUpToSecond(startsAt) };
  }
  if (!("anchorDay" in rule) || rule.every === 1) return schedule;
  if ("anchorDay" in old.rule && old.rule.kind === rule.kind && old.rule.every === rule.every) {
    return { ...schedule, rule: { ...rule, anchorDay: old.rule.anchorDay } };
  }
  const first = nextRegularRun({ ...schedule, rule: { ...rule, every: 1 } }, now);
  return startsAt > now && first
    ? { ...schedule, rule: { ...rule, anchorDay: toWallClock(first, zone).day } }
    : schedule;
}
