import type { Instant } from "../base/instant.ts";
import { Refusal } from "../base/refusal.ts";
import { readEnd, requireRun } from "./bounds.ts";
import { modulo } from "./calendar.ts";
import { nextRun } from "./next-run.ts";
import type { Schedule } from "./schedule.ts";
import { formatLocal, toInstant, toWallClock } from "./wall-clock.ts";

/** The same wall-clock times in another zone. Refused if that leaves no run. */
export function withZone(schedule: Schedule, zone: string, now: Instant): Schedule {
  if (zone === schedule.zone) return schedule;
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
    const next = move(nextRun(schedule, now) ?? rule.anchor);
    // One that is under way carries on in step with its next run, and does not pause for the hours between the zones.
    const isUnderWay = (startsAt ?? 0) <= now;
    moved.rule = { ...rule, anchor: isUnderWay ? now + 1 + modulo(next - now - 1, rule.everyMs) : next };
    if (isUnderWay) delete moved.startsAt;
  }
  requireRun(moved, now, "timezone");
  return moved;
}

/** `never` or `none` takes the end away. */
export function withEnd(schedule: Schedule, text: string, now: Instant): Schedule {
  const { endsAt: _, ...endless } = schedule;
  const end = readEnd(text, { zone: schedule.zone, now });
  if (!end) return endless;
  if (schedule.rule.kind === "once") {
    throw new Refusal("`ends` is only for repeats, and this is one time. Leave it out.", { field: "ends" });
  }
  const ended = { ...endless, endsAt: end.at };
  requireRun(ended, now, "ends");
  return ended;
}
