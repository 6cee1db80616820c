import { type Context, serverZone } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, listed, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { EventStatus, type GuildEvent } from "../../discord/events.ts";
import { textMessage } from "../../message/message.ts";
import { describeDuration } from "../../time/duration.ts";
import { languageOf } from "../../time/languages/list.ts";
import { nextRun } from "../../time/next-run.ts";
import type { Schedule } from "../../time/schedule.ts";
import { currentStart } from "../../time/series.ts";
import { checkPlan, storeAnnouncements } from "../announcements/create.ts";
import { OPEN_EVENT, requireState } from "./find.ts";

export async function defaultReminder({ settings }: Context): Promise<string> {
  return languageOf((await settings()).language).reminder;
}

interface Reminding {
  /** Longest first. */
  leadsMs: number[];
  channelId: string;
  text: string | undefined;
  pingInterested: boolean | undefined;
}

export function reminderSchedule({ id, name, series }: GuildEvent, leadMs: number, zone: string): Schedule {
  return { version: 1, zone, rule: { kind: "event", eventId: id, name, leadMs, series } };
}

/** One announcement for each lead. A lead whose time has passed is left out, with a warning. */
export async function createReminders(
  context: Context,
  event: GuildEvent,
  { leadsMs, channelId, text, pingInterested }: Reminding,
): Promise<{ reminders: Announcement[]; warnings: string[] }> {
  requireState(event, event.series.repeat ? OPEN_EVENT : [EventStatus.scheduled], "given a reminder");
  const zone = await serverZone(context);
  const timings = leadsMs.map((leadMs) => {
    const schedule = reminderSchedule(event, leadMs, zone);
    return {
      schedule,
      nextRunAt: nextRun(schedule, context.now) ?? null,
      requestKey: `${context.requestKey}:${leadMs}`,
    };
  });
  const ahead = timings.filter(({ nextRunAt }) => nextRunAt !== null);
  const passed = leadsMs
    .filter((_, index) => timings[index]?.nextRunAt === null)
    .map((ms) => describeDuration(ms));
  const tooLate = `It is too late for a reminder ${listed(passed, "or")} before ${code(event.name)}, whose start is ${timestamp(currentStart(event.series), "R")}.`;
  if (!ahead[0]) throw new Refusal(`${tooLate} Give a shorter \`before\`.`, { field: "before" });

  const { row, warnings } = await checkPlan(context, {
    kind: "reminder",
    channelId,
    message: textMessage(text ?? (await defaultReminder(context))),
    options: { pingInterested },
    schedule: ahead[0].schedule,
  });
  const reminders = await storeAnnouncements(
    context,
    ahead.map((timing) => ({ ...row, ...timing })),
  );
  return { reminders, warnings: passed.length > 0 ? [tooLate, ...warnings] : warnings };
}
