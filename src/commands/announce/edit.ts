import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { POSTABLE_TYPES } from "../../access/place.ts";
import type { Instant } from "../../base/instant.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { channelSelect, field, MAX_INPUT_CHARACTERS, textInput } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { MAX_SENDS } from "../../features/announcements/create.ts";
import { EDITABLE, type Edit, editAnnouncement } from "../../features/announcements/edit.ts";
import {
  changedMeanwhile,
  getAnnouncement,
  OPEN,
  requireReadable,
  requireStatus,
} from "../../features/announcements/find.ts";
import { isEmpty, on, subcommand, type Values } from "../../interactions/define.ts";
import type { Input } from "../../interactions/input.ts";
import { channelOption, integerOption, optional, stringOption } from "../../interactions/options.ts";
import { type Modal, type Reply, say } from "../../interactions/reply.ts";
import { MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";
import { withEnd, withZone } from "../../time/change.ts";
import { scheduleText } from "../../time/describe.ts";
import { readZone } from "../../time/zone.ts";
import { idOption, scheduleOfId } from "../id-option.ts";
import { newTimeReader, whenOption, zoneOption } from "../time-options.ts";
import { CHANGED, confirmation, IN_FLIGHT, warningLines } from "../views/announcement.ts";
import { requireRepeat } from "./scheduling.ts";

export const editId = customId("edit", wholeNumber);
/** Carries the revision that the form was filled from. */
const formId = customId("edit-form", wholeNumber, wholeNumber);
const guards = [requireModerator];

const changeOptions = {
  when: optional(whenOption("A new time, repeat or cron; for a reminder, such as 1h before", scheduleOfId)),
  channel: optional(channelOption("A new channel", POSTABLE_TYPES)),
  message: optional(stringOption("New text", { maxLength: MAX_CONTENT_CHARACTERS })),
  timezone: optional(zoneOption("A new zone, keeping the times of day")),
  ends: optional(stringOption("A new last date or time, or: never")),
  max_sends: optional(
    integerOption("Stop after this many posts in all; 0 for no limit", { min: 0, max: MAX_SENDS }),
  ),
};

type Changes = Partial<Values<typeof changeOptions>>;

export const edit = subcommand({
  name: "edit",
  description: "Change an announcement; with only its id, in a form",
  example: "id: 1 when: friday 6pm",
  guards,
  options: { id: idOption(EDITABLE), ...changeOptions },
  opensModal: ({ id: _, ...changes }) => isEmpty(changes),
  async run(context, { id, ...changes }) {
    const announcement = await getEditable(context, id);
    return isEmpty(changes) ? form(announcement) : apply(context, announcement, changes);
  },
  handlers: [
    on(editId, {
      guards,
      opening: "modal",
      run: async (context, [id]) => form(await getEditable(context, id)),
    }),
    on(formId, { guards, run: (context, [id, revision], input) => submit(context, id, revision, input) }),
  ],
});

async function getEditable(context: Context, id: number): Promise<Announcement> {
  const announcement = await getAnnouncement(context, id);
  requireStatus(announcement, EDITABLE, "edited");
  requireReadable(announcement);
  return announcement;
}

function form({ id, revision, schedule, channelId, message, templateId }: Announcement): Modal {
  const text = textInput("message", {
    value: message.content,
    maxLength: MAX_CONTENT_CHARACTERS,
    multiline: true,
    required: false,
  });
  return {
    customId: formId.with(id, revision),
    title: `Edit #${id}`,
    fields: [
      field("Message", text, templateId === null ? undefined : "Changing this unlinks it from its template."),
      field(
        "When",
        textInput("when", { value: scheduleText(schedule), maxLength: MAX_INPUT_CHARACTERS }),
        schedule.rule.kind === "event" ? "How long before the event" : "A time, a repeat or a cron",
      ),
      field("Time zone", textInput("timezone", { value: schedule.zone, maxLength: 100 })),
      field("Channel", channelSelect("channel", POSTABLE_TYPES, channelId)),
    ],
  };
}

/** Only what differs from the prefilled form is a change. */
async function submit(context: Context, id: number, revision: number, input: Input): Promise<Reply> {
  const announcement = await getEditable(context, id);
  if (announcement.revision !== revision) throw changedMeanwhile(announcement);
  const { schedule, message, channelId } = announcement;
  const changed = (now: string | undefined, was: string): string | undefined =>
    now?.trim() === was.trim() ? undefined : now;
  const when = changed(input.text("when"), scheduleText(schedule)) || undefined;
  const changes = {
    when,
    timezone: changed(input.text("timezone"), schedule.zone) || undefined,
    channel: changed(input.values("channel")[0], channelId),
    message: changed(input.text("message"), message.content),
  };
  // The form's text states a repeat's end, so here text without one means no end.
  const { endsAt: _, ...endless } = schedule;
  const base =
    when && announcement.kind !== "reminder" ? { ...announcement, schedule: endless } : announcement;
  return isEmpty(changes) ? say(`Nothing was changed in **#${id}**.`) : apply(context, base, changes);
}

async function apply(context: Context, before: Announcement, changes: Changes): Promise<Reply> {
  const { timing, warnings: timeWarnings } = readTiming(before, changes, context.now);
  if (changes.max_sends) requireRepeat(timing.schedule ?? before.schedule);
  const { announcement, inFlight, warnings } = await editAnnouncement(context, before, {
    ...timing,
    channelId: changes.channel,
    message: changes.message === undefined ? undefined : { ...before.message, content: changes.message },
    ...(changes.max_sends !== undefined && { maxSends: changes.max_sends || null }),
  });
  return confirmation(CHANGED, announcement, [
    ...warningLines([...timeWarnings, ...warnings]),
    before.templateId !== null && announcement.templateId === null && "It no longer follows its template.",
    before.webhookId !== null && announcement.webhookId === null && "It no longer posts through its webhook.",
    !OPEN.includes(announcement.status) && "It has ended, so give it a new `when` if it should post again.",
    inFlight && IN_FLIGHT,
  ]);
}

function readTiming(
  { schedule: old }: Announcement,
  { when, timezone, ends }: Changes,
  now: Instant,
): { timing: Edit; warnings: string[] } {
  const zone = timezone ? readZone(timezone, old.zone) : old.zone;
  if (when) {
    const { schedule, warnings } = newTimeReader(old)(when, { zone, now }, { ends });
    if (schedule.rule.kind === "event") return { timing: { schedule }, warnings };
    if (schedule.rule.kind === "once") return { timing: { schedule, maxSends: null }, warnings };
    const keepsEnd = !ends && schedule.endsAt === undefined && (old.endsAt ?? 0) > now;
    return { timing: { schedule, endsAt: keepsEnd ? old.endsAt : undefined }, warnings };
  }
  const moved = withZone(old, zone, now);
  const endsAt = ends ? (withEnd(moved, ends, { zone, now }).endsAt ?? null) : undefined;
  return { timing: { schedule: zone === old.zone ? undefined : moved, endsAt }, warnings: [] };
}
