import { type Context, serverZone } from "../../access/context.ts";
import { Refusal } from "../../base/refusal.ts";
import { sha256 } from "../../base/secrets.ts";
import { code, listed, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { EventStatus, type GuildEvent } from "../../discord/events.ts";
import { textMessage } from "../../message/message.ts";
import { describeDuration } from "../../time/describe/duration.ts";
import { languageOf } from "../../time/read/languages/list.ts";
import { nextRun } from "../../time/schedule/next-run.ts";
import type { Schedule } from "../../time/schedule/schedule.ts";
import { currentStart } from "../../time/schedule/series.ts";
import type { Proposal } from "../announcements/change.ts";
import { limitReached } from "../announcements/check-result.ts";
import { remindersIn, sameReminderAmong } from "../announcements/duplicates.ts";
import { propose } from "../announcements/propose.ts";
import { save } from "../announcements/save.ts";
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

export function reminderSchedule(
  { id, name, series }: Pick<GuildEvent, "id" | "name" | "series">,
  leadMs: number,
  zone: string,
): Schedule {
  return { version: 1, zone, rule: { kind: "event", eventId: id, name, leadMs, series } };
}

/** One announcement for each lead that does not have this very reminder yet. One whose time has passed is left out, with a warning. */
export async function createReminders(
  context: Context,
  event: GuildEvent,
  { leadsMs, channelId, text, pingInterested }: Reminding,
): Promise<{ reminders: Announcement[]; added: Announcement[]; warnings: string[] }> {
  requireState(event, event.series.repeat ? OPEN_EVENT : [EventStatus.scheduled], "given a reminder");
  const zone = await serverZone(context);
  const message = textMessage(text ?? (await defaultReminder(context)));
  const others = await remindersIn(context, channelId);
  // Two commands at once have seen the same reminders, so their keys are the same and one of each is stored.
  const key = await sha256(
    JSON.stringify([
      event.id,
      channelId,
      message.content,
      !pingInterested,
      others.map(({ id, revision }) => [id, revision]),
    ]),
  );
  const timings = leadsMs.map((leadMs) => {
    const schedule = reminderSchedule(event, leadMs, zone);
    return {
      schedule,
      nextRunAt: nextRun(schedule, context.now) ?? null,
      requestKey: `reminder:${key}:${leadMs}`,
      same: sameReminderAmong(others, { channelId, schedule, message, options: { pingInterested } }),
    };
  });
  const ahead = timings.filter(({ nextRunAt }) => nextRunAt !== null);
  const passed = leadsMs
    .filter((_, index) => timings[index]?.nextRunAt === null)
    .map((ms) => describeDuration(ms));
  const tooLate = `It is too late for a reminder ${listed(passed, "or")} before ${code(event.name)}, whose start is ${timestamp(currentStart(event.series), "R")}.`;
  if (!ahead[0]) throw new Refusal(`${tooLate} Give a shorter \`before\`.`, { field: "before" });

  const existing = ahead.flatMap(({ same }) => same ?? []);
  const proposals: Proposal[] = [];
  for (const { schedule, requestKey } of ahead.filter(({ same }) => !same)) {
    const plan = { channelId, message, options: { pingInterested }, schedule };
    proposals.push(
      await propose({ ...context, requestKey }, { kind: "create", ...plan }, undefined, { others }),
    );
  }
  const added = proposals.length > 0 ? (await save(context, proposals))?.announcements : [];
  if (!added) throw limitReached(context);
  const notes = existing.map(
    ({ id, status }) =>
      `#${id} was set already${status === "paused" ? " and is paused" : ""}, so it was not added again.`,
  );
  return {
    reminders: [...existing, ...added],
    added,
    warnings: [
      ...(passed.length > 0 ? [tooLate] : []),
      ...notes,
      ...proposals.flatMap(({ warnings }) => warnings),
    ],
  };
}
