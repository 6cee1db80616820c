import { requireModerator } from "../../access/access.ts";
import type { Context } from "../../access/context.ts";
import { readContext, serverZone } from "../../access/context.ts";
import { POSTABLE_TYPES } from "../../access/place.ts";
import { Refusal } from "../../base/refusal.ts";
import { code, timestamp } from "../../base/text.ts";
import type { Announcement } from "../../db/announcements/read.ts";
import { channelSelect, field, MAX_INPUT_CHARACTERS, textInput } from "../../discord/components.ts";
import { customId, wholeNumber } from "../../discord/custom-id.ts";
import { MAX_SENDS } from "../../features/announcements/create.ts";
import type { Edit } from "../../features/announcements/edit.ts";
import { EDITABLE } from "../../features/announcements/edit.ts";
import {
  changedMeanwhile,
  getAnnouncement,
  OPEN,
  requireReadable,
  requireStatus,
} from "../../features/announcements/find.ts";
import { makeChange, save } from "../../features/announcements/save.ts";
import { optionText, typedText } from "../../features/directory/names.ts";
import { nextTurn } from "../../features/posts/shown.ts";
import { templateChangedMeanwhile } from "../../features/templates/templates.ts";
import type { Values } from "../../interactions/define.ts";
import { isEmpty, on, subcommand } from "../../interactions/define.ts";
import type { Input } from "../../interactions/input.ts";
import { channelOption, integerOption, optional, stringOption } from "../../interactions/options.ts";
import type { Modal, Reply } from "../../interactions/reply.ts";
import { say } from "../../interactions/reply.ts";
import { MAX_CONTENT_CHARACTERS } from "../../message/texts.ts";
import { scheduleText } from "../../time/describe/describe.ts";
import { postAt } from "../../time/edit/exceptions.ts";
import { readShiftBy } from "../../time/read/read.ts";
import { idOption, scheduleOfId } from "../id-option.ts";
import { messageInput } from "../message-input.ts";
import { whenOption, zoneOption } from "../time-options.ts";
import { CHANGED, confirmation, describeException, IN_FLIGHT, warningLines } from "../views/announcement.ts";
import { placeText } from "./edit-text.ts";
import { readNewTime } from "./edit-time.ts";
import { editId, endOnId } from "./ids.ts";
import { manyAtOnce } from "./many.ts";
import { requireRepeat } from "./scheduling.ts";
import { undo } from "./undo.ts";

/** Carries the revision that the form was filled from. */
const formId = customId("edit-form", wholeNumber, wholeNumber);
const guards = [requireModerator];

const changeOptions = {
  when: optional(whenOption("A new time, repeat or cron; for a reminder, such as 1h before", scheduleOfId)),
  channel: optional(channelOption("A new channel", POSTABLE_TYPES)),
  message: optional(stringOption("New text; \\n starts a new line", { maxLength: MAX_CONTENT_CHARACTERS })),
  timezone: optional(zoneOption("A new zone, keeping the times of day")),
  ends: optional(stringOption("A new last date or time, or: never")),
  max_sends: optional(
    integerOption("Stop after this many posts in all; 0 for no limit", { min: 0, max: MAX_SENDS }),
  ),
};
type Changes = Partial<Omit<Values<typeof changeOptions>, "message">> & {
  typed?: { text: string; warnings: string[] } | undefined;
  /** A form's `when` states the start and the end, so there one that is left out is gone. */
  statesBounds?: true | undefined;
};

export const edit = subcommand({
  name: "edit",
  description: "Change an announcement, move posts of a repeat, or put off many one-time posts",
  example: "id: 1 when: friday 6pm",
  guards,
  options: { id: optional(idOption(EDITABLE)), ...changeOptions },
  opensModal: ({ id, ...changes }) => id !== undefined && isEmpty(changes),
  async run(context, { id, ...given }) {
    if (id === undefined) return shiftMany(context, given);
    const announcement = await getEditable(context, id);
    if (isEmpty(given)) return form(context, announcement);
    const typed = given.message === undefined ? undefined : await optionText(context, given.message);
    return apply(context, announcement, { ...given, typed });
  },
  handlers: [
    on(editId, {
      guards,
      opening: "modal",
      run: async (context, [id]) => form(context, await getEditable(context, id)),
    }),
    on(formId, { guards, run: (context, [id, revision], input) => submit(context, id, revision, input) }),
    on(endOnId, {
      guards,
      opening: "update",
      run: async (context, [id, ends]) => apply(context, await getEditable(context, id), { ends }),
    }),
    undo,
  ],
});

async function shiftMany(
  context: Context,
  { when, ...others }: Values<typeof changeOptions>,
): Promise<Reply> {
  if (!when || !isEmpty(others))
    throw new Refusal(
      "Give the `id` of the announcement. Without one, only `when` is taken, as in `a week later`, and it moves the one-time posts that you tick.",
    );
  const by = readShiftBy(when, await readContext(context, await serverZone(context)), "time");
  return manyAtOnce(
    context,
    "Move",
    { kind: "shift", by },
    { kinds: ["once"] },
    `(one-time posts only): ${code(when)}`,
  );
}

export async function getEditable(context: Context, id: number): Promise<Announcement> {
  const announcement = await getAnnouncement(context, id);
  requireStatus(announcement, EDITABLE, "edited");
  requireReadable(announcement);
  return announcement;
}

async function form(context: Context, announcement: Announcement): Promise<Modal> {
  const { id, revision, schedule, channelId, templateId } = announcement;
  const { message } = await nextTurn(context, announcement);
  return {
    customId: formId.with(id, revision),
    title: `Edit #${id}`,
    fields: [
      field(
        "Message",
        await messageInput(context, "message", message.content),
        templateId === null ? undefined : "The next from its template",
      ),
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
  const { schedule, channelId } = announcement;
  const changed = (now: string | undefined, was: string): string | undefined =>
    now?.trim() === was.trim() ? undefined : now || undefined;
  const { content } = (await nextTurn(context, announcement)).message;
  const typed = await typedText(context, input.text("message"), content);
  const changes = {
    when: changed(input.text("when"), scheduleText(schedule)),
    timezone: changed(input.text("timezone"), schedule.zone),
    channel: changed(input.values("channel")[0], channelId),
    typed: typed.text === content ? undefined : typed,
  };
  return isEmpty(changes)
    ? say(`Nothing was changed in **#${id}**.`)
    : apply(context, announcement, { ...changes, statesBounds: true });
}

async function apply(context: Context, before: Announcement, changes: Changes): Promise<Reply> {
  const { typed, channel, max_sends } = changes;
  const { timing, warnings: timeWarnings, isAgreed = false } = await readNewTime(context, before, changes);
  if (max_sends) requireRepeat(timing.schedule ?? before.schedule);
  const others: Edit = {
    ...timing,
    channelId: channel,
    ...(max_sends !== undefined && { maxSends: max_sends || null }),
  };
  const { edit, entry } = typed ? await placeText(context, before, typed.text, others) : { edit: others };
  if (entry && isEmpty(edit)) {
    if (!(await save(context, [entry.proposal]))) throw templateChangedMeanwhile(entry.proposal.after);
    return say(`✅ ${entry.news}`, ...warningLines([...(typed?.warnings ?? []), ...entry.proposal.warnings]));
  }
  const change = { kind: "edit", ...edit, linkedTo: entry?.proposal.after } as const;
  const { announcement, inFlight, warnings } = await makeChange(
    { ...context, isAgreed },
    change,
    before,
    entry?.proposal,
  );
  const single = edit.post && postAt(announcement.schedule, edit.post.from);
  return confirmation(context, CHANGED, announcement, [
    single !== undefined && `The post of ${timestamp(single.from, "f")} ${describeException(single)}.`,
    entry?.news ?? false,
    ...warningLines([...timeWarnings, ...(typed?.warnings ?? []), ...warnings]),
    before.templateId !== null && announcement.templateId === null && "It no longer follows its template.",
    before.webhookId !== null && announcement.webhookId === null && "It no longer posts through its webhook.",
    !OPEN.includes(announcement.status) && "It has ended, so give it a new `when` if it should post again.",
    inFlight && IN_FLIGHT,
  ]);
}
